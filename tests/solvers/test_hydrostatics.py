import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import hydrostatics
from hydrolib.units import units


def test_a_barometer_of_760_mm_has_a_vacuum_above_it():
    assert hydrostatics.pressure_at_depth(-0.7597, 13_595.1) == approx(0, abs=10)


def test_a_u_tube_agrees_with_the_walk_along_it():
    # Down 0.4 m of water, up 0.15 m of mercury, and up the other lead to the tap's level.
    far_tap = hydrostatics.pressure_through_columns(2e5, [0.4, -0.15, -0.25], [1000, 13_600, 1000])
    assert hydrostatics.manometer_pressure(150 * units.mm, 13_600, 1000) == approx(2e5 - far_tap)


def test_an_inverted_u_tube_agrees_with_the_walk_along_it():
    far_tap = hydrostatics.pressure_through_columns(2e5, [-0.4, 0.15, 0.25], [1000, 800, 1000])
    assert hydrostatics.manometer_pressure(0.15, 800, 1000) == approx(2e5 - far_tap)


def test_columns_broadcast():
    found = hydrostatics.pressure_through_columns([1e5, 2e5], [[1, 1], [2, 0]], [800, 1000])
    assert found == approx([1e5 + 9.81 * 1800, 2e5 + 9.81 * 1600])


def test_buoyancy_is_the_difference_of_the_forces_on_a_box():
    top, bottom = hydrostatics.pressure_force(hydrostatics.pressure_from_head([3, 5], 900), 1.5)
    assert hydrostatics.buoyancy(2 * 1.5, 900) == approx(bottom - top)


@given(st.floats(1, 1e7), st.floats(9e4, 1.1e5), st.floats(0.01, np.pi / 2))
def test_round_trips(pressure, atmosphere, slope):
    gauge = hydrostatics.gauge_from_absolute(pressure, atmosphere)
    vacuum = hydrostatics.vacuum_from_absolute(pressure, atmosphere)
    reading = hydrostatics.manometer_reading(pressure, 810, 1.2, slope)
    head = hydrostatics.head_from_pressure(pressure, 870)
    strain = hydrostatics.volume_strain(pressure, 2e9)
    assert [
        hydrostatics.absolute_from_gauge(gauge, atmosphere),
        hydrostatics.absolute_from_vacuum(vacuum, atmosphere),
        hydrostatics.manometer_pressure(reading, 810, 1.2, slope),
        hydrostatics.pressure_from_head(head, 870),
        hydrostatics.pressure_rise_from_strain(strain, 2e9),
    ] == approx([pressure] * 5)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (hydrostatics.gauge_from_absolute, (-1,), "pressure must be at least 0 Pa"),
        (hydrostatics.absolute_from_gauge, (-2e5,), "gauge_pressure must be at least"),
        (hydrostatics.absolute_from_vacuum, (2e5,), "vacuum must be at most"),
        (hydrostatics.pressure_at_depth, (-11, 1000), "depth must be at least"),
        (hydrostatics.pressure_at_depth, (np.nan, 1000), "depth must be finite"),
        (hydrostatics.manometer_reading, (1, 1000, 1000), "liquid_density must differ"),
        (hydrostatics.manometer_reading, (1, 1000, 0, 30), "inclination must be at most"),
        (hydrostatics.pressure_through_columns, (1e5, [-12, 12], 1000), "all the way"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
