"""One line beside a beginner's Python error, and a memory of which cell last set a variable."""

import ast
import difflib
import re
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from IPython.core.getipython import get_ipython

from hydrolib.problems import _html
from hydrolib.problems.tutor import syntax
from hydrolib.problems.variants import Data

__all__ = ["LEAD", "RunCell", "advice", "assigns", "last_to_assign", "misspelling", "watch"]

LEAD = "Python help: "
_LONGEST_CELL = 20_000
_NUMBER = r"(?<![\w.])\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_IN_MATH = ("pi", "sqrt", "sin", "cos", "tan", "exp", "log", "log10", "radians", "ceil")
_KNOWN_AS = {name: f"math.{name}" for name in _IN_MATH} | {
    "ln": "math.log",
    "lg": "math.log10",
    "π": "math.pi",
    "g": "9.81",
}
_CARET = "A power is written with two stars, as in `d**2`. The sign `^` means something else."
_COMMA = re.compile(r"(?<![\w.])(\d+),(\d+(?:[eE][-+]?\d+)?)")


@dataclass(frozen=True)
class RunCell:
    """A cell of the learner's that has run."""

    source: str
    has_failed: bool


_cells: deque[RunCell] = deque(maxlen=200)


def watch() -> None:
    """Follow the cells that run from now on, if this is a notebook."""
    shell = get_ipython()
    if shell and _after_cell not in shell.events.callbacks["post_run_cell"]:
        _cells.clear()
        shell.events.register("post_run_cell", _after_cell)


def _after_cell(result: Any) -> None:
    source = (result.info.raw_cell or "")[:_LONGEST_CELL] if result and result.info else ""
    if not source or re.search(r"\bproblems\.\w+\(", source):
        return
    error = result.error_before_exec or result.error_in_exec
    _cells.append(RunCell(source, error is not None))
    if line := advice(source, error, getattr(get_ipython(), "user_ns", {})):
        _html.show(_html.box("neutral", _html.text(f"**{LEAD}**{line}")), LEAD + line)


def assigns(source: str, name: str) -> bool:
    """Whether a cell's code, which may not even parse, sets a variable."""
    return name in _names_set(source)


@lru_cache(maxsize=256)
def _names_set(source: str) -> set[str]:
    try:
        return set().union(*map(syntax.writes, ast.parse(source).body))
    except (SyntaxError, ValueError, RecursionError):
        targets = re.findall(r"^([\w, ]+)=(?!=)", source, re.MULTILINE)
        return set(re.findall(r"\w+", " ".join(targets)))


def last_to_assign(name: str) -> RunCell | None:
    """The latest cell that set a variable, or was to."""
    return next((cell for cell in reversed(_cells) if assigns(cell.source, name)), None)


def misspelling(name: str, others: Iterable[str]) -> str | None:
    """The other name that is most likely meant for this one.

    >>> misspelling("Re", ["u", "re"]), misspelling("head_loss", ["head", "headloss"])
    ('re', 'headloss')
    """
    plain = {other.casefold().replace("_", ""): other for other in others if other != name}
    close = difflib.get_close_matches(name.casefold().replace("_", ""), plain, n=1, cutoff=0.86)
    return plain[close[0]] if close and len(name) > 1 else None


def advice(source: str, error: BaseException | None, notebook: Mapping[str, Any]) -> str:
    """What to type instead, or nothing. Two of the slips give a wrong number and no error."""
    if isinstance(error, SyntaxError):
        lines = dict(enumerate(source.splitlines(), 1))
        line = error.text or lines.get(error.lineno or 0, "")
        return _of_syntax(line.partition("#")[0], error)
    if isinstance(error, NameError) and error.name:
        return _of_name(error.name, notebook)
    if type(error).__name__ == "OffsetUnitCalculusError":
        return (
            'Write a temperature as `20 * units("degC")`, and use `.to("K")` before you calculate.'
        )
    if isinstance(error, TypeError) and "ellipsis" in str(error):
        return "A variable still holds `...`. Replace the dots, or move that line above your own."
    return _of_meaning(source, error)


def _of_syntax(line: str, error: SyntaxError) -> str:
    if re.search(r"\blambda\b(?!.*:)", line):
        return "`lambda` is a word of Python's own. Call the friction factor `lam`."
    if isinstance(error, IndentationError):
        return (
            "The lines inside a block are indented, all alike. The others start at the left edge."
        )
    if "leading zeros" in error.msg and (comma := _COMMA.search(line)):
        return _of_comma(comma)
    if odd := re.search("[²³×·−÷]", line):
        meant = {"²": "**2", "³": "**3", "×": "*", "·": "*", "−": "-", "÷": "/"}[odd[0]]
        return f"Python does not know the sign {odd[0]}. Type `{meant}`."
    if unit := re.search(rf"= *-?({_NUMBER}) *([A-Za-z°µ%][\w/°·*^]*) *$", line):
        return (
            f"A unit cannot follow a number. Type `{unit[1]}` alone, "
            f'or `{unit[1]} * units("{unit[2]}")`. To multiply, put `*` between.'
        )
    if product := re.search(
        rf"({_NUMBER}|\)) *(?![eE]\d|(?:if|else|for|and|or|in)\b)([^\W\d][\w.]*)", line
    ):
        return f"Every product needs its star: type `{product[1]} * {product[2]}`."
    if "never closed" in error.msg or "unmatched" in error.msg:
        return "The brackets do not pair up. Count the `(` and the `)` in the marked line."
    return ""


def _of_comma(comma: re.Match[str]) -> str:
    whole, fraction = comma.groups()
    grouped = f", or `{whole}{fraction}` for thousands" * (len(fraction) == 3 and whole != "0")
    return f"To Python, `{comma[0]}` is two numbers. For one, type `{whole}.{fraction}`{grouped}."


def _of_name(name: str, notebook: Mapping[str, Any]) -> str:
    tables = [
        k for k, data in notebook.items() if isinstance(data, Data) and re.fullmatch(r"data\d+", k)
    ]
    holders = [table for table in tables if name in dir(notebook[table])]
    if holders:
        table = _table_in_hand(holders, notebook)
        return f"`{name}` is one of your data. Type `{table}.{name}`, with this problem's number."
    if re.fullmatch(r"data\d+|problems|math|np|sp|units", name):
        return f"`{name}` comes from a cell above. Choose **Run ▸ Run All Above Selected Cell**."
    if name in _KNOWN_AS:
        return f"Python does not know `{name}`. Type `{_KNOWN_AS[name]}`."
    if meant := misspelling(name, (other for other in notebook if not other.startswith("_"))):
        return f"There is no `{name}`. Did you mean `{meant}`? Capitals count."
    is_alone = _cells and re.search(rf"= *{name} *(#|$)", _cells[-1].source, re.MULTILINE)
    word = f' If it is a word to choose, put it in quotes: `"{name}"`.' if is_alone else ""
    return f"`{name}` has no value yet. Set it in a line above the one that uses it.{word}"


def _table_in_hand(holders: list[str], notebook: Mapping[str, Any]) -> str:
    """The data that the failed cell names, or those of the problem whose answers it sets."""
    source = _cells[-1].source if _cells else ""
    named = [table for table in holders if re.search(rf"\b{table}\b", source)]
    mishaps = getattr(notebook.get("problems"), "mishaps", None)
    in_hand = mishaps.problems_set_in(source) if mishaps else ()
    return next(iter(named + [f"data{n}" for n in in_hand if f"data{n}" in holders]), holders[0])


def _of_meaning(source: str, error: BaseException | None) -> str:
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):
        return ""
    for node in nodes:
        match node:
            case ast.BinOp(left, ast.BitXor(), right):
                if error or any(isinstance(side, ast.Constant) for side in (left, right)):
                    return _CARET
            case ast.Assign([ast.Name()], ast.Tuple([left, right])):
                text = ast.get_source_segment(source, node.value) or ""
                comma = _COMMA.search(text)
                if comma and right.col_offset == (left.end_col_offset or 0) + 1 and text[0] != "(":
                    return _of_comma(comma)
    if isinstance(error, TypeError) and re.search(
        r"'\w*(int|float)\d*' object is not callable", str(error)
    ):
        return "A bracket after a number needs a star: type `2 * (9.81)`, not `2(9.81)`."
    if isinstance(error, ValueError) and re.search(
        "math domain|expected a (nonneg|pos)", str(error)
    ):
        return "A root or a logarithm got a negative number. Check the signs and units in it."
    return ""
