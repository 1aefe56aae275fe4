import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import RangeWarning, extrapolating, friction
from hydrolib.solvers.pipeline_sizing import bore
from hydrolib.solvers.pipelines import Pipe, hydraulic_slope
from hydrolib.solvers.properties import Fluid

RE, ROUGHNESS = np.meshgrid(np.geomspace(4000, 1e8, 40), [0, *np.geomspace(1e-7, 0.05, 20)])


def test_vidyaev_problem_5_1():
    pipe, oil = Pipe(1, bore(0.530, 0.008), 0.15e-3, friction="altshul"), Fluid(840, 4e-3 / 840)
    re = pipe.reynolds(700 / 3600, oil)
    assert re == approx(101_149, abs=1)
    assert pipe.friction_factor(700 / 3600, oil) == approx(0.01938, abs=5e-6)
    with pytest.warns(RangeWarning):
        assert friction.blasius(re) == approx(0.01774, abs=5e-6)


@pytest.mark.parametrize(("method", "per_km"), [("blasius", 1.382), ("altshul", 1.473)])
def test_vidyaev_problem_5_2(method, per_km):
    pipe = Pipe(1, bore(0.377, 0.008), 0.15e-3, friction=method)
    assert 1000 * hydraulic_slope(pipe, 250 / 3600, Fluid(840, 5e-6)) == approx(per_km, abs=5e-4)


def test_vidyaev_problem_5_3():
    pipe = Pipe(1, bore(0.530, 0.008), 0.22e-3, friction="altshul")
    assert pipe.friction_factor(1100 / 3600, Fluid(750, 0.5e-3 / 750)) == approx(0.01635, abs=5e-6)


@pytest.mark.parametrize(
    ("ours", "theirs", "tolerance"),
    [
        (friction.colebrook, fluids.Clamond, 1e-14),
        (friction.altshul, fluids.Alshul_1952, 1e-14),
        # fluids writes 5.74 as 6.97^0.9.
        (friction.swamee_jain, fluids.Swamee_Jain_1976, 3e-6),
    ],
)
def test_turbulent_laws_agree_with_fluids(ours, theirs, tolerance):
    assert ours(RE, ROUGHNESS) == approx(np.vectorize(theirs)(RE, ROUGHNESS), rel=tolerance, abs=0)


def test_limiting_laws_agree_with_fluids():
    assert friction.blasius(3e4) == approx(fluids.Blasius(3e4), rel=1e-14)
    assert friction.stokes(700) == approx(fluids.friction_laminar(700), rel=1e-14)
    assert friction.nikuradse(0.004) == approx(fluids.von_Karman(0.004), rel=1e-14)


@given(st.floats(0, 12), st.floats(0, 0.4))
def test_colebrook_satisfies_its_equation_even_far_outside_its_range(log_re, roughness):
    with extrapolating():
        root = np.sqrt(friction.colebrook(10**log_re, roughness))
    assert 1 / root == approx(-2 * np.log10(roughness / 3.7 + 2.51 / (10**log_re * root)), 1e-12)


def test_colebrook_broadcasts_a_grid_larger_than_one_block():
    re, roughness = np.geomspace(4000, 1e8, 3001), np.geomspace(1e-6, 0.05, 7)
    rows = [friction.colebrook(re, wall) for wall in roughness]
    assert friction.colebrook(re, roughness[:, None]) == approx(np.array(rows), rel=1e-14, abs=0)


def test_equivalent_roughness_undoes_colebrook():
    found = friction.equivalent_roughness(RE, np.vectorize(fluids.Clamond)(RE, ROUGHNESS))
    assert found == approx(ROUGHNESS, rel=1e-9, abs=1e-14)
    with pytest.raises(ValueError, match="smooth pipe"):
        friction.equivalent_roughness(1e5, 0.01)


def test_altshul_tends_to_blasius_and_to_shifrinson():
    assert friction.altshul(2e4, 0) == approx(friction.blasius(2e4), rel=2e-3)
    assert friction.altshul(1e12, 0.01) == approx(friction.shifrinson(0.01), rel=1e-8)


def test_ginzburg_joins_stokes_to_blasius():
    assert friction.ginzburg([2320, 1e4]) == approx([64 / 2320, 0.03164], rel=1e-6)


def test_the_bridge_to_blasius_is_surkovs_power_law():
    re = np.linspace(2300, 4000, 30)
    assert friction.friction_factor(re, method="blasius") == approx(friction.transition(re), 2e-3)


@pytest.mark.parametrize("method", friction.METHODS)
def test_laminar_flow_ignores_method_and_roughness(method):
    assert friction.friction_factor(1000, [0, 0.01, 0.2], method).tolist() == [0.064] * 3


def test_the_factor_is_darcys_and_a_built_in_float():
    factor = friction.friction_factor(1e5, 1e-4)
    assert type(factor) is float
    assert factor == approx(0.018514, abs=5e-7)


@pytest.mark.parametrize("method", friction.METHODS)
@pytest.mark.parametrize("roughness", [1e-4, 0.05])
def test_the_factor_is_continuous_through_the_transition(method, roughness):
    with extrapolating():
        factor = friction.friction_factor(np.arange(2000, 4500, 0.5), roughness, method)
    assert np.abs(np.diff(np.log(factor))).max() < 1e-3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 0), "reynolds must be above 0"),
        ((np.nan, 0), "reynolds must be above 0"),
        ((1e5, -1e-3), "relative_roughness must be at least 0"),
        ((1e5, 0.5), "relative_roughness must be below 0.5"),
        ((1e5, 0, "moody"), "method must be one of 'colebrook'"),
    ],
)
def test_impossible_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        friction.friction_factor(*arguments)


@pytest.mark.parametrize(
    "arguments", [(1e6, 0, "blasius"), (1e5, 0.1, "colebrook"), (1e4, 1e-3, "shifrinson")]
)
def test_a_law_warns_outside_its_range(arguments):
    with pytest.warns(RangeWarning):
        friction.friction_factor(*arguments)
