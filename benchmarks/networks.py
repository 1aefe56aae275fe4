"""Looped networks against EPANET, from 100 to 10,000 pipes: ``python benchmarks/networks.py``.

Each side starts from its finished model. EPANET's bare solve is its compiled solver alone, on a
file that it has already read. Like ours, it includes ordering the nodes for the sparse solver.
"""

import contextlib
import multiprocessing
import tempfile
import threading
from pathlib import Path

import psutil
from epanet_peer import differences, run_epanet, to_wntr, town
from timing import best_of
from wntr.epanet.toolkit import ENepanet

SIZES = 100, 1000, 3000, 10_000
TARGET = 5  # times wntr's whole call, on 1,000 pipes


def bare_solve_time(folder: Path) -> float:
    epanet = ENepanet()
    epanet.ENopen(*(str(folder / f"network.{kind}") for kind in ("inp", "rpt", "bin")))

    def solve() -> None:
        epanet.ENopenH()
        epanet.ENinitH(10)  # from fresh flows, saving nothing
        epanet.ENrunH()
        epanet.ENcloseH()

    try:
        return best_of(solve)
    finally:
        epanet.ENclose()


def peak_memory(pipes: int) -> int:
    """Resident bytes that building and solving add to a fresh process, SuperLU's included."""
    town(10).solve()
    process, done = psutil.Process(), threading.Event()
    samples = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.0005):
            samples.append(process.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    network = town(pipes)
    network.solve()
    done.set()
    watcher.join()
    return max(*samples, process.memory_info().rss) - samples[0]


def compare(size: int, folder: Path) -> float:
    """Print one row, and return how many times faster we are than wntr's whole call."""
    network = town(size)
    model, solution, pipes = to_wntr(network), network.solve(), len(network.links)
    in_head, in_flow = differences(solution, run_epanet(model, folder))
    if in_head > 0.005 or in_flow > 0.001:
        raise SystemExit(f"the results differ: {in_head:.2g} m, {in_flow:.2g} of the largest flow")
    ours, whole = best_of(network.solve), best_of(lambda: run_epanet(model, folder))
    bare = bare_solve_time(folder)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        memory = pool.apply(peak_memory, (size,))
    print(
        f"{pipes:6} {solution.steps:6} {ours * 1e3:8.1f} {ours / pipes * 1e6:8.1f}"
        f" {memory / pipes / 1e3:8.2f} {whole / ours:10.1f} {bare / ours:10.2f}"
        f" {in_head * 1e3:8.2f} {in_flow:9.1e}"
    )
    return whole / ours


if __name__ == "__main__":
    print(" pipes  steps       ms  µs/pipe  kB/pipe  wntr/ours  bare/ours  ΔH (mm)  ΔQ/max Q")
    # EPANET puts its scratch files in the working directory.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        ratios = {size: compare(size, Path(scratch)) for size in SIZES}
    print(f"On 1,000 pipes: {ratios[1000]:.1f} times wntr's whole call (target {TARGET}).")
