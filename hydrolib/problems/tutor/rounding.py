"""What working to three figures does to an answer."""

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.solution import Solution, Version

__all__ = ["MOST_FORGIVEN", "explains", "to_three_figures"]

MOST_FORGIVEN = 0.15


def to_three_figures(solution: Solution) -> Version:
    """The version that rounds every step."""
    return Version(steps=dict.fromkeys(solution.program.steps, precision.three_figures))


def explains(attempt: Attempt) -> bool:
    """Whether rounding some of the steps can give the student's value, by these data."""
    if not attempt.is_number or precision.distance(attempt.value, attempt.expected) > MOST_FORGIVEN:
        return False
    if (exact := attempt.result(Version())) is None:
        return False

    def shift(version: Version) -> np.ndarray:
        result = attempt.result(version)
        return (
            np.asarray(
                result if np.shape(result) == np.shape(exact) and result is not None else exact
            )
            - exact
        )

    each = [shift(Version(steps={step: precision.three_figures})) for step in attempt.steps]
    at_once = shift(to_three_figures(attempt.solution))
    low = np.minimum(np.sum(np.minimum(each, 0), axis=0), at_once)
    high = np.maximum(np.sum(np.maximum(each, 0), axis=0), at_once)
    last_figure = precision.resolution(attempt.value) * np.abs(attempt.value) * (1 + 1e-9)
    off = attempt.value - exact
    is_within = (low - last_figure <= off) & (off <= high + last_figure)
    items = zip(*map(np.ravel, (attempt.value, attempt.expected, is_within)), strict=True)
    return all(within or attempt.form.agree(own, right) for own, right, within in items)
