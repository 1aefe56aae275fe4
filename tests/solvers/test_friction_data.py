import numpy as np
import pytest
from pytest import approx

from hydrolib.solvers import friction, friction_data


def test_all_of_nikuradses_points_are_loaded():
    assert sum(series.reynolds.size for series in friction_data.nikuradse()) == 362


@pytest.mark.parametrize("series", friction_data.nikuradse())
def test_nikuradses_fastest_runs_follow_the_rough_law(series):
    measured = series.friction_factor[series.reynolds.argmax()]
    assert measured == approx(friction.nikuradse(series.relative_roughness), rel=0.013)


@pytest.mark.parametrize("series", friction_data.nikuradse())
def test_sand_grains_dip_below_colebrooks_curve(series):
    turbulent = series.reynolds >= 4000
    curve = friction.colebrook(series.reynolds[turbulent], series.relative_roughness)
    assert 0.6 < np.min(series.friction_factor[turbulent] / curve) < 0.9


@pytest.mark.parametrize(
    ("low", "high", "least", "most"), [(0, 2000, -0.031, 0.166), (4000, np.inf, -0.047, 0.038)]
)
def test_the_oregon_pipe_follows_stokes_and_colebrook(low, high, least, most):
    pipe = friction_data.oregon()
    inside = (pipe.reynolds > low) & (pipe.reynolds < high)
    excess = pipe.friction_factor[inside] / friction.friction_factor(pipe.reynolds[inside]) - 1
    assert least < excess.min() < 0 < excess.max() < most


def test_roughnesses_are_moodys_in_feet():
    feet = np.array(list(friction_data.ROUGHNESS.values())) / 0.3048
    assert feet == approx([5e-6, 1.5e-4, 4e-4, 5e-4, 8.5e-4], rel=0.02)
