"""The stock ``nbgrader`` command, in a class's own folder."""

import sys

import pytest

from tests.classroom import small_set


def test_stock_release_gives_the_same_notebook(released, tmp_path):
    course = released.copy(tmp_path / "class")
    ours = course.released.read_bytes()
    course.nbgrader("generate_assignment", "small", "--force")
    assert course.released.read_bytes() == ours


def test_stock_autograde_gives_the_same_gradebook_and_hides_the_tests(course):
    slips = (
        course.solved("someone else")
        .write("answer-1", "area = data1.a + data1.b")
        .write("answer-2", "sides = [data2.a * 100, data2.b * 100] * units.cm")
        .write("answer-3", "readings, total = 'one', 1")
    )
    course.do("extend", "--student", "bob", "--due", "2026-10-06")
    course.hand_in(
        {
            "ann": course.solved("ann").write("essay", "It is oblong."),
            "bob/small.ipynb": slips,
            "bob/timestamp.txt": b"2026-10-07 12:00:00 UTC",
        }
    )
    stock = course.copy(course.root.with_name("stock"))
    course.do("grade")
    stock.nbgrader("autograde", "small")
    assert course.gradebook() == stock.gradebook()
    assert course.marks() == stock.marks()
    assert course.marks()["bob"] == ("1.8", "graded")

    assert small_set.SECRET in stock.graded("bob").read_text(encoding="utf-8")
    stock.nbgrader("generate_feedback", "small")
    assert "ValueError" in stock.feedback("bob")
    assert small_set.SECRET not in stock.feedback("bob")


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader has no exchange on Windows")
def test_the_exchange_there_and_back(released, tmp_path):
    course = released.copy(tmp_path / "class")
    inbound = tmp_path / "exchange/made-up/inbound"
    with (course.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(f"c.Exchange.root = {str(tmp_path / 'exchange')!r}\n")
    assert "the exchange has no folder" in course.attempt("collect").err
    for time, paper in (("06", course.solved("ann")), ("01", course.blank("ann"))):
        folder = inbound / f"ann+small+2026-10-{time} 12:00:00.000000 UTC+cmFuZG9t"
        folder.mkdir(parents=True)
        (folder / "small.ipynb").write_bytes(bytes(paper))
        (folder / "submission_secret.txt").write_text(time, encoding="utf-8")
    (inbound / "bob+ps05+2026-10-01 12:00:00.000000 UTC").mkdir()
    assert "Repeated: the latest stands (1): ann" in course.do("collect")
    assert "Repeated" not in course.do("collect")
    course.do("grade")
    assert course.marks()["ann"] == ("9", "graded")
    assert course.marks()["bob"] == ("", "missing")
    course.nbgrader("release_feedback", "small")
    (page,) = tmp_path.glob("exchange/made-up/feedback/*.html")
    assert page.read_text(encoding="utf-8") == course.feedback("ann")
