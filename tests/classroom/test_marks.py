"""What happens after the first grading: hand marks, extensions, corrections and exports."""

import csv
import io

import nbformat
import pytest

from tests.classroom import small_set
from tests.classroom.made_up import write_csv


def test_the_penalty_is_for_each_day_begun_in_the_deadlines_zone(graded):
    assert graded.marks() == {
        "ann": ("10", "needs marking"),
        "bob": ("6.4", "graded"),
        "cy": ("", "missing"),
    }
    assert graded.gradebook()["bob"]["late"] == (86_401, 1.6)
    assert "2 days late" in graded.feedback("bob")


def test_penalties_and_feedback_follow_marks_entered_by_hand(graded):
    graded.mark_by_hand("ann", "essay", 1.5, "Say <why>.")
    graded.mark_by_hand("bob", "test-1", 2)
    marks = graded.marks()
    assert (marks["ann"], marks["bob"]) == (("11.5", "graded"), ("8", "graded"))
    assert graded.gradebook()["bob"]["late"][1] == 2
    assert "Say &lt;why&gt;." in graded.feedback("ann")
    assert "You earned 10, and 2 was taken off" in graded.feedback("bob")


@pytest.mark.parametrize(("due", "score"), [("2026-10-06 23:59", "7.2"), ("2026-10-06", "8")])
def test_an_extension(graded, due, score):
    graded.do("extend", "--student", "BOB", "--due", due)
    assert graded.marks()["bob"] == (score, "graded")


def test_another_nbgrader_plugin_can_take_over(graded):
    with (graded.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(
            "c.AssignLatePenalties.plugin_class = 'nbgrader.plugins.LateSubmissionPlugin'\n"
        )
        config.write("c.LateSubmissionPlugin.penalty_method = 'zero'\n")
    assert graded.marks()["bob"] == ("0", "graded")


def test_only_what_changed_is_graded_and_hand_marks_stay(graded):
    assert "in this run: 0." in graded.do("grade")
    graded.mark_by_hand("ann", "essay", 1.5, "Good.")
    graded.hand_in({"ann": graded.solved("ann").write("essay", "New.").write("answer-1", "")})
    assert graded.marks()["ann"] == ("", "ungraded")
    summary = graded.do("grade")
    assert "in this run: 1." in summary
    assert "ann: the marks or comments entered by hand were for an earlier submission" in summary
    assert graded.marks()["ann"] == ("9.5", "graded")
    assert graded.gradebook()["ann"]["comments"]["essay"] == "Good."


def test_a_corrected_solution_is_regraded(graded):
    graded.mark_by_hand("ann", "essay", 2)
    graded.edit_source("return data.a * data.b", "return data.a + data.b")
    assert "the solution and the key disagree" in graded.attempt("grade").err
    graded.edit_source("area = data1.a * data1.b", "area = data1.a + data1.b")
    graded.edit_source(": data.a + data.b}", ": data.a * data.b}")
    graded.edit_source("Side $a$", "Length $a$")
    assert "in this run: 2." in graded.do("grade")
    marks = graded.marks()
    assert (marks["ann"], marks["bob"]) == (("10", "graded"), ("8", "graded"))


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("10, 900, 1", "10, 950, 1", "would change students' data (a of problem 1 for ann was"),
        ("area", "surface", "renames the variable area of part 1"),
        ('"test-1"', '"test-one"', 'the test cell "test-1"'),
    ],
)
def test_a_correction_that_would_spoil_submitted_work_is_refused(graded, old, new, reason):
    released, marks = graded.released.read_bytes(), graded.marks()
    graded.edit_source(old, new)
    assert reason in graded.attempt("release", "--new-data").err
    assert (graded.released.read_bytes(), graded.marks()) == (released, marks)


def test_before_any_submission_data_change_only_when_that_is_asked_for(course):
    course.edit_source("10, 900, 1", "10, 950, 1")
    assert "--new-data" in course.attempt("release").err
    assert "due at 2026-10-05 23:59 +03:00. Each day late costs 10 %" in course.do(
        "release", "--new-data"
    )
    assert "950" in course.released.read_text(encoding="utf-8")


def test_verify_lists_faults_and_cautions_on_the_real_ids(course):
    assert "passes on 20 variants" in course.do("verify", "--variants", "20")
    course.edit_source("10, 900, 1", "10, 11, 1")
    course.edit_source("total = 6 *", "total = 7 *")
    printed = course.attempt("verify", "--variants", "20")
    assert printed.status == 1
    assert "part 3: the solution and the key disagree (variants: 20, the first ann" in printed.out
    assert "Caution: problem 1" in printed.out


def test_an_input_that_cannot_reach_the_judge_is_a_fault(course):
    course.edit_source(
        r"readings = \"1 2 3\"", "import collections; readings = collections.UserString('6')"
    )
    assert "readings is a UserString" in course.attempt("verify", "--variants", "2").out


def test_solutions_are_of_the_students_variant_and_overwrite_nothing(course):
    course.do("solutions", "--student", "ANN")
    path = course.root / "solutions/ann/small/small.ipynb"
    text = "\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    assert all(part in text for part in ('student_id = "ann"', '"made-up"', small_set.SECRET))
    path.write_bytes(b"my notes")
    assert "small-2.ipynb" in course.do("solutions", "--student", "ann")
    assert path.read_bytes() == b"my notes"


def table(text):
    return list(csv.reader(io.StringIO(text)))


def test_the_plain_export(graded, tmp_path):
    assert table(graded.do("export"))[:2] == [
        ["student_id", "name", "assignment", "score", "max_score", "status"],
        ["ann", "Student ann", "small", "10", "12", "needs marking"],
    ]
    graded.do("export", "--output", tmp_path / "marks.csv")
    assert (tmp_path / "marks.csv").read_text(encoding="utf-8-sig") == graded.do("export")
    assert "exists" in graded.attempt("export", "--output", tmp_path / "marks.csv").err


def test_canvas_gets_its_own_gradebook_back_with_one_column(graded, tmp_path):
    names = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    template = write_csv(
        tmp_path / "grades.csv",
        [
            [*names, "Quiz (11)", "Homework: Small (12)", "Current Score"],
            ["", "", "", "", "", "", "Manual Posting", ""],
            ["    Points Possible", "", "", "", "", "5", "30.00", "(read only)"],
            ["Lee, Ann", "1", "ann", "", "A", "4", "", "80"],
            ["Ray, Bo", "2", "bob", "", "A", "5", "", "100"],
            ["Day, Cy", "3", "cy", "", "A", "5", "EX", "100"],
        ],
    )
    printed = graded.attempt("export", "--format", "canvas", "--template", template)
    assert table(printed.out) == [
        [*names, "Homework: Small (12)"],
        ["Points Possible", "", "", "", "", "30"],
        ["Lee, Ann", "1", "ann", "", "A", ""],
        ["Ray, Bo", "2", "bob", "", "A", "16"],
        ["Day, Cy", "3", "cy", "", "A", "EX"],
    ]
    assert "(needs marking): ann" in printed.err
    options = ("--format", "canvas", "--template", template, "--column")
    assert table(graded.do("export", *options, "quiz"))[3][5] == "2.67"
    assert "Quiz (11); Homework" in graded.attempt("export", *options, "exam").err


def test_canvas_with_no_template(graded):
    rows = table(graded.do("export", "--format", "canvas"))
    assert [row[5] for row in rows] == ["small", "12", "", "6.4", ""]
    assert rows[3][:3] == ["Student bob", "", "bob"]
