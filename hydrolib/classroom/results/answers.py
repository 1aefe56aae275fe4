"""Answers as a result stores them, in print: showing one, and grouping a class's wrong ones."""

import ast
import bisect
import re
import statistics
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

from markupsafe import Markup, escape

from hydrolib import markup
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import Form, Number
from hydrolib.problems.tutor import typeset
from hydrolib.problems.tutor.labels import symbol_of

__all__ = ["grouped", "shown"]

_CUT_AT = 200  # A verdict keeps this many characters of an answer.
_NUMBER = re.compile(r"(?:^|, )(-?\d+\.?\d*(?:e[-+]\d+)?)")
_DECIMAL = re.compile(r"(?<![\w.])\d+\.\d+(?:e[-+]?\d+)?")
_CONSTANTS = {"pi": r"\pi", "E": "e", "I": "i"}
_ALIKE = 0.01
_MOST_GROUPS = 4


def shown(printed: str, form: Form) -> Markup:
    """As HTML. A formula is typeset, with its numbers to four figures."""
    if printed and isinstance(form, Expression):
        return _formula(printed, tuple(form.symbols))
    return escape(printed)


@lru_cache(maxsize=1024)
def _formula(printed: str, symbols: Collection[str]) -> Markup:
    """The text is parsed and never run, and only the set's own symbols are let into the LaTeX."""

    def leaf(node: ast.expr) -> str:
        name = getattr(node, "id", "")
        return symbol_of(name) if name in symbols else _CONSTANTS.get(name, "")

    text = _DECIMAL.sub(_rounded, printed)
    ends = [len(text)]
    if is_cut := len(printed) == _CUT_AT:
        ends = [term.start() for term in re.finditer(" [-+] ", text)]
    for end in reversed(ends):
        try:
            tree = ast.parse(text[:end].replace("Abs(", "abs("), mode="eval")
        except (SyntaxError, ValueError):
            continue
        if latex := typeset.formula(tree.body, leaf):
            return Markup(markup.maths(latex + r" + \dots" * is_cut, large=True))
    return Markup("<code>{}</code>").format(text + "…" * is_cut)


def _rounded(number: re.Match[str]) -> str:
    value = float(number[0])
    return f"{value:.0f}" if 1e4 <= value < 1e6 else f"{value:.4g}"


def grouped(answers: Sequence[tuple[str, str]], form: Form) -> list[tuple[int, Markup]]:
    """The commonest kinds among pairs of an answer and the right one, and how many gave each.

    Students' data differ, so numbers go by their ratio to the right answer.
    """
    if isinstance(form, Number):
        ratios = (_ratio(answer, expected) for answer, expected in answers)
        groups = _clusters(sorted(ratio for ratio in ratios if ratio is not None))
    else:
        alike = Counter(shown(answer, form) for answer, _ in answers)
        groups = [(count, answer) for answer, count in alike.most_common(_MOST_GROUPS)]
    others = len(answers) - sum(count for count, _ in groups)
    return groups + [(others, Markup("something else"))] * bool(groups and others)


def _ratio(answer: str, expected: str) -> float | None:
    """Lists have one only if it is the same throughout."""
    own, right = ([float(x) for x in _NUMBER.findall(text)] for text in (answer, expected))
    if len(answer) == _CUT_AT:
        own, right = own[:-1], right[: len(own) - 1]
    if len(own) != len(right) or not any(right):
        return None
    pairs = list(zip(own, right, strict=True))
    ratio = statistics.median(x / y for x, y in pairs if y)
    return ratio if all(abs(x - ratio * y) <= _ALIKE * abs(x) for x, y in pairs) else None


def _clusters(ratios: list[float]) -> list[tuple[int, Markup]]:
    """Take the fullest run of near ratios, again and again. They come sorted."""
    found: list[tuple[int, Markup]] = []
    while ratios and len(found) < _MOST_GROUPS:
        ends = (bisect.bisect_right(ratios, x + _ALIKE * abs(x)) for x in ratios)
        start, end = max(enumerate(ends), key=lambda run: run[1] - run[0])
        middle = float(f"{statistics.median(ratios[start:end]):.3g}")
        words = f"{middle:g} times the right answer".replace("-", "−", middle < 0)
        found.append((end - start, Markup(words if middle else "zero")))
        del ratios[start:end]
    return found
