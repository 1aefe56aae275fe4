import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson

from hydrolib.solvers import startup, startup_heads


@pytest.mark.parametrize("time", [1e-7, 9e-5, 1e-3, 0.1, 1])
def test_each_head_against_its_definition(time):
    budget = startup_heads.head_budget(time, applied=4)
    times, step = time * np.array([0.999, 1, 1.001]), time * 0.001
    mean, beta = startup.mean_velocity(times), startup.momentum_coefficient(times)
    r = 1 - np.linspace(1, 0, 801) ** 4
    shear = startup.shear_stress(r, time)
    assert budget.acceleration == approx(beta[1] * np.gradient(mean, step)[1], rel=1e-5)
    assert budget.reshaping == approx(mean[1] / 2 * np.gradient(beta, step)[1], rel=1e-5)
    assert budget.dissipation == approx(2 * simpson(shear**2 * r, x=r) / mean[1], rel=1e-6)
    assert budget.wall == approx(2 * shear[-1], rel=1e-6)


@given(st.floats(-12, 3))
def test_the_budget_closes_and_a_parabola_loses_least(exponent):
    budget = startup_heads.head_budget(10**exponent)
    assert budget.dissipation + budget.acceleration + budget.reshaping == approx(1, abs=1e-8)
    assert budget.quasi_steady - 1e-12 <= budget.dissipation <= budget.wall + 1e-12


def test_the_head_starts_as_inertia_and_ends_as_friction():
    budget = startup_heads.head_budget([0, np.inf], startup_heads.applied_head(100))
    assert budget.acceleration == approx([0.04, 0])
    for loss in (budget.dissipation, budget.wall, budget.quasi_steady):
        assert loss == approx([0, 0.04])


def test_sarukhanyan_figure_9():
    time = np.linspace(0.05, 0.2, 1501)
    ratio = startup_heads.inertial_head_ratio(time)
    assert ratio.min() == approx(19.19, abs=0.005)
    assert time[ratio.argmin()] == approx(0.116, abs=5e-4)
    assert startup_heads.inertial_head_ratio([5, 1e3, np.inf]) == approx(26.67, abs=0.005)
    assert startup_heads.inertial_head_ratio(0.0072) == approx(57.2, abs=0.2)
    late, early = startup_heads.inertial_head_ratio([1e-10, 1e-12])
    assert early / late == approx(10, rel=1e-4)  # it grows as 1/√T
    with pytest.raises(ValueError, match="time must be above 0"):
        startup_heads.inertial_head_ratio(0)


def test_sarukhanyan_figure_15():
    ratio = startup_heads.loss_ratio([0, 1e-6, 1e-3, 0.1, 1, 10])
    assert np.all(np.diff(ratio) > 0)
    assert ratio[[0, -1]] == approx([4 * (np.sqrt(2) - 1) / 3, 1])
