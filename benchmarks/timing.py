"""How the benchmarks take a time."""

import time
from collections.abc import Callable


def best_of(call: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds, after one run to warm caches and imports."""
    call()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)
