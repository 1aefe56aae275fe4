import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import properties, regime
from hydrolib.units import units


def test_vidyaev_problem_1_2():
    assert regime.reynolds(0.2, 2.5 * units.cm, 0.66e-6) == approx(7576, abs=0.5)
    nu = properties.from_textbook_table("water", 313.15).kinematic_viscosity
    assert regime.reynolds(0.2, 0.025, nu) == approx(7517, abs=0.5)
    assert regime.critical_velocity(0.025, nu) == approx(0.0612, abs=5e-5)


def test_chernukhin_regimes():
    re = regime.reynolds_from_flow([12.5, 40] * units("L/min"), 10 * units.mm, 20 * units.cSt)
    assert re == approx([1326.3, 4244.1], abs=0.05)
    assert regime.classify(re).tolist() == ["laminar", "turbulent"]


def test_the_limits_are_those_of_the_friction_factor():
    names = regime.classify([0, 2300, 2301, 3999, 4000]).tolist()
    assert names == ["laminar", "laminar", "transitional", "transitional", "turbulent"]


@given(st.floats(1e-3, 2), st.floats(1e-7, 1e-2))
def test_the_critical_flow_has_the_critical_reynolds_number(d, nu):
    assert regime.reynolds_from_flow(-regime.critical_flow(d, nu), d, nu) == approx(2300)


def test_equivalent_diameters():
    assert regime.equivalent_diameter(np.pi * 0.3**2 / 4, np.pi * 0.3) == approx(0.3)
    assert regime.rectangle_equivalent_diameter(0.2, [0.2, 1e9]) == approx([0.2, 0.4])
    ring = regime.equivalent_diameter(np.pi * (0.3**2 - 0.1**2) / 4, np.pi * (0.3 + 0.1))
    assert regime.annulus_equivalent_diameter(0.3, 0.1) == approx(ring)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="diameter must be above 0 m"):
        regime.reynolds(1, -0.1, 1e-6)
    with pytest.raises(ValueError, match="reynolds must be at least 0"):
        regime.classify(-5)
    with pytest.raises(ValueError, match="kinematic_viscosity must be convertible"):
        regime.reynolds(1, 0.1, 1 * units.cP)
    with pytest.raises(ValueError, match="inner_diameter must be below"):
        regime.annulus_equivalent_diameter(0.1, 0.2)
