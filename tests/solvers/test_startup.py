import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson

from hydrolib.solvers import RangeWarning, pipelines, startup
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

TIMES = st.floats(-8, 1).map(lambda exponent: 10**exponent)


@pytest.mark.parametrize(
    ("time", "centre", "mean", "beta", "alpha"),
    [
        (1e-4, 4e-4, 3.94002e-4, 1.00810, 1.01887),
        (0.01, 0.04, 0.0341852, 1.08181, 1.20207),
        (0.05, 0.199617, 0.137910, 1.17909, 1.47860),
        (0.1, 0.385190, 0.230877, 1.23916, 1.67072),
        (0.2, 0.651796, 0.349486, 1.29281, 1.85490),
        (0.5, 0.938518, 0.473455, 1.32777, 1.97982),
        (np.inf, 1, 1 / 2, 4 / 3, 2),
    ],
)
def test_sarukhanyan_sudden_start(time, centre, mean, beta, alpha):
    found = (
        startup.velocity(0, time),
        startup.mean_velocity(time),
        startup.momentum_coefficient(time),
        startup.energy_coefficient(time),
    )
    assert found == approx((centre, mean, beta, alpha), rel=5e-6)
    assert {type(value) for value in found} == {float}


@pytest.mark.parametrize(
    ("quantity", "time"),
    [
        ("centreline_velocity", 0.81404),
        ("mean_velocity", 0.788665),
        ("momentum_coefficient", 0.359751),
        ("energy_coefficient", 0.501452),
    ],
)
def test_sarukhanyan_settling_times(quantity, time):
    assert startup.settling_time(quantity) == approx(time, rel=2e-6)


def test_sarukhanyan_figures_2_and_3():
    times = startup.convective_time(startup.settling_time(), [100, 1500])
    assert times == approx([81.407, 1221.1], rel=5e-5)
    assert startup.velocity(0, startup.viscous_time(times, [100, 1500])) == approx(0.99)


def test_settling_time_for_other_fractions():
    time = startup.settling_time("wall_shear_stress", [0.01, 0.5])
    assert startup.shear_stress(1, time) == approx([0.02, 1])


@pytest.mark.parametrize("time", [1e-10, 1e-6, 0.99e-4, 1e-4, 0.02])
def test_series_and_short_time_forms_against_laplace_inversion(time):
    r, bessel = 1 - np.sqrt(time), mpmath.besseli

    def invert(shape):
        def transform(s):
            return 4 / s**2 * shape(mpmath.sqrt(s))

        return approx(float(mpmath.invertlaplace(transform, time, degree=20)), rel=1e-7, abs=0)

    assert startup.velocity(r, time) == invert(lambda z: 1 - bessel(0, r * z) / bessel(0, z))
    assert startup.shear_stress(r, time) == invert(lambda z: z * bessel(1, r * z) / bessel(0, z))
    assert startup.mean_velocity(time) == invert(lambda z: bessel(2, z) / bessel(0, z))


def test_the_first_instants_neither_ring_nor_give_nan():
    r = np.linspace(0, 1, 2001)
    assert not startup.velocity(r, 0).any() and not startup.shear_stress(r, 0).any()
    assert startup.mean_velocity(0) == 0
    assert (startup.momentum_coefficient(0), startup.energy_coefficient(0)) == approx((1, 1))
    profile = startup.velocity(r, 1e-6)
    assert profile[r < 0.98] == approx(4e-6, rel=1e-12, abs=0)
    assert np.all(np.diff(profile) <= 0) and profile[-1] == 0


@given(TIMES)
def test_the_averages_are_those_of_the_profile(time):
    r = 1 - np.linspace(1, 0, 601) ** 4
    u = startup.velocity(r, time)
    mean, square, cube = (2 * simpson(u**n * r, x=r) for n in (1, 2, 3))
    assert startup.mean_velocity(time) == approx(mean, rel=1e-6, abs=0)
    assert startup.momentum_coefficient(time) == approx(square / mean**2)
    assert startup.energy_coefficient(time) == approx(cube / mean**3)


@given(TIMES)
def test_momentum_balances(time):
    assert startup.mean_acceleration(time) + 2 * startup.shear_stress(1, time) == approx(4)


def test_more_terms_converge():
    errors = [abs(startup.velocity(0, 1e-3, terms) - 4e-3) for terms in (1, 3, 10, 30, 300)]
    assert errors == sorted(errors, reverse=True)
    assert errors[0] > 0.1 and errors[-1] < 1e-14


def test_radius_and_time_broadcast_across_both_forms():
    r, time = np.array([[0], [0.995]]), np.array([0, 1e-5, 0.1])
    one_by_one = [[startup.velocity(x, t) for t in time] for x in r[:, 0]]
    assert startup.velocity(r, time) == approx(np.array(one_by_one))
    assert startup.energy_coefficient(r * time).shape == (2, 3)
    assert startup.energy_coefficient([]).shape == (0,)


@pytest.mark.parametrize("beta", [1, 4 / 3])
def test_the_quasi_steady_model_solves_its_equation(beta):
    before, now, after = startup.quasi_steady_mean_velocity(0.1 + np.array([-1e-5, 0, 1e-5]), beta)
    assert beta * (after - before) / 2e-5 == approx(4 - 8 * now)
    assert startup.quasi_steady_mean_velocity(0, beta) == 0


def test_scales_end_in_poiseuille_flow():
    oil, pipe = Fluid(880, 4e-5), pipelines.Pipe(7, 0.012)
    unit = startup.scales(12 * units.mm, 7, 0.5 * units.bar, oil)
    flow = unit.velocity / 2 * pipe.area
    assert pipelines.head_loss([pipe], flow, oil) == approx(unit.head)
    assert pipe.reynolds(flow, oil) == approx(unit.reynolds)
    assert 2 * unit.shear_stress * np.pi * 0.012 * 7 == approx(0.5e5 * pipe.area)
    assert 4 * unit.velocity / unit.time == approx(0.5e5 / (880 * 7))
    with pytest.warns(RangeWarning, match="laminar"):
        startup.scales(0.1, 7, 0.5e5, oil)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: startup.velocity(1.1, 0.1), "radius must be at most 1"),
        (lambda: startup.velocity(0, -0.1), "time must be at least 0"),
        (lambda: startup.mean_velocity(np.nan), "time must be at least 0"),
        (lambda: startup.mean_velocity(2 * units.s), "time must be dimensionless"),
        (lambda: startup.velocity(0, 0.1, 10**9), "terms must be a whole number from 1 to 2000"),
        (lambda: startup.settling_time("momentum_coefficient", 0.5), "fraction must be above 0.75"),
    ],
)
def test_impossible_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("time", [0, 1e-7, 9e-5, 1.1e-4, 0.05, 3])
def test_mean_travel_against_the_integrated_mean_velocity(time):
    root = np.linspace(0, np.sqrt(time), 2001)
    integral = simpson(2 * root * startup.mean_velocity(root**2), dx=root[1])
    assert startup.mean_travel(time) == approx(integral, rel=1e-7, abs=0)
