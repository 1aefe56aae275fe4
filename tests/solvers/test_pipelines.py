from dataclasses import replace

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import G, RangeWarning
from hydrolib.solvers.pipelines import (
    Fitting,
    Pipe,
    diameter_for_flow,
    flow_for_head,
    head_loss,
    hydraulic_slope,
    length_for_head,
    pressure_loss,
    zeta_for_head,
)
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

WATER = Fluid(998.2, 1e-6)
MAIN = Pipe(100, 0.1, 1e-4, 0.5)


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


any_pipe = st.builds(
    Pipe,
    length=decades(-1, 5),
    diameter=decades(-2, 0.5),
    roughness=st.just(0) | decades(-7, -3.4),
    zeta=st.just(0) | decades(-1, 3),
    friction=st.sampled_from(["colebrook", "altshul", "swamee-jain", 0.03]),
)
any_line = st.lists(any_pipe, min_size=1, max_size=3)
any_fluid = st.builds(Fluid, st.just(900), decades(-7, -3))
any_flow = decades(-8, 1)


def test_vidyaev_problem_7_1():
    """A twin line beside part of the route lets the same head drive 20 % more."""
    oil, flow = Fluid(870, 25e-6), 2000 / 3600
    pipe = Pipe(120e3, 0.8, friction="blasius")
    single, twin = hydraulic_slope(pipe, [1.2 * flow, 0.6 * flow], oil)
    looped = (single * pipe.length - head_loss([pipe], flow, oil)) / (single - twin)
    assert looped == approx(46_649, abs=1)


@pytest.mark.parametrize("flow", [1e-5, 1e-3, 0.0168, 1.0])
def test_pressure_loss_agrees_with_fluids(flow):
    theirs = fluids.one_phase_dP(flow * 998.2, 998.2, WATER.dynamic_viscosity, 0.1, 1e-4, 100)
    theirs += fluids.dP_from_K(0.5, 998.2, flow / (np.pi * 0.05**2))
    assert pressure_loss([MAIN], flow, WATER) == approx(theirs, rel=1e-12)


def test_flow_agrees_with_colebrooks_explicit_velocity():
    heads = np.geomspace(0.1, 1000, 9)
    root = np.sqrt(2 * G * 0.1 * heads / 100)
    velocity = -2 * root * np.log10(1e-3 / 3.7 + 2.51e-6 / (0.1 * root))
    found = flow_for_head([Pipe(100, 0.1, 1e-4)], heads, WATER)
    assert found == approx(velocity * np.pi * 0.05**2, rel=1e-12)


def test_laminar_flow_and_bore_agree_with_poiseuille():
    oil, flow = Fluid(900, 1e-4), np.pi * G * 2 * 0.02**4 / (128 * 1e-4 * 10)
    assert flow_for_head([Pipe(10, 0.02)], 2, oil) == approx(flow, rel=1e-12)
    assert diameter_for_flow(flow, 2, oil, length=10) == approx(0.02, rel=1e-12)


@given(any_line, any_flow, any_fluid)
def test_loss_rises_with_flow_and_is_odd_in_it(line, flow, fluid):
    loss = head_loss(line, flow, fluid)
    assert 0 < loss < head_loss(line, 1.001 * flow, fluid)
    assert head_loss(line, -flow, fluid) == -loss


@given(any_line, any_flow, any_fluid, st.sampled_from([-1, 1]))
def test_flow_for_head_undoes_head_loss(line, flow, fluid, sign):
    found = flow_for_head(line, head_loss(line, sign * flow, fluid), fluid)
    assert found == approx(sign * flow, rel=1e-11, abs=0)


@given(any_pipe, any_flow, any_fluid)
def test_each_size_undoes_head_loss(pipe, flow, fluid):
    head = head_loss([pipe], flow, fluid)
    given_parts = (pipe.length, pipe.roughness, pipe.zeta, pipe.friction)
    assert diameter_for_flow(flow, head, fluid, *given_parts) == approx(pipe.diameter, rel=1e-11)
    assert length_for_head(replace(pipe, length=1), flow, head, fluid) == approx(pipe.length)
    zeta = zeta_for_head([replace(pipe, zeta=0)], flow, head, fluid, pipe.diameter)
    assert zeta == approx(pipe.zeta, abs=1e-12 * head / pipe.velocity_head(flow))


def test_rest_is_no_special_case():
    assert head_loss([MAIN], 0, WATER) == 0
    assert flow_for_head([MAIN], 0, WATER) == 0
    assert flow_for_head([MAIN], [-5, 0, 1e-300, 5], WATER) == approx([-0.0168, 0, 0, 0.0168], 1e-3)


def test_loss_and_its_inverse_are_continuous_through_the_transition():
    flows = np.arange(2000, 4500, 2.0) * 1e-6 * np.pi * 0.1 / 4
    losses = head_loss([MAIN], flows, WATER)
    assert np.all((np.diff(np.log(losses)) > 0) & (np.diff(np.log(losses)) < 3e-3))
    assert flow_for_head([MAIN], losses, WATER) == approx(flows, rel=1e-11, abs=0)


def test_inverses_broadcast_over_pipes_and_fluids():
    bores, liquids = np.array([0.01, 0.05, 0.3]), Fluid(900, np.array([[1e-6], [1e-4]]))
    line = [Pipe(100, bores, 1e-5), Fitting(0.1, 2.0), Pipe(5, 0.1, friction=[0.02, 0.03, 0.04])]
    flows = flow_for_head(line, 5, liquids)
    assert head_loss(line, flows, liquids) == approx(np.full((2, 3), 5.0))
    lost = head_loss(line[:1], flows, liquids)
    assert diameter_for_flow(flows, lost, liquids, 100, 1e-5) == approx(np.tile(bores, (2, 1)))


def test_quantities_are_converted_and_scalars_give_floats():
    pipe = Pipe(0.1 * units.km, 100 * units.mm, 0.1 * units.mm, 0.5)
    head = head_loss([pipe], 36 * units("m^3/h"), WATER)
    assert head == approx(head_loss([MAIN], 0.01, WATER))
    flow = flow_for_head([pipe], 100 * head * units.cm, WATER)
    bore = diameter_for_flow(10 * units("L/s"), head, WATER, 100, 0.1 * units.mm, 0.5)
    assert (flow, bore) == approx((0.01, 0.1))
    assert type(head) is type(flow) is type(bore) is float


def test_only_the_answer_is_held_to_a_laws_range():
    tube = Pipe(10, 0.02, friction="blasius")
    assert 4000 < tube.reynolds(flow_for_head([tube], 1, WATER), WATER) < 1e5
    with pytest.warns(RangeWarning, match="Blasius"):
        flow_for_head([tube], 100, WATER)
    with pytest.warns(RangeWarning, match="Blasius"):
        diameter_for_flow(0.1, 10, WATER, 100, friction="blasius")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Pipe(1, -0.1), "diameter must be above 0 m"),
        (lambda: Pipe(np.nan, 0.1), "length must be at least 0 m"),
        (lambda: Pipe(1, 0.1, 0.1), "roughness must be below half the diameter"),
        (lambda: Pipe(1, 0.1 * units.kg), "diameter must be convertible to m"),
        (lambda: flow_for_head([], 1, WATER), "at least one pipe"),
        (lambda: flow_for_head([Pipe(0, 0.1)], 1, WATER), "nothing limits the flow"),
        (lambda: flow_for_head([MAIN], np.nan, WATER), "head must be finite"),
        (lambda: diameter_for_flow(0.01, 0, WATER, 100), "head must be above 0 m"),
        (lambda: diameter_for_flow(0.01, 1, WATER, 0), "any diameter will do"),
        (lambda: diameter_for_flow(0.01, 5, WATER, 100, 0.2), "roughness must be below half"),
        (lambda: length_for_head(MAIN, 0.01, 0.01, WATER), "at least the 0.04131 m"),
        (lambda: zeta_for_head([MAIN], [0.001, 0.1], 5, WATER, 0.1), "head must be at least"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
