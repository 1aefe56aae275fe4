"""Links from a feedback page to the lessons. The page is a lone file, so each is named in words."""

import html
import json
import posixpath
import re
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote, unquote

from markupsafe import Markup

from hydrolib import bundled, markup
from hydrolib.classroom.records.submission import joined
from hydrolib.problems.tutor.hints import principle

__all__ = ["Lessons", "Reading"]

_NOTEBOOK_LINK = re.compile(r'<a href="([^":#]+\.ipynb)(?:#([^"]*))?"[^>]*>(.*?)</a>', re.DOTALL)


@dataclass(frozen=True)
class Reading:
    """What to read again. ``notebook`` is its path in the course's folder."""

    notebook: str
    lesson: str
    section: Markup
    address: str


@dataclass(frozen=True)
class Lessons:
    """The lessons as pages of the ``book`` at this address, or with none as notebooks."""

    book: str = ""

    def prose(self, markdown: str) -> Markup:
        """An author's text as HTML, with its links to notebooks led to the lessons."""

        def link(found: re.Match[str]) -> str:
            return f'<a href="{html.escape(self._reading(found).address)}">{found[3]}</a>'

        return Markup(_NOTEBOOK_LINK.sub(link, markup.markdown(markdown)))

    def readings(self, set_name: str, notes: str) -> list[Reading]:
        """The sections that a solution's principle links to, or else the set's own lesson."""
        links = _NOTEBOOK_LINK.finditer(markup.markdown(principle(notes)))
        number = set_name.removeprefix("ps")
        own = (name for name in _titles() if posixpath.basename(name).startswith(f"{number}-"))
        return [*map(self._reading, links)] or [self._at(name, "", "") for name in own]

    def _reading(self, link: re.Match[str]) -> Reading:
        path, heading = (unquote(html.unescape(each or "")) for each in link.group(1, 2))
        # An author's links start from where the practice sets lie.
        notebook = posixpath.normpath(posixpath.join("/practice", path)).lstrip("/")
        return self._at(notebook, heading, link[3] if heading else "")

    def _at(self, notebook: str, heading: str, section: str) -> Reading:
        target = notebook
        if self.book:
            # As the book names them. Its own code needs an extra that an instructor may lack.
            target = notebook.removesuffix(".ipynb") + ".html"
            heading = heading.replace(" ", "-").replace("%", "pc")
        address = self.book + quote(target) + f"#{quote(heading, safe=':,')}" * bool(heading)
        lesson = _titles().get(notebook) or notebook.removesuffix(".ipynb")
        return Reading(notebook, lesson, Markup(section), address)


@cache
def _titles() -> dict[str, str]:
    """Of the course's notebooks, by path. A lesson's starts with its number."""
    titles = {}
    for path in (*bundled.COURSE.glob("*.ipynb"), *bundled.COURSE.glob("labs/*.ipynb")):
        first = joined(json.loads(path.read_bytes())["cells"][0]["source"])
        title = first.partition("\n")[0].lstrip("# ")
        name = path.relative_to(bundled.COURSE).as_posix()
        titles[name] = re.sub(r"^(\d\w*) ", r"Lesson \1: ", title)
    return titles
