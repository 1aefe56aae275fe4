"""Every notebook runs from a fresh kernel, with warnings as errors and within Binder's memory."""

import pytest

from hydrolib import bundled
from hydrolib.problems import editions
from hydrolib.publish.book.course import read_course
from tests.course.notebooks import LESSONS, PAGES, SETS, read
from tests.course.running import run_once, run_strictly

MEMORY_LIMIT_MB = 350


@pytest.fixture(scope="module")
def course():
    return read_course(bundled.COURSE)


def clean_outputs(run):
    outputs = [output for cell in run.notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert run.megabytes < MEMORY_LIMIT_MB
    return [output.get("data", {}) for output in outputs]


@pytest.mark.xdist_group("book")
@pytest.mark.parametrize(
    "path",
    [path for path in PAGES if any(cell.cell_type == "code" for cell in read(path).cells)],
    ids=lambda path: path.stem,
)
def test_page_runs(path, course):
    name = path.relative_to(bundled.COURSE).as_posix()
    outputs = clean_outputs(run_once(name, course.notebooks[name], course.files))
    if path in LESSONS:
        live = [data for data in outputs if "application/vnd.jupyter.widget-view+json" in data]
        assert len(live) >= 2
        assert all("image/png" in data for data in live)
        assert sum("hydrolib-question" in data.get("text/html", "") for data in outputs) >= 3
        assert any("Checked:" in data.get("text/markdown", "") for data in outputs)


@pytest.mark.parametrize("name", SETS)
def test_solutions_edition_runs_and_is_right(name):
    notebook = editions.solutions(read(SETS[name]), SETS[name].parent, "a class", "s1")
    outputs = clean_outputs(run_strictly(SETS[name].name, notebook, {}))
    pages = [data.get("text/html", "") for data in outputs]
    verdicts = [page for page in pages if "<b>Part " in page]
    assert verdicts
    assert all("hydrolib-right" in verdict for verdict in verdicts)
