import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hydrolib import bundled
from hydrolib.publish.learner_folder import files_in
from tests.browser.explorer_on_page import ExplorerOnPage
from tools.lab_driver import HALL

pytestmark = pytest.mark.xdist_group("browser")

NOTEBOOKS = [name for name in files_in(bundled.COURSE) if name.endswith(".ipynb")]


def slide_types(name):
    cells = nbformat.read(bundled.COURSE / name, as_version=4).cells
    return [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells]


def overflows(lab):
    return [f"slide {number}: {fault}" for number in lab.slides() for fault in lab.overflows()]


def counter(lab):
    return lab.page.inner_text(".hydrolib-counter")


def open_scratch(lab, path, *cells):
    for cell in cells:
        cell.metadata.slideshow = {"slide_type": "slide"}
    nbformat.write(new_notebook(cells=list(cells)), path)
    lab.open(path.name)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebook_renders_cleanly_and_no_slide_overflows(lab, name):
    lab.open(name)
    if slides := slide_types(name).count("slide"):
        assert lab.present() == slides
        assert overflows(lab) == []
    else:
        assert not lab.has_slides()
        lab.run_all()
    assert lab.faults() == []


class TestLessonNotYetRun:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def presenting(cls, lab):
        lab.open("05-pipe-friction.ipynb")
        lab.present()

    @pytest.fixture
    def explorer(self, lab):
        box = lab.page.locator(".hydrolib-on-slide .hydrolib-explorer")
        next(number for number in lab.slides() if box.count())
        return ExplorerOnPage(lab, box)

    def test_slider_moves_the_picture_and_not_the_slide(self, lab, explorer):
        slide, picture = counter(lab), explorer.picture()
        explorer.press("ArrowRight")
        assert explorer.picture() != picture
        assert counter(lab) == slide
        lab.page.keyboard.press("PageDown")
        assert counter(lab) != slide

    def test_slide_shows_a_large_picture_and_no_code(self, lab, explorer):
        assert explorer.box.locator("img").bounding_box()["height"] > HALL[1] / 2
        assert lab.page.locator(".cm-content:visible, .jp-InputPrompt:visible").count() == 0

    def test_slides_fit_a_small_projector(self, lab):
        lab.page.evaluate("document.fullscreenElement && document.exitFullscreen()")
        lab.resize(1024, 768)
        try:
            assert overflows(lab) == []
        finally:
            lab.resize(*HALL)


def test_keys_turn_slides_edit_nothing_and_resume_without_a_second_run(lab, folder):
    cells = [new_markdown_cell("# One"), new_code_cell("6 * 7"), new_markdown_cell("# Three")]
    open_scratch(lab, folder / "keys.ipynb", *cells)
    lab.present()
    model = "probes.panel().model.toJSON().cells"
    before = lab.page.evaluate(model)
    for key in ["ArrowRight", "Space", "ArrowRight", "ArrowLeft", "d", "d", "x", "m"]:
        lab.page.keyboard.press(key)
    assert counter(lab) == "2 / 3"
    assert lab.page.inner_text(".hydrolib-on-slide").strip() == "42"
    lab.page.keyboard.press("Escape")
    assert lab.page.locator("#jp-MainMenu").is_visible()
    lab.present()
    assert counter(lab) == "2 / 3"
    assert lab.page.evaluate(model) == before


def test_saved_outputs_are_run_again_in_a_new_kernel(lab, folder):
    stale = nbformat.v4.new_output("stream", text="stale")
    cell = new_code_cell("print('fresh')", execution_count=1, outputs=[stale])
    open_scratch(lab, folder / "saved.ipynb", cell)
    lab.present()
    assert lab.page.inner_text(".hydrolib-on-slide").strip() == "fresh"


def test_bad_slides_are_noticed(lab, folder):
    open_scratch(
        lab,
        folder / "bad.ipynb",
        new_markdown_cell("Tall\n\n" * 40),
        new_markdown_cell("$$" + "x+" * 80 + r"\nosuchmacro$$ ![lost](lost.svg)"),
        new_markdown_cell(f"<details><summary>Option</summary>{'Long<br>' * 40}</details>"),
        new_code_cell("1 / 0"),
    )
    lab.present()
    assert "stopped before its end" in lab.page.inner_text(".hydrolib-message")
    tall, wide, opened = overflows(lab)
    assert tall.startswith("slide 1") and tall.endswith("too tall")
    assert wide.startswith("slide 2") and wide.endswith("too wide")
    assert opened.startswith("slide 3") and opened.endswith("with option 1 open")
    assert lab.faults() == [
        r"cell 2: MathJax error: \nosuchmacro",
        "cell 2: broken image: lost",
        "cell 4: error ZeroDivisionError: division by zero",
    ]
