"""A worked solution with one student's own numbers: formula, substitution and result."""

import ast
import html
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hydrolib import markup
from hydrolib.problems import _html
from hydrolib.problems._si import si_symbol, to_si
from hydrolib.problems.tutor import formula_slips, typeset
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Solution, SolutionText, Version, quietly

__all__ = ["Asked", "Line", "Row", "as_html", "equation_html", "folded", "lines", "rows"]

# The part and the unit of each answer, by its name.
Asked = Mapping[str, tuple[str, str]]

_MOST_ROUNDS = 8
_AFTER_COMMA = re.compile(r"(?<=[\d}],\\ )(?=-?\d)")
_CODE = "margin:0;padding:0.3em 0.5em;white-space:pre-wrap;font-size:0.85em;overflow-wrap:anywhere"


@dataclass
class Line:
    """One step. ``symbol``, ``formula``, ``substitution`` and the ``results`` are LaTeX.

    ``rounds`` has the values of a step that is taken several times, and the rest is of the first.
    ``part`` is the part that it answers, if any.
    """

    words: str
    symbol: str
    formula: str
    substitution: str
    results: list[str]
    rounds: str = ""
    remark: str = ""
    part: str = ""
    is_symbolic: bool = False

    @property
    def equation(self) -> list[str]:
        """The sides of the whole equation, each once."""
        sides = (self.symbol, self.formula, self.substitution, *self.results)
        return list(dict.fromkeys(filter(None, sides)))


@dataclass
class Row:
    """One statement: the comments above it, its steps and its code."""

    remark: str
    code: str
    lines: list[Line] = field(default_factory=list)


def lines(solution: Solution, asked: Asked) -> dict[Step, Line]:
    """Each step that has something to show."""
    seen: dict[Step, list[dict[str, Any]]] = defaultdict(list)
    with quietly():
        run = (
            solution.run(Version(), watch=lambda step, names: seen[step].append(names))
            or solution.right
        )
    found = {}
    for step in (step for step in solution.program.steps if step in seen):
        part, unit = "", step.label.unit
        if step.name in asked and step in solution.program.setting(step.name):
            part, unit = asked[step.name]
        line = _line(solution, step, run.values(step), seen[step], unit)
        line.part = part
        is_declaration = getattr(run.values(step)[-1], "is_Symbol", False)
        if (line.results or line.formula) and not is_declaration:
            found[step] = line
    return found


def _line(
    solution: Solution, step: Step, values: list[Any], seen: list[dict[str, Any]], unit: str | None
) -> Line:
    rounds = _rounds(values, unit)
    shown = 0 if rounds else -1
    value, variables, node, label = values[shown], seen[shown], step.node, step.label
    results = [typeset.quantity(value, unit)]
    if unit and (in_si := formula_slips.conversion(node, unit)) and results[0]:
        node = in_si
        results.insert(0, typeset.quantity(to_si(value, unit), si_symbol(unit)))

    def number(leaf: ast.expr) -> str:
        try:
            own = eval(compile(ast.Expression(leaf), "step", "eval"), variables)
        except Exception:  # It may be a variable of a comprehension.
            return ""
        return typeset.number(own) if isinstance(own, int | float) else ""

    formula, substitution = solution.program.latex(node, step), typeset.formula(node, number)
    is_symbolic = bool(getattr(value, "free_symbols", None))
    restated = [source.label.symbol for source, _, _ in solution.program.restated(step)]
    # The result is the formula, or the step only gives a quantity in another unit.
    if is_symbolic or restated == [label.symbol]:
        formula = substitution = ""
    elif not isinstance(node, ast.BinOp | ast.Call | ast.UnaryOp):
        substitution = ""
        is_symbol = isinstance(node, ast.Name | ast.List | ast.Subscript)
        formula = formula if is_symbol and not formula.startswith(r"\text{") else ""
    words = label.words[:1].upper() + label.words[1:]
    symbol = "" if label.name == label.words else label.symbol
    results = list(filter(None, results))
    return Line(
        words, symbol, formula, substitution, results, rounds, label.remark, is_symbolic=is_symbolic
    )


def _rounds(values: list[Any], unit: str | None) -> str:
    if len(values) <= _MOST_ROUNDS:
        return typeset.quantity(values, unit) if len(values) > 1 else ""
    some = typeset.quantity([*values[:3], values[-1]], unit)
    return r",\ \ldots,\ ".join(some.rsplit(r",\ ", 1))


def rows(solution: Solution, asked: Asked) -> list[Row]:
    """The whole solution, statement by statement."""
    program, by_statement = solution.program, defaultdict(list)
    for step, line in lines(solution, asked).items():
        by_statement[step.statement].append(line)
    found, end = [], 0
    for place, statement in enumerate(program.statements):
        above = [program.comments.get(row, "") for row in range(end + 1, statement.lineno)]
        start, end = max(end, statement.lineno - 1), statement.end_lineno or statement.lineno
        code = "\n".join(_without_label(solution, row) for row in range(start + 1, end + 1))
        found.append(Row(" ".join(filter(None, above)), code, by_statement[place]))
    return found


def _without_label(solution: Solution, row: int) -> str:
    """A line of code. Its label stands beside it already."""
    code, comment = solution.program.lines[row - 1], solution.program.comments.get(row)
    before = code.rpartition(comment)[0].rstrip("# ") if comment else code
    return before if before.strip() else code


def as_html(found: list[Row], notes: str) -> str:
    """The reasoning, and then each step with its code beside it, or below on a narrow page."""
    pieces = [markup.markdown(notes)]
    for row in found:
        if row.remark:
            pieces.append(f'<div style="margin:0.6em 0 0.3em">{markup.line(row.remark)}</div>')
        pieces.append(
            '<div style="display:flex;flex-wrap:wrap;gap:0.2em 1em;align-items:center;'
            'padding:0.35em 0;border-top:1px solid rgba(128,128,128,0.3)">'
            f'<div style="flex:3 1 24em;min-width:0">{"".join(map(_line_html, row.lines))}</div>'
            f'<pre style="flex:2 1 16em;min-width:0;background:rgba(128,128,128,0.1);{_CODE}">'
            f"<code style='all:unset'>{html.escape(row.code)}</code></pre></div>"
        )
    return "".join(pieces)


def folded(found: list[Row], text: SolutionText) -> str:
    """The same under its title. A solution that did not run is shown as its code."""
    return _html.fold("Worked solution", as_html(found or [Row("", text.code)], text.notes))


def _line_html(line: Line) -> str:
    words = (
        f"{line.words}: {line.remark}" if line.words and line.remark else line.words or line.remark
    )
    words = f"**{line.part}.** {words}" if line.part else words
    rounds = equation_html([rf"\text{{In turn:}}\ {line.rounds}"]) if line.rounds else ""
    return (
        f'<div style="opacity:0.75;font-size:0.9em">{markup.line(words)}</div>'
        f"{equation_html(line.equation)}{rounds}"
    )


def equation_html(sides: list[str]) -> str:
    """An equation that breaks before an equals sign where the page is narrow."""
    equation = [f"{{}}= {side}" if n else side for n, side in enumerate(sides)]
    # A list of numbers may also break after a comma.
    lines = [
        x for side in equation for x in ([side] if "\\left" in side else _AFTER_COMMA.split(side))
    ]
    pieces = (markup.maths(line, large=True) for line in lines)
    return (
        '<div class="hydrolib-equation" '
        'style="display:flex;flex-wrap:wrap;align-items:baseline;gap:0.4em 0;'
        f'padding:0.3em 0;overflow-x:auto;font-size:1.1em">{"".join(pieces)}</div>'
    )
