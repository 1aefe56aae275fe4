import pytest
import sympy as sp

from tests.course.notebooks import lesson_variables, sound_variants


@pytest.fixture(scope="module")
def lesson():
    return lesson_variables("08-similarity")


def test_vidyaev_problem_8_1(lesson):
    """F(Eu, Re, Fr) = 0: the steady equations that the lesson derives hold these three only."""
    L, U, dp, rho, nu, g = (lesson[name] for name in ("L", "U", "dp", "rho", "nu", "g"))
    # Fr as in the book's eq. 8.19, which its solution of the problem inverts.
    printed = {dp / (rho * U**2), U * L / nu, U**2 / (g * L)}
    assert {lesson["numbers"][number] for number in lesson["criteria"]} == printed


def test_derived_equations_accept_an_exact_unsteady_flow_under_gravity(lesson):
    """Taylor–Green eddies in a vertical plane tie each of the four numbers to its own term."""
    x, y, z, t = (lesson[name] for name in ("xh", "yh", "zh", "th"))
    Sh, Fr, Eu, Re = (lesson[name] for name in ("Sh", "Fr", "Eu", "Re"))
    speed = sp.exp(-2 * t / (Sh * Re))
    velocity = [speed * sp.sin(x) * sp.cos(z), 0, -speed * sp.cos(x) * sp.sin(z)]
    pressure = (speed**2 * (sp.cos(2 * x) + sp.cos(2 * z)) / 4 - z / Fr) / Eu
    fields = [field(x, y, z, t) for field in lesson["hatted"]]
    flow = dict(zip(fields, [*velocity, pressure], strict=True))
    assert sp.simplify(lesson["universal"].subs(flow).doit()) == sp.zeros(3, 1)


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps08"):
        pile, robot, drum, duct, probe, intake = variant.worked.values()

        assert pile["Fr"] < 0.5
        assert robot["air_speed"] < 0.3 * 343
        assert 100 < drum["model_rotation"] < 2000

        # Both flows are turbulent, and the model is far from being too rough.
        assert 1e4 < duct["Re"] < duct["Re_m"] / 1.1 < 2 * duct["Re"]
        assert 0.5 < duct["water_speed"] < 3
        assert 0.5 < duct["Eu"] < 8

        assert 0.5 < probe["M"] < 0.9
        assert probe["tunnel_pressure"] < 500

        # No listed model is within 5 % of either threshold.
        data = intake["data6"]
        assert 0.7 < intake["speed"] < 3.2
        for reynolds, weber in zip(intake["reynolds"], intake["weber"], strict=True):
            assert abs(reynolds / data.Re_min - 1) > 0.05
            assert abs(weber / data.We_min - 1) > 0.05
