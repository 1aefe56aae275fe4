import json
import re
import sys
import urllib.error
import urllib.request
from urllib.parse import urlsplit

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hydrolib.explorers import water_hammer
from hydrolib.publish import learner_folder
from tests.browser.explorer_on_page import ExplorerOnPage
from tools import lab_driver

pytestmark = pytest.mark.xdist_group("browser")

LESSON = "05-pipe-friction.ipynb"

# Sweeps a slider from end to end, a pixel at a time, as fast as the page's timers allow.
FAST_DRAG = """async (box) => {
    const slider = box.querySelector(".noUi-target");
    const handle = slider.querySelector(".noUi-handle");
    const values = new Set();
    slider.noUiSlider.on("slide", ([value]) => values.add(value));
    window.framesDrawn = 0;
    new MutationObserver((changes) => (window.framesDrawn += changes.length))
        .observe(box.querySelector("img"), { attributeFilter: ["src"] });

    const { left, right, top } = slider.getBoundingClientRect();
    const send = (type, clientX) => handle.dispatchEvent(
        new MouseEvent(type, { bubbles: true, buttons: 1, clientX, clientY: top }));
    send("mousedown", left);
    for (let x = left; x < right + 20; x++) {
        send("mousemove", x);
        if (Math.round(x) % 4 == 0) await new Promise((next) => setTimeout(next));
    }
    send("mouseup", right + 20);
    return values.size;
}"""


def test_first_visit_shows_the_start_page_and_nothing_else(browser, address):
    # Other tests have left tabs in the workspace, which a first visit would not find.
    lab = lab_driver.Lab(browser, f"{address}&reset")
    page = lab.page
    page.evaluate("async () => { await jupyterapp.allPluginsActivated }")
    assert page.evaluate("probes.panel().context.path") == "00-start-here.ipynb"
    assert page.locator(".jp-Dialog, .Toastify__toast").count() == 0
    assert "Nbgrader" not in page.inner_text("#jp-MainMenu")
    plugins = page.evaluate("jupyterapp.listPlugins()")
    assert "hydrolib-lecture:plugin" in plugins
    assert [name for name in plugins if "nbgrader" in name or "announcements" in name] == []
    assert page.evaluate("jupyterapp.serviceManager.builder.shouldCheck") is False
    assert page.request.get(address.split("/lab/")[0] + "/formgrader").status == 404
    page.close()


def test_server_listens_on_loopback_only_and_wants_its_token(address):
    parts = urlsplit(address)
    contents = f"http://{parts.netloc}/api/contents"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"{contents}?{parts.query}") as reply:
        assert LESSON in [entry["name"] for entry in json.load(reply)["content"]]
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(contents)
    processes = psutil.process_iter(["cmdline"], ad_value=[])
    servers = [p for p in processes if {"start", str(parts.port)} <= set(p.info["cmdline"])]
    sockets = [each for server in servers for each in server.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_kernel_is_ours_and_the_users_settings_stay_untouched(lab, folder, own_jupyter):
    cells = [new_code_cell("import sys; print(sys.prefix)")]
    nbformat.write(new_notebook(cells=cells), folder / "names-no-kernel.ipynb")
    lab.open("names-no-kernel.ipynb")
    lab.run_all()
    assert lab.page.inner_text(".jp-OutputArea-output").strip() == sys.prefix
    assert lab.page.evaluate("probes.panel().sessionContext.session.kernel.commsOverSubshells") == (
        "disabled"
    )
    assert [p.name for p in (own_jupyter / "config").iterdir()] == ["jupyter_server_config.json"]


@pytest.mark.parametrize("anchor", ["Far-below", "named"])
def test_link_within_a_page_reaches_a_cell_far_below(lab, folder, anchor):
    filler = [new_markdown_cell("Text.\n\n" * 10) for _ in range(15)]
    target = new_markdown_cell('## Far below\n\n<a id="named"></a>Arrived.')
    cells = [new_markdown_cell(f"[Jump](#{anchor})"), *filler, target]
    nbformat.write(new_notebook(cells=cells), folder / f"{anchor}.ipynb")
    lab.open(f"{anchor}.ipynb")
    arrived = lab.page.locator("p", has_text="Arrived.")
    assert arrived.bounding_box()["y"] > lab_driver.HALL[1]
    lab.page.get_by_role("link", name="Jump").click()
    lab.page.wait_for_function(
        "p => p.getBoundingClientRect().bottom < innerHeight",
        arg=arrived.element_handle(),
        timeout=30_000,
    )


def test_play_button_runs_the_wave_to_its_end_and_starts_over(lab, folder):
    code = "from hydrolib.explorers import water_hammer\nwater_hammer.travelling_wave(time=6)"
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), folder / "play.ipynb")
    lab.open("play.ipynb")
    lab.run_all()
    wave = ExplorerOnPage(lab, lab.page.locator(".hydrolib-explorer"))
    row = wave.box.locator(".widget-hbox:has(.widget-play)")
    time, play = row.locator(".widget-readout"), row.locator(".widget-play button").first
    before, end = wave.picture(), water_hammer.travelling_wave.controls["time"].high
    play.click()
    time.filter(has_text=f"{end:.2f}").wait_for()
    lab.wait("probes.kernelIsIdle() && probes.isDrawn()")
    assert wave.picture() != before
    row.locator(".widget-play .fa-play").wait_for()
    play.click()
    time.filter(has_text=re.compile(r"^[0-4]\.")).wait_for()


class TestLesson:
    @pytest.fixture(scope="class")
    @classmethod
    def chart(cls, lab):
        lab.open(LESSON)
        lab.run_all()
        cell = lab.page.locator(".jp-CodeCell", has_text="friction_chart(").first
        return ExplorerOnPage(lab, cell.locator(".hydrolib-explorer"))

    def test_slider_changes_the_picture(self, chart):
        picture, numbers = chart.picture(), chart.readout.inner_text()
        chart.press("ArrowRight")
        assert chart.picture() != picture
        assert chart.readout.inner_text() != numbers

    def test_fast_drag_skips_frames_and_settles_on_the_last_value(self, lab, chart):
        chart.press("Home")
        values = chart.box.evaluate(FAST_DRAG)
        chart.readout.filter(has_text="10⁷").wait_for()  # the slider ends at Re = 10⁷
        lab.wait("probes.kernelIsIdle() && probes.isDrawn()")
        frames, settled = lab.page.evaluate("framesDrawn"), chart.picture()
        print(f"{values} values, {frames} frames")
        assert values > 100
        assert 1 <= frames < values / 3

        chart.press("Home")
        assert chart.picture() != settled
        chart.press("End")
        assert chart.picture() == settled

    def test_lesson_that_was_only_run_and_saved_is_renewed(self, lab, folder, chart):
        lab.command("docmanager:save")
        assert b"widget-view" in (folder / LESSON).read_bytes()
        newer = nbformat.v4.writes(new_notebook(cells=[new_markdown_cell("Newer")])).encode()
        original = {LESSON: learner_folder.course_files()[LESSON]}
        try:
            assert learner_folder.update(folder, {LESSON: newer}).updated == [LESSON]
        finally:
            learner_folder.update(folder, original)


def test_practice_problem_hints_at_the_fanning_factor_then_accepts_darcys(lab):
    lab.open(LESSON)
    lab.page.locator(".jp-Notebook a[href*='practice/ps05.ipynb']").first.click()
    lab.wait("probes.kernelIsIdle() && probes.panel().context.path == 'practice/ps05.ipynb'")
    lab.run_all()
    assert lab.faults() == []
    cells = lab.page.locator(".jp-NotebookPanel:visible .jp-CodeCell")
    index = next(i for i, text in enumerate(cells.all_inner_texts()) if "Re = ..." in text)
    answer, check = cells.nth(index), cells.nth(index + 1)

    def submit(numerator):
        answer.locator(".cm-content").click()
        lab.page.keyboard.press("ControlOrMeta+A")
        lab.page.keyboard.insert_text(
            f"Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)\nfriction_factor = {numerator} / Re"
        )
        lab.page.keyboard.press("Shift+Enter")
        lab.page.keyboard.press("Shift+Enter")

    submit(16)
    check.locator(".hydrolib-wrong", has_text="Fanning").wait_for()
    assert check.locator(".hydrolib-right").count() == 1

    submit(64)
    check.locator(".hydrolib-right").nth(1).wait_for()
    assert check.locator(".hydrolib-wrong").count() == 0
