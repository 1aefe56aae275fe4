import pytest
import sympy as sp

from tests.course.notebooks import lesson_variables, sound_variants


@pytest.fixture(scope="module")
def lesson():
    return lesson_variables("02-three-dimensional-flow")


def test_vidyaev_problem_2(lesson):
    """The profile that the lesson derives from the stresses on a box is the printed answer."""
    y, b, mu, dpdx = (lesson[name] for name in ("y", "b", "mu", "dpdx"))
    printed = -1 / (2 * mu) * dpdx * b**2 * (1 - y**2 / b**2)
    assert sp.expand(lesson["plane_profile"] - printed) == 0


def test_derived_equations_accept_a_flow_that_varies_along_all_three_axes(lesson):
    """The Arnold–Beltrami–Childress flow reaches the terms in z, unlike the lesson's eddies."""
    x, y, z, t, nu, rho = (lesson[name] for name in ("x", "y", "z", "t", "nu", "rho"))
    shape = sp.Matrix(
        [sp.sin(z) + 3 * sp.cos(y), 2 * sp.sin(x) + sp.cos(z), 3 * sp.sin(y) + 2 * sp.cos(x)]
    )

    def left_over(velocity):
        return lesson["left_over"](velocity, -rho * velocity.dot(velocity) / 2)

    assert left_over(shape * sp.exp(-nu * t)) == sp.zeros(3, 1)
    assert sp.expand(left_over(shape) - nu * shape) == sp.zeros(3, 1)


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps02"):
        dryer, mixer, tunnel, glaze, cooler, pump = variant.worked.values()

        assert 0.3 < dryer["mass_flow"] < 10
        assert mixer["K"] < 0
        assert tunnel["speed"] < 5

        # A thin film, too slow for waves: these start at q/ν = (5/6) cot θ.
        data = glaze["data4"]
        assert 2 < glaze["thickness"] < 12
        assert data.Q / data.w / data.nu < 5 / 6 / sp.tan(data.theta)

        data = cooler["data5"]
        assert data.rho * data.U * 2 * data.gap / data.mu < 1200

        # The best shim beats the next by 6 %, and the resin warms by less than 5 K.
        data = pump["data6"]
        flows = data.U * data.shims / 2 - data.shims**3 * data.dp / (12 * data.mu * data.L)
        *_, second, best = sorted(data.w * flows)
        assert pump["pump_flow"] == pytest.approx(best * 60_000)
        assert best > 1.06 * second
        assert 0.25 < best * data.dp / pump["power"] <= 1 / 3
        assert (pump["power"] / best - data.dp) / 1.5e6 < 5
