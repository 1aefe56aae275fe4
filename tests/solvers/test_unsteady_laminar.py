import numpy as np
import pytest
from pytest import approx
from scipy.special import j0

from hydrolib.solvers import startup
from hydrolib.solvers import unsteady_laminar as unsteady
from hydrolib.units import units

CELLS = 200
R = (np.arange(CELLS) + 0.5) / CELLS


def crank_nicolson(end, gradient, initial, steps=2000):
    """∂U/∂T = 4f + ∇²U on rings of equal width, with no Bessel function anywhere."""
    inner = np.arange(1, CELLS) / CELLS
    flux = np.diag(inner, 1) + np.diag(inner, -1)
    flux -= np.diag(flux.sum(axis=1))
    flux[-1, -1] -= 2  # the wall is half a cell away
    dt, identity = end / steps, np.eye(CELLS)
    half = dt / 2 * flux * CELLS**2 / R[:, None]
    inverse = np.linalg.inv(identity - half)
    advance, push, u = inverse @ (identity + half), 4 * dt * inverse.sum(axis=1), initial(R)
    for step in range(steps):
        u = advance @ u + push * gradient((step + 0.5) * dt)
    return u


def hollow(r):
    return 4 * r**2 * (1 - r**2)


def test_sudden_start_and_stop_against_finite_differences():
    started = crank_nicolson(0.1, lambda _: 1, np.zeros_like)
    assert startup.velocity(R, 0.1) == approx(started, abs=1e-5)
    stopped = crank_nicolson(0.1, lambda _: 0, lambda r: 1 - r**2)
    assert unsteady.stopping_velocity(R, 0.1) == approx(stopped, abs=1e-5)
    assert unsteady.stopping_mean_velocity(0.1) == approx(2 * np.mean(stopped * R), abs=1e-5)


@pytest.mark.parametrize(
    ("gradient", "initial"),
    [
        (lambda t: np.cos(40 * t), np.zeros_like),
        (lambda t: 1 + np.sin(25 * t), hollow),
        (lambda t: np.interp(t, [0, 0.1, 0.2], [-1, 2, 0.5]), np.ones_like),
    ],
    ids=["oscillating", "pulsating from a hollow profile", "ramps from a plug"],
)
def test_any_history_against_finite_differences(gradient, initial):
    flow, u = unsteady.solve(0.3, gradient, initial), crank_nicolson(0.3, gradient, initial)
    assert flow.velocity(R) == approx(u, abs=2e-5)
    assert flow.shear_stress(R[1:] - 0.5 / CELLS) == approx(-np.diff(u) * CELLS, abs=1e-4)
    mean, square, cube = (2 * np.mean(u**n * R) for n in (1, 2, 3))
    assert flow.mean_velocity == approx(mean, abs=2e-5)
    assert flow.momentum_coefficient == approx(square / mean**2, rel=5e-4)
    assert flow.energy_coefficient == approx(cube / mean**3, rel=5e-4)


def test_the_settled_oscillation_against_finite_differences():
    u = crank_nicolson(3, lambda t: np.cos(25 * t), np.zeros_like, steps=6000)
    assert unsteady.oscillating_velocity(R, 75, 5) == approx(u, abs=2e-5)
    response = unsteady.oscillating_response(5)
    assert response.amplitude * np.cos(75 - response.lag) == approx(2 * np.mean(u * R), abs=1e-5)


def test_the_limits_of_slow_and_fast_oscillation():
    response = unsteady.oscillating_response([1e-3, 1e5])
    assert response.amplitude == approx([1 / 2, 4e-10], rel=1e-4, abs=0)
    assert response.lag == approx([0, np.pi / 2], abs=1e-4)
    assert unsteady.oscillating_velocity(R, 0, 0.01) == approx(1 - R**2)
    assert unsteady.oscillating_velocity(0.5, 90 * units.deg, 1e4) == approx(4e-8, rel=1e-9, abs=0)
    assert unsteady.womersley_number(20 * units.mm, 60 * units.rpm, 2e-6 * np.pi) == approx(10)


def test_a_constant_gradient_is_the_sudden_start_from_the_first_instant():
    time = np.array([0.3, 0, 1e-5, 0.01, 0.3])
    flow = unsteady.solve(time)
    assert flow.velocity(R) == approx(startup.velocity(R, time[:, None]), abs=1e-12)
    assert flow.shear_stress(1) == approx(startup.shear_stress(1, time), abs=1e-9)
    assert flow.momentum_coefficient == approx(startup.momentum_coefficient(time))
    assert flow.energy_coefficient == approx(startup.energy_coefficient(time))


def test_the_flow_begins_with_its_initial_profile():
    flow = unsteady.solve(0, 3, hollow)
    assert flow.velocity(R) == approx(hollow(R), abs=1e-7)
    assert flow.shear_stress(1) == approx(8, rel=1e-5)


def test_one_mode_decays_alone():
    q = startup.bessel_zeros(2)[1]
    flow = unsteady.solve(0.02, 0, lambda r: j0(q * r), terms=4)
    assert flow.amplitudes == approx([0, np.exp(-0.02 * q**2), 0, 0])


def test_a_number_is_a_plug():
    plug = unsteady.profile_coefficients(np.ones_like, 50)
    assert unsteady.profile_coefficients(1, 50) == approx(plug)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: unsteady.solve(1, np.cos, steps=10**6), "terms must be at most 10,000,000"),
        (lambda: unsteady.solve(1, terms=10**9), "terms must be a whole number"),
        (lambda: unsteady.solve(1).velocity(np.zeros(10**6)), "radius × terms must be at most"),
        (lambda: unsteady.solve([0, 1], [1, 2]), "gradient must be a number, or a function"),
        (lambda: unsteady.solve(1, lambda t: t * np.nan), "gradient must be finite"),
        (lambda: unsteady.solve(1, 1, [1, 2]), "initial must be a number, or a function"),
    ],
)
def test_impossible_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
