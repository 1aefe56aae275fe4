"""The bundled set on pipe friction, from the roster to the marks."""

import json
import re

import nbformat
import pytest

from hydrolib.problems import source, verify
from tests.classroom.made_up import Class

FANNING = "That is the Fanning factor, 16/Re."


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Class.start(
        tmp_path_factory.mktemp("first") / "class", "ps05", "ann", "bob", "cy", "di"
    )
    course.do("release")
    notebook = nbformat.read(course.source, as_version=4)
    (anns,) = verify.verify(notebook, ["ann"], "made-up").variants
    copied = course.blank("cy")
    for part in source.parts(notebook):
        answer = anns.worked[part.problem][part.name]
        typed = json.dumps(answer if isinstance(answer, str) else float(answer))
        copied.append(f"answer-{part.problem}", f"{part.name} = {typed}")
    partly = course.solved("bob").append("answer-1", "friction_factor = 16 / Re")
    partly.write("answer-5", "bore = 1 / 0")
    course.hand_in({"ann": course.solved("ann"), "bob": partly, "cy": copied})
    course.summary = course.do("grade")
    return course


def test_right_partly_right_and_copied_work_get_three_different_marks(course):
    notebook = nbformat.read(course.source, as_version=4)
    points = {part.label: part.points for part in source.parts(notebook)}
    full = sum(points.values())
    lost = points["1b"] + sum(worth for label, worth in points.items() if label.startswith("5"))
    # A copied answer earns its points only where the two variants agree by chance, as a zone may.
    anns, cys = verify.verify(notebook, ["ann", "cy"], "made-up").variants
    by_chance = sum(
        points[label]
        for label, check in cys.checks.items()
        if check.form.agree(anns.checks[label].key.expected, check.key.expected)
    )
    assert by_chance < full / 3
    # Some also follow rightly from the copied answers before them, as 64/Re does.
    marks = course.marks()
    assert by_chance + points["1b"] <= float(marks.pop("cy")[0]) < full / 3
    assert marks == {
        "ann": (f"{full:g}", "graded"),
        "bob": (f"{full - lost:g}", "graded"),
        "di": ("", "missing"),
    }
    assert "Missing (1): di" in course.summary


def test_the_released_notebook_stands_alone_and_gives_nothing_away(course):
    assert [path.name for path in course.released.parent.iterdir()] == ["ps05.ipynb"]
    text = course.released.read_text(encoding="utf-8")
    assert "data:image/svg+xml;base64" in text
    assert not re.search("SOLUTION|HIDDEN|def key|Fanning", text)


def test_feedback_has_the_data_the_answer_the_key_and_the_hint(course):
    (bobs,) = verify.verify(nbformat.read(course.source, as_version=4), ["bob"], "made-up").variants
    data = bobs.checks["1a"].data
    reynolds = 4 * data.Q / (3.141592653589793 * data.d * data.nu)
    page = course.feedback("bob")
    for expected in (
        f"{data.Q * 60_000:.0f} L/min",
        f"{16 / reynolds:.4g}",
        f"{64 / reynolds:.4g}",
        FANNING,
        "ZeroDivisionError",
        "<math",
    ):
        assert expected in page
    assert FANNING not in course.feedback("ann")


def test_the_report_counts_success_and_slips(course):
    page = (course.root / "reports" / "ps05.html").read_text(encoding="utf-8")
    first, second = re.findall(r"<td><b>1[ab]</b>.*?</tr>", page, re.DOTALL)[-2:]
    assert "67 %" in first
    assert f"<b>1 ×</b> {FANNING}" in second
    assert "3 graded, 1 missing" in page
