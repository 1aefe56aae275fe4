"""A made-up town's mains, and the same network in EPANET, for the benchmark and the tests."""

import math
import warnings
from pathlib import Path

import numpy as np
import wntr

from hydrolib.solvers import G, networks
from hydrolib.solvers.pipelines import Pipe
from hydrolib.solvers.properties import Fluid

EPANET_WATER = Fluid(1000, 1.02193e-6)
# EPANET's g is 32.2 ft/s². Lengthening its pipes by this ratio makes the losses equal.
GRAVITY_RATIO = 9.81456 / G


def town(pipes: int, seed: int = 0) -> networks.Network:
    """A square grid of about so many pipes, with a reservoir for every 100 junctions."""
    random = np.random.default_rng(seed)
    side = round(0.5 + math.sqrt(pipes / 2))
    network = networks.Network(EPANET_WATER)

    def lay(start: str, end: str, diameter: float) -> None:
        length, zeta = random.uniform(100, 400), random.uniform(0, 3)
        pipe = Pipe(length, diameter, 2e-4, zeta, "swamee-jain")
        network.add_pipe(f"{start}-{end}", start, end, pipe)

    for row, column in np.ndindex(side, side):
        here = f"J{row}_{column}"
        network.add_junction(here, random.uniform(0, 20), random.uniform(0.002, 0.006))
        if row:
            lay(f"J{row - 1}_{column}", here, random.choice([0.15, 0.2, 0.25, 0.3]))
        if column:
            lay(f"J{row}_{column - 1}", here, random.choice([0.15, 0.2, 0.25, 0.3]))
        if row % 10 == column % 10 == 1:
            network.add_reservoir(f"R{row}_{column}", random.uniform(80, 100))
            lay(f"R{row}_{column}", here, 0.5)
    return network


def to_wntr(network: networks.Network) -> wntr.network.WaterNetworkModel:
    """The same network in wntr, with EPANET's tightest accuracy."""
    model = wntr.network.WaterNetworkModel()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that the roughness keeps its units
        model.options.hydraulic.headloss = "D-W"
    model.options.hydraulic.accuracy = 1e-5
    model.options.hydraulic.inpfile_units = "LPS"
    for name, node in network.nodes.items():
        if isinstance(node, networks.Reservoir):
            model.add_reservoir(name, base_head=node.head)
        else:
            model.add_junction(name, base_demand=node.demand, elevation=node.elevation)
    for name, link in network.links.items():
        part, status = link.element, "CLOSED" if link.closed else "OPEN"
        if isinstance(part, Pipe):
            length, zeta = part.length * GRAVITY_RATIO, part.zeta * GRAVITY_RATIO
            model.add_pipe(
                name, link.start, link.end, length, part.diameter, part.roughness, zeta, status
            )
        else:
            flows = [0, 0.4 * part.max_flow, 0.8 * part.max_flow]
            model.add_curve(name, "HEAD", [(flow, part.head(flow)) for flow in flows])
            model.add_pump(name, link.start, link.end, "HEAD", name, initial_status=status)
    return model


def run_epanet(model: wntr.network.WaterNetworkModel, folder: Path) -> wntr.sim.SimulationResults:
    """wntr's whole call: it writes ``network.inp``, runs EPANET and reads the results."""
    return wntr.sim.EpanetSimulator(model).run_sim(file_prefix=str(folder / "network"))


def differences(
    solution: networks.Solution, results: wntr.sim.SimulationResults
) -> tuple[float, float]:
    """The largest difference in head (m), and in flow as a share of the largest flow."""
    heads, flows = results.node["head"].iloc[0], results.link["flowrate"].iloc[0]
    in_head = max(abs(head - float(heads[name])) for name, head in solution.head.items())
    in_flow = max(abs(flow - float(flows[name])) for name, flow in solution.flow.items())
    return in_head, in_flow / float(flows.abs().max())
