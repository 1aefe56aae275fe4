"""A notebook's cells as HTML, for its page and for its slides."""

import html
import re
from dataclasses import dataclass

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from hydrolib.publish.book import markup

__all__ = ["Cell", "anchor_of", "rendered"]

_WIDGET = "application/vnd.jupyter.widget-view+json"
_STILL = '<p class="still-note">A still. In the notebook, its controls are live.</p>'
# A cell with this tag shows the learner's own folder, of which a book knows nothing.
_OWN_FOLDER_TAG = "own-folder"
_OWN_FOLDER = '<p class="still-note">This part appears only in your own notebook, in Jupyter.</p>'
_RUN_FIRST = "Choose **Run ▸ Run All Cells** before you read on."
_WORDY = 200  # a table's columns, times the letters of its longest cell
# Imports, checks and TeX: code that a reader can pass over, since its results say it all.
_MACHINERY = re.compile(r"(?m)^(import|from) |\b(check_\w+|show)\(|\.check\(|\\[a-zA-Z]{2}|\$.+\$")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|°C)")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


@dataclass(frozen=True)
class Cell:
    """``code`` is the visible source, and ``content`` the prose or the outputs."""

    slide_type: str
    code: str
    content: BeautifulSoup


def rendered(notebook: NotebookNode) -> list[Cell]:
    """The cells of a notebook that has been run. Headings get the anchors of JupyterLab."""
    cells = [_cell(cell) for cell in notebook.cells if cell.cell_type != "raw"]
    taken: set[str] = set()
    for cell in cells:
        for heading in cell.content.find_all(re.compile("^h[1-6]$")):
            anchor = anchor_of(heading.get_text())
            while anchor in taken:
                anchor += "_"
            heading["id"] = anchor
            taken.add(anchor)
        for text in cell.content.find_all(string=_BEFORE_UNIT):
            if text.parent and not text.parent.css.closest("code, pre, .math, h1, h2, h3, h4"):
                text.replace_with(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text))
        for table in cell.content.find_all("table"):
            table["class"] = "docutils wordy" if _label_if_wordy(table) else "docutils"
            table.wrap(cell.content.new_tag("div", attrs={"class": "table-wrapper"}))
    return cells


def anchor_of(heading: str) -> str:
    """JupyterLab's anchor for a heading, but for the per cent sign, which breaks an address."""
    return heading.replace(" ", "-").replace("%", "pc")


def _label_if_wordy(table: Tag) -> bool:
    """Give each cell of a table of sentences its column's name, for a phone to stack them."""
    headers = table.find_all("th")
    prose = (re.sub(r"\\\(.*?\\\)", "x", cell.get_text()) for cell in table.find_all("td"))
    is_long = len(headers) * max(map(len, prose), default=0) > _WORDY
    if len(headers) < 3 or not is_long or any(header.find(class_="math") for header in headers):
        return False
    for row in table.find_all("tr"):
        for header, cell in zip(headers, row.find_all("td"), strict=False):
            if header.get_text():
                cell["data-column"] = header.get_text()
    return True


def _cell(cell: NotebookNode) -> Cell:
    code = ""
    if cell.cell_type == "markdown":
        content = markup.from_markdown(cell.source.replace(_RUN_FIRST, ""))
        for name, bundle in cell.get("attachments", {}).items():
            kind, encoded = next(iter(bundle.items()))
            content = content.replace(f'"attachment:{name}"', f'"data:{kind};base64,{encoded}"')
    elif _OWN_FOLDER_TAG in cell.metadata.get("tags", ()):
        content = _OWN_FOLDER
    else:
        shown = filter(None, map(_output, cell.outputs))
        content = "".join(f'<div class="output">{output}</div>' for output in shown)
        # A quick question's source gives its answer away.
        if cell.source.strip() and not cell.metadata.get("jupyter", {}).get("source_hidden"):
            code = markup.code(cell.source)
            if _MACHINERY.search(cell.source):
                code = f'<details class="code"><summary>Python code</summary>{code}</details>'
    slide_type = cell.metadata.get("slideshow", {}).get("slide_type", "-")
    return Cell(slide_type, code, BeautifulSoup(content, "html.parser"))


def _output(output: NotebookNode) -> str:
    if output.output_type == "stream":
        # A warning would name the files of whoever built the book.
        return _printed(output.text) if output.name == "stdout" else ""
    if output.output_type == "error":
        return _printed(f"{output.ename}: {output.evalue}")
    data = output.data
    if "text/html" in data:
        # A lone neutral box asks for an answer or for readings, which a page cannot take.
        if data["text/html"].lstrip().startswith('<div class="hydrolib-neutral"'):
            return ""
        return markup.from_html(data["text/html"]) + (_STILL if _WIDGET in data else "")
    if "text/markdown" in data:
        return markup.from_markdown(data["text/markdown"])
    if "text/latex" in data:
        return markup.from_latex(data["text/latex"])
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            alt = output.metadata.get(kind, {}).get("alt", "The figure that the code draws")
            return f'<img src="data:{kind};base64,{data[kind]}" alt="{html.escape(alt)}">'
    if "image/svg+xml" in data:
        return data["image/svg+xml"]
    return "" if _WIDGET in data else _printed(data.get("text/plain", ""))


def _printed(text: str) -> str:
    plain = _TERMINAL_COLOUR.sub("", text).rstrip()
    return f'<pre class="printed">{html.escape(plain)}</pre>' if plain else ""
