"""Mach number from area ratio on arrays, against pygasflow. The target is 1,000 times."""

from functools import partial

import numpy as np
from pygasflow.isentropic import m_from_critical_area_ratio
from timing import best_of

from hydrolib.solvers import gas

TARGET = 1000
SIZES = (100, 1000, 10_000)
# Each branch, with pygasflow's name for it and the span of Mach numbers tried.
BRANCHES = {"subsonic": ("sub", 0.02, 0.99), "supersonic": ("super", 1.01, 6.0)}


def main() -> None:
    print("branch        points    hydrolib   pygasflow   ratio   worst error in M: ours, theirs")
    for branch, (flag, low, high) in BRANCHES.items():
        for size in SIZES:
            mach = np.linspace(low, high, size)
            ratio = (1 + 0.2 * mach**2) ** 3 / (1.728 * mach)  # the closed form for γ = 1.4
            ours = partial(gas.mach_from_area_ratio, ratio, 1.4, branch=branch)
            theirs = partial(m_from_critical_area_ratio, ratio, flag, 1.4)
            our_error, their_error = (np.abs(call() - mach).max() for call in (ours, theirs))
            if our_error > their_error:
                raise SystemExit(f"hydrolib is less accurate: {our_error:.1e}, {their_error:.1e}")
            fast, slow = best_of(ours, 50), best_of(theirs, 3)
            print(
                f"{branch:12}{size:8}{fast * 1e3:9.3f} ms{slow * 1e3:9.0f} ms{slow / fast:8.0f}"
                f"   {our_error:.0e}, {their_error:.0e}"
            )
        verdict = "met" if slow / fast >= TARGET else "missed"
        print(f"The target of {TARGET} times, on {SIZES[-1]} points, is {verdict}.")


if __name__ == "__main__":
    main()
