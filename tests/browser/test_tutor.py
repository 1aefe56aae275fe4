"""A weak student at a practice problem, in JupyterLab."""

import pytest

from hydrolib import bundled
from hydrolib.publish import learner_folder
from tools import lab_driver

pytestmark = pytest.mark.xdist_group("browser")

SET, LESSON = "practice/ps07a.ipynb", "07a-simple-pipelines.ipynb"
WORKING = """A = math.pi * data1.d^2
v = data1.Q / A
K = 1 + data1.lam * data1.L / data1.d + data1.zeta
head = K * v**2 / (2 * 9.81)
discharge_coefficient = data1.Q / (math.pi * data1.d**2 / 4) / (2 * 9.81 * head) ** 0.5"""


def answer(lab, working):
    lab.page.locator(".jp-CodeCell .cm-content", has_text="discharge_coefficient =").first.click()
    lab.page.keyboard.press("ControlOrMeta+A")
    lab.page.keyboard.insert_text(working)
    lab.page.keyboard.press("Shift+Enter")


def test_from_an_error_through_the_hints_to_the_lesson(browser, tmp_path):
    folder = tmp_path / "course"
    files = learner_folder.practice_file(bundled.practice_sets()["ps07a"])
    learner_folder.update(folder, files | {LESSON: (bundled.COURSE / LESSON).read_bytes()})
    lab_driver.let_scripts_drive(folder)
    with lab_driver.running(lab_driver.serve_command(folder), tmp_path / "lab.log") as at:
        lab = lab_driver.Lab(browser, at, SET)
        page = lab.page
        lab.run_all()
        answer(lab, WORKING)
        page.locator(".hydrolib-neutral", has_text="two stars").wait_for()

        answer(lab, WORKING.replace("^", "**"))
        page.keyboard.press("Shift+Enter")
        page.locator(".hydrolib-wrong", has_text="Part 1a.").filter(has_text="area").wait_for()
        page.locator(".hydrolib-carried", has_text="Part 1b.").wait_for()

        first, second, third = (page.get_by_text(f"Hint {n}:").first for n in (1, 2, 3))
        assert not second.is_visible()
        first.click()
        assert not third.is_visible()
        second.click()
        third.click()
        page.get_by_text("Worked solution", exact=True).first.click()
        assert page.locator("details[open] pre", has_text="data1.Q").first.is_visible()

        link = page.locator("details[open] a").first
        section = link.inner_text()
        link.click()
        lab.wait(f"probes.panel().context.path == '{LESSON}'")
        page.get_by_role("heading", name=section).wait_for()
        page.close()
