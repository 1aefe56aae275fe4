"""Slider-sized calls of the solvers for lessons 01, 02, 03, 06 and 08."""

import numpy as np

from hydrolib.solvers import (
    kinematics,
    local_losses,
    passages,
    profiles,
    properties,
    scale_models,
    section_changes,
    tees,
)

ACROSS = np.linspace(-1, 1, 201)
SHARES = np.linspace(0.005, 1, 200)
ANGLES = np.radians(np.linspace(4, 60, 200))
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]
STREAM = kinematics.swinging_stream(speed=1, amplitude=0.5, period=2)

CALLS = {
    "water's properties": lambda: properties.water(293.15),
    "pipe profile, 201 points": lambda: profiles.pipe_profile(ACROSS, 3000),
    "Couette–Poiseuille, 201 points": lambda: profiles.channel_velocity(ACROSS, 1, -2, 1, 1),
    "deforming square": lambda: kinematics.deform(SQUARE, kinematics.plane_gradient(1, 1, 1), 0.5),
    "streamline": lambda: kinematics.streamline(STREAM, [0, 0], 4, time=1),
    "pathline, two periods": lambda: kinematics.pathline(STREAM, [0, 0], 4),
    "streakline, two periods": lambda: kinematics.streakline(STREAM, [0, 0], 4, time=4),
    "Venturi grade lines": lambda: passages.venturi_grade_lines(0.01, 2e5, 0.1, 0.05, 998),
    "expansion grade lines": lambda: passages.expansion_grade_lines(0.01, 2e5, 0.05, 0.1, 998),
    "diffuser, 200 angles": lambda: section_changes.diffuser(
        1, 2, ANGLES, 0.02, refer_to="upstream"
    ),
    "gate, one opening": lambda: local_losses.gate(0.5),
    "Zhukovsky's ε, 200 ratios": lambda: section_changes.zhukovsky_contraction(SHARES),
    "tee, 200 splits": lambda: tees.converging(SHARES, 0.5),
    "model scales, 200 sizes": lambda: scale_models.scales(1 / SHARES, "froude"),
}
