import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from hydrolib.solvers import RangeWarning, hydrostatics, old_units, properties, viscosity
from hydrolib.units import units

GLYCEROL = properties.Fluid(1260, 1e-3)


def test_vidyaev_problem_1_1():
    steel = properties.solid_density("steel")
    oil = viscosity.falling_ball_viscometer(0.5 * units("cm/s"), 0.5 * units.mm, steel, 900)
    assert old_units.from_si(oil.dynamic_viscosity, "cP") == approx(188.0, abs=0.05)
    assert old_units.from_si(oil.kinematic_viscosity, "cSt") == approx(208.9, abs=0.05)


def test_terminal_velocity_against_fluids():
    expected = fluids.v_terminal(1e-3, 7800, 1260, 1.26, Method="Stokes") * 9.81 / 9.80665
    assert viscosity.terminal_velocity(1e-3, 7800, GLYCEROL) == approx(expected)


def test_the_fall_obeys_newtons_second_law():
    volume = np.pi * 0.002**3 / 6
    mass, lift = 7800 * volume, hydrostatics.buoyancy(volume, 1260)
    times = np.linspace(0, 0.01, 6)

    def rate(t, u):
        return 9.81 - (lift + viscosity.stokes_drag(u, 0.002, GLYCEROL)) / mass

    fall = solve_ivp(rate, (0, 0.01), [0], t_eval=times, rtol=1e-8, atol=1e-12)
    assert viscosity.falling_velocity(times, 0.002, 7800, GLYCEROL) == approx(fall.y[0])


def test_a_fast_ball_warns_and_a_light_one_is_refused():
    with pytest.warns(RangeWarning, match="Stokes"):
        viscosity.terminal_velocity(0.005, 7800, properties.water(293.15))
    with pytest.raises(ValueError, match="ball_density must be above fluid_density"):
        viscosity.falling_ball_viscometer(0.01, 0.001, 800, 900)


@given(st.floats(-1e3, 1e3), st.floats(0, 100), st.floats(1e-3, 10))
def test_bingham_round_trip_and_newtonian_limit(rate, threshold, mu):
    stress = viscosity.bingham_stress(rate, threshold, mu)
    assert viscosity.bingham_shear_rate(stress, threshold, mu) == approx(rate, abs=1e-9)
    assert viscosity.bingham_stress(rate, 0, mu) == approx(viscosity.newton_stress(rate, mu))
