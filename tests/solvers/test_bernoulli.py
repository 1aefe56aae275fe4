import fluids
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import bernoulli, hydrostatics

SPEEDS = st.floats(0.1, 20)


@given(SPEEDS, SPEEDS, st.floats(-20, 20), st.floats(0, 10))
def test_the_total_falls_by_the_loss_in_all_three_forms(u1, u2, rise, loss):
    between = {"rise": rise, "head_loss": loss, "upstream_alpha": 2, "downstream_alpha": 1.1}
    change = bernoulli.pressure_change(u1, u2, 900, **between)
    forms = {bernoulli.heads: 1, bernoulli.energies: 9.81, bernoulli.pressures: 900 * 9.81}
    for form, unit in forms.items():
        fall = form(0, 1e6, u1, 900, 2).total - form(rise, 1e6 + change, u2, 900, 1.1).total
        assert fall == approx(loss * unit, abs=1e-6)
    back = bernoulli.velocity_from_pressure_drop(-change, 900, upstream_velocity=u1, **between)
    assert back == approx(u2)


def test_the_inertial_head_is_newtons_second_law():
    head = bernoulli.inertial_head(length=40, acceleration=0.5)
    mass_per_area = 1000 * 40
    assert bernoulli.pressure_change(2, 2, 1000, inertial_head=head) == approx(-mass_per_area * 0.5)


@given(SPEEDS)
def test_a_pitot_tube_reads_the_velocity_that_it_stops(u):
    rise = bernoulli.pressure_change(u, 0, 850)
    assert bernoulli.pitot_velocity(rise, 850) == approx(u)
    head = hydrostatics.head_from_pressure(rise, 850)
    assert bernoulli.pitot_velocity_from_head(head) == approx(u)


def test_cavitation_number_against_fluids():
    assert bernoulli.cavitation_number(2e5, 1e4, 7, 990) == approx(
        fluids.Cavitation(2e5, 1e4, 990, 7)
    )


def test_both_cavitation_limits_end_at_the_vapour_pressure():
    u = bernoulli.cavitation_velocity(2e5, 7400, 992, upstream_velocity=3, rise=2)
    assert 2e5 + bernoulli.pressure_change(3, u, 992, rise=2) == approx(7400)
    z = bernoulli.cavitation_height(3, 7400, 992, head_loss=1.5)
    assert 101_325 + bernoulli.pressure_change(0, 3, 992, rise=z, head_loss=1.5) == approx(7400)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="alpha must be at least 1"):
        bernoulli.velocity_head(1, alpha=0.9)
    with pytest.raises(ValueError, match="must cover rise"):
        bernoulli.velocity_from_pressure_drop(1000, 1000, rise=5)
    with pytest.raises(ValueError, match="pressure must be at least 0 Pa"):
        bernoulli.cavitation_number(-1e4, 2339, 5, 1000)
    with pytest.raises(ValueError, match="already boils"):
        bernoulli.cavitation_velocity(1000, 2339, 1000)
