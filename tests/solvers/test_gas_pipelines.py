import numpy as np
import pytest
from fluids.compressible import P_isothermal_critical_flow, isothermal_gas
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from hydrolib.solvers import RangeWarning, extrapolating, ideal_gas, pipelines
from hydrolib.solvers import gas_pipelines as lines
from hydrolib.solvers.pipelines import Pipe
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

LINE = lines.GasLine(Pipe(100, 0.05, friction=0.02), 293.15)
ROUGH = lines.GasLine(Pipe(100, 0.05, 5e-5, zeta=3), 293.15, 518, dynamic_viscosity=1.1e-5)


def test_vidyaev_problem_7_3():
    pressure = lines.pressure_between([20, 40, 60, 80, 100] * units.km, 100e3, 5.5e6, 3.5e6)
    assert pressure / 1e6 == approx([5.1624, 4.8010, 4.4102, 3.9812, 3.5], abs=5e-5)
    speed = 5 * ideal_gas.velocity_ratio(5.5e6, 288, pressure, 288)
    assert speed == approx([5.327, 5.728, 6.236, 6.908, 7.857], rel=1e-4)


def test_an_open_line_chokes():
    limit = lines.choking(LINE, 10 * units.bar)
    assert limit.pressure == approx(149_400, abs=5)
    assert limit.mass_flow == approx(1.0113, abs=5e-5)
    assert limit.velocity == approx(np.sqrt(287 * 293.15))
    assert lines.mass_flow(LINE, 1e6, 101_325) == limit.mass_flow
    assert lines.outlet_pressure(LINE, 1e6, limit.mass_flow) == approx(limit.pressure)
    assert lines.inlet_pressure(LINE, 101_325, limit.mass_flow) == approx(1e6)


@pytest.mark.parametrize("model", lines.MODELS)
@pytest.mark.parametrize("flow", [1.02, [0.5, 3]])
def test_a_flow_past_choking_is_an_error_that_gives_the_limit(flow, model):
    with pytest.raises(ValueError, match="mass_flow must be at most 1.0113 kg/s"):
        lines.outlet_pressure(LINE, 1e6, flow, model)


@pytest.mark.parametrize("length", [0.1, 3, 100, 1500])
def test_complete_model_against_fluids(length):
    line = lines.GasLine(Pipe(length, 0.05, friction=0.02), 293.15)
    critical = P_isothermal_critical_flow(1e6, 0.02, 0.05, length)
    assert lines.choking(line, 1e6).pressure == approx(critical, rel=1e-11)
    back = (critical + 1e6) / 2
    flow = isothermal_gas(1e6 / (287 * 293.15), 0.02, 1e6, back, length, 0.05)
    assert lines.mass_flow(line, 1e6, back) == approx(flow, rel=1e-11)


@pytest.mark.parametrize(("model", "inertia"), [("complete", 1), ("long-line", 0)])
def test_profile_against_the_integrated_momentum_equation(model, inertia):
    flux, rt = 0.98 / LINE.pipe.area, 287 * 293.15

    def slope(_, p):
        u = flux * rt / p
        return -0.02 / 0.05 * flux * u / 2 / (1 - inertia * u**2 / rt)

    x = np.linspace(0, 100, 6)
    pressure = solve_ivp(slope, (0, 100), [1e6], t_eval=x, rtol=1e-11).y[0]
    along = lines.profile(LINE, x, 1e6, 0.98, model)
    assert along.pressure == approx(pressure, rel=1e-8)
    assert along.velocity == approx(flux * rt / pressure, rel=1e-8)


@pytest.mark.parametrize(("model", "at"), [("incompressible", 1e6), ("long-line", 0.98e6)])
def test_a_small_drop_is_darcy_weisbach(model, at):
    flow, density = lines.mass_flow(ROUGH, 1e6, 0.96e6, model), at / (518 * 293.15)
    fluid = Fluid(density, 1.1e-5 / density)
    assert pipelines.pressure_loss([ROUGH.pipe], flow / density, fluid) == approx(0.04e6)


def test_the_five_per_cent_rule():
    flow = lines.mass_flow(LINE, 1e6, 0.95e6, "long-line")
    estimate = 1e6 - lines.outlet_pressure(LINE, 1e6, flow, "incompressible")
    assert 0.05e6 / estimate == approx(lines.expansion_factor(0.05))
    assert estimate == approx(0.975 * 0.05e6)
    with pytest.warns(RangeWarning, match="incompressible"):
        lines.outlet_pressure(LINE, 1e6, 0.8, "incompressible")
    with pytest.warns(RangeWarning, match="long-line"):
        lines.mass_flow(LINE, 1e6, 0, "long-line")


@given(st.floats(-9, -0.3), st.sampled_from(lines.MODELS))
def test_the_three_problems_undo_one_another_in_every_regime(exponent, model):
    back = 1e6 * (1 - 10**exponent * (0.5 if model == "incompressible" else 1))
    with extrapolating():
        flow = lines.mass_flow(ROUGH, 1e6, back, model)
        assert 1e6 - lines.outlet_pressure(ROUGH, 1e6, flow, model) == approx(1e6 - back, rel=1e-5)
        assert lines.inlet_pressure(ROUGH, back, flow, model) - back == approx(1e6 - back, rel=1e-5)


@pytest.mark.parametrize("line", [LINE, ROUGH])
def test_flow_rises_from_rest_to_choking_as_the_back_pressure_falls(line):
    flow = lines.mass_flow(line, 1e6, np.linspace(1e6, 0, 21))
    assert flow[0] == 0
    assert np.all(np.diff(flow[:17]) > 0)
    assert flow[-3:] == approx(lines.choking(line, 1e6).mass_flow)
    assert lines.outlet_pressure(line, 1e6, 0) == approx(1e6, rel=1e-14)
    assert lines.inlet_pressure(line, 1e6, 0) == approx(1e6, rel=1e-14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lines.GasLine(Pipe(100, 0.05), 293), "dynamic_viscosity must be given"),
        (lambda: lines.mass_flow(LINE, 1e5, 2e5), "back_pressure must be at most"),
        (lambda: lines.mass_flow(LINE, -1e5, 0), "inlet_pressure must be above 0"),
        (lambda: lines.mass_flow(LINE, 2e5, 1e5, "adiabatic"), "model must be one of"),
        (lambda: lines.profile(LINE, 101, 1e6, 0.1), "position must be at most"),
    ],
)
def test_impossible_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
