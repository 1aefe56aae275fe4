"""A student's working, as the numbers in their variables."""

import contextlib
import itertools
import math
import numbers
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

__all__ = ["SENT", "Working", "numbers_in", "working_in"]

Working: TypeAlias = dict[str, list[float]]

# The judge has no student's variables. It gets their working under this name.
SENT = "_hydrolib_working"
_MOST_VARIABLES, _MOST_ITEMS, _LONGEST_NAME = 300, 12, 40
_NOT_WORKING = ("In", "Out", "variant", "student_id")


def working_in(notebook: Mapping[str, Any]) -> Working:
    """The variables that hold a number or a few, with quantities in SI."""
    sent = notebook.get(SENT)
    found = {
        name: values
        for name, value in list((sent if isinstance(sent, dict) else notebook).items())
        if _is_own(name) and (values := numbers_in(value))
    }
    return dict(list(found.items())[-_MOST_VARIABLES:])


def _is_own(name: object) -> bool:
    is_name = isinstance(name, str) and name.isidentifier() and len(name) <= _LONGEST_NAME
    return is_name and not str(name).startswith("_") and name not in _NOT_WORKING


def numbers_in(value: Any) -> list[float]:
    """The finite numbers of a value, if it is a number or a short list, array or dictionary.

    >>> numbers_in({"a": 1, "b": 2.5}), numbers_in("text")
    ([1.0, 2.5], [])
    """
    if isinstance(value, float):
        return [float(value)] if math.isfinite(value) else []
    with contextlib.suppress(Exception):  # A student's object may raise anything.
        value = _in_si(value)
        if isinstance(value, np.ndarray):
            value = value.ravel().tolist() if value.size <= _MOST_ITEMS else ()
        items = value.values() if isinstance(value, dict) else value
        items = items if isinstance(value, list | tuple | dict) else [value]
        if len(items) <= _MOST_ITEMS:
            reals = filter(_is_real, map(_in_si, itertools.islice(items, _MOST_ITEMS)))
            return [number for number in map(float, reals) if math.isfinite(number)]
    return []


def _in_si(value: Any) -> Any:
    return value.to_base_units().magnitude if hasattr(type(value), "to_base_units") else value


def _is_real(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)
