"""Trying a set on many variants before anyone is marked on it.

The answer cells and the keys are two independent routes to each answer, so running both tests
both. The cells are the author's own, and run in this process.
"""

import ast
import contextlib
import io
import itertools
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from nbformat import NotebookNode

from hydrolib.problems import precision, source
from hydrolib.problems.checks import Check, judge
from hydrolib.problems.forms import Number
from hydrolib.problems.problem_set import ProblemSet
from hydrolib.problems.solution_texts import solution_texts
from hydrolib.problems.source import Part, SourceError, role
from hydrolib.problems.tutor import rounding
from hydrolib.problems.tutor.solution import SolutionText, Version, quietly

__all__ = ["ROUNDING_LIMIT", "SHARED_LIMIT", "Report", "Variant", "verify"]

SHARED_LIMIT = 0.05
ROUNDING_LIMIT = 0.002


@dataclass
class Variant:
    """One student's run: the hand solution's variables by problem, and the checks by part.

    ``lost_to_rounding`` lists the parts that working to three figures would get wrong.
    """

    student: str
    worked: dict[int, dict[str, Any]] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    lost_to_rounding: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    """What the variants showed.

    ``faults`` would mark someone wrongly. ``cautions`` weaken the set but leave the marks right.
    ``shared`` is, by problem, the share of pairs of students whose numeric answers all agree.
    """

    variants: list[Variant]
    faults: list[str]
    cautions: list[str]
    shared: dict[int, float]


def verify(
    notebook: NotebookNode, students: int | Iterable[str] = 200, course: str = "verify"
) -> Report:
    """Run a source notebook for the given ids, or for that many made-up ones."""
    try:
        _check_structure(notebook)
        cells = [_Cell(cell) for cell in notebook.cells if cell.cell_type == "code"]
    except SourceError as error:
        return Report([], [str(error)], [], {})
    if isinstance(students, int):
        students = (f"student-{number}" for number in range(students))

    texts = solution_texts(notebook)
    variants, faults, cautions = [], _Findings(), _Findings()
    for student in students:
        variant = Variant(student)
        try:
            _run(cells, texts, variant, course, faults, cautions)
        except SourceError as error:
            faults.add(str(error), student)
        else:
            variants.append(variant)
    shared = _shared_answers(variants)
    alike = [
        f"problem {problem}: {share:.0%} of pairs of students have the same answers; "
        f"widen the data until it is under {SHARED_LIMIT:.0%}"
        for problem, share in shared.items()
        if share >= SHARED_LIMIT
    ]
    return Report(variants, faults.lines(), cautions.lines() + alike + _rounding(variants), shared)


class _Findings:
    """Each finding once, with how many variants showed it and the first that did."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def add(self, finding: str, example: str) -> None:
        self._counts[finding] += 1
        self._first.setdefault(finding, example)

    def lines(self) -> list[str]:
        return [
            f"{finding} (variants: {count}, the first {self._first[finding]})"
            for finding, count in self._counts.items()
        ]


class _Cell:
    """A code cell, compiled once, whose last expression is its value as in a notebook."""

    def __init__(self, cell: NotebookNode) -> None:
        self.role = role(cell)
        self.name = cell.metadata.get("nbgrader", {}).get("grade_id") or cell.get("id", "?")
        self.part = source.part(cell) if self.role == "test" else None
        try:
            tree = ast.parse(source.without_magics(cell.source))
        except SyntaxError as error:
            raise SourceError(f"cell {self.name!r}, line {error.lineno}: {error.msg}") from None
        last: ast.expr = ast.Constant(None, lineno=1, col_offset=0)
        if tree.body and isinstance(final := tree.body[-1], ast.Expr):
            last = final.value
            tree.body.pop()
        self._body = compile(tree, self.name, "exec")
        self._last = compile(ast.Expression(last), self.name, "eval")

    def run(self, namespace: dict[str, Any]) -> Any:
        with _captured_output() as first_warning:
            try:
                exec(self._body, namespace)
                value = eval(self._last, namespace)
            except Exception as error:
                raise SourceError(
                    f"cell {self.name!r} raises {type(error).__name__}: {error}"
                ) from error
        if warning := first_warning():
            raise SourceError(f"cell {self.name!r} warns or writes to stderr: {warning}")
        return value


@contextlib.contextmanager
def _captured_output() -> Iterator[Callable[[], str]]:
    """Hide a cell's output. Gives a function that returns its first warning, or its stderr."""
    stderr = io.StringIO()
    with (
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(stderr),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        yield lambda: str(caught[0].message) if caught else stderr.getvalue().strip()


def _check_structure(notebook: NotebookNode) -> None:
    source.set_name(notebook)
    roles = [role(cell) for cell in notebook.cells]
    if roles.count("student") != 1 or roles.count("setup") != 1:
        raise SourceError("there must be one cell that sets student_id, and one set-up cell")
    for cell in notebook.cells:
        grading = cell.metadata.get("nbgrader", {})
        if ("problems.draw(" in cell.source or role(cell) == "setup") and not (
            grading.get("locked") or cell.cell_type != "code"
        ):
            raise SourceError("the set-up cell and each cell that draws data must be read-only")
        if role(cell) == "test" and not source.HIDDEN_TESTS.search(cell.source):
            raise SourceError(f"test cell {grading.get('grade_id')!r} has no hidden part")
        if "BEGIN SOLUTION" in cell.source and role(cell) not in ("answer", "essay"):
            raise SourceError("a cell holds BEGIN SOLUTION but is not marked as an answer cell")
    labels = Counter(part.label for part in source.parts(notebook))
    if not labels:
        raise SourceError("the set has no test cell")
    if repeated := [label for label, count in labels.items() if count > 1]:
        raise SourceError(f"two test cells check part {repeated[0]}")


def _run(
    cells: list[_Cell],
    texts: dict[int, SolutionText],
    variant: Variant,
    course: str,
    faults: _Findings,
    cautions: _Findings,
) -> None:
    """Solve in one namespace and judge in another, which gets only the answers, as grading does."""
    working: dict[str, Any] = {}
    judging: dict[str, Any] = {}
    for cell in cells:
        if cell.part:
            variant.worked[cell.part.problem] = dict(working)
            judging.update({name: working.get(name) for name in cell.part.variables})
            if (problem := cell.part.problem) in judging["problems"].drawn:
                judging["problems"].attach_solution(problem, **vars(texts[problem]))
            score = cell.run(judging)
            check = variant.checks[cell.part.label] = judging["check"]
            for finding, detail in _faults(cell.part, check, score):
                faults.add(f"part {cell.part.label}: {finding}", variant.student + detail)
            for finding in _cautions(check):
                cautions.add(f"part {cell.part.label}: {finding}", variant.student)
            if check.tutor and check.tutor.fault:
                silent = f"problem {problem} gets no tutoring, as its solution {check.tutor.fault}"
                cautions.add(silent, variant.student)
            elif _is_lost_to_rounding(check):
                variant.lost_to_rounding.append(check.part)
            continue
        for namespace in (working, judging) if cell.role in ("setup", "data") else (working,):
            namespace["student_id"] = variant.student
            cell.run(namespace)
            if cell.role == "setup":
                name = namespace["problems"].name
                namespace["problems"] = ProblemSet(name, variant.student, course=course)


def _faults(part: Part, check: Check, score: object) -> Iterator[tuple[str, str]]:
    if type(score) is not float or check.verdict is None:
        yield "the test cell must end in check.grade(key, points=...)", ""
    elif check.key is None or judge(check.form, check.answer, check.key).status != "right":
        verdict = check.verdict
        got = verdict.answer or verdict.hint or "nothing"
        yield "the solution and the key disagree", f": {got} against {verdict.expected}"
    elif score != part.points:
        yield f"check.grade gives {score:g} points, but the cell is worth {part.points:g}", ""
    else:
        for hint, slip in check.key.slips.items():
            if check.form.agree(slip, check.key.expected):
                yield f"this slip earns full marks: {hint}", ""


def _cautions(check: Check) -> Iterator[str]:
    if check.key is None:
        return
    for hint, slip in check.key.slips.items():
        if isinstance(check.form, Number) and not np.all(np.isfinite(slip)):
            yield f"this slip gives no finite value: {hint}"
            continue
        verdict = judge(check.form, getattr(slip, "expression", slip), check.key)
        if verdict.status != "right" and verdict.hint != hint:
            yield f"this slip does not get its own hint: {hint}"


def _is_lost_to_rounding(check: Check) -> bool:
    """Whether a student who rounds each step, and types the result, would be marked wrong."""
    if not (check.tutor and (attempt := check.tutor.attempts.get(check.part))):
        return False
    with quietly():
        rounded = attempt.result(rounding.to_three_figures(attempt.solution))
        if rounded is None:
            return False
        typed = replace(attempt, value=precision.three_figures(rounded))
        return not (typed.agrees(attempt.expected) or rounding.explains(typed, Version()))


def _rounding(variants: list[Variant]) -> list[str]:
    lost = Counter(part for variant in variants for part in variant.lost_to_rounding)
    return [
        f"part {part}: working to three figures is marked wrong in {count} of {len(variants)} "
        "variants; widen its tolerance, or keep the data from making near numbers subtract"
        for part, count in lost.items()
        if count / len(variants) > ROUNDING_LIMIT
    ]


def _shared_answers(variants: list[Variant]) -> dict[int, float]:
    if len(variants) < 2:
        return {}
    shared = {}
    numeric = [check for check in variants[0].checks.values() if isinstance(check.form, Number)]
    pairs = np.triu_indices(len(variants), k=1)
    for problem, checks in itertools.groupby(numeric, lambda check: source.problem_of(check.part)):
        same = np.logical_and.reduce([_same_answers(variants, check) for check in checks])
        shared[problem] = float((same | same.T)[pairs].mean())
    return shared


def _same_answers(variants: list[Variant], first: Check) -> np.ndarray:
    """Whether the right answer of student i would pass for student j, for every i and j."""
    assert isinstance(first.form, Number)
    keys = [variant.checks[first.part].key for variant in variants]
    answers = [np.atleast_1d(key.expected if key else np.nan) for key in keys]
    length = max(map(len, answers))
    table = np.array([np.pad(answer, (0, length - len(answer))) for answer in answers])
    allowed = np.maximum(first.form.tolerance * np.abs(table), first.form.absolute)
    return np.all(np.abs(table[:, None] - table[None, :]) <= allowed[None, :], axis=2)
