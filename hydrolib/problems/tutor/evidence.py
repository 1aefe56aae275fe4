"""What a student's variables show: the steps that they have right, and which version they ran."""

from collections.abc import Iterable
from dataclasses import dataclass

from hydrolib.problems import precision
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Run, Version
from hydrolib.problems.tutor.working import Working, numbers_in

__all__ = ["Evidence", "Number"]

# A computed number is as good as the rounded ones, or the iteration, that went into it.
_COMPUTED = 0.003
_MOST_ROUNDS = 2


@dataclass(frozen=True)
class Number:
    """One number of the working, and the share by which it may differ from what it stands for."""

    name: str
    value: float
    slack: float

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
        self._attempt = attempt
        data = {x for value in solution.givens.values() for x in numbers_in(value)}
        self._stated = {x for _, datum in solution.data for x in numbers_in(datum.stated)}
        self._copied = {x for values in working.values() for x in values} & data
        numbers = [
            Number(name, value, precision.typing_error(value) or _COMPUTED)
            for name, values in working.items()
            for value in values
            if value and value not in data and name != attempt.name
        ]
        self.right = {
            step: found
            for step, values in self.should.items()
            if (found := [each for each in numbers if each.is_near(values)])
        }
        explained = {each for found in self.right.values() for each in found}
        onwards = _by_step(attempt.whole_run(base + attempt.adopted))
        following = [x for values in onwards.values() for x in values]
        self.unexplained = [n for n in numbers if n not in explained and not n.is_near(following)]

    @property
    def rounding(self) -> float:
        """The most by which a step that the student has right is off."""
        return max(
            (
                min(precision.distance(each.value, x) for each in found for x in self.should[step])
                for step, found in self.right.items()
            ),
            default=0.0,
        )

    def has_right(self, step: Step) -> bool:
        """Whether the student has the step's value, and of many rounds the last."""
        values = self.should.get(step, [])
        if step.repeats and len(values) > _MOST_ROUNDS:
            values = values[-1:]
        found = self.right.get(step, [])
        return bool(found) and all(any(each.is_near([x]) for each in found) for x in values if x)

    def against(self, run: Run) -> list[Step]:
        """The steps that the student has right, and this run gets wrong."""
        steps = _by_step(run)
        return [
            step
            for step, found in self.right.items()
            if step in steps and not any(each.is_near(steps[step], 2) for each in found)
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
        for quantity, its in values.items():
            for each in self.unexplained:
                is_copy = isinstance(quantity, Step) and each.value in self._stated
                if each not in found.values() and not is_copy and each.is_near(its):
                    found[quantity] = each
                    break
        return found


def _by_step(run: Run | None) -> dict[Step, list[float]]:
    found: dict[Step, list[float]] = {}
    for step, value in run.trace if run else ():
        found.setdefault(step, []).extend(numbers_in(value))
    return found
