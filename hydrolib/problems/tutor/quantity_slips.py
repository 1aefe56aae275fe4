"""The ways in which one quantity is put into a formula wrongly."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hydrolib.problems._si import si_symbol, to_si
from hydrolib.problems.tutor.labels import Label

__all__ = [
    "COMMON",
    "ICE_POINT",
    "RARE",
    "Misreading",
    "are_akin",
    "are_alike",
    "of_datum",
    "of_step",
    "rarity_of_mixing",
]

COMMON, RARE = 1, 2
ICE_POINT, _ATMOSPHERE = 273.15, 101_325.0


@dataclass(frozen=True)
class Misreading:
    """A value times ``factor``, plus ``offset``. In ``kind``, {} stands for the quantity."""

    kind: str
    rarity: int
    factor: float = 1.0
    offset: float = 0.0

    def clause(self, phrase: str) -> str:
        """The slip in words."""
        return self.kind.replace("{}", phrase)


def of_datum(label: Label) -> Iterator[Misreading]:
    """For a datum that is stated in the label's unit and arrives in SI."""
    unit = label.unit or ""
    si, offset = si_symbol(unit), to_si(0.0, unit)
    slope = to_si(1.0, unit) - offset
    stated = "degrees" if unit == "deg" else unit
    if not offset and not math.isclose(slope, 1):
        yield Misreading(f"{{}} is left in {stated}", COMMON, 1 / slope)
        yield Misreading(
            f"{{}} is taken to be in {stated}, though it is in {si} already", COMMON, slope
        )
        factors = [10, 100, 1000] + [60] * bool(re.search(r"min|h$|rpm", unit))
        for factor in factors + [3600] * unit.endswith("h") + [2 * math.pi] * (unit == "rpm"):
            size = "2π" if factor == 2 * math.pi else factor
            for by, word in ((factor, "large"), (1 / factor, "small")):
                if not any(math.isclose(by, known) for known in (slope, 1 / slope)):
                    kind = f"{{}} is converted from {stated} to a value {size} times too {word}"
                    yield Misreading(kind, RARE, by)
    yield from _of_any(label, si)


def of_step(label: Label, asked_in: Sequence[tuple[str, float]]) -> Iterator[Misreading]:
    """For a step's result, which a part may ask in another unit, at that factor."""
    for unit, factor in asked_in:
        yield Misreading(f"{{}} is left in {unit}", COMMON, factor)
    yield from _of_any(label, label.unit)


def _of_any(label: Label, unit: str | None) -> Iterator[Misreading]:
    if re.search(r"\b(diameter|bore)s?\b", label.words):
        yield Misreading("the radius is used for {}", COMMON, 0.5)
        yield Misreading("{} is taken for a radius", COMMON, 2)
    elif re.search(r"\bradius\b", label.words):
        yield Misreading("the diameter is used for {}", COMMON, 2)
    if unit == "K":
        yield Misreading("{} is taken in °C and not in kelvin", COMMON, offset=-ICE_POINT)
        yield Misreading(
            "273.15 is added to {}, which is in kelvin already", COMMON, offset=ICE_POINT
        )
    if unit == "Pa" and re.search(r"pressure", label.words):
        is_gauge = "gauge" in label.words
        kind = "{} is made absolute" if is_gauge else "the atmosphere's pressure is added to {}"
        yield Misreading(kind, RARE, offset=_ATMOSPHERE)
        if not is_gauge:
            yield Misreading("{} is taken as a gauge pressure", RARE, offset=-_ATMOSPHERE)
    if unit == "kg/m³":
        yield Misreading("water's 1000 kg/m³ is used for {}", RARE, 0, 1000)


def are_alike(label: Label, other: Label) -> bool:
    """Whether one could stand for the other, as far as their units tell."""
    if label.unit and other.unit:
        return si_symbol(label.unit) == si_symbol(other.unit)
    return not (label.unit or other.unit) and are_akin(label, other)


def rarity_of_mixing(label: Label, other: Label) -> int:
    """Two velocities are sooner mixed up than a length and a height."""
    return COMMON if are_akin(label, other) else RARE


def are_akin(label: Label, other: Label) -> bool:
    """Whether the symbols differ only by an index or a capital, as $d_1$, $d_2$ and $D$ do."""
    stem, its = (each.symbol.partition("_")[0].casefold() for each in (label, other))
    return stem == its
