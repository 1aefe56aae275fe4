"""A practice set for reading: each problem's statement, its data, and its folded help."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from hydrolib.problems import editions, source

__all__ = ["to_read", "to_run"]

_NOTE = (
    "The data below are those of variant 1. Take $g = 9.81$ m/s², and try each problem before you "
    "open its solution. In the notebook, your answers are checked and every variant has new data."
)


def to_run(path: Path) -> NotebookNode:
    """The practice edition, unanswered. Its checks then show only the hints and the solutions."""
    edition = editions.practice(nbformat.read(path, as_version=4), path.parent)
    edition.cells = [cell for cell in edition.cells if cell.id != "progress"]
    return edition


def to_read(path: Path, solved: NotebookNode) -> NotebookNode:
    """What ``to_run`` became when it was run, without the cells that only a notebook needs."""
    written = nbformat.read(path, as_version=4).cells
    roles = {
        cell.get("id", f"cell-{index}"): source.role(cell) for index, cell in enumerate(written)
    }
    cells = []
    for cell in solved.cells:
        if cell.id == "instructions":
            _, *lesson_link = cell.source.partition("The theory is in")
            cells.append(new_markdown_cell(f"{_NOTE} {''.join(lesson_link)}"))
        elif roles[cell.id] in ("data", "test", "other"):
            cell.metadata.jupyter = {"source_hidden": roles[cell.id] != "other"}
            cells.append(cell)
    return new_notebook(cells=cells)
