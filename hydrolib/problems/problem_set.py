"""What a problem set's notebook calls: drawing the data, and naming each answer."""

import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, get_args

from hydrolib.problems import _html, pasted, python_help
from hydrolib.problems.checks import Check, Edition
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import TOLERANCE, Array, Choice, Form, Number
from hydrolib.problems.mishaps import Mishaps
from hydrolib.problems.tutor import hints, worked
from hydrolib.problems.tutor.problem import Tutor
from hydrolib.problems.tutor.solution import SolutionText
from hydrolib.problems.tutor.working import working_in
from hydrolib.problems.variants import Data, Datum, Variable, normalise_id, seed

__all__ = ["STUDENT_VARIABLE", "ProblemSet", "problem_of"]

# Grading sets this to the roster's id, which then overrules whatever the student typed.
STUDENT_VARIABLE = "HYDROLIB_STUDENT_ID"
_STUDENT_NAMES = ("variant", "student_id")


class ProblemSet:
    """The set ``name`` as one student gets it, in the class ``course``.

    ``number``, ``array``, ``choice`` and ``expression`` each open the check of one part, such as
    "2b", whose answer is the notebook's variable ``name``. ``uses`` lists further variables of the
    student's that the key needs, such as laboratory readings. Each of the ``listeners`` is called
    with every check that has been graded.
    """

    def __init__(
        self,
        name: str,
        student: object,
        *,
        course: str = "practice",
        edition: Edition = "solutions",
    ) -> None:
        if edition not in get_args(Edition):
            raise ValueError(f"edition must be one of {get_args(Edition)}, got {edition!r}")
        self.name, self.course, self.edition = name, course, edition
        self.student = self._identified(student)
        self.listeners: list[Callable[[Check], None]] = []
        self._variables: dict[int, Mapping[str, Variable]] = {}
        self._data: dict[int, Data] = {}
        self._tutors: dict[int, Tutor] = {}
        self._owners: dict[object, int] = {}
        self._checks: dict[str, Check] = {}
        self.mishaps = Mishaps(self._checks)
        self._readers: dict[str, Callable[[Any], Any]] = {}
        self._tables: dict[int, Any] = {}
        self._helps: dict[int, Any] = {}
        # The line that names the student may be changed, and this cell not run again.
        self._notebook = sys._getframe(1).f_globals
        self._typed = student
        names = (name for name in _STUDENT_NAMES if self._notebook.get(name) is student)
        self._typed_as = next(names, None)
        python_help.watch()

    def _identified(self, typed: object) -> str:
        student = normalise_id(typed)
        if self.edition == "release":
            student = (
                normalise_id(os.environ.get(STUDENT_VARIABLE, ""))
                or student
                or normalise_id(os.environ.get("JUPYTERHUB_USER", ""))
            )
        if not student:
            raise ValueError(
                "Type your student id between the quotes in the first cell and run it."
            )
        return student

    def __repr__(self) -> str:
        whose = "variant" if self.edition == "practice" else "the data of student"
        return f"{self.name}: {whose} {self.student}"

    def draw(self, problem: int, /, **variables: Variable) -> Data:
        """This student's data for a problem. The notebook keeps them as ``data<problem>``."""
        typed = self._notebook.get(self._typed_as or "", self._typed)
        if isinstance(typed, int | str) and typed != self._typed:
            self._typed = typed
            self.switch(self._identified(typed))
        self._variables[problem] = variables
        return self._draw(problem)

    def switch(self, variant: object) -> None:
        """Give every problem the data of another variant, and clear the verdicts on the old."""
        if normalise_id(variant) == self.student:
            return
        self.student = normalise_id(variant)
        for problem in self._variables:
            old, data = self._data[problem], self._draw(problem)
            if self._notebook.get(f"data{problem}") is old:
                self._notebook[f"data{problem}"] = data
            _html.redraw(self._tables.get(problem), data._repr_html_(), repr(data))
            _html.redraw(self._helps.pop(problem, None), "", "")
        for part, check in self._checks.items():
            line = "The numbers are new. Run your cell, and then this check."
            markup = _html.box("neutral", _html.text(f"**Part {part}.** {line}"))
            _html.redraw(check.shown, markup, f"Part {part}. {line}")
        self._checks.clear()

    @property
    def drawn(self) -> list[int]:
        """The problems whose data have been drawn."""
        return list(self._data)

    def show_data(self, problem: int) -> None:
        """Show a problem's table, which ``switch`` keeps up to date."""
        data = self._data[problem]
        self._tables[problem] = _html.show(data._repr_html_(), repr(data), to_redraw=True)

    def _draw(self, problem: int) -> Data:
        drawn: dict[str, Datum] = {}
        for name, variable in self._variables[problem].items():
            picked = variable.pick(name, seed(self.course, self.name, problem, self.student, name))
            if repeated := drawn.keys() & picked.keys():
                raise ValueError(f"problem {problem} draws {repeated.pop()} twice")
            drawn |= picked
        self._data[problem] = Data(drawn, f"data{problem}")
        self._tutors[problem] = Tutor(problem, self._data, self._owners)
        return self._data[problem]

    def attach_solution(
        self,
        problem: int,
        code: str,
        *,
        answers: Sequence[str],
        setting: str = "",
        notes: str = "",
        follow_through: float = 1.0,
    ) -> None:
        """Let the checks of a problem tutor from its worked solution. The editions call this.

        A carried part earns the share ``follow_through`` of its points.
        """
        tutor = self._tutor(problem)
        tutor.text, tutor.share = SolutionText(code, tuple(answers), setting, notes), follow_through

    def show_help(self, problem: int) -> None:
        """Show a problem's three hints and its worked solution, all folded."""
        tutor = self._tutor(problem)
        if tutor.text:
            markup = hints.as_html(tutor.hints()) + worked.folded(tutor.worked(), tutor.text)
            plain = "Three hints and the worked solution are folded here."
            self._helps[problem] = _html.show(markup, plain, to_redraw=True)

    def _tutor(self, problem: int) -> Tutor:
        if problem not in self._tutors:
            raise ValueError(f"Run the cell that shows the data of problem {problem} first.")
        return self._tutors[problem]

    def expect_text(self, name: str, reader: Callable[[Any], Any]) -> None:
        """Say that students paste text into the variable ``name``, and how it is read.

        A key that ``uses`` it gets what ``reader`` returns. If that raises ``FormError``, even the
        release's checks show the message, so a student learns of it before submitting.
        """
        self._readers[name] = reader

    def number(
        self,
        part: str,
        name: str,
        *,
        unit: str = "",
        tolerance: float = TOLERANCE,
        absolute: float = 0.0,
        uses: Sequence[str] = (),
    ) -> Check:
        """A number in ``unit``, right within the relative ``tolerance`` or within ``absolute``."""
        return self._check(part, name, Number(unit, tolerance, absolute), uses)

    def array(
        self,
        part: str,
        name: str,
        *,
        size: int | None = None,
        unit: str = "",
        tolerance: float = TOLERANCE,
        absolute: float = 0.0,
        uses: Sequence[str] = (),
    ) -> Check:
        """A list of numbers in ``unit``, each judged as in ``number``."""
        return self._check(part, name, Array(unit, tolerance, absolute, size), uses)

    def choice(
        self,
        part: str,
        name: str,
        *,
        options: Sequence[str] | Sequence[float],
        unit: str = "",
        uses: Sequence[str] = (),
    ) -> Check:
        """One of the ``options``: words, or numbers in ``unit``."""
        return self._check(part, name, Choice(options, unit), uses)

    def expression(
        self,
        part: str,
        name: str,
        *,
        symbols: Mapping[str, tuple[float, float]],
        tolerance: float = TOLERANCE,
        uses: Sequence[str] = (),
    ) -> Check:
        """A SymPy expression, compared by value over the range given for each symbol."""
        return self._check(part, name, Expression(symbols, tolerance), uses)

    def _check(self, part: str, name: str, form: Form, uses: Sequence[str]) -> Check:
        problem = problem_of(part)
        tutor = self._tutor(problem)
        # Looking the answer up by name lets a missing one be "not answered" and no NameError.
        notebook = sys._getframe(2).f_globals
        inputs = {used: notebook.get(used) for used in uses}
        check = Check(
            part, name, form, notebook.get(name), inputs, self._data[problem], self.edition
        )
        check.readers = {used: self._readers[used] for used in uses if used in self._readers}
        check.earlier = [
            other
            for label, other in sorted(self._checks.items())
            if problem_of(label) == problem and label < part
        ]
        tutor.expect(part, name, form)
        tutor.give_inputs(inputs)
        check.tutor, check.listeners = tutor, self.listeners
        check.working = tutor.own(working_in(notebook))
        self.mishaps.look_at(check, notebook)
        self._checks.pop(part, None)  # They are kept in the order in which they last ran.
        self._checks[part] = check
        if self.edition == "release":
            texts = {n: text for n in check.readers if isinstance(text := inputs[n], str)}
            check.show_form(
                [n for n, text in texts.items() if not pasted.is_literal(text, notebook)]
            )
        return check


def problem_of(part: str) -> int:
    """The number of the problem that a part belongs to.

    >>> problem_of("2b")
    2
    """
    match = re.fullmatch(r"(\d+)[a-z]?", part) if isinstance(part, str) else None
    if not match:
        raise ValueError(f'a part is named like "2" or "2b", got {part!r}')
    return int(match[1])
