"""The tutor of one problem, for one student: it remembers their answers from part to part."""

import contextlib
from collections.abc import Mapping
from typing import Any

from hydrolib.problems.forms import Form
from hydrolib.problems.tutor import hints, worked
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.review import Review, review
from hydrolib.problems.tutor.solution import Solution, SolutionError, SolutionText
from hydrolib.problems.tutor.working import Working
from hydrolib.problems.variants import Data

__all__ = ["Tutor"]


class Tutor:
    """It is silent until it has the solution's ``text``. A carried part earns ``share``.

    ``data`` holds every problem's data by number. ``owners``, which the tutors of a set share,
    gives the problem whose check first saw each variable with its present value.
    """

    def __init__(self, number: int, data: Mapping[int, Data], owners: dict[object, int]) -> None:
        self.text: SolutionText | None = None
        self.share = 0.0
        self.attempts: dict[str, Attempt] = {}
        self.fault = ""
        self._number, self._data, self._owners = number, data, owners
        self._pasted: dict[str, Any] = {}
        self._solution: Solution | None = None
        self._asked: dict[str, tuple[str, str]] = {}

    def give_inputs(self, pasted: Mapping[str, Any]) -> None:
        """The student's own inputs, such as readings, on which the solution also runs."""
        if any(self._pasted.get(name) is not value for name, value in pasted.items()):
            self._pasted, self._solution = {**self._pasted, **pasted}, None

    @property
    def solution(self) -> Solution | None:
        """The solution on this student's data. If it cannot run, ``fault`` says why."""
        if self.text and not (self._solution and self._solution.text == self.text):
            inputs = {f"data{number}": data for number, data in self._data.items()}
            try:
                self._solution = Solution(self._number, self.text, inputs | self._pasted)
            except SolutionError as error:
                self._solution, self.fault = None, f"raises {error} by itself"
        return self._solution

    def expect(self, part: str, name: str, form: Form) -> None:
        """Note a part that is being checked anew."""
        self._asked[name] = part, getattr(form, "unit", "")
        self.attempts.pop(part, None)

    def own(self, working: Working) -> Working:
        """The working without the variables that are left from other problems."""
        return {
            name: values
            for name, values in working.items()
            if self._owners.setdefault((name, *values), self._number) == self._number
        }

    def consider(self, attempt: Attempt, working: Working) -> Review | None:
        """Remember an answer, and review it if it misses the key."""
        own = attempt.answer_in(attempt.solution.right)
        if own is None or not attempt.form.agree(own, attempt.expected):
            self.fault = f"does not give part {attempt.part} by itself"
            return None
        earlier = [each for part, each in sorted(self.attempts.items()) if part < attempt.part]
        self.attempts[attempt.part] = attempt
        if attempt.is_right:
            return None
        # An odd solution or answer must cost no more than the tutoring.
        with contextlib.suppress(ArithmeticError, LookupError, TypeError, ValueError):
            return review(attempt, earlier, working)
        return None

    def hints(self) -> list[str]:
        """Three hints, as HTML, for the first answer that is not yet right."""
        if not (solution := self.solution):
            return []
        solved = [each.name for each in self.attempts.values() if each.is_right]
        names = solution.text.answers
        name = next((name for name in names if name not in solved), names[-1])
        return hints.hints(solution, name, [each for each in solved if each != name], self._asked)

    def worked(self) -> list[worked.Row]:
        """The solution with this student's numbers."""
        return worked.rows(self.solution, self._asked) if self.solution else []
