import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import continuity
from hydrolib.units import units


def test_vidyaev_problem_3_1():
    area = continuity.circle_area(continuity.bore(1020 * units.mm, 10 * units.mm))
    yearly = continuity.flow_rates(1.0, area, 900).mass * 350 * 86_400
    assert yearly == approx(21.375e9, abs=0.0005e9)


def test_vidyaev_problem_3_2():
    first, second = continuity.bore([0.530, 0.377], [0.008, 0.006])
    assert continuity.downstream_velocity(1.2, first, second) == approx(2.3797, abs=5e-5)


@given(st.floats(-50, 50), st.floats(0.01, 1), st.floats(0.1, 10))
def test_mass_is_conserved(velocity, bore, density):
    mass = continuity.flow_rates(velocity, continuity.circle_area(0.1), 1.2).mass
    expected = continuity.mean_velocity(continuity.flow_from_mass_flow(mass, density), bore)
    assert continuity.downstream_velocity(velocity, 0.1, bore, 1.2 / density) == approx(expected)


def test_a_wall_thicker_than_the_radius_is_refused():
    with pytest.raises(ValueError, match="wall_thickness must be below half"):
        continuity.bore(0.1, 0.06)
