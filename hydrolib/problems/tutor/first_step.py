"""The first wrong step, found by value among the student's variables, whatever they are called."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt, scaled
from hydrolib.problems.tutor.evidence import Evidence, Number
from hydrolib.problems.tutor.labels import listed
from hydrolib.problems.tutor.program import GRAVITY, Step
from hydrolib.problems.tutor.solution import Version
from hydrolib.problems.tutor.working import numbers_in

__all__ = ["Place", "last_right", "shown_wrong"]

_MOST_NAMED = 3
# An unexplained number this near to a step's may be the student's try at it.
_ABOUT, _MOST_TRIES = 3, 4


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
    _, quantity, number = max(found, key=lambda each: each[0])
    program, yours = attempt.solution.program, f"`{number.name} = {number.value:.4g}`"
    if isinstance(quantity, str):
        phrase = program.givens[quantity].phrase
        hint = f"Your {yours} stands for {phrase}, but is not its value in SI."
        return Place(f"A wrong value is used for {phrase}.", hint)
    before = _are_right(program.leading_to(quantity), evidence)
    wrong = f"The first wrong step is {quantity.label.phrase}"
    return Place(f"{wrong}.", f"{before}{wrong}, your {yours}. The rest follows from it.", number)


def _witnessed(attempt: Attempt, evidence: Evidence) -> Iterator[tuple[int, Step | str, Number]]:
    """Each such quantity, after the count of numbers that it explains.

    A version that the working bears out joins the answer's accounts.
    """
    data = [name for name in attempt.solution.givens if name != GRAVITY]
    own = attempt.adopted.steps
    steps = [step for step in attempt.steps if step not in own and not evidence.has_right(step)]
    quantities: list[Step | str] = [*data, *steps]
    for quantity in quantities if evidence.unexplained else ():
        for version in _giving_the_answer(attempt, quantity, evidence):
            if not (run := attempt.whole_run(version)) or evidence.contradicts(run):
                continue
            found = evidence.witnesses(run)
            number = found.get(quantity)
            if number and _is_restated(attempt, quantity, number):
                number = None
            # Any number at all may give a choice, so another must bear it out.
            if len(found) > 1 or (number and attempt.is_number):
                attempt.accounts.append(version)
                if number:
                    yield len(found), quantity, number


def _giving_the_answer(
    attempt: Attempt, quantity: Step | str, evidence: Evidence
) -> Iterator[Version]:
    if version := attempt.factor_for(quantity, evidence.base):
        yield version
    elif isinstance(attempt.form, Choice) and isinstance(quantity, Step):
        for right in filter(None, evidence.should.get(quantity, [])[-1:]):
            tries = sorted((_gap(each, [right]), each.value) for each in evidence.unexplained)
            for _, value in tries[:_MOST_TRIES]:
                version = evidence.base + scaled(quantity, value / right)
                if attempt.agrees(attempt.result(version)):
                    yield version


def _is_restated(attempt: Attempt, quantity: Step | str, number: Number) -> bool:
    """A datum halved or in another unit, such as a radius, has honest uses."""
    values = numbers_in(attempt.solution.givens[quantity]) if isinstance(quantity, str) else ()
    return number.is_near(x * by for x in values for by in (0.5, 1e3, 1e-3, 1e6, 1e-6))


def last_right(attempt: Attempt, evidence: Evidence) -> Place | None:
    """How far the working is right, and where to look next."""
    steps = [
        s for s in attempt.steps if s not in attempt.adopted.steps and _is_computed(s, evidence)
    ]
    if not (praise := _are_right(steps, evidence)):
        return None
    open_steps = [step for step in steps if _may_be_wrong(step, attempt, evidence)]
    if not open_steps:
        where = f"The slip is in the last step, which gives {attempt.steps[-1].label.phrase}."
    elif tried := [step for step in open_steps if _is_tried(step, evidence)]:
        where = f"Look at {tried[0].label.phrase} next."
    else:  # The student has no such steps, which is no fault: there are other routes.
        last = [step for step in steps if evidence.has_right(step)][-1].label.phrase
        return Place(f"The slip comes after {last}.", f"{praise}The slip is in what follows.")
    return Place(where, praise + where)


def _is_computed(step: Step, evidence: Evidence) -> bool:
    """A step that only names a datum or a constant is none that a student must take."""
    return bool(evidence.should.get(step)) and not isinstance(step.node, ast.Name | ast.Constant)


def _may_be_wrong(step: Step, attempt: Attempt, evidence: Evidence) -> bool:
    """A step that leads to a right one is right too, though it may have no variable."""
    if evidence.has_right(step):
        return False
    run = attempt.solution.run(evidence.base + scaled(step, 1.1), attempt.name)
    if not run or evidence.contradicts(run):
        return False
    return not attempt.is_number or attempt.moves(attempt.answer_in(run), evidence.base)


def _is_tried(step: Step, evidence: Evidence) -> bool:
    """Whether a number of the student's has this step's name, or is nearest to its value."""
    return any(
        each.name.casefold() == step.name.casefold()
        or _ABOUT
        > _gap(each, evidence.should[step])
        == min(_gap(each, x) for x in evidence.should.values())
        for each in evidence.unexplained
        if evidence.may_be(each, step)
    )


def _gap(number: Number, values: Sequence[float]) -> float:
    ratios = (number.value / x for x in values if x)
    return min((max(ratio, 1 / ratio) for ratio in ratios if ratio > 0), default=float("inf"))


def _are_right(steps: Sequence[Step], evidence: Evidence) -> str:
    right = (step for step in steps if evidence.has_right(step) and evidence.is_true(step))
    names = list(dict.fromkeys(step.label.name for step in right))[-_MOST_NAMED:]
    return f"Your {listed(names)} {'are' if len(names) > 1 else 'is'} right. " if names else ""
