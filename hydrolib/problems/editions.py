"""The three editions of a problem set, each made from its source notebook.

Every function takes the source and the folder that holds it, leaves the source as it is, and
returns one self-contained notebook, with the schematics inside it.
"""

import base64
import copy
import json
import mimetypes
import re
import textwrap
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from hydrolib import bundled
from hydrolib.problems import source
from hydrolib.problems.checks import Edition
from hydrolib.problems.solution_texts import attaching, solution_texts
from hydrolib.problems.source import Part, SourceError, role

__all__ = ["homework", "practice", "release", "solutions"]

_CELL_WIDTH = 96  # characters
_IMAGE = re.compile(r"(!\[[^\]]*\]\()(?!data:|attachment:|https?:)([^)\s]+)\)")

_DRAWN = (
    "- Your data are in Python already, in SI, under the names that each problem's table gives."
)
_PASTED = (
    "- Your data are your own measurements. They count only once they stand in this notebook as "
    "text: no other file is submitted, and a widget forgets everything when the kernel restarts."
)

_ANSWERING = f"""\
{_DRAWN}
- Replace each `...` with your answer: a number in the unit asked for, or a quantity in any unit, \
such as `2.5 * units("kPa")`. Put your working above it, in the same cell.
- Numbers must be within 1 % unless the problem says otherwise. Take $g = 9.81$ m/s²."""

_PRACTICE = f"""\
**How to work this set.** Choose **Run ▸ Run All Cells** once, to see your data.

{_ANSWERING}
- Run your cell, then the folded check below it (**Shift+Enter** twice). It says what went wrong.
- Work one step to a line, under any names. The check can then find the first step that is wrong.
- If you are stuck, open the hints one at a time. After a worked solution, take **New numbers**."""

_HOMEWORK = f"""\
**How to work this set.** Type your student id in the first cell (on your class's hub, leave it \
empty), then choose **Run ▸ Run All Cells** to see your own data.

{_ANSWERING}
- The cell below each answer checks its form and dimension, not its value.
- Before you submit this file, choose **Kernel ▸ Restart Kernel and Run All Cells**, and save."""


def practice(notebook: NotebookNode, folder: Path) -> NotebookNode:
    """For self-study: checks tutor, with hints and the worked solution folded below them."""
    edition = _base_edition(notebook, folder, "practice", "practice")
    texts = solution_texts(edition)
    cells: list[NotebookNode] = []
    last_checks: dict[int, NotebookNode] = {}
    previous = ""
    for index, cell in enumerate(edition.cells):
        kind = role(cell)
        previous, follows_test = kind, previous == "test"
        if kind == "notes":
            continue
        if kind == "student":
            cells.append(_instructions(_PRACTICE + _lesson_link(notebook), notebook))
            cell.source = "variant = 1  # any other number gives new data"
        elif kind == "setup":
            cell.source = re.sub(r"\bstudent_id\b", "variant", cell.source)
            cell.source = re.sub(r"\nproblems\s*\Z", "", cell.source)
            cells += [cell, _progress_cell(notebook)]
            continue
        elif kind == "data":
            cell.source = re.sub(
                r"^data(\d+)\s*\Z", r"problems.show_data(\1)", cell.source, flags=re.M
            )
        elif kind in ("answer", "essay"):
            _clear_solution(edition, index)
        elif kind == "test":
            problem = source.part(cell).problem
            # The semicolon keeps the bare score out of the output.
            check = source.HIDDEN_TESTS.sub(lambda region: region[1].rstrip(), cell.source) + ";"
            if follows_test and last_checks.get(problem) is cells[-1]:
                cells[-1].source += f"\n\n{check}"
                continue
            cell.source = f"{attaching(problem, texts[problem], 1.0)}\n\n{check}"
            _fold(cell, f"Run this cell to check problem {problem}")
            last_checks[problem] = cell
        cells.append(cell)
    for problem, cell in last_checks.items():
        cell.source += f"\n\nproblems.show_help({problem})"
    edition.cells = cells
    for cell in edition.cells:
        cell.metadata.pop("nbgrader", None)
    return edition


def homework(
    notebook: NotebookNode, folder: Path, course: str, follow_through: float | None = None
) -> NotebookNode:
    """The release edition with its hidden tests still in, as nbgrader stores it for grading.

    Given the share that a carried part earns, the hidden tests tutor from the worked solutions.
    """
    edition = _base_edition(notebook, folder, course, "release")
    texts = solution_texts(edition) if follow_through is not None else {}
    for index, cell in enumerate(edition.cells):
        if role(cell) in ("answer", "essay"):
            _clear_solution(edition, index)
        elif role(cell) == "test" and follow_through is not None:
            problem = source.part(cell).problem
            call = attaching(problem, texts[problem], follow_through)
            if region := source.HIDDEN_TESTS.search(cell.source):
                start = region.start(1)
                cell.source = f"{cell.source[:start]}{call}\n\n{cell.source[start:]}"
    edition.cells = [cell for cell in edition.cells if role(cell) != "notes"]
    index = [role(cell) for cell in edition.cells].index("student")
    student, edition.cells[index] = edition.cells[index], _instructions(_HOMEWORK, notebook)
    student.source = 'student_id = ""  # your student id, between the quotes'
    student.metadata.deletable = False
    edition.cells.insert(0, student)
    return edition


def release(notebook: NotebookNode, folder: Path, course: str) -> NotebookNode:
    """For homework in the class ``course``: checks say only whether an answer's form is right."""
    edition = homework(notebook, folder, course)
    for cell in edition.cells:
        if role(cell) == "test":
            cell.source = source.visible(cell.source)
    return edition


def solutions(notebook: NotebookNode, folder: Path, course: str, student: str) -> NotebookNode:
    """For the instructor: the worked solutions, keys and slips of one student's variant."""
    edition = _base_edition(notebook, folder, course, "solutions")
    for cell in edition.cells:
        if role(cell) == "student":
            cell.source = f"student_id = {_literal(student)}  # any id from the roster"
    return edition


def _base_edition(notebook: NotebookNode, folder: Path, course: str, name: Edition) -> NotebookNode:
    """A copy with no outputs, its images embedded, and the class and edition in its set-up."""
    set_name = source.set_name(notebook)
    call = (
        f"problems = ProblemSet({_literal(set_name)}, student_id, "
        f'course={_literal(course)}, edition="{name}")'
    )
    edition = copy.deepcopy(notebook)
    if "student" not in map(role, edition.cells):
        raise SourceError('a code cell before the set-up must hold the line: student_id = "..."')
    for index, cell in enumerate(edition.cells):
        cell.setdefault("id", f"cell-{index}")
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = _IMAGE.sub(lambda at: f"{at[1]}{_embedded(folder, at[2])})", cell.source)
        if role(cell) == "setup":
            cell.source = source.SETUP_CALL.sub(lambda _: call, cell.source)
        elif role(cell) == "data" and "problems.draw(" in cell.source:
            _fold(cell, "Run this cell to see your data")
    edition.nbformat_minor = max(edition.nbformat_minor, 5)
    return edition


def _fold(cell: NotebookNode, label: str) -> None:
    """Fold a cell's code away. JupyterLab goes on showing its first line."""
    cell.source = f"# {label}\n{cell.source}"
    cell.metadata.jupyter = {"source_hidden": True}


def _literal(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _embedded(folder: Path, link: str) -> str:
    path = folder / link
    kind = mimetypes.guess_type(link)[0] or ""
    if not (path.is_file() and kind.startswith("image/")):
        raise SourceError(f"the notebook shows {link}, but {folder} has no such image")
    return f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"


def _clear_solution(notebook: NotebookNode, index: int) -> None:
    """Put a line for each answer that the following tests ask for in place of the solution."""
    cell = notebook.cells[index]
    if cell.cell_type == "code":
        asked = map(_placeholder, _parts_after(notebook, index))
        stub = "\n".join(["# Your working", "", *asked]).rstrip()
        for name in source.pasted_names(notebook):
            if re.search(rf"^{name} *=", cell.source, re.MULTILINE):
                paste = f'# Paste the text itself between the triple quotes.\n{name} = """\n\n"""'
                stub = f"{paste}\n\n{stub}" if _parts_after(notebook, index) else paste
    else:
        stub = "*Double-click here and write your answer.*"
    cleared, regions = source.SOLUTION.subn(lambda at: textwrap.indent(stub, at[1]), cell.source)
    cell.source = cleared if regions else stub


def _placeholder(part: Part) -> str:
    line = f"{part.name} = ...  # {part.form.wanted}"
    if len(line) <= _CELL_WIDTH:
        return line
    comment = textwrap.indent(textwrap.fill(part.form.wanted, _CELL_WIDTH), "# ")
    return f"{comment}\n{part.name} = ..."


def _parts_after(notebook: NotebookNode, index: int) -> list[Part]:
    found = []
    for cell in notebook.cells[index + 1 :]:
        if role(cell) == "answer":
            break
        if role(cell) == "test":
            found.append(source.part(cell))
    return found


def _progress_cell(notebook: NotebookNode) -> NotebookNode:
    call = f"progress.track(problems, {source.outline(notebook)!r})"
    cell = new_code_cell(f"from hydrolib import progress\n\n{call}", id="progress")
    _fold(cell, "Run this cell to see your progress")
    return cell


def _lesson_link(notebook: NotebookNode) -> str:
    number = source.set_name(notebook).removeprefix("ps")
    lessons = [path.name for path in bundled.COURSE.iterdir() if path.name.startswith(f"{number}-")]
    return f"\n\nThe theory is in [lesson {number}](../{lessons[0]})." if lessons else ""


def _instructions(text: str, notebook: NotebookNode) -> NotebookNode:
    if source.pasted_names(notebook):
        text = text.replace(_DRAWN, _PASTED).replace("this set.", "this report.")
        text = re.sub("to see your (own )?data", "to set it up", text)
    return _markdown(text, "instructions")


def _markdown(text: str, cell_id: str) -> NotebookNode:
    return new_markdown_cell(text, id=cell_id)
