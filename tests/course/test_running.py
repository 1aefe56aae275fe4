"""Every notebook runs from a fresh kernel, with warnings as errors and within Binder's memory."""

import sys

import nbformat
import pytest
from nbclient import NotebookClient

from hydrolib.problems import editions
from tests.course.notebooks import LESSONS, PAGES, SETS, read

MEMORY_LIMIT_MB = 350
STRICT = "import warnings; warnings.simplefilter('error')"
# Linux keeps the peak for us. Elsewhere the size at the end has to stand for it.
MEMORY = (
    "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 / 1e6)"
    if sys.platform == "linux"
    else "import psutil; print(psutil.Process().memory_info().rss / 1e6)"
)


def run(notebook, folder):
    """The notebook's outputs, once it has run cleanly."""
    report = nbformat.v4.new_code_cell(f"warnings.simplefilter('ignore'); {MEMORY}")
    notebook.cells = [nbformat.v4.new_code_cell(STRICT), *notebook.cells, report]
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": folder}}).execute()
    *outputs, memory = (output for cell in notebook.cells for output in cell.get("outputs", []))
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert float(memory.text) < MEMORY_LIMIT_MB
    return [output.get("data", {}) for output in outputs]


@pytest.mark.parametrize(
    "path",
    [path for path in PAGES if any(cell.cell_type == "code" for cell in read(path).cells)],
    ids=lambda path: path.stem,
)
def test_page_runs(path):
    outputs = run(read(path), path.parent)
    if path in LESSONS:
        live = [data for data in outputs if "application/vnd.jupyter.widget-view+json" in data]
        assert len(live) >= 2
        assert all("image/png" in data for data in live)
        assert sum("hydrolib-question" in data.get("text/html", "") for data in outputs) >= 3
        assert any("Checked:" in data.get("text/markdown", "") for data in outputs)


@pytest.mark.parametrize("name", SETS)
def test_solutions_edition_runs_and_is_right(name, tmp_path):
    notebook = editions.solutions(read(SETS[name]), SETS[name].parent, "a class", "s1")
    pages = [data.get("text/html", "") for data in run(notebook, tmp_path)]
    verdicts = [page for page in pages if "<b>Part " in page]
    assert verdicts
    assert all("hydrolib-right" in verdict for verdict in verdicts)
