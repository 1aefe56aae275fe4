"""Colebrook's equation on a million points, against Clamond's method in ``fluids``.

The target is 30 times ``fluids.vectorized``. With numba installed, the compiled peers run too.
"""

import sys
from collections.abc import Callable
from importlib.util import find_spec

import fluids.vectorized
import numpy as np
from timing import best_of

from hydrolib.solvers.friction import colebrook

POINTS = 1_000_000
TARGET = 30
TOLERANCE = 1e-13

Solver = Callable[[np.ndarray, np.ndarray], np.ndarray]


def compiled_peers() -> dict[str, Solver]:
    if find_spec("numba") is None:
        print("numba is not installed, so the compiled peers are left out")
        return {}
    import fluids.numba
    import fluids.numba_vectorized
    import numba

    clamond = fluids.numba.Clamond

    @numba.njit
    def loop(reynolds: np.ndarray, roughness: np.ndarray) -> np.ndarray:
        factor = np.empty_like(reynolds)
        for i in range(reynolds.size):
            factor[i] = clamond(reynolds[i], roughness[i], False)
        return factor

    return {
        "fluids.numba, in a compiled loop": loop,
        "fluids.numba_vectorized": lambda re, k: fluids.numba_vectorized.Clamond(re, k, False),
    }


def main() -> int:
    random = np.random.default_rng(0)
    reynolds = 10 ** random.uniform(np.log10(4000), 8, POINTS)
    roughness = 10 ** random.uniform(-6, np.log10(0.05), POINTS)
    ours = colebrook(reynolds, roughness)
    our_time = best_of(lambda: colebrook(reynolds, roughness), repeats=20)
    print(f"{'hydrolib':34}{1000 * our_time:8.1f} ms")

    ratios = {}
    for name, peer in {"fluids.vectorized": fluids.vectorized.Clamond, **compiled_peers()}.items():
        difference = np.max(np.abs(ours / peer(reynolds, roughness) - 1))
        if not difference < TOLERANCE:
            sys.exit(f"{name} differs by {difference:.1e}, so the times cannot be compared")
        time = best_of(lambda peer=peer: peer(reynolds, roughness))
        ratios[name] = time / our_time
        print(f"{name:34}{1000 * time:8.1f} ms {ratios[name]:6.1f} x ours, within {difference:.0e}")

    met = ratios["fluids.vectorized"] >= TARGET
    print(f"The target of {TARGET} times fluids.vectorized is {'met' if met else 'missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
