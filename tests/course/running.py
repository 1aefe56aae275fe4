"""Running a notebook strictly: warnings are errors, and its peak memory is measured."""

import sys
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from hydrolib.publish.book.running import run_notebook

_STRICT = "import warnings; warnings.simplefilter('error')"
# Linux keeps the peak for us. Elsewhere the size at the end has to stand for it.
_MEMORY = (
    "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 / 1e6)"
    if sys.platform == "linux"
    else "import psutil; print(psutil.Process().memory_info().rss / 1e6)"
)
_runs = {}


@dataclass(frozen=True)
class Run:
    notebook: NotebookNode
    megabytes: float


def run_strictly(name, notebook, files):
    report = new_code_cell(f"warnings.simplefilter('ignore'); {_MEMORY}")
    wrapped = new_notebook(cells=[new_code_cell(_STRICT), *notebook.cells, report])
    done = run_notebook(name, wrapped, files)
    _, *done.cells, report = done.cells
    return Run(done, float(report.outputs[0].text))


def run_once(name, notebook, files):
    """One run of a bundled page serves both its own test and the book, in the group "book"."""
    if name not in _runs:
        _runs[name] = run_strictly(name, notebook, files)
    return _runs[name]
