"""The structure of a set's source notebook, read without running it."""

import ast
import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

from nbformat import NotebookNode

from hydrolib.errors import UserError
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import Array, Choice, Form, Number
from hydrolib.problems.problem_set import problem_of

__all__ = [
    "HIDDEN_TESTS",
    "NOTES_TAG",
    "SETUP_CALL",
    "SOLUTION",
    "STUDENT_LINE",
    "Part",
    "Role",
    "SourceError",
    "outline",
    "part",
    "parts",
    "pasted_names",
    "role",
    "set_name",
    "visible",
    "without_magics",
]

Role: TypeAlias = Literal["student", "setup", "data", "answer", "test", "essay", "notes", "other"]

NOTES_TAG = "worked-solution"
SETUP_CALL = re.compile(r"^problems = ProblemSet\((\"[^\"]+\"|'[^']+'), student_id\)", re.MULTILINE)
STUDENT_LINE = re.compile(r"^student_id\s*=.*$", re.MULTILINE)
SOLUTION = re.compile(
    r"^([ \t]*)[^\n]*BEGIN SOLUTION[^\n]*\n(.*?)^[^\n]*END SOLUTION[^\n]*", re.MULTILINE | re.DOTALL
)
HIDDEN_TESTS = re.compile(
    r"^[^\n]*BEGIN HIDDEN TESTS[^\n]*\n(.*?)^[^\n]*END HIDDEN TESTS[^\n]*", re.MULTILINE | re.DOTALL
)

_FORMS = {"number": Number, "array": Array, "choice": Choice, "expression": Expression}


class SourceError(UserError):
    """A source notebook breaks the contract of a problem set."""


@dataclass(frozen=True)
class Part:
    """One test cell: its label, the answer that it names, and what that is worth."""

    label: str
    name: str
    form: Form
    uses: tuple[str, ...]
    points: float
    grade_id: str

    @property
    def problem(self) -> int:
        """The number of the problem that this is a part of."""
        return problem_of(self.label)

    @property
    def variables(self) -> tuple[str, ...]:
        """All that judging this part reads of a student's work."""
        return (self.name, *self.uses)


def role(cell: NotebookNode) -> Role:
    """What a cell of a source notebook is for.

    "data" is any locked code besides the set-up, "essay" an answer that is marked by hand, and
    "notes" the prose of a worked solution.
    """
    grading = cell.metadata.get("nbgrader", {})
    if NOTES_TAG in cell.metadata.get("tags", ()):
        return "notes"
    if grading.get("solution"):
        return "answer" if cell.cell_type == "code" and not grading.get("grade") else "essay"
    if cell.cell_type != "code":
        return "other"
    if grading.get("grade"):
        return "test"
    if "ProblemSet(" in cell.source:
        return "setup"
    if STUDENT_LINE.search(cell.source):
        return "student"
    return "data" if grading.get("locked") else "other"


def visible(source: str) -> str:
    """A test cell's source without its hidden part."""
    return HIDDEN_TESTS.sub("", source).strip()


def part(cell: NotebookNode) -> Part:
    """The part that a test cell checks, read from the cell's visible line."""
    grading = cell.metadata.nbgrader
    try:
        match ast.parse(visible(cell.source)).body:
            case [
                ast.Assign(
                    [ast.Name("check")],
                    ast.Call(ast.Attribute(ast.Name("problems"), kind), [first, second], keywords),
                )
            ] if kind in _FORMS:
                label, name = ast.literal_eval(first), ast.literal_eval(second)
                settings = {str(item.arg): ast.literal_eval(item.value) for item in keywords}
                uses = tuple(settings.pop("uses", ()))
                problem_of(label)
                form = _FORMS[kind](**settings)
                return Part(label, name, form, uses, float(grading.points), grading.grade_id)
        cause = ""
    except (SyntaxError, TypeError, ValueError) as error:
        cause = f" ({error})"
    raise SourceError(
        f"the visible part of test cell {grading.get('grade_id')!r} must be one call with literal "
        f'arguments, such as check = problems.number("1a", "loss", unit="m"){cause}'
    )


def parts(notebook: NotebookNode) -> list[Part]:
    """Every part of a set, in order."""
    return [part(cell) for cell in notebook.cells if role(cell) == "test"]


def outline(notebook: NotebookNode) -> dict[int, tuple[str, list[str]]]:
    """Each problem's title and parts, by its number."""
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    titles = dict(re.findall(r"^## Problem (\d+)\. (.+)", prose, re.MULTILINE))
    found: dict[int, tuple[str, list[str]]] = {}
    for each in parts(notebook):
        found.setdefault(each.problem, (titles.get(str(each.problem), ""), []))[1].append(
            each.label
        )
    return found


def without_magics(code: str) -> str:
    """A cell as plain Python. IPython's magics only change how things are shown."""
    return "\n".join(line for line in code.splitlines() if not line.startswith("%"))


def pasted_names(notebook: NotebookNode) -> list[str]:
    """The variables that a set declares with ``problems.expect_text``."""
    locked = "\n".join(cell.source for cell in notebook.cells if role(cell) == "data")
    return re.findall(r"problems\.expect_text\(\s*[\"'](\w+)", locked)


def set_name(notebook: NotebookNode) -> str:
    """The name that the set-up cell gives the set. It seeds the variants."""
    for cell in notebook.cells:
        if role(cell) == "setup" and (call := SETUP_CALL.search(cell.source)):
            return call[1][1:-1]
    raise SourceError('a locked cell must hold the line: problems = ProblemSet("NAME", student_id)')
