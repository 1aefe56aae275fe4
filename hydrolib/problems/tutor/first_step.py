"""The first wrong step, found by value among the student's variables, whatever they are called."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.evidence import Evidence, Number
from hydrolib.problems.tutor.labels import listed
from hydrolib.problems.tutor.program import GRAVITY, Step
from hydrolib.problems.tutor.working import numbers_in

__all__ = ["Place", "last_right", "shown_wrong"]

_MOST_NAMED = 3
# An unexplained number this near to a step's may be the student's try at it.
_ABOUT = 3


@dataclass(frozen=True)
class Place:
    """Where the working goes wrong, as one tells a class, and as one tells this student.

    ``witness`` is the student's own wrong number, if they have one for a step.
    """

    step: str
    hint: str
    witness: Number | None = None


def shown_wrong(attempt: Attempt, evidence: Evidence) -> Place | None:
    """The first quantity for which a number of the student's, put in, gives their answer."""
    if not (found := list(_witnessed(attempt, evidence))):
        return None
    program, (quantity, number) = attempt.solution.program, found[0]
    yours = f"`{number.name} = {number.value:.4g}`"
    if isinstance(quantity, str):
        phrase = program.givens[quantity].phrase
        hint = f"Your {yours} stands for {phrase}, but is not its value in SI."
        return Place(f"A wrong value is used for {phrase}.", hint)
    before = _are_right(_right(program.leading_to(quantity), evidence))
    wrong = f"The first wrong step is {quantity.label.phrase}"
    return Place(f"{wrong}.", f"{before}{wrong}, your {yours}. The rest follows from it.", number)


def _witnessed(attempt: Attempt, evidence: Evidence) -> Iterator[tuple[Step | str, Number]]:
    """Each such quantity. The version with the student's number joins the answer's accounts."""
    data = [name for name in attempt.solution.givens if name != GRAVITY]
    steps = [
        s for s in attempt.steps if s not in attempt.adopted.steps and not evidence.has_right(s)
    ]
    quantities: list[Step | str] = [*data, *steps]
    for quantity in quantities if evidence.unexplained else ():
        version = attempt.factor_for(quantity, evidence.base)
        if version and (run := attempt.whole_run(version)) and not evidence.contradicts(run):
            number = evidence.witnesses(run).get(quantity)
            if number and not _is_restated(attempt, quantity, number):
                attempt.accounts.append(version)
                yield quantity, number


def _is_restated(attempt: Attempt, quantity: Step | str, number: Number) -> bool:
    """A datum halved or in another unit, such as a radius, has honest uses."""
    values = numbers_in(attempt.solution.givens[quantity]) if isinstance(quantity, str) else ()
    return number.is_near(x * by for x in values for by in (0.5, 1e3, 1e-3, 1e6, 1e-6))


def last_right(attempt: Attempt, evidence: Evidence) -> Place | None:
    """How far the working is right, and where to look next."""
    program, own = attempt.solution.program, attempt.adopted.steps
    steps = [s for s in attempt.steps if s not in own and _is_computed(s, evidence)]
    if not (right := _right(steps, evidence)):
        return None
    # A step that leads to a right one is right too, though it may have no variable.
    settled = {*right, *(earlier for step in right for earlier in program.leading_to(step))}
    open_steps = [step for step in steps if step not in settled]
    if not open_steps:
        where = f"The slip is in the last step, which gives {attempt.steps[-1].label.phrase}."
    elif tried := [step for step in open_steps if _is_tried(step, attempt, evidence)]:
        where = f"Look at {tried[0].label.phrase} next."
    else:  # The student has no such steps, which is no fault: there are other routes.
        after = f"The slip comes after {right[-1].label.phrase}."
        return Place(after, f"{_are_right(right)}The slip is in what follows.")
    return Place(where, _are_right(right) + where)


def _is_computed(step: Step, evidence: Evidence) -> bool:
    """A step that only names a datum or a constant is none that a student must take."""
    return bool(evidence.should.get(step)) and not isinstance(step.node, ast.Name | ast.Constant)


def _is_tried(step: Step, attempt: Attempt, evidence: Evidence) -> bool:
    """Whether a number of the student's has this step's name, or is nearest to its value."""

    def gap(number: Number, other: Step) -> float:
        ratios = (number.value / x for x in evidence.should.get(other, ()) if x)
        return min((max(ratio, 1 / ratio) for ratio in ratios if ratio > 0), default=_ABOUT)

    return any(
        each.name.casefold() == step.name.casefold()
        or _ABOUT > gap(each, step) == min(gap(each, other) for other in evidence.should)
        for each in evidence.unexplained
        if each.name not in attempt.solution.text.answers
    )


def _right(steps: Sequence[Step], evidence: Evidence) -> list[Step]:
    return [step for step in steps if evidence.has_right(step)]


def _are_right(steps: Sequence[Step]) -> str:
    names = list(dict.fromkeys(step.label.name for step in steps))[-_MOST_NAMED:]
    return f"Your {listed(names)} {'are' if len(names) > 1 else 'is'} right. " if names else ""
