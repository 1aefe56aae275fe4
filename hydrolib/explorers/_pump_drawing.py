"""The symbols of a pumping station, and the chart on which its curves meet."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hydrolib.explorers import Scene
from hydrolib.explorers.style import BLUE, INK, WATER


def pump_symbol(scene: Scene, axes: Axes, size: float = 26) -> list[Line2D]:
    """A circle round an arrowhead, ``size`` points across. Place both parts with ``set_data``."""
    return [
        scene.line(axes, "o", color="white", mec=INK, mew=2, markersize=size, zorder=6),
        scene.line(axes, ">", color=BLUE, markersize=0.4 * size, zorder=7),
    ]


def river(axes: Axes, right: float, depth: float) -> None:
    """Water from the left edge to a bank at ``right``, with its surface at height zero."""
    axes.fill_between([0, right], -depth, 0, color=WATER, linewidth=0)
    axes.plot([0, right], [0, 0], color=BLUE, linewidth=1.2)


def marker(scene: Scene, axes: Axes) -> Line2D:
    """The ring that marks an operating point."""
    return scene.line(axes, "o", color="white", mec=INK, mew=3, markersize=12, zorder=9)


class RaisedTank:
    """An open tank between two ``sides``, which can be set at any level."""

    def __init__(self, scene: Scene, axes: Axes, sides: tuple[float, float], depth: float) -> None:
        self._corners = np.repeat(sides, 2)
        self._depth = depth
        self._water = scene.polygon(axes, facecolor=WATER, edgecolor=BLUE, zorder=1)
        self._wall = scene.line(axes, color=INK, linewidth=1.6, zorder=2)

    def raise_to(self, level: float) -> None:
        """Put the water's surface at this height."""
        floor, top = level - self._depth, level + 0.4 * self._depth
        self._water.set_xy(np.column_stack([self._corners, [level, floor, floor, level]]))
        self._wall.set_data(self._corners, [top, floor, floor, top])
