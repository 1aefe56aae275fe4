"""What goes into a book: the notebooks of a course, and the practice sets that they link to."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hydrolib import bundled
from hydrolib.errors import UserError
from hydrolib.progress import store
from hydrolib.publish.learner_folder import files_in

__all__ = ["Course", "read_course"]

_SET_LINK = re.compile(r"\]\((?:\.\./)*practice/(ps\w+)\.ipynb")


@dataclass(frozen=True)
class Course:
    """Each key is a path in the learner's folder, such as ``labs/lab1-friction-factor.ipynb``."""

    notebooks: Mapping[str, NotebookNode]
    sets: Mapping[str, Path]  # the source of each practice set
    files: Mapping[str, bytes]  # pictures and data


def read_course(folder: Path) -> Course:
    """The course in ``folder``: the bundled one, or a copy that someone has edited."""
    files = {
        name: content
        for name, content in files_in(folder).items()
        # A learner's practice sets and progress hold their own answers.
        if not name.startswith("practice/") and name != store.FILE
    }
    names = [name for name in files if name.endswith(".ipynb")]
    if not names:
        raise UserError(f"there is no notebook in {folder}. Name the folder of the lessons.")
    notebooks = {name: _parsed(name, files.pop(name)) for name in names}
    linked = {
        name
        for notebook in notebooks.values()
        for cell in notebook.cells
        for name in _SET_LINK.findall(cell.source)
    }
    sets = bundled.problem_sets()
    return Course(notebooks, {f"practice/{n}.ipynb": sets[n] for n in sets if n in linked}, files)


def _parsed(name: str, content: bytes) -> NotebookNode:
    try:
        # json knows UTF-16 and a byte order mark, which nbformat does not.
        notebook = nbformat.reads(json.dumps(json.loads(content)), as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise UserError(f"{name} is not a whole notebook. Mend it or move it away.") from error
    return notebook
