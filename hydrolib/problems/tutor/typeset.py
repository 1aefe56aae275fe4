"""A line of a solution as LaTeX, in the order in which its author wrote it."""

import ast
import math
import numbers
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from hydrolib.problems.tutor import syntax
from hydrolib.problems.tutor.labels import symbol_of

__all__ = ["Leaf", "formula", "number", "quantity"]

# Gives the LaTeX for a variable or an item of one: its symbol, or its value.
Leaf = Callable[[ast.expr], str]

_NAMED = {"log": r"\ln", "log10": r"\log_{10}"} | {
    name: f"\\{name}" for name in ("sin", "cos", "tan", "tanh", "exp", "min", "max")
}
_ENCLOSING = {
    "sqrt": r"\sqrt{%s}",
    "abs": r"\left|%s\right|",
    "ceil": r"\lceil %s \rceil",
    "floor": r"\lfloor %s \rfloor",
    "sum": r"\sum\left(%s\right)",
    "float": "%s",
    "array": "%s",
}
_MOST_ITEMS = 10


class _NoFormula(Exception):
    """The code chooses or loops, which no formula shows."""


def formula(node: ast.expr, leaf: Leaf, *, inline: bool = False) -> str:
    """The LaTeX, or nothing for code that is no formula. ``inline`` divides with a slash."""
    try:
        return _Printer(leaf, inline).latex(node)
    except _NoFormula:
        return ""


def number(value: float) -> str:
    r"""To four figures.

    >>> print(number(0.0123456), number(101325), number(1.3e-6))
    0.01235 101325 1.3 \times 10^{-6}
    """
    if 1e4 <= abs(value) < 1e6:
        return f"{value:.0f}"
    if value and math.isfinite(value) and not 1e-3 <= abs(value) < 1e4:
        digits, power = f"{value:.3e}".split("e")
        return rf"{float(digits):g} \times 10^{{{int(power)}}}"
    is_short = value == float(f"{value:.5g}")  # A datum such as 293.15 is shown in full.
    return f"{value + 0.0:.{5 if is_short else 4}g}"


def quantity(value: Any, unit: str | None = "") -> str:
    """A step's value with its unit, or nothing if it is of no kind that a reader needs."""
    if hasattr(value, "m_as"):
        value, unit = value.magnitude, f"{value.units:~P}"
    if isinstance(value, str):
        return _text(value)
    if hasattr(value, "free_symbols"):
        return _symbolic(value)
    items = np.ravel(value).tolist() if isinstance(value, np.ndarray) else value
    items = items if isinstance(items, list | tuple) else [items]
    if not 0 < len(items) <= _MOST_ITEMS or not all(map(_is_number, items)):
        return ""
    listed = r",\ ".join(number(float(item)) for item in items)
    shown = f"({listed})" if np.ndim(value) else listed
    if unit == "deg":
        return shown + _text("°")
    return rf"{shown}\ {_text(unit)}" if unit else shown


def _text(words: str) -> str:
    return r"\text{" + re.sub(r"[{}$\\<&]", "", words) + "}"


def _is_number(item: Any) -> bool:
    return isinstance(item, numbers.Real) and not isinstance(item, bool)


def _symbolic(expression: Any) -> str:
    import sympy

    rounded = {x: sympy.Float(x, 4) for x in expression.atoms(sympy.Float)}
    names = {x: symbol_of(x.name) for x in expression.free_symbols}
    return str(sympy.latex(expression.xreplace(rounded), symbol_names=names))


def _bracket(latex: str) -> str:
    return rf"\left({latex}\right)" if r"\frac" in latex else f"({latex})"


class _Printer:
    def __init__(self, leaf: Leaf, inline: bool) -> None:
        self._leaf, self._inline = leaf, inline

    def latex(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(int() | float() as value):
                return str(value) if 1e-3 <= abs(value) < 1e6 else number(value)
            case ast.Attribute(ast.Name(), "pi"):
                return r"\pi"
            case ast.Call(ast.Attribute(inner, "to" | "m_as" | "to_base_units")):
                return self.latex(inner)
            case ast.Name() | ast.Subscript() | ast.Attribute():
                if not (latex := self._leaf(node)):
                    raise _NoFormula
                return latex
            case ast.List(items) | ast.Tuple(items):
                return _bracket(r",\ ".join(map(self.latex, items)))
            case ast.BinOp(base, ast.Pow(), power):
                exponent = _Printer(self._leaf, inline=True).latex(power)
                return f"{{{self._base(base)}}}^{{{exponent}}}"
            case ast.BinOp() if syntax.is_product(node):
                return self._product(node)
            case ast.UnaryOp(ast.USub()) | ast.BinOp(_, ast.Add() | ast.Sub()):
                return self._sum(node)
            case ast.Call(function, arguments, []):
                return self._call(syntax.called(node), function, arguments)
        raise _NoFormula

    def _sum(self, node: ast.expr) -> str:
        latex = ""
        for term, is_added in syntax.terms(node):
            own = self.latex(term)
            if syntax.is_sum(term) or (own.startswith("-") and (latex or not is_added)):
                own = _bracket(own)
            latex += f" {'+' if is_added else '-'} {own}" if latex else "-" * (not is_added) + own
        return latex

    def _product(self, node: ast.expr) -> str:
        """Each division closes a fraction, as in λL/d · u²/2g."""
        fractions: list[tuple[list[ast.expr], list[ast.expr]]] = []
        for factor, multiplies in syntax.factors(node):
            if not fractions or (multiplies and fractions[-1][1]):
                fractions.append(([], []))
            fractions[-1][not multiplies].append(factor)
        pieces: list[str] = []
        for above, below in fractions:
            if not below:
                pieces.append(self._row(above, is_first=not pieces))
            elif self._inline:
                under = self._row(below)
                is_compound = len(below) > 1 or syntax.is_product(below[0])
                pieces.append(f"{self._row(above)}/{_bracket(under) if is_compound else under}")
            else:
                top, bottom = (
                    self.latex(row[0]) if len(row) == 1 else self._row(row)
                    for row in (above, below)
                )
                pieces.append(rf"\frac{{{top}}}{{{bottom}}}")
        return r" \cdot ".join(pieces)

    def _row(self, factors: list[ast.expr], is_first: bool = True) -> str:
        latex = ""
        for factor in factors:
            own = self.latex(factor)
            is_negative = own.startswith("-") and (latex or not is_first)
            if syntax.is_sum(factor) or is_negative or own.startswith(r"\sum") and latex:
                own = _bracket(own)
            needs_dot = re.match(r"\{?(\d|\\text|\\frac)", own) or re.search(
                r"\\text\{[^{]*$", latex
            )
            latex += (r" \cdot " if needs_dot else r"\,") * bool(latex) + own
        return latex

    def _base(self, node: ast.expr) -> str:
        latex = self.latex(node)
        is_compound = isinstance(node, ast.BinOp | ast.UnaryOp | ast.Call)
        return _bracket(latex) if is_compound or re.match(r"-|.*\\times", latex) else latex

    def _call(self, name: str, function: ast.expr, arguments: list[ast.expr]) -> str:
        if isinstance(function, ast.Attribute) and not (
            isinstance(function.value, ast.Name) and function.value.id in ("math", "np", "sp")
        ):
            if name != "sum":
                raise _NoFormula
            arguments = [function.value]
        if not name:
            raise _NoFormula
        inside = r",\ ".join(map(self.latex, arguments))
        if name in _ENCLOSING:
            return _ENCLOSING[name] % inside
        return (_NAMED.get(name) or _text(name.replace("_", " "))) + _bracket(inside)
