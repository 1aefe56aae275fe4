import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygasflow import isentropic, shockwave
from pytest import approx

from hydrolib.solvers import gas, laval, outflow

X = np.linspace(0, 3, 61)
AREA = 1e-4 * np.interp(X, [0, 1, 3], [4, 1, 3])
TANK = {"stagnation_pressure": 1e6, "stagnation_temperature": 300}


def solve(ratio, gamma=1.4, sections=slice(None)):
    return laval.solve(X[sections], AREA[sections], back_pressure=ratio * 1e6, gamma=gamma, **TANK)


@pytest.mark.parametrize("gamma", [1.3, 1.67])
@pytest.mark.parametrize("shock_ratio", [1, 1.05, 2, 2.9, 3])
def test_shock_position_against_a_forward_march_with_pygasflow(shock_ratio, gamma):
    ahead = float(isentropic.m_from_critical_area_ratio(shock_ratio + 1e-13, "super", gamma))
    kept = min(float(shockwave.total_pressure_ratio(ahead, gamma)), 1)
    leaving = isentropic.m_from_critical_area_ratio(3 * kept, "sub", gamma)
    back = kept * float(isentropic.pressure_ratio(leaving, gamma))
    bounds = laval.limits(3, gamma)
    if shock_ratio in (1, 3):
        assert back == approx(bounds.choking if shock_ratio == 1 else bounds.shock_at_exit)
    else:
        flow = solve(back, gamma)
        assert (flow.shock_position, flow.shock_mach) == approx((shock_ratio, ahead), rel=1e-8)
        assert flow.mach[-1] == approx(leaving, rel=1e-8)


@given(st.floats(0, 1), st.floats(1.05, 1.7))
def test_mass_and_energy_are_conserved_at_any_back_pressure(ratio, gamma):
    flow = solve(ratio, gamma)
    assert flow.density * flow.velocity * AREA == approx(flow.mass_flow, rel=1e-6, abs=1e-7)
    assert gas.stagnation_temperature(flow.velocity, flow.temperature, gamma) == approx(300)
    if flow.mach[-1] < 1:
        assert flow.pressure[-1] == approx(ratio * 1e6)


def test_regimes_come_in_order():
    design = float(isentropic.pressure_ratio(isentropic.m_from_critical_area_ratio(3, "super")))
    regimes = [solve(ratio).regime for ratio in (1, 0.99, 0.6, 0.2, design, 0)]
    assert regimes == [
        "at rest",
        "subsonic",
        "shock inside",
        "overexpanded",
        "design",
        "underexpanded",
    ]


@pytest.mark.parametrize("limit", ["choking", "shock_at_exit"])
@pytest.mark.parametrize("nudge", [-1e-15, 0, 1e-15])
def test_the_borders_between_regimes_have_a_solution(limit, nudge):
    flow = solve(getattr(laval.limits(3), limit) + nudge)
    assert flow.mach[20] == approx(1, abs=1e-6)
    assert flow.density * flow.velocity * AREA == approx(flow.mass_flow)


@pytest.mark.parametrize("ratio", [0.9, gas.critical_pressure_ratio(), 0.2])
def test_a_nozzle_cut_at_its_throat_is_a_converging_nozzle(ratio):
    flow = solve(ratio, sections=slice(21))
    assert flow.velocity[-1] == approx(outflow.nozzle_velocity(1e6, 300, ratio * 1e6))
    assert flow.shock_position is None


def test_impossible_nozzles_are_refused():
    with pytest.raises(ValueError, match="back_pressure must be at most"):
        solve(1.1)
    with pytest.raises(ValueError, match="one state at a time"):
        solve(np.array([0.5, 0.6]))
    with pytest.raises(ValueError, match="must not decrease behind the throat"):
        laval.solve([0, 1, 2, 3], [3, 1, 3, 2], back_pressure=1e5, **TANK)
    with pytest.raises(ValueError, match="position must increase"):
        laval.solve([0, 2, 1], [3, 1, 3], back_pressure=1e5, **TANK)
    with pytest.raises(ValueError, match="pressure_ratio must be from 0.5134 to 0.9372"):
        laval.shock_mach(2, 0.3)
