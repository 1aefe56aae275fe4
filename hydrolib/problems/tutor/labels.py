"""What a datum or a step is called, in the words and symbols of the problem."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from hydrolib.problems._si import si_symbol
from hydrolib.problems.variants import Datum

__all__ = ["Label", "listed", "of_datum", "of_step", "symbol_of"]

_GREEK = (
    "alpha beta gamma delta eta theta kappa mu nu xi rho sigma tau phi chi psi omega zeta Omega"
)
_LETTERS = {name: f"\\{name}" for name in _GREEK.split()} | {
    "lam": r"\lambda",
    "eps": r"\varepsilon",
    "epsilon": r"\varepsilon",
    "dp": r"\Delta p",
    "dz": r"\Delta z",
}
_SYMBOL = re.compile(r"\$([^$]+)\$")
# Outside its mathematics, a remark has a verb or a sign that a label lacks.
_REMARK = re.compile(r"\b(is|are|has|have|was|so|since|because|where|it)\b|[=<>*^,]|\.$")
_MOST_WORDS = 9


@dataclass(frozen=True)
class Label:
    """``words`` and ``symbol`` (LaTeX) name a quantity. ``unit`` is ``None`` where none is known.

    ``is_written`` tells an author's label from one that was made of a variable's name.
    """

    words: str
    symbol: str
    unit: str | None = None
    remark: str = ""
    is_written: bool = False

    @property
    def name(self) -> str:
        """As in "mean velocity $u$"."""
        has_symbol = not self.symbol.startswith(r"\text{") or not self.words
        return f"{self.words} ${self.symbol}$".strip() if has_symbol else self.words

    @property
    def phrase(self) -> str:
        """As in "the mean velocity $u$"."""
        is_named = re.match(r"[A-Z]\w+'s\b", self.words) or not self.words
        return self.name if is_named else f"the {self.name}"


def listed(words: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def symbol_of(name: str) -> str:
    r"""A variable's name as LaTeX.

    >>> print(*map(symbol_of, ["rho_m", "u1", "Re", "lost_head"]))
    \rho_{m} u_{1} \mathrm{Re} \text{lost head}
    """
    found = re.fullmatch(r"([A-Za-z]+)_?(\d+|(?<=_)[A-Za-z0-9]+)?", name)
    if not found or not (found[1] in _LETTERS or len(found[1]) <= 2):
        return rf"\text{{{name.replace('_', ' ').strip()}}}"
    stem, index = found.groups()
    stem = _LETTERS.get(stem) or (stem if len(stem) == 1 else rf"\mathrm{{{stem}}}")
    if index and len(index) > 1 and not index.isdigit():
        index = rf"\text{{{index}}}"
    return f"{stem}_{{{index}}}" if index else stem


def of_datum(name: str, datum: Datum) -> Label:
    """From the line of the data's table. The unit is the stated one."""
    symbol = _SYMBOL.search(datum.label)
    words = _SYMBOL.sub("", datum.label).partition(",")[0].removeprefix("Its ").strip(" :")
    words = _lowered(" ".join(words.split()), is_datum=True)
    own = symbol[1] if symbol else symbol_of(name)
    if not symbol and own.startswith(r"\text{"):
        own = rf"\text{{{words}}}"
    return Label(words, own, datum.unit, is_written=True)


def of_step(name: str, comment: str) -> Label:
    """From a comment such as "mean velocity $u$, m/s; a remark". Any piece may be missing.

    >>> of_step("u", "Mean velocity, m/s").phrase, of_step("lost_head", "kPa").phrase
    ('the mean velocity $u$', 'the lost head')
    """
    text, _, remark = (piece.strip() for piece in comment.partition(";"))
    unit = None
    before, _, last = (piece.strip() for piece in text.rpartition(","))
    last = re.sub(r"(?<=[a-z])\^?([23])\b", lambda power: "²³"[int(power[1]) - 2], last)
    if _is_unit(last):
        text, unit = before, last
    symbol = symbol_of(name)
    words = symbol[len(r"\text{") : -1] if symbol.startswith(r"\text{") else ""
    plain = Label(words, symbol, unit, remark)
    prose = _SYMBOL.sub("", text).strip()
    if not text:
        return plain
    if _REMARK.search(prose) or len(prose.split()) > _MOST_WORDS:
        return replace(plain, unit=None, remark=comment)
    if own := re.search(r"\$([^$]+)\$$", text):
        text, symbol = text[: own.start()].strip(), own[1]
    return Label(_lowered(re.sub("^[Tt]he ", "", text)), symbol, unit or "", remark, True)


def _lowered(words: str, is_datum: bool = False) -> str:
    """A table's labels start with a capital. A person's name keeps its own."""
    person = r"Young's" if is_datum else r"\w+'s\b"
    keeps = re.match(rf"{person}|\w+ number|[A-Z][A-Z]|[A-Z]\w?\b|Mach", words)
    return words if keeps else words[:1].lower() + words[1:]


@lru_cache(maxsize=1024)
def _is_unit(text: str) -> bool:
    if not re.fullmatch(r"[^\s$*^]{1,20}", text) or re.fullmatch(r"[\d./]+", text):
        return False
    try:
        si_symbol(text)
    except Exception:  # pint's parser has errors of many classes for what is no unit.
        return False
    return True
