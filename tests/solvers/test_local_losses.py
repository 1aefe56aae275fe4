import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import RangeWarning, continuity, local_losses, pipelines
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

WATER = Fluid(1000, 1e-6)


@given(st.floats(0.01, 100), st.floats(0.01, 20))
def test_the_loss_is_odd_rises_with_velocity_and_gives_zeta_back(zeta, u):
    backward, rest, forward, faster = local_losses.pressure_loss(zeta, [-u, 0, u, 1.1 * u], 900)
    assert -backward == forward < faster
    assert rest == 0
    assert local_losses.zeta_from_loss(forward, u, 900) == approx(zeta)


def test_an_equivalent_length_and_a_referred_zeta_lose_as_much_as_the_fitting():
    loss = local_losses.head_loss(3, continuity.mean_velocity(0.01, 0.08))
    straight = pipelines.Pipe(local_losses.equivalent_length(3, 0.08, 0.02), 0.08, friction=0.02)
    wider = pipelines.Pipe(0, 0.2, zeta=local_losses.refer(3, 0.08, 0.2))
    assert pipelines.head_loss([straight], 0.01, WATER) == approx(loss)
    assert pipelines.head_loss([wider], 0.01, WATER) == approx(loss)


def test_welds_raise_friction_as_their_zetas_do():
    zeta = local_losses.weld(400 * units.mm, "arc or contact")
    assert zeta == approx(0.009)
    factor = 0.02 * local_losses.weld_friction_ratio(zeta, 0.4, 6, 0.02)
    smeared = pipelines.head_loss([pipelines.Pipe(600, 0.4, friction=factor)], 0.2, WATER)
    counted = pipelines.Pipe(600, 0.4, zeta=100 * zeta, friction=0.02)
    assert smeared == approx(pipelines.head_loss([counted], 0.2, WATER))


def test_vidyaev_bends():
    assert local_losses.sharp_bend(90 * units.degree) == approx(0.984, abs=0.001)
    assert local_losses.smooth_bend(0.1, 0.1, np.radians([45, 90])) == approx([0.12, 0.24])
    # 2000 × 0.04^2.5 = 0.64, and 0.106 × 0.25^2.5 = 0.106/32.
    assert local_losses.smooth_bend(0.1, 0.4, friction_factor=0.04) == approx(0.64 + 0.106 / 32)


def test_vidyaev_table_6_4_corrected():
    assert local_losses.gate(np.arange(1, 7) / 10) == approx(
        [235, 50.3, 19, 8.8, 4.4, 2.4], rel=0.042
    )


def test_the_gate_against_weisbachs_measurements():
    areas = local_losses.gate_open_area(np.arange(7, 0, -1) / 8)
    assert areas == approx([0.948, 0.856, 0.740, 0.609, 0.466, 0.315, 0.159], abs=0.001)
    assert local_losses.gate(areas) == approx([0.07, 0.26, 0.81, 2.06, 5.52, 17.0, 97.8], rel=0.2)
    assert local_losses.gate(local_losses.gate_open_area(1)) == approx(0)


def test_the_valves_against_weisbachs_measurements():
    assert local_losses.cock(np.radians([5, 30, 60, 65])) == approx([0.05, 5.47, 206, 486])
    assert local_losses.throttle(np.radians([5, 40, 70])) == approx([0.24, 10.8, 751])


@given(st.floats(5, 65))
def test_a_valves_angle_comes_back_from_its_zeta(degrees):
    angle = np.radians(degrees)
    assert local_losses.cock_angle(local_losses.cock(angle)) == approx(angle)
    assert local_losses.throttle_angle(local_losses.throttle(angle)) == approx(angle)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="angle must be below 1.5708 rad, got 30"):
        local_losses.cock(30)
    with pytest.raises(ValueError, match="zeta must be at most 751"):
        local_losses.throttle_angle(1000)
    with pytest.raises(ValueError, match="bend_radius must be at least half"):
        local_losses.smooth_bend(0.1, 0.04)
    with pytest.warns(RangeWarning, match="from 5 to 70"):
        local_losses.throttle(np.radians(80))
