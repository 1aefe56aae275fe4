"""What a set must pass before it is released, and before a correction replaces it."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import nbformat
import numpy as np
from nbformat import NotebookNode
from nbgrader import utils

from hydrolib.classroom.records import enrolment
from hydrolib.classroom.records.course import Assignment
from hydrolib.classroom.sandbox import plain_data
from hydrolib.errors import UserError
from hydrolib.problems import ProblemSet, source, verify
from hydrolib.problems.source import role
from hydrolib.problems.variants import Data

__all__ = ["VARIANTS", "read_source", "try_variants", "vet"]

VARIANTS = 100


def read_source(assignment: Assignment) -> NotebookNode:
    """A set's source. One that this version bundles and the class lacks is fetched first."""
    enrolment.fetch_source(assignment)
    assignment.refuse_if_plain()
    path = assignment.source
    names = sorted(found.parent.name for found in assignment.course.root.glob("source/*/*.ipynb"))
    if assignment.name not in names or not path.is_file():
        raise UserError(
            f"there is no set {assignment.name!r}: a set is a notebook source/NAME/NAME.ipynb. "
            f"The class has {', '.join(dict.fromkeys(names))}."
        )
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise UserError(f"{path} is not a readable notebook. Open and save it again.") from None


def try_variants(
    assignment: Assignment, notebook: NotebookNode, roster: Sequence[str], variants: int = VARIANTS
) -> verify.Report:
    """Work a set for every real student, and for made-up ones until there are ``variants``."""
    made_up = (f"student-{number}" for number in range(variants - len(roster)))
    report = verify.verify(notebook, [*roster, *made_up], assignment.course.name)
    if not report.faults:
        report.faults.extend(_grading_faults(assignment, notebook, report.variants[0]))
    source_folder = assignment.source.parent
    if others := sorted(
        {path.name for path in source_folder.glob("*.ipynb")} - {assignment.source.name}
    ):
        report.cautions.append(
            f"a set is one notebook, so {', '.join(others)} in {source_folder} is left out. "
            "Move its problems into the set, or make it a set of its own"
        )
    return report


def _grading_faults(
    assignment: Assignment, notebook: NotebookNode, variant: verify.Variant
) -> Iterator[str]:
    if (name := source.set_name(notebook)) != assignment.name:
        yield f'the set-up cell says ProblemSet("{name}", …), but the set is {assignment.name}'
    for label, check in variant.checks.items():
        for name, value in {check.name: check.answer, **check.inputs}.items():
            if isinstance(plain_data.unpack(plain_data.pack(value)), plain_data.Opaque):
                yield (
                    f"part {label}: {name} is a {type(value).__name__}, and only numbers, text, "
                    "lists, dictionaries, quantities and SymPy expressions reach the judge"
                )


def vet(
    assignment: Assignment, notebook: NotebookNode, roster: Sequence[str], *, new_data: bool = False
) -> verify.Report:
    """Refuse a set that would mark someone wrongly, or spoil the work done on its last release."""
    report = try_variants(assignment, notebook, roster)
    if report.faults:
        more = len(report.faults) - 1
        rest = f"; hydrolib class verify lists {more} more" if more else ""
        raise UserError(f"{assignment.name} fails verification: {report.faults[0]}{rest}.")
    if assignment.homework.exists():
        _check_correction(assignment, notebook, report.variants, new_data)
    return report


def _check_correction(
    assignment: Assignment, notebook: NotebookNode, variants: list[verify.Variant], new_data: bool
) -> None:
    released = nbformat.read(assignment.homework, as_version=4)
    collected = bool(assignment.submitters())
    refusal = f"this correction of {assignment.name} is refused:"
    undo = f"Undo that; {assignment.homework} shows what was released."
    if (change := _changed_data(assignment, released, variants)) and (collected or not new_data):
        remedy = undo if collected else "If no student has the notebook yet, release --new-data."
        raise UserError(f"{refusal} it would change students' data ({change}). {remedy}")
    if collected and (changed := sorted(_layout(released) ^ _layout(notebook))):
        raise UserError(
            f"{refusal} there are submissions, and it adds, removes or renames {changed[0]}. {undo}"
        )


def _changed_data(
    assignment: Assignment, released: NotebookNode, variants: list[verify.Variant]
) -> str | None:
    """The first datum that differs. A new one, a new label or another unit changes nothing."""
    cells = [
        (role(cell), compile(source.without_magics(cell.source), "released", "exec"))
        for cell in released.cells
        if role(cell) == "setup" or (role(cell) == "data" and "problems.draw(" in cell.source)
    ]
    for variant in variants:
        namespace: dict[str, Any] = {"student_id": variant.student}
        for kind, code in cells:
            exec(code, namespace)
            if kind == "setup":
                name = assignment.course.name
                namespace["problems"] = ProblemSet(assignment.name, variant.student, course=name)
        for label, check in variant.checks.items():
            problem = source.problem_of(label)
            before, after = namespace.get(f"data{problem}"), dict(check.data)
            for name, datum in before if isinstance(before, Data) else ():
                if name not in after or not np.array_equal(after[name].si, datum.si):
                    now = after[name].printed if name in after else "gone"
                    whose = f"{name} of problem {problem} for {variant.student}"
                    return f"{whose} was {datum.printed} and would be {now}"
    return None


def _layout(notebook: NotebookNode) -> set[str]:
    """What the gradebook and the submitted notebooks depend on."""
    kinds = (utils.is_grade, utils.is_solution, utils.is_locked, utils.is_task)
    cells = {
        f"the {role(cell)} cell {json.dumps(cell.metadata.nbgrader.get('grade_id'))}"
        for cell in notebook.cells
        if role(cell) != "notes" and any(is_kind(cell) for is_kind in kinds)
    }
    return cells | {
        f"the variable {name} of part {part.label}"
        for part in source.parts(notebook)
        for name in part.variables
    }
