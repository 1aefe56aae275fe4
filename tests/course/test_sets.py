"""What holds for every problem set. Each set's own file in sets/ runs its 200 variants."""

import contextlib
import io
from pathlib import Path

import nbformat
import pytest

from hydrolib.problems import editions, source
from hydrolib.problems.verify import verify
from tests.course.notebooks import SETS, practice, read

every_set = pytest.mark.parametrize("name", SETS)


@every_set
def test_set_marks_its_own_working_right(name):
    students = [f"2026-{number:03}" for number in range(10)]
    report = verify(read(SETS[name]), students)
    assert report.faults == []
    assert [variant.student for variant in report.variants] == students


def test_each_set_has_a_test_file_of_its_own():
    files = (Path(__file__).parent / "sets").glob("test_*.py")
    assert {file.stem.removeprefix("test_") for file in files} == set(SETS)


@pytest.mark.parametrize("name", [name for name in SETS if name.startswith("ps")])
def test_set_has_five_problems_each_with_a_worked_solution(name):
    problems = {part.problem for part in source.parts(read(SETS[name]))}
    folded = [cell for cell in practice(name).cells if "problems.show_help(" in cell.source]
    assert len(folded) == len(problems) >= 5
    assert source.set_name(read(SETS[name])) == name


@every_set
def test_a_blank_notebook_runs_and_earns_nothing(name):
    notebook = editions.homework(read(SETS[name]), SETS[name].parent, "a class")
    namespace, statuses = {}, []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell.source.replace('student_id = ""', 'student_id = "s1"'), namespace)
            if source.role(cell) == "test":
                statuses.append(namespace["check"].verdict.status)
    assert set(statuses) == {"blank"}


@every_set
def test_release_is_one_file_that_gives_nothing_away(name):
    notebook = editions.release(read(SETS[name]), SETS[name].parent, "a class")
    nbformat.validate(notebook)
    text = "\n".join(cell.source for cell in notebook.cells)
    for secret in ("BEGIN SOLUTION", "HIDDEN TESTS", "def key", "check.grade", "](figures/"):
        assert secret not in text
    assert "notes" not in map(source.role, notebook.cells)
    assert notebook.cells[0].source.startswith('student_id = ""')
