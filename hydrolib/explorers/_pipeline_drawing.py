"""A pipeline in profile, with its tanks and valves, and its grade lines drawn over it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from numpy.typing import ArrayLike

from hydrolib.explorers import Scene
from hydrolib.explorers.style import BLUE, GREY, INK, VERMILION, WATER
from hydrolib.solvers.grade_lines import GradeLines

_BOW_TIE = Path([(-1, -0.8), (-1, 0.8), (1, -0.8), (1, 0.8), (-1, -0.8), (0, 0)], closed=True)
_STROKES = 48  # in the loss diagram


def profile_axes(scene: Scene, xlim: tuple[float, float], ylim: tuple[float, float]) -> Axes:
    """Axes of height against the distance along the pipe."""
    axes = scene.axes(xlim=xlim, ylim=ylim)
    axes.set(xlabel="Distance along the pipe, m", ylabel="Height and head, m")
    axes.grid(False)
    axes.locator_params(axis="y", steps=[1, 2, 5])
    return axes


class Tank:
    """A tank between two ``sides``. Its ``heights`` are those of the floor, level and top."""

    def __init__(
        self,
        scene: Scene,
        axes: Axes,
        sides: tuple[float, float],
        heights: tuple[float, float, float],
        closed: bool = False,
        colour: str = WATER,
    ) -> None:
        (left, right), (floor, level, top) = sides, heights
        liquid = scene.polygon(axes, color=colour, linewidth=0, zorder=1)
        liquid.set_xy([(left, floor), (left, level), (right, level), (right, floor)])
        surface = scene.line(axes, color=GREY, linewidth=1.2, zorder=1)
        surface.set_data([left, right], [level, level])
        wall = scene.line(axes, color=INK, linewidth=1.6, zorder=2)
        corners = [(left, top), (left, floor), (right, floor), (right, top)]
        wall.set_data(*np.transpose(corners + corners[:1] if closed else corners))
        self._parts = (liquid, surface, wall)

    def show(self, visible: bool) -> None:
        """Draw the tank, or leave it out."""
        for part in self._parts:
            part.set_visible(visible)


class Tube:
    """A run of pipe of one bore. Its drawn width is not to scale."""

    def __init__(self, scene: Scene, axes: Axes, colour: str = WATER) -> None:
        self._wall = scene.line(axes, color=INK, solid_capstyle="butt", zorder=3)
        self._liquid = scene.line(axes, color=colour, solid_capstyle="butt", zorder=4)

    def lay(self, distances: ArrayLike, heights: ArrayLike, width: float = 7) -> None:
        """Run the axis through these points, with a bore of ``width`` points."""
        for line, extra in ((self._wall, 3), (self._liquid, 0)):
            line.set_data(distances, heights)
            line.set_linewidth(width + extra)


def valve(scene: Scene, axes: Axes) -> Line2D:
    """A valve's symbol. Place it with ``set_data``."""
    return scene.line(
        axes, linestyle="", marker=_BOW_TIE, markersize=20, color="white", mec=INK, mew=2, zorder=5
    )


class Heads:
    """The starting head, the total-head and piezometric lines, and the loss diagram."""

    def __init__(self, scene: Scene, axes: Axes) -> None:
        self._start = scene.line(axes, color=GREY, linewidth=1.2, label="Starting head", zorder=6)
        self._total = scene.line(axes, color=VERMILION, label="Total head", zorder=8)
        self._piezometric = scene.line(axes, "--", color=BLUE, label="Piezometric head", zorder=7)
        self._lost = scene.line(axes, color="#F0BE99", linewidth=1.2, zorder=2)
        stroke = Line2D([], [], linestyle="", marker="|", ms=14, mew=1.5, color="#E5A06B")
        stroke.set_label("Head lost so far")
        scene.figure.legend(
            handles=[self._start, self._total, self._piezometric, stroke],
            loc="outside upper center",
            ncols=4,
            frameon=False,
        )

    def draw(self, lines: GradeLines) -> None:
        """Show these grade lines."""
        start, ends = lines.total_head[0], lines.distance[[0, -1]]
        self._start.set_data(ends, [start, start])
        self._total.set_data(lines.distance, lines.total_head)
        self._piezometric.set_data(lines.distance, lines.piezometric_head)
        # One line, broken by NaNs, is far quicker to draw than a line for each stroke.
        places = np.linspace(ends[0], ends[1], _STROKES)
        strokes = np.full((_STROKES, 3), np.nan)
        strokes[:, 0], strokes[:, 1] = start, np.interp(places, lines.distance, lines.total_head)
        self._lost.set_data(np.repeat(places, 3), strokes.ravel())

    def clear(self) -> None:
        """Show no lines, as when nothing flows."""
        for line in (self._start, self._total, self._piezometric, self._lost):
            line.set_data([], [])
