"""What working to three figures does to an answer."""

from typing import Any

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems.tutor.attempt import Attempt, scaled
from hydrolib.problems.tutor.program import GRAVITY
from hydrolib.problems.tutor.solution import Solution, Version

__all__ = ["MOST_FORGIVEN", "explains", "to_three_figures"]

MOST_FORGIVEN = 0.15
_SPREAD = 1.25  # times the root of the sum of the squares


def to_three_figures(solution: Solution) -> Version:
    """The version that rounds every step."""
    return Version(steps=dict.fromkeys(solution.program.steps, precision.three_figures))


def explains(attempt: Attempt, base: Version) -> bool:
    """Whether the student's value is within what rounding the steps can do, with these data.

    ``base`` has their earlier right answers, whose own rounding is known.
    """
    if not attempt.is_number or precision.distance(attempt.value, attempt.expected) > MOST_FORGIVEN:
        return False
    if (exact := attempt.result(base)) is None:
        return False
    last_figure = max(precision.resolution(attempt.value) * (1 + 1e-9), 2e-4)

    def is_rounded_from(result: Any) -> bool:
        return result is not None and precision.distance(result, attempt.value) <= last_figure

    all_rounded = attempt.result(to_three_figures(attempt.solution))
    if any(map(is_rounded_from, (attempt.expected, exact, all_rounded))):
        return True
    with_g_as_ten = attempt.result(scaled(GRAVITY, 10 / 9.81))
    if any(map(is_rounded_from, [with_g_as_ten, *attempt.slips.values()])):
        return False

    def shift(version: Version) -> np.ndarray:
        """A greater one comes of a choice that flips, which rounding does not excuse."""
        result = attempt.result(version + base)
        is_small = result is not None and precision.distance(result, exact) <= 2 * MOST_FORGIVEN
        return np.abs(np.asarray(result if is_small else exact) - exact)

    squares = np.zeros(np.shape(exact))
    for step in attempt.steps:
        values = attempt.solution.right.numbers(step)
        inexact = [
            x for x in values[-1:] if precision.distance(precision.three_figures(x), x) > 1e-9
        ]
        if inexact and step not in attempt.adopted.steps:
            half_a_unit = precision.resolution(precision.three_figures(inexact[0]))
            squares += shift(scaled(step, 1 + half_a_unit)) ** 2
    # Each step may be half a unit of its third figure off. They seldom all err the same way.
    reach = np.maximum(_SPREAD * np.sqrt(squares), shift(to_three_figures(attempt.solution)))
    is_within = np.abs(attempt.value - exact) <= reach + last_figure * np.abs(attempt.value)
    items = zip(*map(np.ravel, (attempt.value, attempt.expected, is_within)), strict=True)
    return all(within or attempt.form.agree(own, right) for own, right, within in items)
