"""The tutor on a problem that it has never seen, and whose solution has no labels."""

import html
import math
import random
import re

import nbformat
import pytest

from hydrolib.problems.verify import verify
from tests.problems import own_set, sitting
from tests.problems.sitting import sit

WORKING = """
area = math.pi * data1.d**2 / 4
v = data1.Q / area
Re = v * data1.d / data1.nu
f = 0.3164 * Re**-0.25
hf = f * data1.L / data1.d * v**2 / 19.62
loss = 1000 * hf
pressure = 9810 * hf + 20_000
"""


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return own_set.written(tmp_path_factory.mktemp("own"))


def statuses(verdicts):
    return [verdict.status for verdict in verdicts.values()]


def changed(own, old, new):
    assert old in WORKING
    return sit(own, 1, WORKING.replace(old, new))


def test_right_working_is_right(own):
    assert statuses(sit(own, 1, WORKING)) == ["right"] * 3


@pytest.mark.parametrize(
    ("old", "new", "part", "words"),
    [
        ("data1.Q /", "data1.Q * 60000 /", "1a", "the flow $Q$ is left in L/min"),
        ("v * data1.d /", "v * data1.d / 2 /", "1a", "the radius is used for the bore $d$"),
        ("v**2", "v", "1b", "$u$ is not squared"),
        ("/ 19.62", "/ 2 * 9.81", "1b", "has lost its brackets"),
        ("/ 19.62", "/ 20", "1b", "$g$ is taken as 10"),
        ("* Re**-0.25", "/ (Re**1/4)", "1b", "has no brackets round it"),
        ("1000 * hf", "hf", "1b", "left in m, not given in mm"),
        ("+ 20_000", "- 20_000", "1c", "has the wrong sign"),
    ],
)
def test_a_slip_is_named_and_paid_for_once(own, old, new, part, words):
    verdicts = changed(own, old, new)
    assert words in verdicts[part].hint
    assert statuses(verdicts).count("wrong") == 1


def test_the_variables_tell_apart_two_slips_that_give_one_number(own):
    in_the_velocity = changed(own, "data1.Q / area", "data1.Q / area / 2")["1a"].hint
    assert "radius" not in in_the_velocity
    assert "$u$" in in_the_velocity


def test_an_unknown_slip_is_placed_at_its_step(own):
    verdicts = changed(own, "0.3164 * Re**-0.25", "0.184 * Re**-0.2 * 1.3")
    assert verdicts["1b"].cause == ""
    assert r"The first wrong step is $\lambda$, your `f = " in verdicts["1b"].hint
    assert "Your $u$ and $\\mathrm{Re}$ are right." in verdicts["1b"].hint
    assert statuses(verdicts) == ["right", "wrong", "carried"]


def test_another_route_is_not_told_of_a_missing_step(own):
    working = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)\nloss = 123.456789 * Re**0.1"
    hint = sit(own, 1, working)["1b"].hint
    assert "lambda" not in hint
    assert "Look at" not in hint


def test_a_near_miss_is_called_close_and_given_no_cause(own):
    verdict = sit(own, 1, WORKING + "pressure *= 1.0317")["1c"]
    assert (verdict.status, verdict.cause) == ("wrong", "")
    assert "close" in verdict.hint


def test_an_impossible_sign_is_named(own):
    assert "cannot be negative" in sit(own, 1, "loss = -77.123456")["1b"].hint


def test_typed_answers_are_carried_with_no_variables(own):
    verdicts = sit(own, 1, "loss = 1234\npressure = 3.21e4")  # 9.81 × 1234 + 20,000
    assert statuses(verdicts) == ["blank", "wrong", "carried"]
    assert verdicts["1c"].carries == ["1b"]


def test_a_second_slip_is_not_carried_and_is_named(own):
    verdict = sit(own, 1, "loss = 1234.5678\npressure = 9.81 * loss")["1c"]
    assert verdict.status == "wrong"
    assert "left out" in verdict.hint


@pytest.mark.parametrize("loss", ["0", "0.0", "1", "1e-9", "float('nan')", "float('inf')"])
def test_an_answer_that_makes_the_next_trivial_earns_nothing(own, loss):
    working = f"loss = {loss}\npressure = 9.81 * loss + 2e4 if loss < 5 else 2e4"
    assert not {"carried", "right"} & set(statuses(sit(own, 1, working)))


@pytest.mark.parametrize("figures", [3, 15])
def test_random_answers_are_seldom_given_a_cause(own, figures):
    chance, notebook, causes = random.Random(1), sitting.begin(own, 1), 0
    right = sitting.check(own, 1, notebook)["1b"].key.expected
    for _ in range(300):
        notebook["loss"] = float(f"{right * 10 ** chance.uniform(-1, 1):.{figures}g}")
        causes += bool(sitting.check(own, 1, notebook)["1b"].verdict.cause)
    assert causes < 0.04 * 300  # The whole course's rate is in benchmarks/tutor.py.


@pytest.mark.parametrize(
    "endless",
    [
        "x = data1.L\nwhile x > 1e-3:\n    x = x * 0.5",
        "x = data1.L\nwhile x > 1:\n try:\n  x = x - 1\n except BaseException:\n  pass",
        "x = np.arange(0, data1.L, data1.d / 10).size",
        "x = sum(range(int(data1.L / data1.d)))",
        "def down(n):\n    return 0 if n < 1 else 1 + down(n - 1)\nx = down(data1.L)",
    ],
)
def test_no_spoiled_solution_runs_for_ever(tmp_path, endless):
    solution = f"{endless}\nRe = 4 * data1.Q / (math.pi * data1.d * data1.nu) + 1e-9 * x"
    path = own_set.written(tmp_path, solution=solution, parts=own_set.PARTS[:1])
    working = "Re = 4 * data1.Q * 60000 / (math.pi * data1.d * data1.nu)"
    assert "left in L/min" in sit(path, 1, working)["1a"].hint


def test_a_students_own_names_do_not_reach_the_solution(own):
    verdicts = sit(own, 1, WORKING.replace("v**2", "v") + "math = np = data1 = None")
    assert "not squared" in verdicts["1b"].hint


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup))


def test_hints_move_on_to_the_first_open_part_and_give_no_answer(own):
    notebook = sitting.begin(own, 1)
    data = notebook["data1"]
    velocity = data.Q / (math.pi * data.d**2 / 4)
    reynolds = velocity * data.d / data.nu
    first = sitting.check(own, 1, notebook)["1c"].tutor.hints()
    assert f"{velocity:.4g}" in text_of(first[2])
    assert f"{reynolds:.0f}" not in text_of("".join(first))
    notebook["Re"] = reynolds
    later = sitting.check(own, 1, notebook)["1c"].tutor.hints()
    assert "0.3164" in text_of(later[1])
    assert f"{0.3164 / reynolds**0.25:.4g}" in text_of(later[2])


def test_the_worked_solution_has_the_formula_the_numbers_and_the_unit(own):
    notebook = sitting.begin(own, 1)
    data = notebook["data1"]
    first, *_, loss, _ = sitting.check(own, 1, notebook)["1c"].tutor.worked()
    (line,) = first.lines
    assert line.formula == r"\frac{Q}{\frac{\pi\,{d}^{2}}{4}}"
    assert f"{data.d:g}" in line.substitution
    assert line.results == [f"{data.Q / (math.pi * data.d**2 / 4):.4g}"]
    assert first.code == own_set.HOSE.splitlines()[0]
    assert loss.lines[0].part == "1b"
    assert loss.lines[0].results[-1].endswith(r"\text{mm}")


def difference(offset):
    """The difference of two heads, each ``offset`` above it. Three figures may not hold it."""
    solution = f"low = {offset} + data1.L / 7\nhigh = low + data1.L / 13\nrise = high - low"
    return {"solution": solution, "parts": [("1a", '"rise"', "data.L / 13")]}


def test_rounded_working_is_right_where_near_numbers_are_subtracted(tmp_path):
    path = own_set.written(tmp_path, **difference(20))
    missed_the_tolerance = 0
    for variant in range(12):
        length = sitting.begin(path, variant)["data1"].L
        low = float(f"{20 + length / 7:.3g}")
        rise = round(float(f"{low + length / 13:.3g}") - low, 6)
        missed_the_tolerance += abs(rise / (length / 13) - 1) > 0.01
        assert statuses(sit(path, 1, f"rise = {rise}", variant)) == ["right"]
        computed = f"rise = {length / 13 * 1.0212345}"
        assert statuses(sit(path, 1, computed, variant)) == ["wrong"]
    assert missed_the_tolerance


def test_verify_cautions_where_three_figures_lose_the_mark():
    def cautions(offset):
        report = verify(own_set.notebook(**difference(offset)), 30)
        return [caution for caution in report.cautions if "three figures" in caution]

    assert cautions(0) == []
    assert cautions(500)[0].startswith("part 1a: working to three figures is marked wrong")


def test_verify_cautions_where_a_solution_cannot_run_alone():
    solution = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu) + 0 * len(problems.name)"
    report = verify(own_set.notebook(solution, own_set.PARTS[:1]), 3)
    assert report.faults == []
    assert "problem 1 gets no tutoring" in report.cautions[0]


def test_a_loop_in_an_earlier_cells_function_is_counted_too(tmp_path):
    helper = "def count_down(x):\n    while x != 0:\n        x -= 1\n    return x"
    solution = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu) + count_down(data1.L)"
    notebook = own_set.notebook(solution, own_set.PARTS[:1])
    notebook.cells[2].source += f"\n{helper}"
    nbformat.write(notebook, tmp_path / "own.ipynb")
    working = "Re = 4 * data1.Q * 60000 / (math.pi * data1.d * data1.nu)"
    assert "left in L/min" in sit(tmp_path / "own.ipynb", 1, working)["1a"].hint


def test_a_solution_that_plots_leaves_no_figure_open():
    import matplotlib.pyplot as plt

    before = plt.get_fignums()
    plot = "import matplotlib.pyplot as plt\nfig, ax = plt.subplots()  # a plot\nplt.close(fig)\n"
    report = verify(own_set.notebook(own_set.HOSE + plot), 25)
    assert report.faults == []
    assert plt.get_fignums() == before


@pytest.mark.parametrize(
    "solution",
    [
        "n = math.ceil(data1.L / 6)\ntotal = sum(6.5 for _ in range(n))",
        "count = data1.L / 6\ncount = math.ceil(count)\nn = round(count)\ntotal = 6.5 * count",
        "from math import *\nn = np.array([ceil(data1.L / 6)])\ntotal = 6.5 * n[0]",
    ],
)
def test_an_answer_is_carried_whatever_its_type_in_the_solution(tmp_path, solution):
    parts = [
        ("1a", '"n"', "math.ceil(data.L / 6)"),
        ("1b", '"total"', "6.5 * math.ceil(data.L / 6)"),
    ]
    path = own_set.written(tmp_path, solution=solution, parts=parts)
    assert statuses(sit(path, 1, "n = 13\ntotal = 84.5")) == ["wrong", "carried"]
