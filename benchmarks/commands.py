"""How long the commands take when they have little to do, beside what they must import."""

import contextlib
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import best_of

READINGS = Path(__file__).parents[1] / "tests/labs/data/lab1.csv"
COMMANDS = {
    "Python alone": ["-c", ""],
    "import nbgrader": ["-c", "import nbgrader"],
    "hydrolib --help": ["-m", "hydrolib", "--help"],
    "hydrolib lab": ["-m", "hydrolib", "lab", "1", str(READINGS)],
    "hydrolib start --prepare-only": ["-m", "hydrolib", "start", "course", "--prepare-only"],
    "hydrolib class init": ["-m", "hydrolib", "class", "init", "class", "--roster", "made-up.csv"],
    "hydrolib class verify": ["-m", "hydrolib", "class", "verify", "class", "ps05"],
    "hydrolib class release": ["-m", "hydrolib", "class", "release", "class", "ps05"],
    "hydrolib class export": ["-m", "hydrolib", "class", "export", "class"],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        Path("made-up.csv").write_text("id,name\ns1,Ann Example\n", encoding="utf-8")
        for label, arguments in COMMANDS.items():
            command = [sys.executable, *arguments]
            run = partial(subprocess.run, command, check=True, capture_output=True)
            print(f"{label:32}{best_of(run, repeats=3):6.2f} s", flush=True)


if __name__ == "__main__":
    main()
