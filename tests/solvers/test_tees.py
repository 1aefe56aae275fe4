import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import continuity, local_losses, properties, tees
from hydrolib.units import units

SPLITS = np.linspace(0.01, 0.99, 15)


def test_vidyaev_problem_6_2():
    density = properties.from_textbook_table("water", 293.15).density
    u = continuity.mean_velocity(continuity.flow_from_mass_flow(100 * units("t/h"), density), 0.15)
    cross = tees.diverging_cross(0.35, (10 / 15) ** 2)
    losses = local_losses.pressure_loss([cross.branch, cross.run], u, density)
    assert losses == approx([2005, -91], abs=0.5)


def test_vidyaev_negative_coefficient():
    assert tees.converging(0.1).branch == approx(0.9 * 0.9 * -0.61)


@pytest.mark.parametrize("bore", [0.3, 0.55, 0.62, 0.65, 1.0])
def test_against_crane_in_fluids(bore):
    def crane(formula):
        return [formula(1, bore, 1 - q, q, angle=90) for q in SPLITS]

    joining, parting = tees.converging(SPLITS, bore**2), tees.diverging(SPLITS, bore**2)
    assert joining.branch == approx(crane(fluids.K_branch_converging_Crane))
    assert joining.run == approx(crane(fluids.K_run_converging_Crane))
    assert parting.run == approx(crane(fluids.K_run_diverging_Crane))
    # For wider branches Crane has another formula.
    if bore <= 2 / 3:
        assert parting.branch == approx(crane(fluids.K_branch_diverging_Crane))


@given(st.floats(0, 1), st.floats(0.01, 1))
def test_a_junction_as_a_whole_never_makes_energy(q, area):
    assert tees.converging(q, area).overall >= 0
    assert tees.diverging(q, area).overall >= 0
    assert tees.diverging_cross(q / 2, area).overall >= 0


def test_symmetric_tees_by_hand():
    assert tees.symmetric_converging([0.2, 0.8], 0.25) == approx([1 + 16 - 48 * 0.16] * 2)
    assert tees.symmetric_diverging(0.4, 0.2) == approx(2.2)


def test_the_branches_cannot_take_more_than_the_whole_flow():
    with pytest.raises(ValueError, match="flow_ratio must be at most 0.5"):
        tees.diverging_cross(0.6)
    with pytest.raises(ValueError, match="flow_ratio must be at most 1"):
        tees.converging(35)
