"""What the tutor needs of every bundled problem, and what it then does for each."""

import ast
import re
from urllib.parse import unquote

import numpy as np
import pytest

from hydrolib import bundled
from hydrolib.problems import source
from hydrolib.problems.forms import Choice
from hydrolib.problems.solution_texts import solution_texts
from hydrolib.problems.tutor.hints import principle
from tests.course.notebooks import read
from tests.problems import sitting

PRACTICE = bundled.practice_sets()
every_set = pytest.mark.parametrize("name", PRACTICE)


def tutors(name):
    notebook = sitting.begin(name, 1)
    for problem in source.outline(read(PRACTICE[name])):
        *_, last = sitting.check(name, problem, notebook).values()
        yield problem, last.tutor


@every_set
def test_every_step_that_computes_has_a_label(name):
    unlabelled = [
        (problem, step.name)
        for problem, tutor in tutors(name)
        for step in tutor.solution.program.steps
        if not step.label.is_written
        and isinstance(step.node, ast.BinOp | ast.UnaryOp)
        and not any(tutor.solution.program.restated(step))
    ]
    assert unlabelled == []


@every_set
def test_every_problem_has_a_principle_that_links_to_a_section(name):
    for problem, text in solution_texts(read(PRACTICE[name])).items():
        links = re.findall(r"\]\(\.\./([\w-]+\.ipynb)#([^)]+)\)", principle(text.notes))
        assert links, f"problem {problem}"
        for lesson, anchor in links:
            prose = "\n".join(cell.source for cell in read(bundled.COURSE / lesson).cells)
            headings = re.findall(r"^#{2,4} (.+)", prose, re.MULTILINE)
            assert unquote(anchor) in [heading.replace(" ", "-") for heading in headings]


@every_set
def test_every_problem_has_three_hints_and_a_worked_solution(name):
    for problem, tutor in tutors(name):
        _, equation, value = tutor.hints()
        assert "<math" in equation, f"problem {problem}"
        assert "<math" in value, f"problem {problem}"
        lines = [line for row in tutor.worked() for line in row.lines]
        assert sum(bool(line.results) for line in lines) >= len(tutor.text.answers)


def spoiled(value, form):
    """An error that no slip explains: the next option, or 13 % more."""
    if isinstance(form, Choice):
        options = list(form.options)
        place = options.index(form.read(value))
        return options[place + 1 if place + 1 < len(options) else place - 1]
    if isinstance(value, list):
        return [spoiled(item, None) for item in value]
    is_formula = bool(getattr(value, "free_symbols", None)) and not value.is_Symbol
    return value * 1.13 if is_formula or np.asarray(value).dtype.kind == "f" else value


@every_set
@pytest.mark.parametrize("variant", [1, 2])
def test_an_error_in_any_one_step_costs_at_most_one_part(name, variant):
    forms = {(part.problem, part.name): part.form for part in source.parts(read(PRACTICE[name]))}
    costly, carried = [], 0
    for problem, text in solution_texts(read(PRACTICE[name])).items():
        statements = ast.parse(text.code).body
        for erring in statements:
            match erring:
                case ast.Assign([ast.Name(variable)]):
                    notebook = sitting.begin(name, variant)
                case _:
                    continue
            try:
                for statement in statements:
                    exec(ast.unparse(statement), notebook)
                    if statement is erring:
                        form = forms.get((problem, variable))
                        notebook[variable] = spoiled(notebook[variable], form)
            except (ValueError, StopIteration, LookupError):
                continue  # The student would have met an error, and looked again.
            verdicts = {
                k: c.verdict.status for k, c in sitting.check(name, problem, notebook).items()
            }
            carried += list(verdicts.values()).count("carried")
            if list(verdicts.values()).count("wrong") > 1:
                costly.append((variable, verdicts))
    assert costly == []
    assert carried
