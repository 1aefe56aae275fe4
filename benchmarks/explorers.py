"""A frame of each explorer against `interact` drawing the same figure anew.

    python benchmarks/explorers.py [PART OF A NAME]

Both sides are timed in the kernel, from a slider's new value to a finished PNG of the same
resolution. The peer makes its PNG as the inline backend does.
"""

import importlib
import io
import itertools
import pkgutil
import statistics
import sys
from contextlib import redirect_stderr, redirect_stdout

import ipywidgets
import matplotlib.style
from IPython.core.pylabtools import print_figure
from timing import best_of

import hydrolib.explorers
from hydrolib.explorers import Declaration, Scene, Slider, style


def declarations() -> dict[str, Declaration]:
    found = {}
    for module in pkgutil.walk_packages(hydrolib.explorers.__path__, "hydrolib.explorers."):
        for name, value in vars(importlib.import_module(module.name)).items():
            if isinstance(value, Declaration) and value.controls:
                found[f"{value.draw.__module__.split('.')[-1]}.{name}"] = value
    return found


def frame_times(declaration: Declaration) -> tuple[float, float]:
    """Seconds a frame, ours and the peer's, as one control steps through values new to both."""
    opened = declaration()
    controls = list(declaration.controls.items())
    row = next((i for i, (_, c) in enumerate(controls) if isinstance(c, Slider)), 0)
    name, control = controls[row]
    ours = opened.widget.children[2].children[row].children[0]
    theirs = control.widgets(control.value)[0]

    def draw_anew(value):
        scene = Scene(declaration.draw, declaration.height)
        scene.update({**opened.values, name: value})
        with matplotlib.style.context(style.RC):
            print_figure(scene.figure, "png")

    ipywidgets.interactive(draw_anew, value=theirs)
    times = []
    for widget in (ours, theirs):
        values = itertools.cycle(steps(control, widget))
        times.append(best_of(lambda w=widget, v=values: setattr(w, "value", next(v))))
    return times[0], times[1]


def steps(control, widget) -> list:
    """Up to six values near the start, so that no frame is answered from a cache."""
    if not isinstance(control, Slider):
        return [*(value for value in control.extremes if value != control.value), control.value]
    for direction in (1, -1):
        moves = [direction * count * widget.step for count in range(1, 7)]
        values = [control.value * 10**m if control.log else control.value + m for m in moves]
        if len(values := [v for v in values if control.low <= v <= control.high]) > 1:
            return values
    return list(control.extremes)


def main() -> None:
    wanted = sys.argv[1] if sys.argv[1:] else ""
    ratios = []
    print(f"{'explorer':52}{'ours, ms':>10}{'interact, ms':>14}{'ratio':>8}")
    for name, declaration in declarations().items():
        if wanted in name:
            # Outside a kernel, `interact` clears its output by writing to the terminal.
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                ours, theirs = frame_times(declaration)
            ratios.append(theirs / ours)
            print(f"{name:52}{ours * 1e3:10.1f}{theirs * 1e3:14.0f}{ratios[-1]:8.1f}")
    print(
        f"{len(ratios)} explorers: median {statistics.median(ratios):.1f}, least {min(ratios):.1f}"
    )


if __name__ == "__main__":
    main()
