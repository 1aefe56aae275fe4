import pytest
from pytest import approx

from hydrolib.solvers import fluid_power
from hydrolib.solvers import fluid_power_shortcuts as shortcuts
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units


def test_chernukhin_ratio_of_pressure_drops_by_the_shortcuts():
    ratio = shortcuts.turbulent_loss_mpa(40, 10, 2) / shortcuts.laminar_loss_mpa(12.5, 10, 2, 20)
    assert ratio == approx(8.10, abs=5e-3)


def test_chernukhin_local_loss():
    assert shortcuts.local_loss_mpa(40, 10, 1.5) == approx(0.0504)


def test_chernukhin_regimes_and_bore_by_the_shortcuts():
    assert shortcuts.reynolds([12.5, 40], 10, 20) == approx([1326.3, 4244.1], rel=1e-3)
    assert shortcuts.bore_mm(45, 5) == approx(13.82, rel=2e-3)


def test_each_shortcut_is_exact_for_the_fluid_that_it_implies():
    implied = shortcuts.implied_fluid()
    flow, bore, viscosity = 30 * units("L/min"), 0.016 * units.m, 0.46 * units.St

    def in_si(density):
        return fluid_power.line_loss(flow, bore, 3, Fluid(density, viscosity), 2, "ideal")

    laminar = shortcuts.laminar_loss_mpa(flow, bore, 3, viscosity)
    assert 1e6 * laminar == approx(in_si(implied.laminar_density).friction_loss)
    local = shortcuts.local_loss_mpa(flow, bore, 2)
    assert 1e6 * local == approx(in_si(implied.local_density).local_loss)
    darcy = implied.factor_times_density * 3 / 0.016 * in_si(900).velocity ** 2 / 2
    assert 1e6 * shortcuts.turbulent_loss_mpa(flow, bore, 3) == approx(darcy)


def test_the_laminar_shortcut_would_need_too_light_an_oil_for_75_over_re():
    assert shortcuts.implied_fluid(75).laminar_density == approx(913 * 64 / 75, abs=0.5)


def test_impossible_arguments_are_named_in_the_trades_units():
    with pytest.raises(ValueError, match="bore_mm must be above 0 mm"):
        shortcuts.reynolds(10, 0, 20)
