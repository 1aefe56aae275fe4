import pytest
import sympy as sp

from hydrolib import symbolic
from hydrolib.symbolic import DerivationError, check_close, check_different, check_equal

x = sp.Symbol("x")


@pytest.fixture
def shown(monkeypatch):
    objects = []
    monkeypatch.setattr(symbolic, "display", lambda item: objects.append(item.data))
    return objects


def test_true_claims_are_confirmed(shown):
    check_equal(sp.sin(x) ** 2, 1 - sp.cos(x) ** 2, "one")
    check_equal([x * (x + 1), 0], sp.Matrix([x**2 + x, 0]), "two")
    check_different(x, x + 1, "three")
    check_close([0, sp.pi], [1e-17, 3.14159265359], "four")
    assert shown == [f"✓ **Checked:** {claim}." for claim in ("one", "two", "three", "four")]


@pytest.mark.parametrize(
    ("check", "first", "second"),
    [
        (check_equal, (x + 1) ** 2, x**2 + 1),
        (check_equal, [x, 1], [x, 2]),
        (check_equal, sp.nan, 0),
        (check_different, sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x)),
        (check_close, 1e-15, 2e-15),
        (check_close, float("nan"), 1),
    ],
)
def test_false_claims_raise(check, first, second, shown):
    with pytest.raises(DerivationError, match="Not true: the claim"):
        check(first, second, "the claim")
    assert shown == []


def test_show_and_table(shown):
    symbolic.show(r"\lambda", 64 / x)
    symbolic.table(["n", x], [[1, -0.5], [2, 12345.6]])
    assert shown == [
        r"\lambda = \frac{64}{x}",
        "| n | $x$ |\n| :-: | :-: |\n| 1 | −0.5000 |\n| 2 | 12346 |",
    ]


def test_pi_groups_of_heat_transfer_are_reynolds_prandtl_and_nusselt():
    d, mu, rho, k, u, c, h = sp.symbols("d mu rho k u c h", positive=True)
    given = {d: "m", mu: "Pa*s", rho: "kg/m^3", k: "W/m/K", u: "m/s", c: "J/kg/K", h: "W/m^2/K"}
    assert symbolic.pi_groups(given) == [rho * u * d / mu, c * mu / k, h * d / k]


def test_groups_are_counted_by_rank_and_not_by_dimensions():
    force, pressure, area = sp.symbols("F p S", positive=True)
    groups = symbolic.pi_groups({force: "N", pressure: "Pa", area: "m^2"})
    assert groups == [area * pressure / force]


def test_brief_leaves_out_the_arguments_of_unknown_functions_only():
    u = sp.Function("u_x")(x, sp.Symbol("t"))
    assert symbolic.brief(u * sp.sin(x)) == r"u_{x} \sin{\left(x \right)}"
    assert symbolic.brief(u.diff(x, 2)) == r"\frac{\partial^{2} u_{x}}{\partial x^{2}}"


def test_brief_prints_a_power_of_a_function():
    assert symbolic.brief(sp.Function("u")(x) ** 2) == "u^{2}"
