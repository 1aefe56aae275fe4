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

__all__ = ["PRINCIPLE", "as_html", "hints", "principle"]

PRINCIPLE = re.compile(r"^\*\*Principle\.\*\* *(.+?)(?:\n\n|\Z)", re.MULTILINE | re.DOTALL)
_TITLES = ("the principle", "the equation", "a value on the way")
_MOST_EQUATIONS = 4


def principle(notes: str) -> str:
    """The paragraph of a solution's notes that starts with **Principle.**, if there is one."""
    return found[1] if (found := PRINCIPLE.search(notes)) else ""


def hints(solution: Solution, name: str, solved: Sequence[str], asked: worked.Asked) -> list[str]:
    """As HTML, for the answer ``name``. What led to the ``solved`` answers is known already."""
    program, lines = solution.program, worked.lines(solution, asked)
    steps = [step for step in lines if step.statement in program.needed_for(name)]
    new = [step for step in steps if step.statement not in program.needed_for(*solved)] or steps
    open_answers = (each for each in solution.text.answers if each not in solved)
    secrets = [step for each in open_answers for step in program.setting(each)]
    secrets += [source for step in secrets for source, _, _ in program.restated(step)]
    route = f"Find, in turn: {'; '.join(dict.fromkeys(step.label.phrase for step in new))}."
    return [
        markup.markdown(principle(solution.text.notes) or route),
        _equations(new, lines, secrets)
        or _equations(steps, lines, secrets)
        or markup.markdown(route),
        _value(solution, [*reversed(new), *reversed(steps)], lines, secrets),
    ]


def as_html(found: Sequence[str]) -> str:
    """Folded, each inside the one before, so that they open one at a time."""
    html = ""
    for number, (title, hint) in reversed(list(enumerate(zip(_TITLES, found, strict=False), 1))):
        html = _html.fold(f"Hint {number}: {title}", hint + html)
    return html


def _is_formula(step: Step, line: Line) -> bool:
    """A conversion of units, or a list of earlier results, is no equation to hint at."""
    is_converted = len(line.results) > 1 and isinstance(getattr(step.node, "left", None), ast.Name)
    is_plain = isinstance(step.node, ast.Name | ast.List | ast.Subscript)
    return bool(line.formula) and not is_plain and not is_converted


def _equations(steps: Sequence[Step], lines: Mapping[Step, Line], secrets: Sequence[Step]) -> str:
    """The last formulas. Where the answer is itself one, the first line of its derivation."""
    formulas = [lines[step] for step in steps if _is_formula(step, lines[step])]
    derived = [lines[step] for step in steps if lines[step].is_symbolic and step not in secrets]
    return "".join(
        _titled(line.words, line, line.formula or line.results[-1])
        for line in derived[:1] + formulas[-_MOST_EQUATIONS:]
    )


def _value(
    solution: Solution, steps: Sequence[Step], lines: Mapping[Step, Line], secrets: Sequence[Step]
) -> str:
    """The last value on the way that is no open answer, or else the numbers put in."""
    hidden = [abs(x) for step in secrets for x in solution.right.numbers(step)]
    for step in steps:
        line, values = lines[step], solution.right.numbers(step)
        is_an_answer = step in secrets or step.name in solution.text.answers
        if is_an_answer or any(
            math.isclose(abs(x), y, rel_tol=0.01) for x in values for y in hidden
        ):
            continue
        if line.is_symbolic or (values and line.results and _is_formula(step, line)):
            title = line.words + ", in turn" * bool(line.rounds)
            return _titled(title, line, line.rounds or line.results[-1])
    for step in steps:
        reads_a_secret = any(earlier in secrets for earlier in solution.program.leading_to(step))
        computes = any(isinstance(node, ast.BinOp) for node in ast.walk(step.node))
        if lines[step].substitution and computes and not reads_a_secret:
            return _titled("With your data put in", lines[step], lines[step].substitution)
    return markup.markdown("There is no value on the way here. Try your formula in a simple case.")


def _titled(title: str, line: Line, side: str) -> str:
    name = line.symbol or rf"\text{{{line.words.lower()}}}"
    return f"<div>{markup.line(title)}</div>{worked.equation_html([name, side])}"
