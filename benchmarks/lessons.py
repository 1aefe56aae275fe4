"""Run All in each lesson and lab, from a fresh kernel. The aim is 30 s and 350 MB at most."""

import sys
import time
from pathlib import Path

from hydrolib import bundled
from hydrolib.publish.book.course import read_course

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.course.notebooks import LABS, LESSONS  # noqa: E402
from tests.course.running import run_strictly  # noqa: E402


def main() -> None:
    course = read_course(bundled.COURSE)
    for path in [*LESSONS, *LABS]:
        name = path.relative_to(bundled.COURSE).as_posix()
        start = time.perf_counter()
        run = run_strictly(name, course.notebooks[name], course.files)
        print(f"{name:40}{time.perf_counter() - start:6.1f} s{run.megabytes:6.0f} MB", flush=True)


if __name__ == "__main__":
    main()
