"""An answer gets the same verdict after its journey as it would in the student's own kernel."""

import enum
import json
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pint
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from hydrolib.classroom.sandbox.plain_data import Opaque, pack, unpack
from hydrolib.problems.checks import Key, judge
from hydrolib.problems.expressions import Expression
from hydrolib.problems.forms import Array, Choice, Number
from hydrolib.units import units
from tests.classroom import small_set
from tests.classroom.made_up import Class

x, y = sp.Symbol("x", positive=True), sp.Symbol("y")
OWN_UNITS = pint.UnitRegistry()
OWN_UNITS.define("arshin = 0.5 m")
Shape = enum.StrEnum("Shape", ["oblong"])
KEYS = [
    (Number("m"), 2),
    (Number("degC"), 275.15),
    (Number(), 2),
    (Array("m"), [2, 3]),
    (Choice(["round", "oblong"]), "oblong"),
    (Choice([1, 2], "m"), 2),
    (Expression({"x": (1, 2)}), x**2 / 2),
    (Expression({"x": (1, 2)}), 2),
]
ANSWERS = [
    *(2, 2.0, 20, True, None, ..., "2", math.nan, math.inf, 10**400, 2 + 0j, (2, 0), {2}, {1: 2}),
    *(Fraction(2), Decimal(2), mpmath.mpf(2), range(2, 4), len),
    *(np.float64(2), np.float32(2), np.int64(2), np.bool_(True), np.array(2.0), np.array([[2.0]])),
    *([2, 3], (2, 3), [2, True], [[2], [3, 4]], np.array([2, 3]), np.array([[2], [3]]), []),
    *(np.array([2, "3"], dtype=object), np.array([2, 3], dtype=object), np.ma.array([2, 3])),
    *(
        200 * units.cm,
        2 * units.s,
        units.Quantity(2, "degC"),
        275.15 * units.K,
        200 * units.percent,
    ),
    *([2, 3] * units.m, [200 * units.cm, 3], units("4 m^2") ** 0.5, 4 * OWN_UNITS.arshin),
    *(units.Quantity(Fraction(2), "m"), units.Quantity(sp.Integer(2), "m"), units.m),
    *(" Oblong", np.str_("oblong"), np.array("oblong"), Shape.oblong, sp.Symbol("oblong")),
    *(sp.Integer(2), sp.Float(2), sp.sqrt(4.01), 2 * sp.pi / 3.14, sp.I, sp.oo, sp.Matrix([2, 3])),
    *(x**2 / 2, 0.5 * x**2, -(x**2) / 2, x * y, sp.Eq(y, x), sp.exp(2 * sp.log(x) - sp.log(2))),
    *(sp.Integral(x, x), sp.Derivative(x**3 / 6, x), sp.Piecewise((x**2 / 2, x < 5), (0, True))),
    *(sp.Max(x**2 / 2, 0.1), sp.besselj(0, x), sp.Function("f")(x), sp.UnevaluatedExpr(x) ** 2 / 2),
    *(sp.CRootOf(y**5 - y - 30.01, 0), sp.Sum(x**2 / 4, (y, 1, 2)), sp.Dummy("x") ** 2 / 2),
]


def status(form, answer, expected):
    try:
        return judge(form, answer, Key(form.expect(expected), {})).status
    except Exception:
        return "malformed"  # Stock nbgrader gives a test cell that raises 0 too.


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: type(answer).__name__)
def test_the_verdict_is_the_same(answer):
    arrived = unpack(pack(answer))
    for form, expected in KEYS:
        assert status(form, arrived, expected) == status(form, answer, expected), form


def test_readings_arrive_as_they_were():
    readings = {"rig": "run;head\n1;17,5", "runs": [(1, 2.5)], 3: None}
    assert unpack(pack(readings)) == readings


def endless():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize("value", [endless(), list(range(10**5)), "x" * 10**6, 10**5000], ids=type)
def test_what_is_too_large_does_not_travel(value):
    assert len(text := pack(value)) < 100
    assert isinstance(unpack(text), Opaque)


def test_no_text_is_ever_evaluated(tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    for tree in (
        ["sympy", code],
        ["sympy", ["sin", code]],
        ["sympy", ["sympify", code]],
        ["sympy", ["Float", code]],
        ["sympy", ["Rational", code, 1]],
        ["sympy", ["Symbol", code, []]],
        ["quantity", [1, {"9**9**9**9": 1}]],
        ["quantity", [1, {"meter": 1e300}]],
    ):
        assert isinstance(unpack(json.dumps(tree)), Opaque)
    assert not list(tmp_path.iterdir())


KINDS = st.sampled_from(["list", "dict", "array", "real", "quantity", "sympy", "opaque", "Add", ""])


@given(st.recursive(KINDS | st.floats() | st.none(), st.lists, max_leaves=8))
def test_any_json_unpacks_to_something_that_can_be_judged(tree):
    assert judge(Number(), unpack(json.dumps(tree)), Key(math.e, {})).status != "right"


def test_an_expression_that_never_evaluates_costs_only_its_own_part(tmp_path):
    course = Class.start(tmp_path / "class", small_set.NAME, "ann", "bob")
    small_set.add_to(course, with_sympy=True).do("release")
    tower = "law = sympy.Pow(9, sympy.Pow(9, 99, evaluate=False), evaluate=False)"
    course.hand_in(
        {"ann": course.solved("ann").append("answer-4", tower), "bob": course.solved("bob")}
    )
    assert "ann: part 4 could not be judged" in course.do("grade", "--timeout", "3", "--jobs", "1")
    assert course.marks() == {"ann": ("10", "graded"), "bob": ("11", "graded")}
