from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad, simpson

from hydrolib.solvers import continuity, pipelines, profiles
from hydrolib.solvers.properties import Fluid


@given(st.floats(-1e4, 1e4), st.floats(-3, 3))
def test_the_channel_profile_solves_navier_stokes_with_no_slip(gradient, wall):
    b, mu = 0.01, 0.2
    y = np.linspace(-b, b, 21)
    v = profiles.channel_velocity(y, b, gradient, mu, wall)
    stress = profiles.channel_shear_stress(y, b, gradient, mu, wall)
    assert v[[0, -1]] == approx([0, wall])
    assert stress == approx(mu * np.gradient(v, y, edge_order=2), abs=1e-8)
    assert np.gradient(stress, y) == approx(gradient, abs=1e-6)
    assert profiles.channel_flow(b, gradient, mu, wall) == approx(simpson(v, x=y))


def test_backflow_starts_at_the_stated_gradient():
    gradients = profiles.backflow_gradient(0.01, 0.2, 1.5) * np.array([0.99, 1.01])
    below, above = profiles.channel_velocity(-0.00999, 0.01, gradients, 0.2, 1.5)
    assert above < 0 < below


def test_poiseuille_flow_agrees_with_darcy_weisbach_and_with_its_own_profile():
    flow = profiles.poiseuille_flow(0.02, -5000, 0.1)
    oil = Fluid.from_dynamic_viscosity(900, 0.1)
    assert pipelines.pressure_loss([pipelines.Pipe(1, 0.02)], flow, oil) == approx(5000)
    r = np.linspace(0, 0.01, 11)
    v = profiles.poiseuille_velocity(r, 0.02, -5000, 0.1)
    assert v == approx(continuity.mean_velocity(flow, 0.02) * profiles.parabola(r / 0.01))
    stress = 0.1 * np.gradient(v, r, edge_order=2)
    assert profiles.pipe_shear_stress(r, -5000) == approx(stress, abs=1e-9)


@pytest.mark.parametrize("n", [1, 6, 7, 10])
def test_power_law_coefficients_against_quadrature(n):
    def moment(m):
        return quad(lambda r: profiles.power_law(r, n) ** m * 2 * r, 0, 1)[0]

    found = profiles.power_law_coefficients(n)
    assert (1, found.momentum, found.energy) == approx((moment(1), moment(2), moment(3)))


@pytest.mark.parametrize("reynolds", [0, 2300, 3000, 4000, 1e6])
def test_the_pipe_profile_keeps_its_mean_in_every_regime(reynolds):
    assert quad(lambda r: profiles.pipe_profile(r, reynolds) * 2 * r, 0, 1)[0] == approx(1)


def test_a_sampled_parabola_has_alpha_2_and_beta_four_thirds():
    r = np.linspace(0, 1, 2001)
    found = profiles.sampled_coefficients(r, 3 * (1 - r**2))
    assert astuple(found) == approx(astuple(profiles.PARABOLA), rel=1e-5)


@given(st.lists(st.floats(0.01, 10), min_size=3, max_size=12))
def test_alpha_is_never_below_1(velocities):
    found = profiles.sampled_coefficients(np.linspace(0, 1, len(velocities)), velocities)
    assert found.energy + 1e-12 >= found.momentum >= 1 - 1e-12


def test_a_point_outside_the_flow_is_refused():
    with pytest.raises(ValueError, match="y must be within"):
        profiles.channel_velocity(0.02, 0.01, -1, 1)
    with pytest.raises(ValueError, match="r must be within"):
        profiles.poiseuille_velocity(0.02, 0.02, -1, 1)
    with pytest.raises(ValueError, match="relative_radius must rise"):
        profiles.sampled_coefficients([0, 0.2, 0.5], [1, 1, 1])
