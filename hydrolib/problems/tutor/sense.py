"""What a wrong answer's sign and size say by themselves."""

import math
import re

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems._si import to_si
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.labels import listed

__all__ = ["CLOSE", "impossible", "nearness"]

CLOSE = 0.05
_FAR = 30
_NEVER_NEGATIVE = (
    r"absolute|loss|lost|friction|Reynolds|Mach|length|diameter|bore|thickness|"
    r"roughness|area|volume|\bmass\b|density|viscosity|\btime\b|period|speed|resistance|efficiency"
)
_NEVER_OVER_ONE = r"efficiency|voidage|(discharge|contraction|velocity) coefficient"
_FASTEST = 3e4  # m/s: far beyond any flow on earth


def impossible(attempt: Attempt) -> str:
    """A sentence if no such quantity can have the student's value."""
    if not attempt.is_number or not attempt.steps:
        return ""
    label, unit = attempt.steps[-1].label, getattr(attempt.form, "unit", "")
    value, right = (to_si(np.asarray(each), unit) for each in (attempt.value, attempt.expected))
    named = label.phrase[0].upper() + label.phrase[1:]
    is_a_change = re.search(r"change|difference|rise|fall|gradient|correction", label.words)
    if np.any(value < 0) and np.all(right > 0) and not is_a_change:
        if "temperature" in label.words and unit in ("K", "°C", "degC"):
            return f"{named} cannot be below absolute zero."
        if re.search(_NEVER_NEGATIVE, label.words):
            return f"{named} cannot be negative."
    if np.any(value > 1) and np.all(right <= 1) and re.search(_NEVER_OVER_ONE, label.words):
        return f"{named} cannot exceed 1."
    if unit.endswith("m/s") and np.any(np.abs(value) > _FASTEST):
        return "No fluid here can move so fast."
    return ""


def nearness(attempt: Attempt) -> str:
    """A sentence if the value is close, has the other sign, or is far off."""
    if not attempt.is_number or np.shape(attempt.value) != np.shape(attempt.expected):
        return ""
    within = max(CLOSE, 2 * getattr(attempt.form, "tolerance", 0))
    if precision.distance(attempt.value, attempt.expected) <= within:
        return (
            f"It is close, within {100 * within:g} %. Look for a small term, a rounded constant "
            "or an iteration that stopped early."
        )
    if np.ndim(attempt.value):
        pairs = zip(attempt.value, attempt.expected, strict=True)
        wrong = [str(n) for n, pair in enumerate(pairs, 1) if not attempt.form.agree(*pair)]
        is_partly = len(wrong) < len(attempt.value)
        which = f"numbers {listed(wrong)} are" if len(wrong) > 1 else f"number {listed(wrong)} is"
        return f"In your list, only {which} wrong." if is_partly else ""
    if not (attempt.value and attempt.expected):
        return ""
    ratio = attempt.value / attempt.expected
    if not 1 / _FAR < abs(ratio) < _FAR:
        orders = round(abs(math.log10(abs(ratio))))
        size = "large" if abs(ratio) > 1 else "small"
        return f"It is about $10^{{{orders}}}$ times too {size}."
    return (
        f"It should be {'positive' if attempt.expected > 0 else 'negative'}." if ratio < 0 else ""
    )
