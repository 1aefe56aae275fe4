"""Slider-sized calls for networks, pumps and water hammer."""

import numpy as np

from hydrolib.solvers import hammer, networks, pumps
from hydrolib.solvers.pipelines import Pipe
from hydrolib.solvers.properties import water

WATER = water(293.15)
MAIN = Pipe(1000, 0.3, 1e-4)
PAIR = pumps.parallel([pumps.Pump(40, 1000), pumps.Pump(32, 800)])
SYSTEM = pumps.System(15, pipes=[MAIN], fluid=WATER)
LOOPS = {"I": ["AB", "BE", "DE", "AD"], "II": ["BC", "CF", "EF", "BE"]}
GUESS = {"AB": 0.06, "BC": 0.02, "AD": 0.04, "BE": 0.02, "CF": 0.0, "DE": 0.02, "EF": 0.02}


def two_loops() -> networks.Network:
    network = networks.Network(WATER)
    network.add_reservoir("A", head=40)
    for name in "BCDEF":
        network.add_junction(name, demand=0.02)
    for name in GUESS:
        network.add_pipe(name, name[0], name[1], Pipe(300, 0.2, 1e-4))
    return network


def close_valve(reaches: int, steps: int) -> hammer.Transient:
    return hammer.simulate(
        MAIN,
        WATER,
        wave_speed=1000,
        reservoir_head=150,
        flow=0.07,
        closing_time=3,
        duration=steps / reaches,
        reaches=reaches,
    )


CALLS = {
    "two loops, built and solved": lambda: two_loops().solve(),
    "two loops by Hardy Cross": lambda: networks.hardy_cross(two_loops(), LOOPS, GUESS),
    "three reservoirs": lambda: networks.three_reservoirs([30, 22, 10], [900, 500, 700]),
    "three reservoirs at 201 levels": lambda: networks.three_reservoirs(
        [30, np.linspace(10, 30, 201), 10], [900, 500, 700]
    ),
    "length of a loop line": lambda: networks.loop_line_length(MAIN, 0.1, 0.12, WATER, 0.25),
    "operating point of two pumps": lambda: pumps.operating_point(PAIR, SYSTEM),
    "water hammer, 20 reaches by 400 steps": lambda: close_valve(20, 400),
    "water hammer, 200 reaches by 4,000 steps": lambda: close_valve(200, 4000),
}
