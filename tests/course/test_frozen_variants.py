"""A student's data never change: not between releases, platforms or versions of NumPy.

frozen_variants.json records what two made-up students drew. A new set adds its entry. An entry that
is there must not be edited, because classes have been given those numbers.
"""

import contextlib
import io
import json
import re
from pathlib import Path

import pytest

from hydrolib.problems import editions, source
from tests.course.notebooks import SETS, read

STUDENTS = ("2026-001", "Вигадана Олена")


def drawn(name, student):
    """Every stated value of a student's variant, as "data1.Q": "30 L/min"."""
    namespace = {}
    for cell in editions.solutions(read(SETS[name]), SETS[name].parent, "frozen", student).cells:
        if source.role(cell) in ("student", "setup") or "problems.draw(" in cell.source:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell.source, namespace)
    return {
        f"{variable}.{key}": f"{datum.stated} {datum.unit}".rstrip()
        for variable, data in namespace.items()
        if re.fullmatch(r"data\d+", variable)
        for key, datum in data
    }


@pytest.mark.parametrize("name", SETS)
def test_variants_are_as_they_were_frozen(name):
    frozen = json.loads(Path(__file__).with_name("frozen_variants.json").read_text("utf-8"))
    assert {student: drawn(name, student) for student in STUDENTS} == frozen[name]
