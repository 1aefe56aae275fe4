import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import old_units
from hydrolib.units import units

PINT_SIZES = {"mH2O": "100 cmH2O", "mmH2O": "0.1 cmH2O"}


@pytest.mark.parametrize("unit", old_units.UNITS)
def test_each_unit_against_pint(unit):
    quantity = 3 * units.Quantity(PINT_SIZES.get(unit, unit))
    assert old_units.to_si(3, unit) == approx(quantity.to_base_units().magnitude, rel=1e-12)
    assert old_units.from_si(quantity, unit) == approx(3)


def test_lecture_example_1_engler():
    assert old_units.viscosity_from_engler(4.0) == approx(0.277e-4, abs=0.0005e-4)


@given(st.floats(1, 1000))
def test_engler_round_trip(degrees):
    viscosity = old_units.viscosity_from_engler(degrees)
    assert old_units.engler_from_viscosity(viscosity) == approx(degrees)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="degrees must be at least 1"):
        old_units.viscosity_from_engler(0.5)
    with pytest.raises(ValueError, match="unit must be one of"):
        old_units.to_si(1, "psi")
    with pytest.raises(ValueError, match="convertible to Pa"):
        old_units.from_si(1 * units.m, "at")
