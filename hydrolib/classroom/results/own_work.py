"""What a student wrote and drew for each cell of a set, read from their graded notebook."""

import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydrolib.classroom.grading import autograded
from hydrolib.classroom.records.homework import Cell, ReleasedSet
from hydrolib.classroom.records.submission import joined

__all__ = ["Piece", "read"]

_MOST_TEXT, _MOST_PICTURES = 20_000, 2_000_000  # characters, in a cell and in a page


@dataclass(frozen=True)
class Piece:
    """One cell: the student's text, if it is theirs, and its pictures as data: addresses."""

    is_code: bool
    text: str
    pictures: list[str]


def read(graded: Path, homework: ReleasedSet) -> dict[int, list[Piece]]:
    """By the released cell's index. A cell that the student added goes with the one above it."""
    try:
        nodes = [node for node in json.loads(graded.read_bytes())["cells"] if type(node) is dict]
    except (OSError, ValueError, LookupError, TypeError):
        return {}  # The marks do not depend on it, so the page goes out without the working.
    by_id = {cell.node.id: cell for cell in homework.cells}
    found, index, room = defaultdict(list), 0, _MOST_PICTURES
    for node in nodes:
        released = by_id.get(str(node.get("id")))
        index = released.index if released else index
        if released and not _is_open(released):
            continue
        text = joined(node.get("source")).strip("\n").rstrip()
        if released and text.strip() == released.text.strip():
            text = ""
        elif len(text) > _MOST_TEXT:
            text = f"{text[:_MOST_TEXT]}\n… (the rest is in your notebook)"
        pictures = []
        for picture in _pictures(node):
            if len(picture) <= room:
                room -= len(picture)
                pictures.append(picture)
        if text or pictures:
            found[index].append(Piece(node.get("cell_type") == "code", text, pictures))
    return found


def _is_open(cell: Cell) -> bool:
    is_scratch = cell.role == "other" and cell.node.cell_type == "code"
    return is_scratch or cell.role in ("answer", "essay")


def _pictures(node: dict[str, Any]) -> list[str]:
    """Stock nbgrader may have written this notebook, so its outputs are sifted again."""
    attached = node.get("attachments")
    bundles = [{"data": each} for each in attached.values()] if isinstance(attached, dict) else []
    outputs = autograded.student_outputs(node) + autograded.student_outputs({"outputs": bundles})
    return [
        f"data:{kind};base64,{''.join(content.split())}"
        for output in outputs
        for kind, content in output.get("data", {}).items()
        if kind.startswith("image/")
    ]
