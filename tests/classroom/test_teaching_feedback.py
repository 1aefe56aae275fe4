"""What a feedback page and the class report teach. The set is the small one, told as a story."""

import json
import shutil
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup

from hydrolib import labs
from hydrolib.classroom.results import answers
from hydrolib.classroom.results.lessons import Lessons
from hydrolib.problems import source
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import Array, Choice, Number
from hydrolib.publish.book import cells, links
from tests.classroom import small_set
from tests.classroom.made_up import Class

STORY = """## Problem 1. A floor

A floor has the sides $a$ and $b$.

![The plan](figures/plan.svg)

- **(a)** the floor's area, `area`, in m²; *2 points*
- **(b)** the air in a room 3.7 m high,
  `volume`, in m³. *4 points*"""
NOTES = """**Principle.** Multiply the sides. See [Floors](../05-pipe-friction.ipynb#Floors-to-5-%).

Mind the skirting."""
LAW = "import sympy\nx = sympy.Symbol('x')\nlaw = sympy.exp(-2.26449275362319 * x)"
WORKING = "area = {}\nvolume = 3.7 * area"
WRITTEN = {
    "ann": {},
    "bob": {"answer-1": WORKING.format("data1.a + data1.b"), "answer-4": LAW},
    "cy": {"answer-1": WORKING.format("data1.a * data1.b * 1.37")},
    "di": {"answer-1": WORKING.format("data1.a * data1.b * 1.371")},
    "ed": {"answer-3": 'readings = "1 2 3"\ntotal = 6 * data3.a * 1.83'},
    "flo": {"answer-2": 'sides = [data2.a, data2.b]\nshape = "round"'},
}


def told_as_a_story():
    notebook = small_set.notebook(with_sympy=True)
    by_id = {cell.id: cell for cell in notebook.cells}
    by_id["story-1"].source = STORY
    by_id["story-3"].source += "\n\nSix rods lie end to end.\n\nFind their length, `total`."
    answer, first = by_id["answer-1"], by_id["test-1"]
    answer.source = answer.source.replace("data1.b", "data1.b\nvolume = 3.7 * area")
    first.source = first.source.replace('"1"', '"1a"')
    key = "return 3.7 * data.a * data.b, {}"
    second = small_set._test("1b", 'number("1b", "volume", unit="m^3")', key, 4)
    notes = nbformat.v4.new_markdown_cell(NOTES, metadata={"tags": [source.NOTES_TAG]})
    after = notebook.cells.index(first) + 1
    notebook.cells[after:after] = [second, notes]
    return notebook


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    """A carried part earns half. Tests change only copies of this class."""
    course = Class.start(tmp_path_factory.mktemp("taught") / "class", small_set.NAME, *WRITTEN)
    (figures := course.source.parent / "figures").mkdir(parents=True)
    (figures / "plan.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>', "utf-8")
    nbformat.write(told_as_a_story(), course.source)
    course.do("release", "--follow-through", "0.5")
    papers = {student: course.solved(student) for student in WRITTEN}
    for student, paper in papers.items():
        paper.write("essay", "It is <b>oblong</b>.")
        for grade_id, text in WRITTEN[student].items():
            paper.write(grade_id, text)
    papers["bob"].add_before("answer-2", "scrap = '</pre><script>go()</script>'")
    papers["bob"].add_before("answer-2", "![](https://example.org/spy.png)", "markdown")
    course.hand_in(papers)
    course.do("grade")
    return course


def parsed(page):
    return BeautifulSoup(page, "html.parser")


def words(tag):
    return " ".join(tag.get_text().split())


def section(course, student, heading):
    found = parsed(course.feedback(student)).select("section:has(h2)")
    return next(each for each in found if words(each.h2).startswith(heading))


def report(course):
    return parsed((course.root / "reports" / f"{course.set}.html").read_text("utf-8"))


def to_teach_again(course):
    rows = ([words(cell) for cell in row("td")] for row in report(course).select("#again tr")[1:])
    return {row[0].split()[0]: row for row in rows}


def test_a_page_has_the_question_its_figure_and_the_students_working(taught):
    floor = section(taught, "bob", "Problem 1")
    assert "A floor has the sides" in words(floor.select_one(".question"))
    assert floor.img["src"].startswith("data:image/svg+xml;base64,")
    assert [each.text for each in floor.select("pre.code")] == [WRITTEN["bob"]["answer-1"]]


def test_added_cells_are_shown_with_their_problem_and_stay_text(taught):
    shown = [each.text for each in section(taught, "bob", "Problem 2").select("pre[class]")]
    assert shown[:2] == [
        "scrap = '</pre><script>go()</script>'",
        "![](https://example.org/spy.png)",
    ]
    page = parsed(taught.feedback("bob"))
    assert not page.select("script, link, img:not([src^='data:'])")
    assert small_set.SECRET not in str(page)


def test_a_page_gives_the_cause_and_what_a_carried_part_earned(taught):
    floor = section(taught, "bob", "Problem 1")
    assert "You added the sides" in words(floor.select_one(".wrong"))
    carried = words(floor.select_one(".carried"))
    assert "follows rightly from your part 1a, and earns 2 of its 4 points." in carried


@pytest.mark.parametrize(("student", "is_open"), [("ann", False), ("bob", True)])
def test_the_worked_solution_has_their_numbers_and_is_folded_if_all_was_right(
    taught, student, is_open
):
    floor = section(taught, student, "Problem 1")
    a, b = (int(each.text.split()[0]) for each in floor.select(".data b"))
    solution = floor.select_one(".solution")
    assert {str(a), str(b), str(a * b)} <= {each.text for each in solution("mn")}
    assert "Mind the skirting." in words(solution)
    assert solution.has_attr("open") == is_open


def test_a_formula_is_typeset_and_rounded(taught):
    own, _ = section(taught, "bob", "Problem 4").select(".formula math")
    assert own.get_text("", strip=True) == "exp(−2.264x)"


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("sqrt(x)/3.14159265358979", "x3.142"),
        (("1.00000000000001*x**2 + " * 9)[:200], "1x2+" * 8 + "…"),
        ("Piecewise((1.23456789, x < 1), (0, True))", "Piecewise((1.235, x < 1), (0, True))"),
        ("x + '<img src=x>'", "x + '<img src=x>'"),
    ],
)
def test_an_awkward_formula_is_legible_and_inert(printed, expected):
    assert parsed(answers.shown(printed, Expression({"x": (1, 2)}))).text == expected


def test_the_lesson_is_named_in_words_and_linked(taught):
    link = section(taught, "bob", "Problem 1").select_one(".reading a")
    assert link.text == "Lesson 05: Pipe friction, “Floors”"
    assert unquote(link["href"]) == "05-pipe-friction.ipynb#Floors-to-5-%"


def test_links_lead_to_the_classs_book_as_the_book_names_its_pages(taught, tmp_path):
    course = taught.copy(tmp_path / "class")
    course.do("release", "--book", "https://example.org/fluids/index.html")
    course.do("drop", "--student", "flo")  # This rewrites the class's record.
    course.do("report")
    page, anchor = links.page_of("05-pipe-friction.ipynb"), cells.anchor_of("Floors to 5 %")
    found = [each["href"] for each in section(course, "bob", "Problem 1")("a")]
    assert found == [f"https://example.org/fluids/{page}#{anchor}"] * 2
    course.do("release", "--book", "")
    assert course.feedback("bob") == taught.feedback("bob")


@pytest.mark.parametrize("address", ["book", "javascript:go()", "https://", 'https://a.org/"b'])
def test_what_is_no_address_of_a_book_is_refused(taught, address):
    refused = taught.attempt("release", "--book", address)
    assert (refused.status, "--book takes the address" in refused.err) == (1, True)


def test_without_a_principle_a_bundled_set_links_to_its_own_lesson():
    found = [
        each.address for name in ("ps07a", "lab1", "own") for each in Lessons().readings(name, "")
    ]
    assert found == ["07a-simple-pipelines.ipynb", "labs/lab1-friction-factor.ipynb"]


def test_worked_solutions_go_off_and_on_with_no_regrading(taught, tmp_path):
    course = taught.copy(tmp_path / "class")
    course.do("grade")
    book = course.gradebook()
    course.do("release", "--no-worked-solutions")
    assert "skirting" not in course.feedback("bob")
    assert "leaves out the worked solutions" in course.do("release", "--penalty", "5")
    assert "in this run: 0." in course.do("grade")
    page = parsed(course.feedback("cy"))
    assert page.select(".reading") and "worked solution" not in words(page.body).lower()
    course.do("release", "--worked-solutions")
    assert course.feedback("bob") == taught.feedback("bob")
    assert course.gradebook() == book


@pytest.mark.parametrize("content", [None, b"", b"[]", b'{"cells": [1, {"id": [], "source": 2}]}'])
def test_a_page_is_written_though_the_graded_notebook_is_lost(taught, tmp_path, content):
    course = taught.copy(tmp_path / "class")
    path = course.graded("bob")
    path.unlink() if content is None else path.write_bytes(content)
    course.do("report")
    floor = section(course, "bob", "Problem 1")
    assert floor.select(".carried") and not floor.select("pre.code")


def test_a_labs_page_has_the_readings_a_plot_and_the_conclusion(tmp_path):
    course = Class.start(tmp_path / "class", "lab1", "ann")
    course.do("release")
    readings = labs.virtual_rig(1, 123_456).take().partition("\n")[2]
    paper = course.solved("ann").write("answer-readings", f'readings = """\n{readings}"""')
    paper.add_before("essay-conclusion", "plt.plot(reynolds, friction_factor);")
    course.hand_in({"ann": paper.write("essay-conclusion", "The wall is smooth.")})
    course.do("grade")
    assert readings in section(course, "ann", "Your readings").select_one("pre.code").text
    conclusion = section(course, "ann", "Your conclusion")
    assert conclusion.select_one(".written").text == "The wall is smooth."
    assert conclusion.img["src"].startswith("data:image/png;base64,")
    assert "One point for each" not in course.feedback("ann")


def test_parts_are_ranked_by_marks_lost_whether_or_not_the_slip_is_known(taught):
    # Three lose 2 in 1a and half of 4 by carrying it into 1b, which is not blamed.
    lost = [(label, row[1]) for label, row in to_teach_again(taught).items()]
    assert lost == [("1a", "12"), ("3", "5"), ("2b", "1"), ("4", "1")]
    assert "3 × carried rightly from part 1a" in words(report(taught))


def test_the_report_says_what_each_part_asks(taught):
    rows = to_teach_again(taught)
    assert rows["1a"][0].startswith("1a the floor's area, area, in m²Problem 1")
    assert rows["3"][0].startswith("3 Find their length, total")
    assert "1b the air in a room 3.7 m high, volume, in m³" in words(report(taught))


def test_the_report_counts_causes_and_groups_the_rest_without_names(taught):
    rows = to_teach_again(taught)
    assert "1 × You added the sides" in rows["1a"][2]
    assert "2 gave 1.37 times the right answer" in rows["1a"][2]
    assert "1 gave round" in rows["2b"][2]
    page = report(taught)
    page.details.extract()
    assert not set(WRITTEN) & set(page.body.get_text(" ").replace(",", " ").split())


@pytest.mark.parametrize(
    ("form", "pairs", "expected"),
    [
        (
            Number("m"),
            [("0.995 m", "0.5 m"), ("4e+07 m", "2e+07 m"), ("-3 m", "3 m"), ("1 m", "0 m")],
            [
                (2, "2 times the right answer"),
                (1, "−1 times the right answer"),
                (1, "something else"),
            ],
        ),
        (
            Array("deg"),
            [("3, 0, 6°", "1, 0, 2°"), ("3, 5°", "1, 2°"), ("3°", "1, 2°")],
            [(1, "3 times the right answer"), (2, "something else")],
        ),
        (Choice(["a", "b", "c"]), [("a", "b"), ("c", "b"), ("c", "a")], [(2, "c"), (1, "a")]),
    ],
)
def test_unexplained_answers_are_grouped(form, pairs, expected):
    assert answers.grouped(pairs, form) == expected


def test_a_class_from_version_0_1_gets_what_its_data_allow(tmp_path):
    shutil.unpack_archive(Path(__file__).parents[1] / "promises/7006430-class.zip", tmp_path / "c")
    course = Class(tmp_path / "c", "ps05")
    course.do("release", "--no-worked-solutions")
    assert "in this run: 0." in course.do("grade")
    assert "only once it has --follow-through" in course.do("release", "--worked-solutions")
    first = section(course, "bob", "Problem 1")
    assert "Reynolds" in words(first.select_one(".question")) and first.select("pre.code")
    assert first.select_one(".reading a")["href"] == "05-pipe-friction.ipynb"
    assert not first.select(".solution")
    stored = json.loads((course.root / "records/ps05/results/bob.json").read_bytes())
    hint = next(x["hint"] for x in stored["parts"].values() if x["status"] == "wrong")
    assert f"× {hint[:20]}" in words(report(course).select_one("#again"))
