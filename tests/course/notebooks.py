"""What the tests of the course share."""

import contextlib
import io

import nbformat

from hydrolib import bundled
from hydrolib.problems import editions, source
from hydrolib.problems.verify import verify

PAGES = sorted(p for p in bundled.COURSE.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts)
LESSONS = [p for p in PAGES if p.parent == bundled.COURSE and p.name[0].isdigit()][1:]
LABS = [p for p in PAGES if p.parent.name == "labs"]
SETS = bundled.problem_sets()


def read(path):
    return nbformat.read(path, as_version=4)


def practice(name):
    return editions.practice(read(SETS[name]), SETS[name].parent)


def lesson_variables(name):
    """The variables of a lesson, once all but its explorers and questions have run."""
    namespace = {}
    for cell in read(bundled.COURSE / f"{name}.ipynb").cells:
        if cell.cell_type == "code" and not cell.source.startswith(("explore.", "# Check")):
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell.source, namespace)
    return namespace


def sound_variants(name):
    """200 variants of a set, once it is shown that each is marked rightly and they differ."""
    notebook = read(SETS[name])
    report = verify(notebook, 200)
    assert report.faults == []
    assert report.cautions == []
    assert len(report.variants) == 200
    for part in source.parts(notebook):
        slips = [variant.checks[part.label].key.slips for variant in report.variants]
        assert any(slips), f"part {part.label} lists no slip"
    return report.variants
