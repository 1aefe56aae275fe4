"""What a student's variables show: the steps that they have right, and which version they ran."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from hydrolib.problems import precision
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Run, Version
from hydrolib.problems.tutor.working import Working, numbers_in

__all__ = ["Evidence", "Number"]

# How near a number must be: one computed from typed data, one from an iteration, and any at all.
_COMPUTED, _ITERATED, _FARTHEST = 1e-3, 3e-3, 0.01
_IDENTICAL = 1e-9
_MOST_ROUNDS, _COUNTS = 2, 21


@dataclass(frozen=True)
class Number:
    """One number of the working, and the share by which it may differ from what it stands for.

    As a witness, it also has its ``distance`` from that.
    """

    name: str
    value: float
    slack: float
    distance: float = 0.0

    def is_near(self, values: Iterable[float], times: float = 1) -> bool:
        """Whether it stands for one of these."""
        return any(abs(self.value - value) <= times * self.slack * abs(value) for value in values)


class Evidence:
    """The working for one answer, set against the version that the student should have run.

    ``right`` has the student's numbers for each step. ``unexplained`` are those that neither a
    step nor the wrong answer itself accounts for.
    """

    def __init__(self, attempt: Attempt, working: Working, base: Version) -> None:
        solution = attempt.solution
        self.base, self.should = base, _by_step(attempt.whole_run(base))
        self._attempt, self._sizes = attempt, {name: len(x) for name, x in working.items()}
        data = {x for value in solution.givens.values() for x in numbers_in(value)}
        self._stated = {x for _, datum in solution.data for x in numbers_in(datum.stated)}
        self._copied = {x for values in working.values() for x in values} & data
        numbers = [
            Number(name, value, precision.typing_error(value) or _ITERATED)
            for name, values in working.items()
            for value in values
            if value and value not in data and name != attempt.name
        ]
        onwards = _by_step(attempt.whole_run(base + attempt.adopted))
        following = [x for values in onwards.values() for x in values]
        # A number that is one step's to the last figure is not, by chance, another's.
        exact = (replace(each, slack=_IDENTICAL) for each in numbers)
        numbers = [x if x.is_near(following) else n for x, n in zip(exact, numbers, strict=True)]
        self.right = {
            step: found
            for step, values in self.should.items()
            if (found := [n for n in numbers if self.may_be(n, step) and n.is_near(values)])
        }
        explained = {each for found in self.right.values() for each in found}
        self.unexplained = [
            replace(each, slack=self.closeness(each.value))
            for each in numbers
            if each not in explained and not each.is_near(following)
        ]

    def closeness(self, value: Any) -> float:
        """How near, as a share, a result must be to stand for a number of this student's."""
        iterates = self._attempt.iterates
        computed = max(_ITERATED if iterates else _COMPUTED, 3 * self.rounding)
        return max(precision.typing_error(value), min(computed, _FARTHEST))

    @cached_property
    def rounding(self) -> float:
        """The most by which a step that the student has right is off."""
        return max(
            (
                min(precision.distance(each.value, x) for each in found for x in self.should[step])
                for step, found in self.right.items()
            ),
            default=0.0,
        )

    def may_be(self, number: Number, quantity: Step | str) -> bool:
        """An answer is no other step of its size, and a table is no single value that it holds."""
        answers = self._attempt.solution.text.answers
        size = len(self.should.get(quantity, ())) if isinstance(quantity, Step) else 1
        if self._sizes[number.name] > _MOST_ROUNDS >= size:
            return False
        return number.name not in answers or number.name == getattr(quantity, "name", None)

    def has_right(self, step: Step) -> bool:
        """Whether the student has the step's value, and of many rounds the last."""
        values = self.should.get(step, [])
        if step.repeats and len(values) > _MOST_ROUNDS:
            values = values[-1:]
        found = self.right.get(step, [])
        return bool(found) and all(any(each.is_near([x]) for each in found) for x in values if x)

    def is_true(self, step: Step) -> bool:
        """Whether the step is untouched by the student's earlier wrong answers."""
        true = self._attempt.solution.right.numbers(step)
        return precision.distance(self.should.get(step, []), true) <= _FARTHEST

    def against(self, run: Run) -> list[Step]:
        """The steps that the student has right, and this run gets wrong."""
        steps = _by_step(run)
        return [
            step
            for step, found in self.right.items()
            if step in steps
            and (len(self.should[step]) <= _MOST_ROUNDS or self.has_right(step))
            and not any(each.is_near(steps[step], 2) for each in found)
        ]

    def contradicts(self, run: Run) -> bool:
        """Whether such a step leads to the answer. Any other may have been found another way."""
        return any(step in self._attempt.steps for step in self.against(run))

    def witnesses(self, run: Run) -> dict[Step | str, Number]:
        """The student's numbers that only this run explains, by the datum or step that they are."""
        values: dict[Step | str, list[float]] = {
            name: numbers_in(run.variables[name])
            for name, right in self._attempt.solution.givens.items()
            if not self._copied.intersection(numbers_in(right))
        }
        values.update(_by_step(run).items())
        found: dict[Step | str, Number] = {}
        free = list(self.unexplained)
        for quantity, its in values.items():
            for each in free:
                # A count, or a datum as it is stated, is no step's result.
                is_plain = each.value in self._stated or each.value in range(_COUNTS)
                if (
                    not (is_plain and isinstance(quantity, Step))
                    and self.may_be(each, quantity)
                    and each.is_near(its)
                ):
                    gap = min(precision.distance(each.value, x) for x in its)
                    found[quantity] = replace(each, distance=gap)
                    free.remove(each)
                    break
        return found


def _by_step(run: Run | None) -> dict[Step, list[float]]:
    found: dict[Step, list[float]] = {}
    for step, value in run.trace if run else ():
        found.setdefault(step, []).extend(numbers_in(value))
    return found
