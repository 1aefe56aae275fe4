import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import G, friction
from hydrolib.solvers import pipeline_systems as systems
from hydrolib.solvers.pipelines import Pipe, head_loss
from hydrolib.solvers.properties import Fluid

WATER = Fluid(1000, 1e-6)
LINE = [Pipe(50, 0.1, zeta=0.5, friction=0.02), Pipe(20, 0.05, zeta=0.4, friction=0.025)]


def test_lecture_example_1():
    """Oil of 4 °E is pumped 15 m up into a closed tank, through two bends and a cock."""
    oil = Fluid(900, (0.0731 * 4 - 0.0631 / 4) * 1e-4)
    pipe, flow = Pipe(70, 0.05, zeta=2 * 0.8 + 17.3 + 1), 1.2e-3
    after_pump = systems.tank_head(0, 1.3 * 98_066.5, oil) + 2 * pipe.velocity_head(flow)
    in_tank = after_pump - head_loss([pipe], flow, oil)
    assert pipe.reynolds(flow, oil) == approx(1104.7, abs=0.05)
    assert in_tank - 15 == approx(-2.445, abs=5e-4)
    assert systems.tank_gauge_pressure(in_tank, 15, oil) == approx(-21_590, abs=5)


@pytest.mark.parametrize(
    ("diameter", "resistance", "tolerance"),
    [
        (0.1, 161.6, 5e-4),  # printed as 158.6
        (0.15, 19.15, 0.008),
        (0.2, 4.21, 0.01),
        (0.25, 1.32, 0.008),
        (0.3, 0.504, 0.008),
        (0.4, 0.111, 0.008),
        (0.5, 0.0346, 0.008),
    ],
)
def test_vidyaev_table_7_1(diameter, resistance, tolerance):
    found = systems.specific_resistance(diameter, friction.shifrinson(1e-4 / diameter))
    assert found == approx(resistance, rel=tolerance)


def test_required_head_is_vidyaevs_equation_7_5():
    by_hand = 8 * 0.004**2 / (G * np.pi**2) * (10.5 / 0.1**4 + (10.4 + 1) / 0.05**4)
    assert systems.required_head(LINE, 0.004, WATER) == approx(by_hand)


def test_a_pipe_without_losses_discharges_by_torricelli():
    assert systems.discharge([Pipe(0, 0.1)], 5, WATER) == approx(np.pi / 400 * np.sqrt(2 * G * 5))


@given(st.floats(1e-3, 1e3), st.sampled_from([1, 2]))
def test_discharge_and_its_coefficient_agree_with_required_head(head, alpha):
    flow = systems.discharge(LINE, head, WATER, alpha)
    assert systems.required_head(LINE, flow, WATER, alpha) == approx(head)
    by_hand = (10.5 / 16 + 10.4 + alpha) ** -0.5
    assert systems.discharge_coefficient(LINE, flow, WATER, alpha) == approx(by_hand)


def test_specific_resistances_give_the_loss_of_darcy_and_weisbach():
    resistances, flows = systems.specific_resistance([0.1, 0.05], [0.02, 0.025]), [-0.01, 0, 0.02]
    bare = [Pipe(50, 0.1, friction=0.02), Pipe(20, 0.05, friction=0.025)]
    heads = systems.long_pipeline_head(resistances, [50, 20], flows, local_share=0.1)
    assert heads == approx(1.1 * head_loss(bare, flows, WATER))
    assert systems.long_pipeline_flow(resistances, [50, 20], heads, 0.1) == approx(flows)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: systems.tank_head(1, -2e5, WATER), "gauge_pressure must be at least -101325"),
        (lambda: systems.tank_gauge_pressure(0, 11, WATER), "no vacuum can lift"),
        (lambda: systems.discharge(LINE, -1, WATER), "head must be at least 0"),
        (lambda: systems.required_head(LINE, 1, WATER, alpha=0.9), "alpha must be at least 1"),
        (lambda: systems.required_head([], 1, WATER), "at least one pipe"),
        (lambda: systems.long_pipeline_flow([], [], 1), "at least one pipe"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
