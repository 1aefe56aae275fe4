"""The first wrong step, found by value among the student's variables, whatever they are called."""

from collections.abc import Sequence

from hydrolib.problems import precision
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.evidence import Evidence, Number
from hydrolib.problems.tutor.program import GRAVITY, Step
from hydrolib.problems.tutor.solution import Run, Version
from hydrolib.problems.tutor.working import numbers_in

__all__ = ["last_right", "shown_wrong"]

_MOST_NAMED = 3
# An unexplained number this near to a step's may be the student's try at it.
_ABOUT = 3


def shown_wrong(attempt: Attempt, base: Version, evidence: Evidence) -> tuple[str, str] | None:
    """The first quantity for which a number of the student's, put in, gives their answer.

    Returns what to tell a class, and what to tell the student.
    """
    solution, own = attempt.solution, attempt.adopted.steps
    data = [name for name in solution.givens if name != GRAVITY]
    for quantity in (*data, *(step for step in attempt.steps if step not in own)):
        is_step = isinstance(quantity, Step)
        if isinstance(quantity, Step) and evidence.has_right(quantity):
            continue
        version = attempt.factor_for(quantity, base)
        run = version and (solution.run(version) or solution.run(version, attempt.name))
        if not (version and run) or evidence.contradicts(run):
            continue
        number = evidence.witnesses(run).get(quantity)
        if (
            not number
            or number.name == attempt.name
            or not _is_exact(attempt, quantity, number, run)
        ):
            continue
        attempt.accounts.append(version)
        label = quantity.label if isinstance(quantity, Step) else solution.program.givens[quantity]
        yours = f"`{number.name} = {number.value:.4g}`"
        if not is_step:
            return (
                f"A wrong value is used for {label.phrase}.",
                f"Your {yours} stands for {label.phrase}, and is not its value in SI.",
            )
        assert isinstance(quantity, Step)
        before = _right(solution.program.leading_to(quantity), evidence)
        wrong = f"The first wrong step is {label.phrase}"
        return (
            f"{wrong}.",
            f"{_are_right(before)} {wrong}, your {yours}. The rest follows from it.".strip(),
        )
    return None


def _is_exact(attempt: Attempt, quantity: Step | str, number: Number, run: Run) -> bool:
    """A computed answer must follow from the number to its last figures, or it is chance."""
    if precision.is_typed(attempt.value):
        return True
    values = run.values(quantity) if isinstance(quantity, Step) else [run.variables[quantity]]
    within = 3e-3 if any(step.repeats for step in attempt.steps) else 5e-4
    return any(precision.distance(number.value, x) <= within for v in values for x in numbers_in(v))


def last_right(attempt: Attempt, should: Run, evidence: Evidence) -> tuple[str, str] | None:
    """How far the working is right, and where to look next. Returns two texts, as above."""
    program, own = attempt.solution.program, attempt.adopted.steps
    steps = [step for step in attempt.steps if step not in own and _is_computed(step, should)]
    if not (right := _right(steps, evidence)):
        return None
    # A step that leads to a right one is right too, though it may have no variable.
    settled = {*right, *(earlier for step in right for earlier in program.leading_to(step))}
    open_steps = [step for step in steps if step not in settled]
    if not open_steps:
        last = min(own, key=program.steps.index, default=attempt.steps[-1]).label.phrase
        where = f"The slip is in the last step, which gives {last}."
        return where, f"{_are_right(right)} {where}"
    tried = [step for step in open_steps if _is_tried(step, should, attempt, evidence)]
    if tried[:1] == open_steps[:1]:
        where = f"Look at {tried[0].label.phrase} next."
        return where, f"{_are_right(right)} {where}"
    # The student has no such step, which is no fault: there are other routes.
    where = f"The slip comes after {right[-1].label.phrase}."
    return where, f"{_are_right(right)} The slip is in what follows."


def _is_computed(step: Step, run: Run) -> bool:
    """A step that only names a datum or a constant is none that a student must take."""
    is_formula = type(step.node).__name__ not in ("Name", "Constant")
    return is_formula and any(numbers_in(value) for value in run.values(step))


def _is_tried(step: Step, should: Run, attempt: Attempt, evidence: Evidence) -> bool:
    values = [x for value in should.values(step) for x in numbers_in(value) if x]
    return any(
        each.name.casefold() == step.name.casefold()
        or any(1 / _ABOUT < each.value / x < _ABOUT for x in values)
        for each in evidence.unexplained
        if each.name not in attempt.solution.text.answers
    )


def _right(steps: Sequence[Step], evidence: Evidence) -> list[Step]:
    return [step for step in steps if evidence.has_right(step)]


def _are_right(steps: Sequence[Step]) -> str:
    names = list(dict.fromkeys(step.label.name for step in steps))[-_MOST_NAMED:]
    if len(names) > 1:
        return f"Your {', '.join(names[:-1])} and {names[-1]} are right."
    return f"Your {names[0]} is right." if names else ""
