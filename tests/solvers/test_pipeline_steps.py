from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from hydrolib.solvers import ConvergenceError, G
from hydrolib.solvers.pipeline_steps import diameter_steps, flow_steps
from hydrolib.solvers.pipelines import Pipe, head_loss
from hydrolib.solvers.properties import Fluid

WATER = Fluid(1000, 1e-6)
PIPE = Pipe(100, 0.1, 1e-4, 1.5, "altshul")


def test_the_first_step_assumes_the_rough_zone():
    first = flow_steps(PIPE, 5, WATER)[0]
    assumed = 0.11 * 0.001**0.25
    velocity = np.sqrt(2 * G * 5 / (1000 * assumed + 1.5))
    assert (first.assumed_factor, first.velocity) == approx((assumed, velocity))
    assert first.found_factor == approx(0.11 * (0.001 + 68 / (velocity * 1e5)) ** 0.25)


@pytest.mark.parametrize("roughness", [0, 1e-4, 4e-3])
@pytest.mark.parametrize("reynolds", [100, 2290, 3000, 4010, 1e5, 1e7])
def test_both_iterations_converge_in_every_regime(reynolds, roughness):
    pipe, flow = Pipe(100, 0.1, roughness, 1.5), reynolds * 1e-6 * np.pi * 0.1 / 4
    head = head_loss([pipe], flow, WATER)
    to_flow = flow_steps(pipe, head, WATER, tolerance=1e-7)
    to_bore = diameter_steps(flow, head, WATER, 100, roughness, 1.5, tolerance=1e-7)
    for steps in (to_flow, to_bore):
        assert (steps[-1].flow, steps[-1].diameter) == approx((flow, 0.1), rel=1e-6)
        assert all(one.found_factor == two.assumed_factor for one, two in pairwise(steps))


def test_a_fixed_factor_needs_one_step_and_a_poor_guess_two():
    pipe = Pipe(100, 0.1, friction=0.03)
    assert len(flow_steps(pipe, 5, WATER)) == 1
    steps = flow_steps(pipe, 5, WATER, first_factor=0.1)
    assert [step.assumed_factor for step in steps] == [0.1, 0.03]


def test_an_iteration_that_cycles_stops_with_its_residual():
    # With so rough a wall, λ rises faster than Re² in the transition, and each step overshoots.
    with pytest.raises(ConvergenceError, match="residual"):
        flow_steps(Pipe(100, 0.1, 0.02), 0.004, WATER)


def test_arrays_are_refused():
    with pytest.raises(ValueError, match="single numbers"):
        flow_steps(PIPE, [1, 2], WATER)
    with pytest.raises(ValueError, match="single numbers"):
        diameter_steps([0.01, 0.02], 5, WATER, 100)
