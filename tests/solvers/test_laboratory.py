"""Each working formula undoes a forward solver. tests/labs holds the manual's tables."""

import pytest

from hydrolib.solvers import friction, ideal_gas, laboratory, outflow, section_changes


def test_a_sudden_expansion_gives_bordas_coefficient_although_the_pressure_rises():
    rise = section_changes.expansion_pressure_rise(4, 0.05, 0.1, density=900)
    assert laboratory.zeta_from_drop(-rise, 1, 0.05, 0.1, 900) == pytest.approx(9)


def test_poiseuilles_loss_gives_64_over_re():
    loss = 32 * 0.04 * 6 * 2 / 0.016**2
    reynolds = 880 * 2 * 0.016 / 0.04
    assert laboratory.friction_factor_from_loss(loss, 2, 6, 0.016, 880) == pytest.approx(
        64 / reynolds
    )


def test_roughness_undoes_altshul_and_is_never_negative():
    assert laboratory.altshul_roughness(2e4, friction.altshul(2e4, 0.003)) == pytest.approx(0.003)
    assert laboratory.altshul_roughness(2e4, 0.02) == 0


@pytest.mark.parametrize("ratio", [0.95, 0.7, 0.3])
def test_meter_nozzle_and_valve_pass_one_flow(ratio):
    gas = {"stagnation_temperature": 290, "gamma": 1.3}
    before = laboratory.pressure_after_meter(1e5, ratio, 7e-6, 0.003, 9810, gamma=1.3)
    nozzle = outflow.nozzle_mass_flow(7e-6, before, back_pressure=ratio * before, **gas)
    meter = laboratory.metered_mass_flow(
        0.003, (1e5 - before) / 9810, ideal_gas.density(before, 290)
    )
    area = 7e-6 * laboratory.throttle_area_ratio(ratio, 0.25, gamma=1.3)
    valve = outflow.nozzle_mass_flow(area, ratio * before, back_pressure=0.25 * before, **gas)
    assert (meter, valve) == pytest.approx((nozzle, nozzle))
