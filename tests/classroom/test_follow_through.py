"""Follow-through marks in a class, on an instructor's own problem, whose parts are worth 2 each."""

import shutil
from pathlib import Path

import pytest

from hydrolib.cli import main
from tests.classroom.made_up import Class
from tests.problems import own_set

CARRIED = own_set.HOSE.replace("/ data1.nu", "/ data1.nu * 1.37")
SHARED_STEP = own_set.HOSE.replace("0.3164", "0.4").replace("lam", "f")
ZEROS = "Re, loss, pressure = 0, 0, 2e4"


@pytest.fixture
def course(tmp_path):
    course = Class.start(tmp_path / "class", "own", "ann", "bob", "cy")
    own_set.written(course.source.parent)
    return course


def hand_in(course):
    working = {"ann": CARRIED, "bob": SHARED_STEP, "cy": ZEROS}
    course.hand_in(
        {who: course.blank(who).write("answer-1", code) for who, code in working.items()}
    )


def scores(course):
    return [float(score) for score, _ in course.marks().values()]


def test_the_share_is_full_until_it_is_changed_and_then_stays(course):
    assert "100 %" in course.do("release")
    hand_in(course)
    course.do("grade")
    assert scores(course) == [4, 4, 0]
    course.do("release", "--follow-through", "0.5")
    assert "ann: regrading changed the marks from 4 to 2" in course.do("grade")
    assert scores(course) == [2, 3, 0]
    course.edit_source("My own set", "My set")
    course.do("release")
    course.do("grade", "--force")
    assert scores(course) == [2, 3, 0]
    course.do("release", "--follow-through", "0")
    course.do("grade")
    assert scores(course) == [0, 2, 0]


def test_stock_nbgrader_gives_the_same_marks_and_shows_no_solution(course):
    course.do("release", "--follow-through", "0.25")
    course.nbgrader("generate_assignment", "own", "--force")
    hand_in(course)
    stock = course.copy(course.root.with_name("stock"))
    course.do("grade")
    stock.nbgrader("autograde", "own")
    assert course.gradebook() == stock.gradebook()
    assert scores(stock) == [1, 2.5, 0]
    stock.nbgrader("generate_feedback", "own")
    assert "attach_solution" not in stock.feedback("cy")


@pytest.mark.parametrize("share", ["1.5", "-1", "half", "nan"])
def test_a_share_is_from_0_to_1(share, capsys):
    with pytest.raises(SystemExit):
        main(["class", "release", "folder", "own", f"--follow-through={share}"])
    assert "from 0 to 1" in capsys.readouterr().err


def test_neither_the_release_nor_the_students_process_holds_the_solution(course):
    course.do("release")
    assert "0.3164" not in course.released.read_text(encoding="utf-8")
    search = """
import gc
wanted, control = "0.31" + "64 / Re", "# a cell of " + "mine"  # a cell of mine
texts = [t for o in gc.get_objects() for t in gc.get_referents(o) if isinstance(t, str)]
print("found:", *(sum(x in t and t != x for t in texts) > 0 for x in (wanted, control)))
"""
    course.hand_in(
        {
            "ann": course.blank("ann").write("answer-1", CARRIED),
            "bob": course.blank("bob").write("answer-1", search),
        }
    )
    course.do("grade", "--jobs", "1")
    graded = course.graded("bob").read_text(encoding="utf-8")
    assert "found: False True" in graded
    assert "0.3164" not in graded


def test_a_set_from_version_0_1_keeps_its_marking_until_asked(tmp_path):
    shutil.unpack_archive(
        Path(__file__).parents[1] / "promises/7006430-class.zip", tmp_path / "old"
    )
    course = Class(tmp_path / "old", "ps05")
    course.hand_in(
        {"cy": course.blank("cy").write("answer-1", "Re = 123\nfriction_factor = 64 / Re")}
    )

    def carried_part():
        course.do("grade")
        return course.gradebook()["cy"]["grades"]["test-1b"][0]

    assert carried_part() == 0
    course.edit_source("Oil to a bearing", "Oil for a bearing")
    assert "--follow-through" in course.do("release")
    assert carried_part() == 0
    course.do("release", "--follow-through", "1")
    assert carried_part() == 1
