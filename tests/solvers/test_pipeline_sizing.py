import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import RangeWarning
from hydrolib.solvers import pipeline_sizing as sizing
from hydrolib.solvers.pipelines import Pipe
from hydrolib.units import units


@given(st.floats(0.01, 2))
def test_rounding_picks_the_neighbouring_sizes(diameter):
    sizes = sizing.STANDARD_DIAMETERS
    up, down, nearest = (sizing.standard_diameter(diameter, w) for w in ("up", "down", "nearest"))
    assert up == min(size for size in sizes if size >= diameter * (1 - 1e-9))
    assert down == max(size for size in sizes if size <= diameter * (1 + 1e-9))
    assert abs(nearest - diameter) <= min(abs(size - diameter) for size in sizes) + 1e-8


def test_rounding_error_does_not_cost_a_size():
    assert sizing.standard_diameter(0.1 + 0.2) == 0.3


def test_a_catalogue_may_come_in_any_order_and_unit():
    found = sizing.standard_diameter([0.02, 0.03], sizes=[2, 1] * units.inch)
    assert found == approx([0.0254, 0.0508])


def test_the_bore_for_a_velocity_gives_that_velocity():
    assert Pipe(1, sizing.diameter_for_velocity(0.05, 1.2)).velocity(0.05) == approx(1.2)


def test_lobachevs_mains_run_at_economic_velocities():
    flows = np.array([0.1, 0.3, 0.6])
    low, high = sizing.ECONOMIC_VELOCITIES["water supply"]
    velocity = Pipe(1, sizing.lobachev_diameter(flows)).velocity(flows)
    assert np.all((low < velocity) & (velocity < high))
    with pytest.warns(RangeWarning):
        assert sizing.lobachev_diameter(1, 2) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sizing.bore(0.1, 0.06), "wall_thickness must be below half the outer_diameter"),
        (lambda: sizing.standard_diameter(82), "at most the largest size, 2 m"),
        (lambda: sizing.standard_diameter(0.001, "down"), "at least the smallest size"),
        (lambda: sizing.standard_diameter(0.1, "ceil"), "rounding must be one of"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
