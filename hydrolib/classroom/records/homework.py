"""A released set, as grading and feedback need to know it."""

import re
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hydrolib.classroom.records import files
from hydrolib.classroom.records.course import Assignment
from hydrolib.problems import source
from hydrolib.problems.solution_texts import attached
from hydrolib.problems.source import Part, Role

__all__ = ["Cell", "ReleasedSet", "follow_through"]

_HEADING = re.compile(r"^#{1,3} +(.+)", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    """A cell of the released notebook.

    ``text`` is what students got, and ``node`` still has the hidden tests. ``answer`` is the index
    of the answer cell that a test checks, and ``heading`` the last heading above the cell.
    """

    index: int
    role: Role
    node: NotebookNode
    text: str
    heading: str
    part: Part | None
    answer: int | None

    @property
    def grade_id(self) -> str | None:
        """The cell's name in the gradebook."""
        return self.node.metadata.get("nbgrader", {}).get("grade_id")

    @property
    def points(self) -> float | None:
        """What the cell is worth, if it is marked."""
        grading = self.node.metadata.get("nbgrader", {})
        return float(grading["points"]) if grading.get("grade") or grading.get("task") else None

    @property
    def is_locked(self) -> bool:
        """Whether this text stands, whatever a student made of it."""
        return self.role in ("setup", "data", "test") or (
            self.role == "other" and self.grade_id is not None
        )


def follow_through(assignment: Assignment) -> float | None:
    """The share that a carried part earns: all of it, unless the set went out on other terms."""
    if not assignment.homework.exists():
        return 1.0
    return attached(nbformat.read(assignment.homework, as_version=4))[1]


class ReleasedSet:
    """The released notebook of a set, and the files that went out with it.

    ``solutions`` are by problem. A set from version 0.1 has none, and no ``follow_through``.
    """

    def __init__(self, assignment: Assignment) -> None:
        notebook = nbformat.read(assignment.homework, as_version=4)
        self.name, self.metadata = assignment.name, notebook.metadata
        self.solutions, self.follow_through = attached(notebook)
        self.cells: list[Cell] = []
        self.title, heading, answer = "", "", None
        for index, node in enumerate(notebook.cells):
            role = source.role(node)
            if node.cell_type == "markdown" and (headings := _HEADING.findall(node.source)):
                self.title, heading = self.title or headings[0], headings[-1]
            answer = index if role == "answer" else answer
            part = source.part(node) if role == "test" else None
            text = source.visible(node.source) if part else node.source
            self.cells.append(Cell(index, role, node, text, heading, part, answer))
        self.title = self.title or self.name
        self.marked = [cell for cell in self.cells if cell.points is not None]
        self.max_score = sum(cell.points or 0 for cell in self.marked)
        released = files.contents(assignment.release.parent)
        self.files: dict[str, Path] = {
            name: path for name, path in released.items() if not name.endswith(".ipynb")
        }
