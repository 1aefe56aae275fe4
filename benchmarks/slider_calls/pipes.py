"""What the sliders of the lessons on friction, pipelines, packed columns and fluid power call."""

import numpy as np

from hydrolib.solvers import (
    fluid_power,
    friction,
    friction_zones,
    packed_columns,
    pipeline_steps,
    pipeline_systems,
    pipelines,
)
from hydrolib.solvers.grade_lines import grade_lines
from hydrolib.solvers.packings import PACKINGS
from hydrolib.solvers.pipelines import Fitting, Pipe
from hydrolib.solvers.properties import Fluid

WATER, GAS, OIL = Fluid(998.2, 1e-6), Fluid(1.9, 8e-6), Fluid(900, 20e-6)
REYNOLDS = np.geomspace(500, 1e8, 400)
BORES = np.linspace(0.05, 0.3, 60)
PIPE = Pipe(100, 0.1, 1e-4, 1.5)
BED = PACKINGS["steel spiral prisms 3"]
ROUTE = [
    Fitting(0.075, 0.5, "entrance"),
    Pipe(8, 0.075, 5e-4),
    Fitting(0.075, 5.47, "cock"),
    Pipe(12, 0.075, 5e-4),
    Fitting(0.1, 0.6, "expansion"),
    Pipe(15, 0.1, 2e-4),
]


def pressure_drop_up_to_flooding() -> object:
    shares = np.linspace(0.2, 1, 200)
    fluxes = shares * packed_columns.flooding_flux_at_irrigation(BED, 0.2, GAS, WATER)
    holdup = packed_columns.holdup(BED, 0.2, WATER, shares)
    return packed_columns.irrigated_pressure_gradient(BED, fluxes, GAS, holdup)


CALLS = {
    "friction curve, 400 points": lambda: friction.friction_factor(REYNOLDS, 1e-3),
    "friction by zone, 400 points": lambda: friction_zones.factor_by_zone(REYNOLDS, 1e-3),
    "flow for a head, one pipe": lambda: pipelines.flow_for_head([PIPE], 5, WATER),
    "discharge, three pipes and fittings": lambda: pipeline_systems.discharge(ROUTE, 9, WATER),
    "diameter for a flow": lambda: pipelines.diameter_for_flow(0.01, 5, WATER, 100, 1e-4, 0.5),
    "Q(d) graph, 60 bores": lambda: pipelines.flow_for_head([Pipe(100, BORES, 1e-4)], 5, WATER),
    "steps to a flow": lambda: pipeline_steps.flow_steps(PIPE, 5, WATER),
    "steps to a diameter": lambda: pipeline_steps.diameter_steps(0.01, 5, WATER, 100, 1e-4, 0.5),
    "grade lines": lambda: grade_lines(ROUTE, 0.015, WATER, 13, outlet="submerged"),
    "packed bed up to flooding, 200 points": pressure_drop_up_to_flooding,
    "fluid-power line, 60 bores": lambda: fluid_power.line_loss(1e-3, BORES / 10, 2, OIL, 1.5),
}
