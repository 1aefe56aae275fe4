import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from hydrolib.solvers import (
    RangeWarning,
    continuity,
    friction,
    local_losses,
    properties,
    regime,
    section_changes,
)
from hydrolib.units import units


def test_vidyaev_problem_6_1():
    water = properties.from_textbook_table("water", 353.15)
    sudden = section_changes.sudden_expansion(0.025, 0.1, refer_to="upstream")
    assert local_losses.pressure_loss(sudden, 0.3, water.density) == approx(38.44, abs=0.005)
    factor = friction.altshul(regime.reynolds(0.3, 0.025, water.kinematic_viscosity), 0.15 / 25)
    cone = section_changes.diffuser(0.025, 0.1, 15 * units.degree, factor, refer_to="upstream")
    assert sudden / cone.zeta == approx(2.58, abs=0.005)


def test_vidyaev_problem_6_3():
    air = properties.from_textbook_table("air", 293.15)
    zeta = section_changes.orifice_plate(0.1, 0.05)
    assert local_losses.pressure_loss(zeta, 20, air.density) == approx(7158, abs=0.5)


def test_surkov_meter_and_contraction():
    assert section_changes.orifice_plate(0.016, 0.0092, contraction=0.611) == approx(
        15.604, abs=5e-4
    )
    zeta = section_changes.sudden_contraction(0.039, 0.00932, refer_to="downstream")
    assert zeta == approx(0.4045, abs=5e-5)


def test_vidyaev_table_6_1_corrected():
    found = section_changes.zhukovsky_contraction(np.arange(7) / 10)
    assert found == approx([0.611, 0.612, 0.616, 0.622, 0.633, 0.644, 0.662], abs=0.002)
    measured = [0.604, 0.609, 0.616, 0.624, 0.635, 0.644, 0.677]
    assert found == approx(measured, rel=0.023)


def test_vidyaev_table_6_2_corrected():
    bores = np.sqrt(np.arange(1, 9) / 10)
    found = section_changes.sudden_contraction(
        1, bores, refer_to="downstream", contraction="zhukovsky"
    )
    assert found == approx([0.40, 0.38, 0.36, 0.34, 0.30, 0.27, 0.20, 0.16], abs=0.013)


def test_zhukovsky_has_kirchhoffs_limit_and_no_contraction_without_a_plate():
    assert section_changes.zhukovsky_contraction([0, 1]) == approx([np.pi / (np.pi + 2), 1])
    assert section_changes.zhukovsky_contraction(1) == approx(1)


def test_altshul_follows_zhukovsky():
    n = np.linspace(0, 0.9, 91)
    exact = section_changes.zhukovsky_contraction(n)
    assert section_changes.altshul_contraction(n) == approx(exact, rel=0.015)


@given(st.floats(0.01, 0.09), st.floats(0.1, 1))
def test_a_loss_is_the_same_whichever_velocity_it_refers_to(narrow, angle):
    fast, slow = continuity.mean_velocity(0.01, [narrow, 0.1])

    def zetas(narrow_end, wide_end):
        return [
            section_changes.sudden_expansion(narrow, 0.1, refer_to=narrow_end),
            section_changes.diffuser(narrow, 0.1, angle, 0.02, refer_to=narrow_end).zeta,
            section_changes.sudden_contraction(0.1, narrow, refer_to=wide_end),
            section_changes.confuser(0.1, narrow, angle, 0.02, refer_to=wide_end).zeta,
        ]

    losses = local_losses.head_loss(zetas("upstream", "downstream"), fast)
    assert local_losses.head_loss(zetas("downstream", "upstream"), slow) == approx(losses)
    assert losses[0] == approx(section_changes.borda_loss(fast, slow))


def test_expansion_and_confuser_softening_against_fluids():
    zeta = section_changes.sudden_expansion(0.04, 0.1, refer_to="upstream")
    assert zeta == approx(fluids.diffuser_sharp(0.04, 0.1))
    degrees = [10, 30, 60, 120, 180]
    crane = np.array([fluids.contraction_conical_Crane(0.1, 0.04, angle=a) for a in degrees])
    assert section_changes.confuser_softening(np.radians(degrees)) == approx(crane / crane[-1])


def test_cone_friction_is_darcy_weisbach_integrated_along_the_wall():
    expected, _ = quad(lambda r: 0.02 / (2 * r * np.sin(0.1)) * (0.025 / r) ** 4, 0.025, 0.05)
    widening = section_changes.diffuser(0.05, 0.1, 0.2, 0.02, refer_to="upstream")
    narrowing = section_changes.confuser(0.1, 0.05, 0.2, 0.02, refer_to="downstream")
    assert (widening.friction, narrowing.friction) == approx((expected, expected))


@pytest.mark.parametrize("wide", [0.07, 0.1, 0.3])
def test_the_best_angle_against_a_search(wide):
    angles = np.radians(np.linspace(1, 20, 19_001))
    loss = section_changes.diffuser(
        0.05, wide, angles, 0.025, refer_to="upstream", softening="sine"
    )
    best = section_changes.best_diffuser_angle(0.05, wide, 0.025)
    assert best == approx(angles[loss.zeta.argmin()], rel=0.002)


def test_an_orifice_between_unlike_pipes_is_bordas_loss_after_the_jet():
    zeta = section_changes.orifice_plate(0.2, 0.05, contraction=0.62, downstream_diameter=0.1)
    hole, pipe = continuity.mean_velocity(0.01, [0.05, 0.1])
    assert local_losses.head_loss(zeta, pipe) == approx(
        section_changes.borda_loss(hole / 0.62, pipe)
    )


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="upstream_diameter must be at most downstream_diameter"):
        section_changes.sudden_expansion(0.1, 0.05, refer_to="upstream")
    with pytest.raises(ValueError, match="refer_to must be one of 'upstream', 'downstream'"):
        section_changes.sudden_contraction(0.1, 0.05, refer_to="narrow")
    with pytest.raises(ValueError, match="angle must be at most 3.14159 rad, got 15"):
        section_changes.diffuser(0.05, 0.1, 15, 0.02, refer_to="upstream")
    with pytest.raises(ValueError, match="orifice_diameter must be at most"):
        section_changes.orifice_plate(0.05, 0.1)
    with pytest.warns(RangeWarning, match="from 0 to 20"):
        section_changes.diffuser_softening(np.radians(30), "sine")
