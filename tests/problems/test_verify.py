"""Each kind of mistake in a source notebook is found. ps05 is spoilt in one place at a time."""

import pytest

from hydrolib.problems.verify import verify
from tests.course.notebooks import SETS, read


def spoilt(grade_id, old, new):
    notebook = read(SETS["ps05"])
    (cell,) = (cell for cell in notebook.cells if cell.id == grade_id)
    assert old in cell.source
    cell.source = cell.source.replace(old, new)
    return notebook


@pytest.mark.parametrize(
    ("grade_id", "old", "new", "fault"),
    [
        ("answer-1", "64 / Re", "16 / Re", "1b: the solution and the key disagree"),
        ("answer-1", "64 / Re", "64 / Rey", "raises NameError"),
        ("answer-1", "64 / Re", "64 /", "'answer-1', line"),
        ("test-1b", "darcy / 4", "darcy * 1.001", "slip earns full marks"),
        ("test-1b", "darcy / 4", "16 / Re", "name 'Re' is not defined"),
        ("test-1b", "darcy / 4", "np.log(0)", "warns or writes to stderr"),
        ("test-1b", "points=1", "points=3", "gives 3 points, but the cell is worth 1"),
        ("test-1b", "check.grade(key, points=1)", "True", "must end in check.grade"),
        ("test-1b", '"friction_factor")', "name)", "one call with literal arguments"),
        ("test-1b", '"1b"', '"1a"', "two test cells check part 1a"),
        ("test-1b", "BEGIN HIDDEN", "", "has no hidden part"),
        ("setup", '"ps05", student_id', '"ps05", 1', "must hold the line"),
    ],
)
def test_fault(grade_id, old, new, fault):
    (found,) = verify(spoilt(grade_id, old, new), 2).faults
    assert fault in found


def test_data_that_a_student_could_edit_is_a_fault():
    notebook = read(SETS["ps05"])
    next(cell for cell in notebook.cells if cell.id == "data-1").metadata.clear()
    assert "read-only" in verify(notebook, 2).faults[0]


def test_two_slips_with_one_value_are_a_caution():
    report = verify(spoilt("test-1b", "4 * darcy", "2 * darcy"), 2)
    assert report.faults == []
    assert any("does not get its own hint" in caution for caution in report.cautions)


def test_students_with_the_same_data_are_a_caution():
    report = verify(read(SETS["ps05"]), ["ann", "ANN", "bob"])
    assert report.shared[1] == pytest.approx(1 / 3)
    assert any("33% of pairs" in caution for caution in report.cautions)
