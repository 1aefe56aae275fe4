"""The pint registry that lessons and answer checks share.

>>> (36 * units("m^3/h")).m_as("L/s") > 9.99
True
>>> (20 * units("°C")).m_as("K")
293.15
"""

import numbers
from functools import cache
from typing import Any

import numpy as np
import pint

__all__ = ["units"]

_SCALES = ("degree_Celsius", "degree_Fahrenheit")


class _Units(pint.ApplicationRegistry):
    """pint's own registry, in which a number times a temperature scale is that temperature."""

    def get(self) -> Any:
        return pint.get_application_registry().get()

    def set(self, new_registry: Any) -> None:
        pint.set_application_registry(new_registry)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        parsed = super().__call__(*arguments, **keywords)
        return _scale_class(parsed.__class__)(1, parsed.units) if _is_scale(parsed) else parsed


def _is_scale(parsed: Any) -> bool:
    return hasattr(parsed, "units") and f"{parsed.units:D}" in _SCALES and parsed.magnitude == 1


@cache
def _scale_class(quantity: Any) -> Any:
    # pint's switch for this would also turn J/°C into joules per 274.15 K, in silence.
    def times(scale: Any, value: Any) -> Any:
        if _is_scale(scale) and isinstance(value, numbers.Real | list | np.ndarray):
            return quantity(value, scale.units)
        return value * quantity(scale.magnitude, scale.units)

    members = {"__mul__": times, "__rmul__": times, "__array_ufunc__": None}
    return type("Quantity", (quantity,), members)


units: Any = _Units(pint.get_application_registry())
