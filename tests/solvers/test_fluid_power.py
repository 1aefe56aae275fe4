import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import RangeWarning, fluid_power
from hydrolib.solvers.pipeline_sizing import diameter_for_velocity
from hydrolib.solvers.pipelines import Pipe, pressure_loss
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

OIL = Fluid(900, 20 * units.cSt)
FLOWS = [12.5, 40] * units("L/min")


def test_chernukhin_regimes():
    loss = fluid_power.line_loss(FLOWS, 10 * units.mm, 2, OIL)
    assert loss.reynolds == approx([1326.3, 4244.1], abs=0.05)


@pytest.mark.parametrize(("line", "ratio"), [("ideal", 8.32), ("steel", 7.10)])
def test_chernukhin_ratio_of_pressure_drops(line, ratio):
    slow, fast = fluid_power.line_loss(FLOWS, 0.01, 2, OIL, line=line).total_loss
    assert fast / slow == approx(ratio, abs=5e-3)


def test_chernukhin_bore():
    bore = diameter_for_velocity(45 * units("L/min"), 5)
    assert bore == approx(13.82e-3, abs=5e-6)
    assert [fluid_power.nominal_bore(bore, way) for way in ("down", "up")] == [0.012, 0.016]


def test_chernukhin_wall():
    walls = fluid_power.wall_thickness(32 * units.MPa, 0.025, 549e6, [3, 4, 6], 0.45e-3)
    assert 1000 * walls == approx([2.225, 2.967, 4.450], abs=5e-4)


def test_an_ideal_line_is_an_ordinary_smooth_pipe():
    loss = fluid_power.line_loss(FLOWS, 0.01, 2, OIL, zeta=1.5, line="ideal")
    assert loss.total_loss == approx(pressure_loss([Pipe(2, 0.01, 0, 1.5, "blasius")], FLOWS, OIL))


def test_the_equivalent_length_loses_what_the_fitting_does():
    fitted = fluid_power.line_loss(FLOWS, 0.01, 0, OIL, zeta=1.5, line="hose")
    straight = fluid_power.line_loss(FLOWS, 0.01, fitted.equivalent_length, OIL, line="hose")
    assert straight.friction_loss == approx(fitted.local_loss)


@given(st.floats(1e5, 32e6), st.floats(0.005, 0.2), st.floats(1, 6))
def test_the_wall_formulas_undo_each_other(pressure, outer, factor):
    wall = fluid_power.wall_thickness(pressure, outer, 549e6, factor, 3e-4)
    allowed = fluid_power.allowable_gauge_pressure(wall, outer, 549e6, factor, 3e-4)
    margin = fluid_power.wall_safety_factor(pressure, wall, outer, 549e6, 3e-4)
    from_bore = fluid_power.wall_thickness_for_bore(pressure, outer - 2 * wall, 549e6, factor, 3e-4)
    assert (allowed, margin, from_bore) == approx((pressure, factor, wall))


def test_the_wall_errs_on_the_safe_side_of_lames_thick_cylinder():
    pressure = np.linspace(1e6, 56e6, 12)
    inner = 0.025 - 2 * fluid_power.wall_thickness(pressure, 0.025, 549e6, 4)
    hoop_stress = pressure * (0.025**2 + inner**2) / (0.025**2 - inner**2)
    share = hoop_stress / (549e6 / 4)
    assert np.all((share > 0.82) & (share < 1))


def test_a_thick_wall_warns():
    with pytest.warns(RangeWarning, match="thin-wall"):
        fluid_power.wall_thickness(50e6, 0.025, 549e6, 6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fluid_power.wall_thickness(1e8, 0.025, 549e6, 6), "wall fills the tube"),
        (lambda: fluid_power.wall_thickness(1e6, 0.025, 549e6, 0.5), "safety_factor must be at"),
        (lambda: fluid_power.wall_thickness_for_bore(1e8, 0.016, 549e6, 6), "must be below"),
        (lambda: fluid_power.wall_safety_factor(1e6, 0.02, 0.025, 549e6), "thickness must be"),
        (lambda: fluid_power.friction_factor(1000, "rubber"), "line must be one of"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_laminar_suction_line_needs_lift_two_velocity_heads_and_poiseuilles_loss():
    flow, bore, length, oil = 5e-4, 0.025, 2.0, Fluid(880, 1e-4)
    poiseuille = 128 * 880 * 1e-4 * length * flow / (np.pi * bore**4)
    kinetic = 880 * (4 * flow / (np.pi * bore**2)) ** 2
    heights = np.array([0.6, -0.6])
    vacuum = fluid_power.inlet_vacuum(flow, bore, length, oil, heights, line="ideal")
    assert vacuum == approx(880 * 9.81 * heights + kinetic + poiseuille)


def test_a_turbulent_suction_line_needs_one_velocity_head_besides_its_losses():
    # 2 m/s in 50 mm at 10 cSt is Re 10 000, where Blasius's factor is 0.03164.
    flow = 2 * np.pi * 0.05**2 / 4
    vacuum = fluid_power.inlet_vacuum(flow, 0.05, 1, Fluid(900, 1e-5), 0, zeta=3)
    assert vacuum == approx((1 + 0.03164 * 20 + 3) * 1800)
