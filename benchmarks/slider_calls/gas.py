"""Slider-sized calls for gas flow, gas lines, outflow and start-up flow."""

import numpy as np

from hydrolib.solvers import gas, gas_pipelines, laval, outflow, startup, startup_heads
from hydrolib.solvers import unsteady_laminar as unsteady
from hydrolib.solvers.pipelines import Pipe

SHARE = np.linspace(0, 1, 201)
TIMES = np.geomspace(1e-5, 1.5, 200)
NOZZLE = 1e-4 * (1 + 4 * (SHARE - 0.4) ** 2)
LINE = gas_pipelines.GasLine(Pipe(100, 0.05, 5e-5), 293.15, dynamic_viscosity=1.8e-5)

CALLS = {
    "Mach number at 201 sections": lambda: gas.mach_from_area_ratio(1 + SHARE, branch="supersonic"),
    "Laval nozzle with a shock, 201 sections": lambda: laval.solve(
        SHARE, NOZZLE, stagnation_pressure=1e6, stagnation_temperature=300, back_pressure=7e5
    ),
    "gas line, flow for end pressures": lambda: gas_pipelines.mass_flow(LINE, 1e6, 4e5),
    "gas line, 201 sections": lambda: gas_pipelines.profile(LINE, 100 * SHARE, 1e6, 0.8),
    "nozzle flow at 201 back pressures": lambda: outflow.nozzle_mass_flow(
        1e-4, 1e6, 300, 1e6 * SHARE
    ),
    "draining tank at 201 times": lambda: outflow.draining_head(3e3 * SHARE, 2, 1e-3, 5, 0.62),
    "start-up profile at its longest series": lambda: startup.velocity(SHARE, 1e-4),
    "start-up α at 200 times": lambda: startup.energy_coefficient(TIMES),
    "start-up head budget at 200 times": lambda: startup_heads.head_budget(TIMES),
    "start-up settling time": lambda: startup.settling_time("mean_velocity"),
    "any gradient, 201 times": lambda: (
        unsteady.solve(SHARE, lambda time: np.cos(20 * time)).mean_velocity
    ),
    "oscillating profile": lambda: unsteady.oscillating_velocity(SHARE, 1.0, 8),
}
