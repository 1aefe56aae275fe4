"""Installs outside the checkout. They borrow this environment's dependencies, to be quick."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


class Environment:
    """A virtual environment and a home folder of its own, with no hydrolib in it yet."""

    def __init__(self, place):
        self.prefix, self.home = place / "venv", place / "home"
        self.home.mkdir()
        venv.create(self.prefix, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", {"base": self.prefix, "platbase": self.prefix})
        self.scripts = Path(paths["scripts"])
        # A folder named in a .pth file is searched, but its own .pth files are not read, so the
        # editable checkout stays out of reach.
        borrowed = Path(paths["purelib"], "borrowed.pth")
        borrowed.write_text(sysconfig.get_path("purelib"), encoding="utf-8")
        self.variables = os.environ | {
            "PATH": os.pathsep.join([str(self.scripts), *os.get_exec_path()]),
            "PYTHONPATH": "",
            "PIP_IGNORE_INSTALLED": "1",
            "JUPYTERLAB_DIR": str(Path(sys.prefix, "share/jupyter/lab")),
            "JUPYTER_PATH": str(Path(sys.prefix, "share/jupyter")),
            "JUPYTER_CONFIG_PATH": str(Path(sys.prefix, "etc/jupyter")),
        }

    def command(self, program, *arguments):
        return [shutil.which(program, path=self.variables["PATH"]), *map(str, arguments)]

    def run(self, program, *arguments):
        done = subprocess.run(
            self.command(program, *arguments),
            cwd=self.home,
            env=self.variables,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


@pytest.fixture
def environment(tmp_path):
    return Environment(tmp_path)


@pytest.fixture
def source(tmp_path):
    """A copy of the working tree."""
    copy = tmp_path / "source"
    copy.mkdir()
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    for name in ("hydrolib", "course", "assignments", "binder"):
        caches = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, copy / name, ignore=caches)
    return copy
