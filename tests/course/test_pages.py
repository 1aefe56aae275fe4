"""The form of the committed notebooks: slides, pictures, links and anchors."""

import re
from urllib.parse import unquote
from xml.etree import ElementTree

import nbformat
import pytest

from hydrolib import bundled
from tests.course.notebooks import LABS, LESSONS, PAGES, SETS, practice, read

LINK = re.compile(r"(!?)\[([^\]]*)\]\(([^)\s]+)\)")
CODE_OR_MATHS = re.compile(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", re.DOTALL)
ALL_NOTEBOOKS = [*PAGES, *SETS.values()]
SCHEMATICS = [*bundled.COURSE.rglob("*.svg"), *bundled.ASSIGNMENTS.rglob("*.svg")]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def prose(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def links(notebook):
    return LINK.findall(CODE_OR_MATHS.sub("x", prose(notebook)))


def anchors(notebook):
    """JupyterLab names a heading's anchor by its text, with hyphens for spaces."""
    headings = re.findall(r"^#+ +(.+)$", prose(notebook), re.MULTILINE)
    return {heading.strip().replace(" ", "-") for heading in headings}


@each(ALL_NOTEBOOKS)
def test_notebook_is_valid_and_has_no_outputs(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


@each(ALL_NOTEBOOKS)
def test_pictures_have_alternative_text(path):
    assert "<img" not in prose(read(path))
    assert [target for image, alt, target in links(read(path)) if image and len(alt) < 25] == []


@each(ALL_NOTEBOOKS)
def test_links_and_anchors_resolve(path):
    for _, _, target in links(read(path)):
        if target.startswith("https://"):
            continue
        file, _, anchor = unquote(target).partition("#")
        # A set's links to the lessons are followed from the learner's practice folder.
        is_to_a_lesson = path in SETS.values() and file.endswith(".ipynb")
        folder = bundled.COURSE / "practice" if is_to_a_lesson else path.parent
        place = (folder / file).resolve() if file else path
        if place.parent == bundled.COURSE / "practice":
            assert place.stem in SETS, target
            assert not anchor or anchor in anchors(practice(place.stem)), target
        else:
            assert place.is_file(), target
            assert not anchor or anchor in anchors(read(place)), target


@each(SCHEMATICS)
def test_schematic_is_titled_and_brings_its_own_background(path):
    svg = ElementTree.parse(path).getroot()
    assert svg.find("{*}title").text
    backdrop = svg.find("{*}rect").attrib
    assert backdrop["fill"] == "#fff"
    assert [backdrop["width"], backdrop["height"]] == svg.attrib["viewBox"].split()[2:]


def test_every_schematic_is_shown():
    shown = {
        (path.parent / target).resolve()
        for path in ALL_NOTEBOOKS
        for image, _, target in links(read(path))
        if image
    }
    assert set(SCHEMATICS) - shown == set()


@each([*LESSONS, *LABS])
def test_page_is_also_a_lecture(path):
    cells = read(path).cells
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells]
    assert set(kinds) <= {"slide", "-", "skip"}
    assert kinds[0] == "slide"
    assert (20 if path in LESSONS else 10) <= kinds.count("slide") <= 38
    for cell in cells:
        if cell.cell_type == "code" and re.search(r"^ask\(", cell.source, re.MULTILINE):
            assert cell.metadata.jupyter.source_hidden, "a question's code gives its answer away"


@each(LESSONS)
def test_lesson_is_complete(path):
    text = prose(read(path))
    assert len(re.findall(r"^#+ Worked example", text, re.MULTILINE)) >= 2
    assert f"(practice/ps{path.name.split('-')[0]}.ipynb)" in text
    assert "## Where the model stops being true" in text
    assert "## The formulas" in text
