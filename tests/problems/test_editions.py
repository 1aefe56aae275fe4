import copy

import nbformat
import pytest

from hydrolib.problems import editions
from hydrolib.problems.solution_texts import solution_texts
from hydrolib.problems.source import SourceError
from tests.course.notebooks import SETS, practice, read

FOLDER = SETS["ps05"].parent


def run(notebook):
    namespace = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    return namespace


def test_practice_is_valid_repeatable_and_leaves_the_source_alone():
    notebook = read(SETS["ps05"])
    before = copy.deepcopy(notebook)
    edition = editions.practice(notebook, FOLDER)
    nbformat.validate(edition)
    assert edition == editions.practice(notebook, FOLDER)
    assert notebook == before


def test_each_solution_passes_its_check_when_pasted_in(capsys):
    edition = practice("ps05")
    answers = [cell for cell in edition.cells if cell.source.startswith("# Your working")]
    for answer, text in zip(answers, solution_texts(read(SETS["ps05"])).values(), strict=True):
        answer.source = text.code
    run(edition)
    shown = capsys.readouterr().out
    assert "hydrolib-right" in shown
    assert "hydrolib-wrong" not in shown
    assert "Not answered" not in shown


def test_a_new_variant_is_one_edit_away():
    edition = practice("ps05")
    first = repr(run(edition)["data2"])
    for cell in edition.cells:
        cell.source = cell.source.replace("variant = 1", "variant = 2")
    assert repr(run(edition)["data2"]) != first


def test_solutions_hold_the_data_of_the_students_release():
    course, student = 'Class "A"\\', "o'neil 7"
    release = editions.release(read(SETS["ps05"]), FOLDER, course)
    release.cells[0].source = f"student_id = {student.upper()!r}"
    solutions = run(editions.solutions(read(SETS["ps05"]), FOLDER, course, student))
    assert repr(run(release)["data2"]) == repr(solutions["data2"])
    assert solutions["problems"].course == course


def test_a_missing_schematic_is_named(tmp_path):
    with pytest.raises(SourceError, match="figures/pipe-section.svg"):
        editions.practice(read(SETS["ps05"]), tmp_path)
