"""The forms that an answer can take: how each is read, compared and printed.

``read`` turns what a student typed into the form's own terms, or says what is wrong with it.
``expect`` does the same for a key's value, which is in SI.
"""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Protocol

import numpy as np

from hydrolib.problems._si import from_si, with_unit
from hydrolib.problems.variants import normalise_id

__all__ = ["TOLERANCE", "Array", "Choice", "Form", "FormError", "Number"]

TOLERANCE = 0.01


class FormError(ValueError):
    """An answer cannot be judged as it stands. The message is for the student."""


class Form(Protocol):
    """What a check needs of a form."""

    @property
    def wanted(self) -> str:
        """The form in words, such as "a number, in kPa"."""

    def read(self, answer: Any) -> Any:
        """A student's answer in the form's own terms."""

    def expect(self, value: Any) -> Any:
        """A key's value in the form's own terms."""

    def agree(self, answer: Any, expected: Any) -> bool:
        """Whether two values in the form's own terms are the same within the tolerance."""

    def printed(self, value: Any) -> str:
        """A value in the form's own terms, as text."""


@dataclass(frozen=True)
class Number:
    """A number in ``unit``, or a quantity in any unit of the same dimension.

    ``tolerance`` is relative. ``absolute``, in ``unit``, serves answers that can be near zero.
    """

    unit: str = ""
    tolerance: float = TOLERANCE
    absolute: float = 0.0

    @property
    def wanted(self) -> str:
        return f"a number, in {self.unit}" if self.unit else "a number"

    def read(self, answer: Any) -> Any:
        if isinstance(answer, tuple) and len(answer) == 2:
            raise FormError("is two numbers. Python's decimal mark is the point, as in 0.25")
        values = _real_numbers(answer, self.unit)
        if values.size != 1:
            raise FormError(f"holds {values.size} numbers, and one is needed")
        return values.item()

    def expect(self, value: Any) -> Any:
        return from_si(float(value), self.unit)

    def agree(self, answer: Any, expected: Any) -> bool:
        if type(answer) is type(expected) is float:  # The tutor compares hundreds of these.
            return abs(answer - expected) <= max(self.tolerance * abs(expected), self.absolute)
        allowed = np.maximum(self.tolerance * np.abs(expected), self.absolute)
        return np.shape(answer) == np.shape(expected) and bool(
            np.all(np.abs(answer - expected) <= allowed)
        )

    def printed(self, value: Any) -> str:
        return with_unit(", ".join(map(_four_digits, np.atleast_1d(value))), self.unit)


@dataclass(frozen=True)
class Array(Number):
    """Several numbers in order, ``size`` of them if that is given. Each must agree."""

    size: int | None = None

    @property
    def wanted(self) -> str:
        count = f"a list of {self.size} numbers" if self.size else "a list of numbers"
        return f"{count}, in {self.unit}" if self.unit else count

    def read(self, answer: Any) -> Any:
        values = np.atleast_1d(_real_numbers(answer, self.unit).squeeze())
        if values.ndim != 1:
            raise FormError("is a table, and a flat list is needed")
        if self.size not in (None, values.size):
            raise FormError(f"has length {values.size}, and {self.size} numbers are needed")
        return values

    def expect(self, value: Any) -> Any:
        return from_si(np.asarray(value, dtype=float), self.unit)


@dataclass(frozen=True)
class Choice:
    """One of the ``options``: words, in any letter case, or numbers in ``unit``."""

    options: Sequence[str] | Sequence[float]
    unit: str = ""

    @property
    def wanted(self) -> str:
        listed = (f'"{item}"' if isinstance(item, str) else f"{item:g}" for item in self.options)
        return f"one of {', '.join(listed)}" + (f", in {self.unit}" if self.unit else "")

    def read(self, answer: Any) -> Any:
        if isinstance(self.options[0], str):
            typed = normalise_id(answer)
            found = [option for option in self.options if normalise_id(option) == typed]
        else:
            number = Number(self.unit).read(answer)
            found = [
                option for option in self.options if abs(option - number) <= 1e-5 * abs(number)
            ]
        if not found:
            raise FormError("is not one of the options")
        return found[0]

    def expect(self, value: Any) -> Any:
        return self.read(value if isinstance(value, str) else from_si(value, self.unit))

    def agree(self, answer: Any, expected: Any) -> bool:
        return bool(answer == expected)

    def printed(self, value: Any) -> str:
        return value if isinstance(value, str) else with_unit(f"{value:g}", self.unit)


def _four_digits(value: float) -> str:
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"


def _real_numbers(answer: Any, unit: str) -> np.ndarray:
    magnitudes = _magnitudes(answer, unit, depth=0)
    try:
        values = np.array(magnitudes, dtype=float)
    except ValueError:
        raise FormError("is an uneven table of numbers") from None
    if not np.all(np.isfinite(values)):
        raise FormError("is not finite. Look for a division by zero or a root of a negative")
    return values


def _magnitudes(answer: Any, unit: str, depth: int) -> Any:
    if hasattr(answer, "m_as"):
        try:
            answer = answer.m_as(unit)
        except TypeError:
            needed = f"cannot be converted to {unit}" if unit else "is not dimensionless"
            raise FormError(f"has the wrong dimension: {answer.units:~P} {needed}") from None
    if hasattr(answer, "tolist"):
        answer = answer.tolist()
    if isinstance(answer, list | tuple) and depth < 3:
        return [_magnitudes(item, unit, depth + 1) for item in answer]
    if isinstance(answer, str):
        raise FormError("is text. Leave out the quotes, and any unit inside them")
    if getattr(answer, "free_symbols", None):
        raise FormError("still holds symbols. Put your data in for them")
    is_number = isinstance(answer, numbers.Number | Decimal) or hasattr(answer, "evalf")
    if isinstance(answer, bool) or not is_number:
        raise FormError(f"is not a number but a value of type {type(answer).__name__}")
    try:
        return float(answer)
    except (TypeError, OverflowError):
        raise FormError("is not a real number. Look for a root of a negative") from None
