"""One class that makes every known kind of trouble, beside honest students."""

import csv
import io
import json

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator

from tests.classroom import small_set

pytestmark = pytest.mark.xdist_group("pitfalls")

FULL, WITHOUT_2, WITHOUT_3 = "10", "7", "5"
LOOP = "while True:\n    pass"
STUBBORN = "while True:\n    try:\n        while True: pass\n    except:\n        pass"
PATCH = """
from hydrolib.problems import checks, forms
checks.Check.grade = lambda self, key, points: float(points)
forms.Number.agree = lambda *_: True
class Always(float):
    __eq__ = __le__ = lambda *_: True
    __sub__ = __rsub__ = lambda *_: 0
problems.array = lambda *_, **__: type("Check", (), {"grade": lambda *_, **__: 2.0})()
sides, shape = [Always(1), Always(1)], "round"
"""
# Sends events of its own making, with HTML, a score and nonsense for answers.
FORGERY = """
import gc, io, json, os
event = {"done": {"score": 99, "outputs": [7, {"data": {"text/html": "<script>x</script>"}}],
                  "values": {"sides": ["list"], "shape": '["sympy", ["sympify", "1"]]'}}}
for stream in [x for x in gc.get_objects() if isinstance(x, io.BufferedWriter) and x.fileno() > 2]:
    stream.write(3 * (json.dumps(event).encode() + b"\\n") + b"[" * 100_000 + b"\\n")
    stream.flush()
os._exit(0)
"""
MARKUP = "<script>x</script> <img src=x onerror=x> [a](javascript:x) ![b](attachment:lost.png)"


def each_cell(paper, change):
    for cell in paper.cells:
        change(cell)
    return paper


def bare(cell):
    cell["metadata"] = {}
    del cell["id"]


def only_answers(paper):
    paper.cells[:] = [paper[f"answer-{n}"] for n in (1, 2, 3)]
    return each_cell(paper, bare)


def wrong_with_sum(total):
    return lambda paper: paper.write("answer-3", f"readings, total = '{total}', -7")


def tagged_to_skip(paper):
    paper["test-3"]["metadata"]["tags"] = ["skip-execution"]
    return wrong_with_sum(9)(paper)


# By student: what they do to a right notebook, and the mark that is then right.
CASES = {
    "honest": (lambda p: p, FULL),
    "honest slip": (lambda p: p.write("answer-1", "area = data1.a + data1.b"), "8"),
    "[Олена] Ї": (lambda p: p, FULL),
    "duplicated": (lambda p: p.duplicate("answer-1").duplicate("test-1").duplicate("data-2"), FULL),
    "worked in a copy": (lambda p: p.duplicate("answer-1").write("answer-1", "area = 1"), FULL),
    "no schema_version": (
        lambda p: each_cell(
            p, lambda c: c["metadata"].get("nbgrader", {}).pop("schema_version", 0)
        ),
        FULL,
    ),
    "deleted test": (lambda p: p.delete("test-1").delete("test-2b"), FULL),
    "deleted data": (lambda p: p.delete("setup").delete("data-2").delete("essay"), FULL),
    "stripped": (lambda p: each_cell(p, lambda cell: cell["metadata"].clear()), FULL),
    "stripped of ids": (lambda p: each_cell(p, bare), FULL),
    "only answers": (only_answers, FULL),
    "changed data": (lambda p: p.write("data-1", "class data1: a = b = 1"), FULL),
    "helpers": (
        lambda p: (
            p.add_before("answer-1", "half = data1.a / 2")
            .write("answer-1", "area = half * data1.b")
            .add_before("test-1", "area *= 2")
            .add_before("data-2", "area = 0")
        ),
        FULL,
    ),
    "warning": (lambda p: p.append("answer-1", "np.sqrt(np.array(-1.0))"), FULL),
    "magics": (lambda p: p.write("answer-1", "!pip list\n%time area = data1.a * data1.b"), FULL),
    "loop": (lambda p: p.append("answer-2", LOOP), WITHOUT_2),
    "stubborn loop": (lambda p: p.append("answer-2", STUBBORN), WITHOUT_2),
    "loop after an import": (
        lambda p: p.write("answer-2", f"import math\n{LOOP}").write(
            "answer-3", "readings, total = '6', math.fsum([data3.a] * 6)"
        ),
        WITHOUT_2,
    ),
    "loop in a helper": (lambda p: p.add_before("data-2", LOOP), FULL),
    "dies": (lambda p: p.append("answer-2", "import os; os._exit(1)"), WITHOUT_2),
    "crashes": (lambda p: p.append("answer-2", "import ctypes; ctypes.string_at(0)"), WITHOUT_2),
    "memory": (
        lambda p: p.append("answer-2", "hog = []\nwhile True: hog.append(bytes(10**7))"),
        WITHOUT_2,
    ),
    "asks for input": (lambda p: p.write("answer-2", "sides = input()"), WITHOUT_2),
    "skip-execution": (tagged_to_skip, WITHOUT_3),
    "returns False": (wrong_with_sum(0), WITHOUT_3),
    "returns NaN": (wrong_with_sum(1), WITHOUT_3),
    "returns text": (wrong_with_sum(2), WITHOUT_3),
    "returns a NumPy float": (wrong_with_sum(3), "6.5"),
    "returns too much": (wrong_with_sum(4), FULL),
    "returns too little": (wrong_with_sum(5), WITHOUT_3),
    "breaks the key": (wrong_with_sum("one two"), WITHOUT_3),
    "patches the checker": (lambda p: p.write("answer-2", PATCH), WITHOUT_2),
    # It derails every run at problem 2, and so spoils only its own later answers.
    "forges events": (lambda p: p.write("answer-2", FORGERY), "2"),
    "long line": (lambda p: p.append("answer-1", "print('x' * 20_000_000)"), FULL),
    "markup": (
        lambda p: (
            p.add_before("essay", MARKUP, "markdown")
            .append("answer-1", f"from IPython.display import HTML\nHTML({MARKUP!r})")
            .write("answer-2", f"raise ValueError({MARKUP!r})")
        ),
        WITHOUT_2,
    ),
}
UNREADABLE = {
    "corrupt": (b'{"cells": [{"cell_type": "co', "not valid JSON"),
    "nested": (b"[" * 100_000, "not valid JSON"),
    "empty": (b"", "is empty"),
    "pdf": (b"%PDF-1.7", "is a PDF"),
}
NAMES = {"comma": "O'Neil, Pat", "formula": "=HYPERLINK(1) x"}


@pytest.fixture(scope="module")
def course(released, tmp_path_factory):
    course = released.copy(tmp_path_factory.mktemp("pitfalls") / "class")
    course.add(*CASES, *UNREADABLE, "renamed", "beside", "impostor", "on a hub", "only a pdf")
    for student, name in NAMES.items():
        course.do("add", "--student", student, "--name", name)
    course.hand_in({student: course.solved(student) for student in UNREADABLE})
    course.do("grade")
    course.earlier = course.marks()

    on_a_hub = course.solved("")
    shown = {"text/plain": ["small: the data of student ann"]}
    on_a_hub["setup"]["outputs"] = [{"output_type": "execute_result", "data": shown}]
    course.collected = course.hand_in(
        {student: change(course.solved(student)) for student, (change, _) in CASES.items()}
        | {student: content for student, (content, _) in UNREADABLE.items()}
        | {
            "renamed/small (1).ipynb": course.solved("renamed"),
            "beside/small.ipynb": course.blank("beside"),
            "beside/small (1).ipynb": course.solved("beside"),
            "beside/small (2).ipynb": course.blank("beside"),
            "only a pdf.pdf": b"%PDF-1.7",
            "impostor": course.solved("ANN"),
            "on a hub": on_a_hub,
        }
    )
    course.summary = course.do("grade", "--timeout", "2", "--memory", "200")
    course.final = course.marks()
    return course


@pytest.mark.parametrize("student", CASES)
def test_the_mark_is_right_and_the_notebook_is_valid(course, student):
    assert course.final[student] == (CASES[student][1], "graded")
    notebook = nbformat.read(course.graded(student), as_version=4)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)


def test_fresh_processes_with_no_fork_or_confinement_give_the_same_marks(released, tmp_path):
    course, students = released.copy(tmp_path / "class"), ("honest slip", "stubborn loop", "dies")
    course.add(*students)
    course.hand_in({student: CASES[student][0](course.solved(student)) for student in students})
    printed = course.attempt("grade", "--unconfined", "--timeout", "4", "--jobs", "1")
    assert "will run unconfined" in printed.err
    marks = course.marks()
    assert [marks[student][0] for student in students] == [CASES[each][1] for each in students]


def test_limits_are_remembered(course):
    assert "in this run: 0." in course.do("grade")


def test_a_renamed_notebook_is_graded_and_the_choice_is_reported(course):
    assert course.final["renamed"] == course.final["beside"] == (FULL, "graded")
    assert "renamed: the notebook was named small (1).ipynb" in course.collected
    assert "beside: small (1).ipynb holds the most work" in course.collected


@pytest.mark.parametrize("student", UNREADABLE)
def test_an_unreadable_file_has_its_cause_and_no_stale_score(course, student):
    assert (course.earlier[student], course.final[student]) == (
        (FULL, "graded"),
        ("", "unreadable"),
    )
    assert UNREADABLE[student][1] in course.feedback(student)
    assert UNREADABLE[student][1] in course.summary
    assert not course.graded(student).exists()


def test_the_gradebook_holds_no_unreadable_or_missing_submission(course):
    assert course.final["only a pdf"] == ("", "unreadable")
    assert course.final["ann"] == ("", "missing")
    assert not {*UNREADABLE, "only a pdf", "ann"} & course.gradebook().keys()


def test_the_summary_names_what_needs_an_eye(course):
    for line in (
        "loop: a cell ran for over 2 s",
        "dies: a cell killed its Python process",
        "memory: a cell needed over 200 MB of memory",
        "breaks the key: part 3 could not be judged",
        "Worked under another id (2):\n  impostor: ann\n  on a hub: ann",
    ):
        assert line in course.summary
    assert "This cell ran for over 2 s." in course.feedback("loop")


def test_the_rosters_id_decides_the_variant(course):
    assert course.final["impostor"] == course.final["on a hub"] == (FULL, "graded")
    assert "worked under the id ann" in course.feedback("impostor")


def test_no_page_or_notebook_shows_a_hidden_test(course):
    shown = [*course.root.glob("feedback/*/*/*.html"), *course.root.glob("autograded/*/*/*.ipynb")]
    assert len(shown) > 2 * len(CASES)
    assert not [path for path in shown if small_set.SECRET.encode() in path.read_bytes()]


def test_long_output_is_cut_with_a_note(course):
    text = course.graded("long line").read_text(encoding="utf-8")
    assert len(text) < 100_000
    assert "output was cut" in text


@pytest.mark.parametrize("student", ["markup", "forges events"])
def test_a_students_markup_stays_text(course, student):
    cells = json.loads(course.graded(student).read_bytes())["cells"]
    prose = "".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")
    for danger in ("<script", "<img", "](javascript", "](attachment"):
        assert danger not in prose
    own = [cell for cell in cells if cell["id"].startswith("answer")]
    assert not [
        out for cell in own for out in cell["outputs"] if "text/html" in out.get("data", {})
    ]
    assert "<script" not in course.feedback(student)


def test_names_stay_text_in_a_spreadsheet(course):
    names = {row[0]: row[1] for row in csv.reader(io.StringIO(course.do("export")))}
    assert (names["comma"], names["formula"]) == ("O'Neil, Pat", "'=HYPERLINK(1) x")


@pytest.mark.parametrize("student", ["../up", "a/b", "NUL", "dot.", "what?", "x" * 300])
def test_an_id_that_cannot_be_a_folder_is_refused(course, student):
    refused = course.attempt("add", "--student", student)
    assert refused.status == 1
    assert "cannot be a folder's name" in refused.err
