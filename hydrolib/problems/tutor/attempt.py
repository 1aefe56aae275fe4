"""One answer of a student's, beside the solution that should have given it."""

import copy
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems.expressions import Sampled
from hydrolib.problems.forms import Form, FormError, Number
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Change, Run, Solution, Version

__all__ = ["Attempt", "always", "scaled"]

_SECANT_ROUNDS = 12


@dataclass(eq=False)
class Attempt:
    """``value`` and ``expected`` are in the form's terms, and ``slips`` are the listed ones.

    ``accounts`` gathers the versions of the solution that give this student's value.
    """

    part: str
    name: str
    form: Form
    value: Any
    expected: Any
    slips: Mapping[str, Any]
    solution: Solution
    is_right: bool = False
    accounts: list[Version] = field(default_factory=list)

    @property
    def is_number(self) -> bool:
        """Whether the answer is a number or a list of them, and no choice or formula."""
        return isinstance(self.form, Number)

    @cached_property
    def steps(self) -> list[Step]:
        """The steps that lead to the answer, with the answer's own last."""
        places = self.solution.program.needed_for(self.name)
        return [step for step in self.solution.program.steps if step.statement in places]

    @property
    def iterates(self) -> bool:
        """Whether the answer comes of an iteration, which students stop at different rounds."""
        program = self.solution.program
        return not program.iterations.isdisjoint(program.needed_for(self.name))

    def answer_in(self, run: Run | None) -> Any:
        """What a run gives for this part, in the form's terms, or ``None``."""
        value = run.variables.get(self.name) if run else None
        if isinstance(value, float) and type(self.form) is Number:
            return float(value) if math.isfinite(value) else None
        try:
            return None if value is None else self.form.read(value)
        except (FormError, ArithmeticError):
            return None

    def result(self, version: Version) -> Any:
        """What a version gives for this part, or ``None``."""
        return self.answer_in(self.solution.run(version, self.name))

    def whole_run(self, version: Version) -> Run | None:
        """A version's run to the end, or as far as this part if it fails later."""
        return self.solution.run(version) or self.solution.run(version, self.name)

    def moves(self, result: Any, base: Version) -> bool:
        """Whether a result differs at all from that of the version ``base``."""
        unmoved = self.result(base)
        return result is None or unmoved is None or precision.distance(result, unmoved) > 1e-9

    def agrees(self, result: Any) -> bool:
        """Whether the student's value would be marked right, were this the key."""
        return result is not None and self.form.agree(self.value, result)

    @cached_property
    def adopted(self) -> Version:
        """The solution with the student's answer in place of its own."""
        program, value = self.solution.program, self._as_the_solution_has_it()
        changes = {}
        for step in program.setting(self.name):
            changes[step] = value
            pending = [(step, value)]
            while pending:
                later, its = pending.pop()
                for source, index, factor in program.restated(later):
                    item = its if index is None else its[index]
                    changes[source] = item if factor == 1 else _tidied(item / factor)
                    pending.append((source, changes[source]))
        # The formula is skipped, since a search may find nothing with the student's numbers.
        code = {step.statement: stub for step in changes if (stub := program.without_formula(step))}
        steps = {step: always(new) for step, new in changes.items()}
        return Version(steps=steps, code=code, given=frozenset(code))

    def factor_for(self, quantity: Step | str, base: Version) -> Version | None:
        """The version in which one step or datum is scaled so that it gives the student's value."""
        if not self.is_number or (start := self.result(base)) is None:
            return None
        if np.shape(start) != np.shape(self.value):
            return None
        item = int(np.argmax(np.abs(np.ravel(self.value) - np.ravel(start))))
        target = float(np.ravel(self.value)[item])
        points = [(1.0, float(np.ravel(start)[item]))]
        factor = 1.02
        for _ in range(_SECANT_ROUNDS):
            version = base + scaled(quantity, factor)
            if np.shape(result := self.result(version)) != np.shape(start) or result is None:
                return None
            points.append((factor, float(np.ravel(result)[item])))
            if abs(points[-1][1] - target) <= 1e-9 * abs(target):
                return version if self.agrees(result) else None
            if (factor := _secant(points[-2], points[-1], target)) == 0:
                return None
        return None

    def _as_the_solution_has_it(self) -> Any:
        own, value = self.solution.right.variables[self.name], self.value
        if isinstance(value, Sampled):
            # The student's symbols may have other assumptions than the solution's.
            variables = self.solution.right.variables.values()
            symbols = {each.name: each for each in variables if getattr(each, "is_Symbol", False)}
            theirs = value.expression.free_symbols
            return value.expression.xreplace({x: symbols.get(x.name, x) for x in theirs})
        if hasattr(own, "m_as"):
            return type(own)(value, getattr(self.form, "unit", "")).to(own.units)
        if isinstance(value, str):
            return value
        if isinstance(own, list | tuple | np.ndarray) and np.size(own) == np.size(value):
            value = np.reshape(value, np.shape(own))
            return value if isinstance(own, np.ndarray) else value.tolist()
        if isinstance(own, int | np.integer) and float(value).is_integer():
            return int(value)  # It may be a count.
        return own * 0 + value if hasattr(own, "evalf") else value


def scaled(quantity: Step | str, factor: float) -> Version:
    """The version in which a step or a datum is so many times what it should be."""
    if isinstance(quantity, str):
        return Version(givens={quantity: (quantity, factor, 0.0)})
    return Version(steps={quantity: lambda value: value * factor})


def always(value: Any) -> Change:
    """The change that puts this value for a step's own."""
    return lambda _: copy.copy(value)  # The solution may change a list in place.


def _secant(first: tuple[float, float], second: tuple[float, float], target: float) -> float:
    """The next factor to try, or 0. Most formulas are powers, so logarithms serve best."""
    (x0, y0), (x1, y1) = first, second
    try:
        if min(x0, x1) > 0 and min(y0 * target, y1 * target) > 0:
            power = math.log(y1 / y0) / math.log(x1 / x0)
            return float(x1 * (target / y1) ** (1 / power))
        return x1 + (target - y1) * (x1 - x0) / (y1 - y0)
    except ArithmeticError:
        return 0.0


def _tidied(value: Any) -> Any:
    """Without the noise of a conversion, so that a chosen size equals the one in the list."""
    return float(f"{value:.12g}") if isinstance(value, float) else value
