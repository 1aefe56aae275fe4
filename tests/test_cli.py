import subprocess
import sys

import pytest

PROGRAM = """
import contextlib, sys
before = set(sys.modules)
from hydrolib import cli
with contextlib.suppress(SystemExit):
    cli.main(sys.argv[1:])
print(*{name.partition(".")[0] for name in set(sys.modules) - before}, file=sys.stderr)
"""


@pytest.mark.parametrize("command", ["", "start", "lab", "publish", "class", "class grade"])
def test_help_imports_only_the_standard_library(command):
    arguments = [sys.executable, "-c", PROGRAM, *command.split(), "--help"]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.startswith(f"usage: hydrolib {command}")
    assert set(done.stderr.split()) - sys.stdlib_module_names == {"hydrolib"}
