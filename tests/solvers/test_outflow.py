import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygasflow import isentropic
from pytest import approx
from scipy.integrate import solve_ivp

from hydrolib.solvers import G, gas, outflow
from hydrolib.units import units


def test_vidyaev_problem_7_4():
    mu = outflow.MOUTHPIECES["orifice"].discharge_coefficient
    leak = outflow.flow(np.pi / 4 * (0.5 * units.cm) ** 2, 8 - 1, mu)
    assert 735 * leak * 28 * 3600 == approx(10_569.8, abs=0.05)


def test_surkov_lab_4_choked_flow_function():
    assert outflow.flow_function([0, 0.3, 0.528]) == approx(0.684731, abs=5e-7)


@pytest.mark.parametrize("piece", outflow.MOUTHPIECES.values(), ids=outflow.MOUTHPIECES)
def test_the_coefficients_of_a_mouthpiece_are_consistent(piece):
    product = piece.velocity_coefficient * piece.contraction_coefficient
    assert piece.discharge_coefficient == approx(product, abs=1e-3)
    speed = outflow.jet_velocity(3, piece.velocity_coefficient)
    assert (1 + piece.zeta) * speed**2 / (2 * G) == approx(3)


@given(st.floats(0.01, 100), st.floats(0.3, 1))
def test_head_and_coefficient_undo_the_flow(head, mu):
    flow = outflow.flow(2e-4, head, mu)
    assert outflow.head_for_flow(flow, 2e-4, mu) == approx(head)
    assert outflow.measured_discharge_coefficient(flow, 2e-4, head) == approx(mu)


def test_a_jet_falls_freely():
    time = np.linspace(0, 1, 5)
    reach = outflow.jet_range(G * time**2 / 2, 4, 0.82)
    assert reach == approx(outflow.jet_velocity(4, 0.82) * time)


def test_the_vacuum_in_a_mouthpiece_explains_its_larger_flow():
    as_orifice = outflow.flow(1e-4, 2 + outflow.mouthpiece_vacuum(2), 0.62)
    assert as_orifice == approx(outflow.flow(1e-4, 2, 0.82), rel=0.005)


def test_draining_against_an_integrated_balance():
    time = np.linspace(0, 3000, 7)
    level = solve_ivp(
        lambda _, h: -0.62e-3 * np.sqrt(2 * G * h) / 2,
        (0, 3000),
        [5],
        t_eval=time,
        rtol=1e-11,
        atol=1e-12,
    ).y[0]
    assert outflow.draining_head(time, 2, 1e-3, 5, 0.62) == approx(level, rel=1e-7)
    assert outflow.draining_time(2, 1e-3, 5, 0.62, level) == approx(time, rel=1e-7)
    assert outflow.draining_time(lambda _: 2, 1e-3, 5, 0.62, level) == approx(time, rel=1e-7)
    assert outflow.draining_head(1e4, 2, 1e-3, 5, 0.62) == 0


def test_draining_a_sphere():
    time = outflow.draining_time(lambda h: np.pi * h * (2 - h), 1e-3, 2)
    assert time == approx(16 * np.pi / (15 * 1e-3 * np.sqrt(G)))


@pytest.mark.parametrize("gamma", [1.3, 1.67])
@pytest.mark.parametrize("ratio", [0.1, 0.6, 0.95])
def test_nozzle_against_pygasflow(ratio, gamma):
    mach = min(float(isentropic.m_from_pressure_ratio(ratio, gamma)), 1)
    speed = mach * np.sqrt(gamma * 500 * 400 * isentropic.temperature_ratio(mach, gamma))
    density = 8e5 / (500 * 400) * isentropic.density_ratio(mach, gamma)
    state = {
        "stagnation_pressure": 8 * units.bar,
        "stagnation_temperature": 400,
        "back_pressure": ratio * 8e5,
        "gamma": gamma,
        "gas_constant": 500,
    }
    assert outflow.nozzle_velocity(**state) == approx(speed, rel=1e-12)
    flow = outflow.nozzle_mass_flow(area=1e-3, discharge_coefficient=0.9, **state)
    assert flow == approx(0.9e-3 * density * speed, rel=1e-12)


def test_the_unchoked_formula_peaks_at_the_critical_ratio():
    ratio = np.linspace(0, 1, 10_001)
    flux = outflow.flow_function(ratio, 1.3, choking=False)
    assert ratio[flux.argmax()] == approx(gas.critical_pressure_ratio(1.3), abs=1e-4)
    assert flux[0] == flux[-1] == 0
    into_vacuum = outflow.nozzle_velocity(1e5, 300, 0, choking=False)
    assert into_vacuum == approx(gas.velocity_from_temperature(0, 300))


def test_a_gas_under_a_small_drop_flows_like_a_liquid():
    density = 1e5 / (287 * 300)
    liquid = density * outflow.flow(1e-4, outflow.driving_head(0, 100, density))
    assert outflow.nozzle_mass_flow(1e-4, 1e5, 300, 1e5 - 100) == approx(liquid, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: outflow.flow(1e-4, -1), "head must be at least 0 m"),
        (lambda: outflow.flow(1e-4, 1, 62), "discharge_coefficient must be at most 1"),
        (lambda: outflow.flow(5 * units.mm, 1), "area must be convertible to m"),
        (lambda: outflow.draining_time(1e-3, 2, 5), "tank_area must be above"),
        (lambda: outflow.draining_time(2, 1e-3, 5, final_head=6), "final_head must be at most"),
        (lambda: outflow.nozzle_mass_flow(1e-4, 1e5, 300, 2e5), "back_pressure must be at most"),
        (lambda: outflow.nozzle_mass_flow(1e-4, 1e5, 300, -1), "back_pressure must be at least 0"),
    ],
)
def test_impossible_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
