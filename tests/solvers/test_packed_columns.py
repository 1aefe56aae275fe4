import numpy as np
import pytest
from fluids.packed_bed import Ergun
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import G, RangeWarning
from hydrolib.solvers import packed_columns as columns
from hydrolib.solvers.packings import PACKINGS, Packing
from hydrolib.solvers.pipelines import Pipe, pressure_loss
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

SPIRALS = PACKINGS["steel spiral prisms 3"]
RINGS = Packing(0.74, 200, "industrial")
GAS, WATER = Fluid(1.9, 1.5e-5 / 1.9), Fluid(998.23, 1e-6)
any_packing = st.sampled_from([*PACKINGS.values(), RINGS])


def test_vidyaev_problem_7_6():
    assert columns.flooding_flux(SPIRALS, 2 / G / 0.1, GAS, WATER) == approx(0.4497, abs=5e-5)
    assert columns.dry_pressure_gradient(SPIRALS, 0.1, GAS) == approx(47.88, abs=5e-3)


def test_vidyaevs_printed_flooding_load_takes_a_weight_flow_for_a_mass_flow():
    assert columns.flooding_flux(SPIRALS, 2 / 0.1, GAS, WATER) == approx(0.193, abs=5e-4)


def test_the_dry_bed_is_darcy_and_weisbach_in_the_channels():
    channel = Pipe(1, RINGS.channel_diameter, friction=0)
    flow = columns.channel_velocity(RINGS, 1.5, GAS) * channel.area
    re = channel.reynolds(flow, GAS)
    assert columns.gas_reynolds(RINGS, 1.5, GAS) == approx(re)
    loss = pressure_loss([Pipe(1, channel.diameter, friction=16 / re**0.2)], flow, GAS)
    assert columns.dry_pressure_gradient(RINGS, 1.5, GAS) == approx(loss)


@pytest.mark.parametrize(("reynolds", "tolerance"), [(1, 0.04), (5, 0.04), (5000, 0.24)])
def test_industrial_rings_are_near_erguns_equation(reynolds, tolerance):
    flux = reynolds * 200 * 1.5e-5 / 4
    ergun = Ergun(dp=6 * (1 - 0.74) / 200, voidage=0.74, vs=flux / 1.9, rho=1.9, mu=1.5e-5)
    assert columns.dry_pressure_gradient(RINGS, flux, GAS) == approx(ergun, rel=tolerance)


def test_liquid_narrows_the_channels():
    wet = columns.irrigated_pressure_gradient(SPIRALS, [0, 0.2], GAS, holdup=0.43)
    assert wet == approx([0, 8 * columns.dry_pressure_gradient(SPIRALS, 0.2, GAS)])
    by_law = columns.irrigated_pressure_gradient(Packing(0.74, 200), 1.5, GAS, 0, law=(16, 0.2))
    assert by_law == approx(columns.dry_pressure_gradient(RINGS, 1.5, GAS))


def test_holdup_is_a_falling_film_that_the_gas_thickens_past_the_loading_point():
    nusselt = RINGS.specific_surface * np.cbrt(3 * 1e-6 * 5 / (200 * 998.23 * G))
    shares = [0, columns.loading_flux(1.0), 1]
    held = columns.holdup(RINGS, 5, WATER, shares)
    assert held == approx(np.cbrt(4) * nusselt * np.array([1, 1.0116, 2.2]), rel=1e-4)


def test_the_film_reynolds_number_is_built_on_four_thicknesses():
    velocity = columns.film_velocity(RINGS, 5, WATER, 0.3 * units.mm)
    flux = 18 * units("t/m^2/h")
    assert columns.film_reynolds(RINGS, flux, WATER) == approx(velocity * 4 * 3e-4 / 1e-6)


@given(any_packing, st.floats(0, 100))
def test_both_flooding_fluxes_lie_on_vidyaevs_line(packing, ratio):
    flux = columns.flooding_flux(packing, ratio, GAS, WATER)
    group = (flux / 1.9) ** 2 * packing.specific_surface * 1.9 / (G * packing.voidage**3 * 998.23)
    constant = 0.022 if packing is RINGS else -0.4
    assert np.log10(group) == approx(constant - 1.75 * (1.9 / 998.23) ** 0.125 * ratio**0.25)
    assert columns.flooding_flux_at_irrigation(packing, ratio * flux, GAS, WATER) == approx(flux)


def test_a_sized_column_carries_its_flows_at_the_share_asked_for():
    column = columns.size_column(SPIRALS, 0.01, 0.2 / G, GAS, WATER, np.array([0.5, 0.8]))
    area = np.pi * column.diameter**2 / 4
    assert 0.01 / area == approx([0.5 * 0.4497, 0.8 * 0.4497], rel=1e-4)
    assert column.liquid_flux * area == approx(0.2 / G)


def test_the_law_of_fine_packings_warns_outside_its_range():
    with pytest.warns(RangeWarning, match="from 10 to 200"):
        columns.dry_pressure_gradient(SPIRALS, 0.01, GAS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: columns.gas_reynolds(SPIRALS, -1, GAS), "gas_flux must be at least 0"),
        (lambda: columns.holdup(SPIRALS, 2 * units("N/m^2/s"), WATER), "must be convertible"),
        (lambda: columns.holdup(SPIRALS, 500, WATER), "fills the voids"),
        (lambda: columns.holdup(SPIRALS, 1, WATER, 1.1), "flooding_share must be at most 1"),
        (lambda: columns.irrigated_pressure_gradient(SPIRALS, 1, GAS, 0.9), "holdup must be below"),
        (lambda: columns.flooding_flux(SPIRALS, 1, WATER, GAS), "gas's density must be below"),
        (lambda: columns.flooding_flux_at_irrigation(SPIRALS, 50, GAS, WATER), "any gas flow"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
