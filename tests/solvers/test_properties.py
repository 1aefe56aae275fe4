import iapws
import numpy as np
import pytest
from iapws.humidAir import Air
from pytest import approx

from hydrolib.solvers import RangeWarning, properties
from hydrolib.units import units

# The triple point, and just short of boiling at one atmosphere.
KELVIN = np.linspace(273.16, 373.12, 11)


@pytest.fixture(scope="module")
def liquid():
    return [iapws.IAPWS95(T=kelvin, P=0.101325) for kelvin in KELVIN]


def test_water_against_iapws(liquid):
    water = properties.water(KELVIN)
    assert water.density == approx([state.rho for state in liquid], rel=2e-5)
    assert water.dynamic_viscosity == approx([state.mu for state in liquid], rel=1e-4)


def test_bulk_modulus_against_iapws(liquid):
    expected = [1e6 / state.kappa for state in liquid]
    assert properties.water_bulk_modulus(KELVIN) == approx(expected, rel=1e-3)


def test_vapour_and_surface_against_iapws():
    states = [iapws.IAPWS95(T=kelvin, x=0.5) for kelvin in KELVIN]
    steam = properties.saturated_steam(KELVIN)
    assert properties.water_vapour_pressure(KELVIN) == approx([s.P * 1e6 for s in states], rel=1e-4)
    assert properties.water_surface_tension(KELVIN) == approx([s.sigma for s in states], rel=1e-9)
    assert steam.density == approx([s.Gas.rho for s in states], rel=3e-4)
    assert steam.dynamic_viscosity == approx([s.Gas.mu for s in states], rel=0.01)


def test_air_against_lemmon():
    kelvin = [250, 273.15, 293.15, 333.15, 373.15]
    states = [Air(T=t, P=0.101325) for t in kelvin]
    air = properties.air(kelvin)
    assert air.density == approx([state.rho for state in states], rel=1.5e-3)
    assert air.dynamic_viscosity == approx([state.mu for state in states], rel=0.008)


def test_pressure_raises_the_density_of_a_gas_but_not_its_viscosity():
    thin, dense = properties.air(300, 1e5), properties.air(300, 5 * units.bar)
    assert dense.density == approx(5 * thin.density)
    assert dense.dynamic_viscosity == approx(thin.dynamic_viscosity)


@pytest.mark.parametrize(
    ("name", "density", "viscosity"),
    [("hydrogen", 0.0899, 0.84e-5), ("oxygen", 1.429, 1.92e-5), ("carbon dioxide", 1.977, 1.40e-5)],
)
def test_vidyaev_appendix_gases(name, density, viscosity):
    gas = properties.gas(name, 273.15)
    assert gas.density == approx(density, rel=0.008)
    assert gas.dynamic_viscosity == approx(viscosity, rel=0.022)


@pytest.mark.parametrize(("name", "density_error"), [("water", 1e-4), ("air", 0.005)])
def test_the_corrected_textbook_table_has_no_misprint_left(name, density_error):
    kelvin = 273.15 + np.arange(0, 101, 20)
    table, formula = properties.from_textbook_table(name, kelvin), getattr(properties, name)(kelvin)
    assert table.density == approx(formula.density, rel=density_error)
    assert table.dynamic_viscosity == approx(formula.dynamic_viscosity, rel=0.025)


@pytest.mark.parametrize(
    "function",
    [
        properties.water,
        properties.water_vapour_pressure,
        properties.water_bulk_modulus,
        properties.water_surface_tension,
        properties.saturated_steam,
    ],
)
def test_a_temperature_of_20_asks_whether_celsius_was_meant(function):
    with pytest.raises(ValueError, match="Did you mean 20 °C"):
        function(20)
    assert function(units.Quantity(20, "degC")) == function(293.15)


def test_a_gas_at_20_kelvin_warns_of_celsius():
    with pytest.warns(RangeWarning, match="not °C"):
        properties.air(20)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="pressure must be above 0"):
        properties.air(293.15, -1)
    with pytest.raises(ValueError, match="name must be one of 'air'"):
        properties.gas("argon", 300)
    with pytest.raises(ValueError, match="temperature must be finite"):
        properties.water(np.nan)
