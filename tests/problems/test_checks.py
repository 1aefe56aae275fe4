from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest
import sympy as sp
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from hydrolib.problems import Given, ProblemSet, ask
from hydrolib.problems.checks import Key, judge
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import Array, Choice, Number
from hydrolib.units import units

KPA = Number("kPa")
KEY = Key(2.5, {"halved": 1.25})
y, h = sp.symbols("y h")


@pytest.fixture
def shown():
    """What is displayed meanwhile, as HTML."""
    InteractiveShell.instance()
    with capture_output() as captured:
        yield lambda: "".join(output.data["text/html"] for output in captured.outputs)
    InteractiveShell.clear_instance()


@pytest.mark.parametrize(
    "answer",
    [
        2.5,
        2.524,
        np.float32(2.5),
        np.array([2.5]),
        Fraction(5, 2),
        Decimal("2.5"),
        sp.Rational(5, 2),
        sp.sqrt(6.25),
        2500 * units("Pa"),
        25 * units("mbar"),
    ],
    ids=repr,
)
def test_a_right_number_in_any_guise(answer):
    assert judge(KPA, answer, KEY).status == "right"


def test_a_quantity_from_the_students_own_registry():
    assert judge(KPA, pint.UnitRegistry().Quantity(2500, "Pa"), KEY).status == "right"


def test_a_temperature_in_either_scale():
    celsius = Number("°C")
    key = Key(celsius.expect(293.15), {})
    assert judge(celsius, 20, key).status == "right"
    assert judge(celsius, 293.15 * units("K"), key).status == "right"


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (1.25, "halved"),
        (-2.5, "sign"),
        (2500, "factor of 1000"),
        (0.25, "factor of 10."),
        (150, "factor of 60"),
        (2.5 / 3600, "factor of 3600"),
        (2.5 * 9.81, "factor of g"),
    ],
)
def test_slips_get_their_hints(answer, hint):
    verdict = judge(KPA, answer, KEY)
    assert verdict.status == "wrong"
    assert hint in verdict.hint


def test_just_outside_the_tolerance_is_wrong_with_no_invented_hint():
    verdict = judge(KPA, 2.53, KEY)
    assert (verdict.status, verdict.hint) == ("wrong", "")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (2.5 * units("m"), "wrong dimension"),
        ("2.5 kPa", "is text"),
        ((2, 5), "decimal mark"),
        (float("nan"), "not finite"),
        ((-1) ** 0.5, "not a real number"),
        (10**400, "not a real number"),
        (True, "not a number"),
        ([1, 2, 3], "3 numbers"),
        (2 * y, "symbols"),
        (print, "not a number"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_malformed_answer_is_explained(answer, cause):
    verdict = judge(KPA, answer, KEY)
    assert verdict.status == "malformed"
    assert cause in verdict.hint


def test_an_absolute_tolerance_serves_a_zero():
    assert judge(Number(absolute=0.01), 0.005, Key(0.0, {})).status == "right"
    assert judge(Number(absolute=0.01), 0.02, Key(0.0, {})).status == "wrong"


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ([1, 2], "right"),
        (np.array([100, 200]) * units("cm"), "right"),
        ([1 * units("m"), 2000 * units("mm")], "right"),
        (sp.Matrix([1, 2]), "right"),
        ([2, 1], "wrong"),
        ([1], "malformed"),
        ([1, [2, 3]], "malformed"),
    ],
    ids=repr,
)
def test_arrays(answer, status):
    assert judge(Array("m", size=2), answer, Key(np.array([1.0, 2.0]), {})).status == status


def test_choices():
    zones, bores = Choice(["smooth", "rough"]), Choice([100, 150], "mm")
    statuses = [judge(zones, typed, Key("rough", {})).status for typed in (" Rough", "smooth", 3)]
    assert statuses == ["right", "wrong", "malformed"]
    key = Key(bores.expect(0.15), {})
    statuses = [judge(bores, typed, key).status for typed in (0.15 * units("m"), 100, 151)]
    assert statuses == ["right", "wrong", "malformed"]


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ((h - y) * (h + y) / 3, "right"),
        (0.3333 * (sp.Symbol("h", positive=True) ** 2 - y**2), "right"),
        (sp.Integral(2 * y / 3, (y, y, h)), "right"),
        ((sp.Symbol("z") * h**2 - sp.Symbol("z") * y**2) / (3 * sp.Symbol("z")), "right"),
        ((h - y) ** 2 / 3, "wrong"),
        (0, "wrong"),
        (sp.Symbol("z") * y, "malformed"),
        (sp.Function("f")(y), "malformed"),
        (y / 0, "malformed"),
        (sp.Eq(y, h), "malformed"),
        ("(h**2 - y**2)/3", "malformed"),
    ],
    ids=str,
)
def test_expressions_are_compared_by_value(answer, status):
    form = Expression({"y": (0, 1), "h": (1, 2)})
    assert judge(form, answer, Key(form.expect((h**2 - y**2) / 3), {})).status == status


def run_check(edition, answer, key="lambda data: (max(data.p, 0), {'A hint': data.p / 2})"):
    problems = ProblemSet("s", "student", edition=edition)
    problems.draw(1, p=Given("Pressure", 2.5, "kPa"))
    notebook = {"problems": problems, "loss": answer, "max": None, "secret": 1}
    exec("check = problems.number('1a', 'loss', unit='kPa')", notebook)
    return eval(f"check.grade({key}, points=2)", notebook) if key else None


@pytest.mark.parametrize(("answer", "score"), [(2.5, 2), (1.25, 0), (..., 0), ("x", 0)])
def test_the_score_is_a_built_in_float(answer, score):
    result = run_check("solutions", answer)
    assert type(result) is float
    assert result == score


def test_a_key_cannot_see_the_notebook():
    with pytest.raises(NameError, match="secret"):
        run_check("solutions", 1, "lambda data: (secret, {})")


def test_practice_gives_the_hint_but_not_the_answer(shown):
    run_check("practice", 1.25)
    assert "A hint" in shown()
    assert "2.5" not in shown()


def test_release_says_the_same_of_right_and_wrong(shown):
    run_check("release", 2.5, key=None)
    right = shown()
    run_check("release", 7.5, key=None)
    assert shown() == right + right.replace("2.5", "7.5")


def test_solutions_show_the_key_and_its_slips(shown):
    run_check("solutions", ...)
    assert all(text in shown() for text in ("2.5 kPa", "1.25 kPa", "A hint"))


def test_a_question_explains_each_option_and_keeps_text_as_text(shown):
    ask("Is a<b?", right={"<i>yes": "It is."}, wrong={"no": "Look again."})
    assert shown().count("<details") == 2
    assert "&lt;i&gt;yes" in shown()
    assert "<b>Yes.</b> It is." in shown()
    assert "<b>No.</b> Look again." in shown()
    with pytest.raises(ValueError, match="both"):
        ask("?", right={"a": ""}, wrong={"a": ""})


def test_an_earlier_wrong_part_is_not_blamed_without_evidence(shown):
    problems = ProblemSet("s", "student", edition="practice")
    problems.draw(1)
    notebook = {"problems": problems, "x": 7, "y": 7}
    exec("problems.number('1a', 'x').grade(lambda data: (1, {}), points=1)", notebook)
    exec("problems.number('1b', 'y').grade(lambda data: (2, {}), points=1)", notebook)
    assert "1a" not in shown().split("Part 1b")[1]
