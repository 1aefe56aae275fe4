"""A released set by its headings: what each section says, and what each part asks."""

import itertools
import re
from dataclasses import dataclass

from hydrolib.classroom.records.homework import Cell, ReleasedSet
from hydrolib.classroom.records.submission import joined
from hydrolib.problems.source import Part

__all__ = ["Section", "sections"]

_BLOCK = re.compile(r"\n\s*\n|\n(?=\s*(?:[-*+]|\d+\.) )")
_AROUND_AN_ITEM = re.compile(r"^(?:[-*+]|\d+\.) |\*{0,2}\([a-z]\)\*\* |\*[\d.]+ points?\*")


@dataclass(frozen=True)
class Section:
    """The cells under one heading. ``statement`` is their prose, as Markdown."""

    heading: str
    cells: list[Cell]
    statement: str

    @property
    def marked(self) -> list[Cell]:
        """The cells that earn points."""
        return [cell for cell in self.cells if cell.points is not None]

    def asks(self, part: Part) -> str:
        """The item of the statement that has a part's letter, or else one that names its answer."""
        blocks = [" ".join(block.split()) for block in _BLOCK.split(self.statement)]
        lettered = [each for each in blocks if f"**({part.label[-1]})**" in each]
        naming = [each for each in (*lettered, *reversed(blocks)) if f"`{part.name}`" in each]
        return _AROUND_AN_ITEM.sub("", next(iter(naming + lettered), "")).strip(" ;,.")


def sections(homework: ReleasedSet) -> list[Section]:
    """In the notebook's order."""
    found = []
    for heading, group in itertools.groupby(homework.cells, lambda cell: cell.heading):
        cells = list(group)
        prose = "\n\n".join(_with_pictures(cell) for cell in cells if _is_statement(cell))
        titles = "|".join(map(re.escape, (heading, homework.title)))
        found.append(Section(heading, cells, re.sub(rf"(?m)^#+ +({titles})$", "", prose).strip()))
    return found


def _is_statement(cell: Cell) -> bool:
    is_prose = cell.node.cell_type == "markdown" and cell.role == "other"
    return is_prose and cell.node.id != "instructions"


def _with_pictures(cell: Cell) -> str:
    """An author may paste a picture into a cell, where it becomes an attachment."""
    text = cell.text
    for name, bundle in cell.node.get("attachments", {}).items():
        for kind, content in bundle.items():
            address = f"data:{kind};base64,{''.join(joined(content).split())}"
            text = text.replace(f"(attachment:{name})", f"({address})")
    return text
