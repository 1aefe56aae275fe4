"""Marks and feedback for a class, against stock nbgrader. The target is 20 times, on 100.

Both run as commands, start-up included, on two cores and on the same made-up submissions of ps05,
in which half of all answers are wrong.
Stock nbgrader takes minutes, so it is timed on two small samples and the line through them is
extended to the whole class. A larger class then shows whether time and memory grow.
"""

import argparse
import contextlib
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil

from hydrolib.problems import source

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.classroom.made_up import Class, Paper  # noqa: E402

TARGET = 20


@dataclass
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float


def paper(course: Class, student: str, number: int) -> Paper:
    """Every other answer is wrong by no known slip, which costs the tutor the most."""
    solved, draw = course.solved(student), random.Random(number)
    for part in source.parts(nbformat.read(course.source, as_version=4))[number % 2 :: 2]:
        options = list(getattr(part.form, "options", []))
        other = f"next(x for x in {options} if x != {part.name})"
        wrong = other if options else f"{part.name} * {draw.uniform(1.1, 2)}"
        solved.append(f"answer-{part.problem}", f"{part.name} = {wrong}")
    return solved


def collected(released: Class, folder: Path, size: int) -> Class:
    course, students = released.copy(folder), [f"s{number:04}" for number in range(size)]
    course.add(*students)
    course.hand_in({each: paper(course, each, number) for number, each in enumerate(students)})
    return course


def measure(course: Class, *commands: list[str]) -> Cost:
    """The time of some commands, and the peak memory of all their processes together."""
    start, before, peak = time.perf_counter(), os.times(), 0
    for command in commands:
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with psutil.Popen([sys.executable, "-m", *command], cwd=course.root, **quiet) as process:
            status = None
            while status is None:
                peak = max(peak, memory(process))
                with contextlib.suppress(psutil.TimeoutExpired):
                    status = process.wait(0.25)
        if status:
            raise SystemExit(f"{' '.join(command)} failed")
    after = os.times()
    used = sum(after[2:4]) - sum(before[2:4])
    return Cost(time.perf_counter() - start, used, peak / 1e6)


def memory(process: psutil.Process) -> int:
    """Pages that forked processes share count once, where the system can tell."""
    total = 0
    with contextlib.suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                pages = member.memory_full_info()
                total += getattr(pages, "pss", pages.rss)
    return total


def ours(course: Class, size: int) -> Cost:
    cost = measure(course, ["hydrolib", "class", "grade", ".", "ps05", "--jobs=2"])
    if len(list(course.root.glob("feedback/*/ps05/ps05.html"))) != size:
        raise SystemExit("hydrolib did not write every feedback page")
    report("hydrolib", size, cost)
    return cost


def stock(course: Class, size: int, expected: dict) -> Cost:
    cost = measure(
        course, *(["nbgrader", step, "ps05"] for step in ("autograde", "generate_feedback"))
    )
    marks = course.gradebook()
    if len(marks) != size or any(marks[student] != expected[student] for student in marks):
        raise SystemExit("the marks differ from stock nbgrader's")
    report("nbgrader", size, cost)
    return cost


def report(name: str, size: int, cost: Cost) -> None:
    print(
        f"{name:10}{size:12}{cost.seconds:9.1f} s{cost.seconds / size:9.3f} s"
        f"{cost.processor_seconds:9.1f} s{cost.megabytes:9.0f} MB",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs=2, type=int, default=(100, 1000))
    parser.add_argument("--samples", nargs=2, type=int, default=(5, 15))
    arguments = parser.parse_args()
    (size, larger), (few, more) = arguments.sizes, arguments.samples
    if sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    print("grader     submissions       time       each  processor  peak memory")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        released = Class.start(folder / "released", "ps05", "s0000")
        released.do("release")
        course = collected(released, folder / "class", size)
        usual, marks = ours(course, size), course.gradebook()
        short, long = (
            stock(collected(released, folder / f"stock-{count}", count), count, marks).seconds
            for count in (few, more)
        )
        large = ours(collected(released, folder / "large", larger), larger)

    if long <= short:
        raise SystemExit("The larger sample took no longer. Run this on a quiet machine.")
    estimate = long + (size - more) * (long - short) / (more - few)
    ratio = estimate / usual.seconds
    print(f"From its samples, nbgrader would take {estimate:.0f} s for {size}, with equal marks.")
    print(f"That is {ratio:.1f} times as long: the target of {TARGET} is", end=" ")
    print("met." if ratio >= TARGET else "missed.")
    print(
        f"At {larger}, the time for each is {large.seconds / larger / (usual.seconds / size):.2f} "
        f"times that at {size}, and the peak memory {large.megabytes / usual.megabytes:.2f} times."
    )


if __name__ == "__main__":
    main()
