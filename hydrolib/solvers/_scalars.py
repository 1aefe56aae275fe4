"""Arguments of the solvers that take one case at a time: a network, a water-hammer run."""

from dataclasses import fields
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.solvers._inputs import si


def scalar(value: ArrayLike, name: str, unit: str = "", **bounds: float) -> float:
    """``si`` for an argument that cannot be an array."""
    number = si(value, name, unit, **bounds)
    if number.ndim:
        raise ValueError(f"{name} must be one number, got an array of shape {number.shape}")
    return float(number)


def count(value: int, name: str) -> int:
    """An argument that counts something."""
    if not isinstance(value, Integral) or value < 1:
        raise ValueError(f"{name} must be a whole number of at least 1, got {value!r}")
    return int(value)


def require_single(value: Any, name: str, kind: type) -> None:
    """Refuse anything but one instance of the dataclass ``kind``, with no array in it."""
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a {kind.__name__}, got {value!r}")
    for field in fields(kind):
        if isinstance(getattr(value, field.name), np.ndarray):
            raise ValueError(f"the {field.name} of {name} must be one number, got an array")
