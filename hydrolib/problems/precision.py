"""How closely a student's number can be compared, which depends on how it was typed."""

import math
from typing import Any

import numpy as np

from hydrolib.problems.expressions import Sampled

__all__ = ["distance", "is_typed", "resolution", "three_figures", "typing_error"]

_MOST_TYPED_FIGURES = 5
# What rounding the steps before a typed number adds to the rounding of the number itself.
_EARLIER_ROUNDING = {3: 0.003, 4: 0.001, 5: 0.001}


def _figures(number: float) -> int:
    """At least three, since 2.5 may be 2.50. Twelve digits leave a float's own noise out."""
    return max(3, len(f"{abs(number):.11e}".partition("e")[0].replace(".", "").rstrip("0")))


def is_typed(value: Any) -> bool:
    """Whether the numbers have few enough figures to have been read off a calculator.

    >>> is_typed(3.09), is_typed(1 / 3)
    (True, False)
    """
    return all(_figures(number) <= _MOST_TYPED_FIGURES for number in _numbers(value))


def resolution(value: Any) -> float:
    """Half a unit of the last figure, as a share of the number.

    >>> resolution(250.0)
    0.002
    """
    return max(
        (0.5 * 10.0 ** (math.floor(math.log10(abs(x))) + 1 - _figures(x)) / abs(x))
        if x and math.isfinite(x)
        else 0.0
        for x in _numbers(value) or [0.0]
    )


def typing_error(value: Any) -> float:
    """How far, as a share, rounding may have moved the number. It is 0 for a computed one."""
    figures = max(map(_figures, _numbers(value)), default=3)
    return resolution(value) + _EARLIER_ROUNDING[figures] if is_typed(value) else 0.0


def three_figures(value: Any) -> Any:
    """A float, or each float of a list or an array, rounded. Anything else is left as it is."""
    if isinstance(value, float):
        return float(f"{value:.3g}")
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return np.reshape([three_figures(item) for item in value.ravel().tolist()], value.shape)
    return [three_figures(item) for item in value] if isinstance(value, list) else value


def distance(value: Any, other: Any) -> float:
    """The greatest difference of two answers, as a share of ``other``. Words are equal or not."""
    if isinstance(value, float) and isinstance(other, float):
        return abs(value - other) / abs(other) if other else 0.0 if value == 0 else math.inf
    if isinstance(value, str) or isinstance(other, str):
        return 0.0 if value == other else math.inf
    value, other = (x.values if isinstance(x, Sampled) else np.asarray(x) for x in (value, other))
    if value.shape != other.shape or not other.size:
        return math.inf
    # An element near zero is measured against the others.
    scale = np.maximum(np.abs(other), 0.01 * np.max(np.abs(other)))
    with np.errstate(all="ignore"):
        return float(np.max(np.where(value == other, 0.0, np.abs(value - other) / scale)))


def _numbers(value: Any) -> list[float]:
    if isinstance(value, Sampled):
        return [math.pi]  # A formula is exact, as far as can be told.
    return [] if isinstance(value, str) else np.ravel(value).astype(float).tolist()
