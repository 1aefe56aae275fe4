"""Sitting one problem of a set as a student does, with no kernel."""

import contextlib
import functools
import io

import nbformat

from hydrolib import bundled
from hydrolib.problems import editions, source


@functools.cache
def _homework(path):
    notebook = editions.homework(nbformat.read(path, as_version=4), path.parent, "practice", 1.0)
    cells = [cell for cell in notebook.cells if source.role(cell) in ("setup", "data", "test")]
    return [
        (
            source.part(cell) if source.role(cell) == "test" else None,
            compile(cell.source, "cell", "exec"),
        )
        for cell in cells
    ]


def begin(name, variant):
    """The variables of a bundled set, or of the one at a path, once its data are drawn."""
    notebook = {"student_id": str(variant)}
    for part, code in _homework(bundled.problem_sets().get(name, name)):
        if not part:
            exec(code, notebook)
    return notebook


def check(name, problem, notebook):
    """The checks of a problem, by part."""
    checks = {}
    for part, code in _homework(bundled.problem_sets().get(name, name)):
        if part and part.problem == problem:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(code, notebook)
            checks[part.label] = notebook["check"]
    return checks


def sit(name, problem, working, variant=1):
    """The verdicts on some working, by part."""
    notebook = begin(name, variant)
    exec(working, notebook)
    return {part: each.verdict for part, each in check(name, problem, notebook).items()}
