"""The memory that one student takes on a hub: the server, and a kernel that has run a lesson.

    HYDROLIB_TEST_ACCOUNTS=1 python -m benchmarks.hub_memory [LESSON.ipynb ...]

Like the test of the hub, it needs root, and makes system accounts and removes them.
"""

import os
import sys
from pathlib import Path

import psutil

from tests.hub.machine import SWITCH, made_up_machine
from tests.hub.visitor import Visitor


def megabytes(process: psutil.Process) -> str:
    """Resident memory at its peak and now, and the part that no other process shares."""
    status = Path(f"/proc/{process.pid}/status").read_text(encoding="utf-8").splitlines()
    peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024
    now = process.memory_full_info()
    return f"peak {peak / 1e6:4.0f}   now {now.rss / 1e6:4.0f}   unshared {now.uss / 1e6:4.0f}"


def main() -> None:
    if os.environ.get(SWITCH) != "1":
        sys.exit(__doc__)
    print("Megabytes")
    with made_up_machine() as machine:
        student = Visitor(machine.start_hub(), machine.ann)
        student.log_in()
        student.arrive(machine.log)
        lessons = sorted((machine.ann.home / "hydrolib-course").glob("*.ipynb"))
        for name in sys.argv[1:] or [lesson.name for lesson in lessons]:
            with student.kernel() as run:
                for cell in student.read(name)["cells"]:
                    if cell["cell_type"] == "code":
                        run(cell["source"])
                kernel = psutil.Process(int(run("import os; os.getpid()")))
                print(f"{name:40}{megabytes(kernel)}")
                server = kernel.parent()
        print(f"{'the server':40}{megabytes(server)}")
        print(f"{'the hub':40}{megabytes(machine.hub)}")


if __name__ == "__main__":
    main()
