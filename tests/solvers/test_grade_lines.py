import numpy as np
import pytest
from pytest import approx

from hydrolib.solvers import G
from hydrolib.solvers.grade_lines import grade_lines, loss_breakdown
from hydrolib.solvers.pipeline_systems import discharge, required_head, tank_gauge_pressure
from hydrolib.solvers.pipelines import Fitting, Pipe, head_loss
from hydrolib.solvers.properties import Fluid

WATER = Fluid(1000, 1.008e-6)
LECTURE_ROUTE = [
    Fitting(0.075, 0.5, "entrance"),
    Pipe(8, 0.075, 0.5e-3, friction="shifrinson"),
    Fitting(0.075, 5.47, "cock"),
    Pipe(12, 0.075, 0.5e-3, friction="shifrinson"),
    Fitting(0.1, ((0.1 / 0.075) ** 2 - 1) ** 2, "expansion"),
    Pipe(15, 0.1, 0.2e-3, friction="altshul"),
]


def test_lecture_example_2():
    """A closed tank with its level at 1.5 m feeds 15 L/s to an open one at 3.5 m."""
    head = 3.5 + required_head(LECTURE_ROUTE, 0.015, WATER)
    lines = grade_lines(LECTURE_ROUTE, 0.015, WATER, head, outlet="submerged")
    expected = [0.2938, 1.970, 3.214, 2.955, 0.1125, 0.676, 0.1859]
    assert [loss.head for loss in lines.losses] == approx(expected, rel=5e-4)
    assert lines.head_lost[-1] == approx(9.407, abs=5e-4)
    assert tank_gauge_pressure(head, 1.5, WATER) == approx(111.9e3, abs=50)
    assert lines.distance.tolist() == [0, 0, 8, 8, 20, 20, 35, 35]
    assert lines.total_head[-1] == approx(3.5) == lines.piezometric_head[-1]


def test_pressure_rises_across_an_expansion_as_momentum_demands():
    lines = grade_lines(LECTURE_ROUTE, 0.015, WATER, 13)
    narrow, wide = 0.015 / (np.pi / 4 * np.array([0.075, 0.1]) ** 2)
    assert np.diff(lines.gauge_pressure[lines.distance == 20]) == approx(
        1000 * wide * (narrow - wide)
    )


def test_a_siphon_has_a_vacuum_at_its_crest_and_none_in_its_jet():
    route = [Pipe(5, 0.05, zeta=1, friction=0.02), Pipe(15, 0.05, friction=0.02)]
    lines = grade_lines(route, discharge(route, 4, WATER), WATER, 4, elevations=[3, 6, 0])
    # The 4 m are 10 velocity heads, and 4 of those are spent or held at the crest, 2 m up.
    assert lines.gauge_pressure / (1000 * G) == approx([1, 0.2, -3.6, -3.6, 0], abs=1e-9)


def test_a_route_may_start_in_a_pipe_and_end_in_a_nozzle():
    route = [Pipe(10, 0.1, friction=0.02), Fitting(0.05, 0.1, "nozzle")]
    lines = grade_lines(route, 0.01, WATER, 9, inlet="pipe", alpha=1.1)
    velocity_heads = (lines.total_head - lines.piezometric_head) / 1.1
    assert velocity_heads == approx(0.082627 * np.array([1, 1, 1, 16]), rel=1e-5)
    assert lines.head_lost[-1] == approx(0.082627 * (2 + 1.6), rel=1e-5)


def test_the_breakdown_adds_up_at_every_flow():
    route, flows = [Pipe(10, 0.1, zeta=2), Fitting(0.05, 3), Pipe(5, 0.05)], [0, 1e-5, 0.02]
    losses = loss_breakdown(route, flows, WATER)
    assert [loss.name for loss in losses] == ["fittings of pipe 1", "pipe 1", "fitting", "pipe 2"]
    assert sum(loss.head for loss in losses) == approx(head_loss(route, flows, WATER))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flow": -0.015}, "flow must be at least 0"),
        ({"flow": [0.015, 0.02]}, "single numbers"),
        ({"route": LECTURE_ROUTE[:1]}, "at least one pipe"),
        ({"elevations": [0, 1]}, "elevations must be one height or 4"),
        ({"outlet": "air"}, "outlet must be one of 'free', 'submerged'"),
    ],
)
def test_impossible_arguments_are_named(change, message):
    arguments = {"route": LECTURE_ROUTE, "flow": 0.015, "fluid": WATER, "start_head": 13}
    with pytest.raises(ValueError, match=message):
        grade_lines(**arguments | change)
