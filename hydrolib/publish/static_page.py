"""A lesson as one HTML file, with a still picture in place of each explorer."""

import base64
import mimetypes
import re
import tempfile
from html import unescape
from pathlib import Path
from urllib.parse import unquote

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from hydrolib.errors import UserError
from hydrolib.publish import learner_folder
from hydrolib.publish.lab_config import OwnKernelOnly

_WIDGET = "application/vnd.jupyter.widget-view+json"
_CELL_TIME_LIMIT = 600  # seconds


def lesson_page(lesson: Path) -> str:
    """Run a lesson in a fresh kernel, and return it as a page that holds all its pictures."""
    notebook = run_lesson(lesson)
    for cell in notebook.cells:
        # A quick question's source gives its answer away.
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            cell.metadata["transient"] = {"remove_source": True}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(_WIDGET, None)
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    resources = {"metadata": {"name": _title(notebook) or lesson.stem}}
    return _with_pictures(exporter.from_notebook_node(notebook, resources)[0], lesson.parent)


def run_lesson(lesson: Path) -> NotebookNode:
    """The lesson with its outputs. A failing cell raises nbclient's ``CellExecutionError``.

    It runs in a scratch copy of its folder, so whatever it writes is thrown away.
    """
    notebook = nbformat.read(lesson, as_version=4)
    kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=OwnKernelOnly())
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=_CELL_TIME_LIMIT,
        startup_timeout=_CELL_TIME_LIMIT,
        store_widget_state=False,
        record_timing=False,
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        learner_folder.update(Path(scratch), learner_folder.files_in(lesson.parent))
        return client.execute(cwd=scratch, cleanup_kc=True)


def _with_pictures(html: str, folder: Path) -> str:
    """Embed linked pictures. nbconvert would pass over a missing one, and a lab's ../figures."""

    def embed(link: re.Match[str]) -> str:
        path = folder / unquote(unescape(link[2]))
        kind = mimetypes.guess_type(path)[0] or ""
        if not (kind.startswith("image/") and path.is_file()):
            raise UserError(f"the lesson shows {link[2]}, but {folder} has no such picture.")
        return f'{link[1]}data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"'

    return re.sub(r'(<img [^>]*?\bsrc=")(?!data:|https?:)([^"]+)"', embed, html)


def _title(notebook: NotebookNode) -> str | None:
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# (.+)", prose, re.MULTILINE)
    return heading[1] if heading else None
