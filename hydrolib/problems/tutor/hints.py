"""Three hints for the part in hand: the principle, the equation, and a value on the way."""

import ast
import math
import re
from collections.abc import Mapping, Sequence

from hydrolib import markup
from hydrolib.problems import _html
from hydrolib.problems.tutor import worked
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Solution
from hydrolib.problems.tutor.worked import Line
from hydrolib.problems.tutor.working import numbers_in

__all__ = ["PRINCIPLE", "as_html", "hints", "principle"]

PRINCIPLE = re.compile(r"^\*\*Principle\.\*\* *(.+?)(?:\n\n|\Z)", re.MULTILINE | re.DOTALL)
_TITLES = ("the principle", "the equation", "a value on the way")
_MOST_EQUATIONS = 3


def principle(notes: str) -> str:
    """The paragraph of a solution's notes that starts with **Principle.**, if there is one."""
    return found[1] if (found := PRINCIPLE.search(notes)) else ""


def hints(solution: Solution, name: str, solved: Sequence[str], asked: worked.Asked) -> list[str]:
    """As HTML, for the answer ``name``. What led to the ``solved`` answers is known already."""
    program, lines = solution.program, worked.lines(solution, asked)
    steps = [step for step in lines if step.statement in program.needed_for(name)]
    known = program.needed_for(*solved)
    new = [step for step in steps if step.statement not in known] or steps
    return [
        markup.markdown(principle(solution.text.notes) or _route(new)),
        _equations([lines[step] for step in new if _is_formula(step, lines[step])])
        or _equations([lines[step] for step in steps if _is_formula(step, lines[step])])
        or markup.markdown(_route(new)),
        _value(solution, [*reversed(new), *reversed(steps)], lines, solved),
    ]


def as_html(found: Sequence[str]) -> str:
    """Folded, each inside the one before, so that they open one at a time."""
    html = ""
    for number, (title, hint) in reversed(list(enumerate(zip(_TITLES, found, strict=False), 1))):
        html = _html.fold(f"Hint {number}: {title}", hint + html)
    return html


def _route(steps: Sequence[Step]) -> str:
    phrases = dict.fromkeys(step.label.phrase for step in steps)
    return f"Find, in turn: {'; '.join(phrases)}."


def _is_formula(step: Step, line: Line) -> bool:
    """A conversion of units, or a list of earlier results, is no equation to hint at."""
    is_plain = isinstance(step.node, ast.Name | ast.List | ast.Subscript)
    return (
        bool(line.formula)
        and not is_plain
        and not (len(line.results) > 1 and not line.substitution)
    )


def _equations(lines: Sequence[Line]) -> str:
    last = lines[-_MOST_EQUATIONS:]
    return "".join(_titled(line.words, _named(line, line.formula)) for line in last)


def _named(line: Line, *sides: str) -> list[str]:
    return [line.symbol or rf"\text{{{line.words.lower()}}}", *sides]


def _value(
    solution: Solution, steps: Sequence[Step], lines: Mapping[Step, Line], solved: Sequence[str]
) -> str:
    """The last value on the way that is no open answer, or else the numbers put in."""
    program = solution.program
    open_steps = [
        s for name in solution.text.answers if name not in solved for s in program.setting(name)
    ]
    open_steps += [source for step in open_steps for source, _, _ in program.restated(step)]
    secrets = [x for step in open_steps for x in _values(solution, step)]
    for step in steps:
        line, values = lines[step], _values(solution, step)
        is_secret = step.name in solution.text.answers or any(
            math.isclose(abs(value), abs(secret), rel_tol=0.01)
            for value in values
            for secret in secrets
        )
        if values and line.results and not is_secret and _is_formula(step, line):
            sides = [line.rounds] if line.rounds else _named(line, line.results[-1])
            return _titled(line.words + ", in turn" * bool(line.rounds), sides)
    for step in steps:
        reads_a_secret = any(earlier in open_steps for earlier in program.leading_to(step))
        if lines[step].substitution and not reads_a_secret:
            return _titled("With your data put in", _named(lines[step], lines[step].substitution))
    return markup.markdown("There is no value on the way here. Try your formula in a simple case.")


def _values(solution: Solution, step: Step) -> list[float]:
    return [x for value in solution.right.values(step) for x in numbers_in(value)]


def _titled(title: str, sides: list[str]) -> str:
    return f"<div>{markup.line(title)}</div>{worked.equation_html(sides)}"
