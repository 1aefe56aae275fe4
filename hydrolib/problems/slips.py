"""Slips that are known by an answer's value alone: the listed ones, and the common factors."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems.expressions import Expression, Sampled
from hydrolib.problems.forms import Form, Number
from hydrolib.solvers import G

__all__ = ["common_slip", "listed_slip"]

# A key comes from a solver, and a student's number from a formula by hand.
_BY_ANOTHER_ROUTE = 0.0015
_SIGN = "The size is right but the sign is wrong. Check which direction counts as positive."
_FACTORS = {
    60: "It is off by a factor of 60. Check minutes against seconds or hours.",
    3600: "It is off by a factor of 3600. Check hours against seconds.",
    G: "It is off by a factor of g. Check a mass against a weight, or a head against an energy.",
}


def listed_slip(form: Form, answer: Any, slips: Mapping[str, Any], within: float = 0) -> str | None:
    """The hint of the nearest listed slip, if it is as near as the answer's figures allow."""
    if not isinstance(form, Number):
        return next((hint for hint, slip in slips.items() if form.agree(answer, slip)), None)
    within = max(within, _closeness(answer))
    distances = {hint: precision.distance(answer, slip) for hint, slip in slips.items()}
    near = [hint for hint, distance in distances.items() if distance <= within]
    return min(near, key=distances.__getitem__, default=None)


def common_slip(form: Form, answer: object, expected: object) -> str | None:
    """The hint for a wrong answer that a sign, a power of ten, 60, 3600 or g explains."""
    if isinstance(form, Expression) and isinstance(answer, Sampled):
        assert isinstance(expected, Sampled)
        return _SIGN if form.agree(Sampled(None, -answer.values), expected) else None
    if not isinstance(form, Number):
        return None

    strict = Number(tolerance=_closeness(answer))
    values = np.asarray(answer)
    if strict.agree(-values, expected):
        return _SIGN
    unit = f" The answer is asked in {form.unit}." if form.unit else ""
    powers = {
        10**n: f"The digits are right, but it is off by a factor of {10**n}. Check the units.{unit}"
        for n in range(1, 10)
    }
    for factor, hint in {**_FACTORS, **powers}.items():
        if strict.agree(values * factor, expected) or strict.agree(values / factor, expected):
            return hint
    return None


def _closeness(answer: Any) -> float:
    return max(precision.typing_error(answer), _BY_ANOTHER_ROUTE)
