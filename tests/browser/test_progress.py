"""A learner solves a problem, takes new numbers, and carries the work to a fresh folder."""

import contextlib
import random
import zipfile

import pytest

from hydrolib import bundled
from hydrolib.progress import archive
from hydrolib.publish import learner_folder
from tools import lab_driver

pytestmark = pytest.mark.xdist_group("browser")

SET, PAGE = "practice/ps05.ipynb", "progress.ipynb"
ANSWER = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)\nfriction_factor = {} / Re"
# It does not compress, so the zip is past the 10 MiB that one websocket message may hold.
READINGS = random.Random(0).randbytes(12_000_000)


@contextlib.contextmanager
def fresh_visit(browser, folder, notebook):
    files = learner_folder.practice_file(bundled.practice_sets()["ps05"])
    learner_folder.update(folder, files | {PAGE: (bundled.COURSE / PAGE).read_bytes()})
    lab_driver.let_scripts_drive(folder)
    with lab_driver.running(lab_driver.serve_command(folder), folder.with_suffix(".log")) as at:
        lab = lab_driver.Lab(browser, at, notebook)
        lab.run_all()
        yield lab
        lab.page.close()


def answer(lab, numerator):
    lab.page.locator(".jp-CodeCell .cm-content", has_text="friction_factor =").first.click()
    lab.page.keyboard.press("ControlOrMeta+A")
    lab.page.keyboard.insert_text(ANSWER.format(numerator))
    lab.page.keyboard.press("Shift+Enter")
    lab.page.keyboard.press("Shift+Enter")


def upload(lab, path):
    with lab.page.expect_file_chooser() as chooser:
        lab.page.get_by_role("button", name="Bring my work back").click()
    chooser.value.set_files(path)


def said(lab, text):
    lab.page.locator(".hydrolib-transfer", has_text=text).wait_for()
    lab.wait("!document.querySelector('.hydrolib-transfer input').disabled")


def test_work_and_progress_reach_a_fresh_folder(browser, tmp_path):
    old, new, saved = tmp_path / "old", tmp_path / "new", tmp_path / "saved.zip"
    with fresh_visit(browser, old, SET) as lab:
        page = lab.page
        panel = page.locator(".hydrolib-progress")
        data = page.locator("table", has_text="Your data").first
        assert lab.faults() == [] and not (old / "progress.json").exists()
        answer(lab, 64)
        panel.filter(has_text="Problems solved: 1 of").wait_for()

        first = data.text_content()
        page.get_by_role("button", name="New numbers").click()
        panel.filter(has_text="Variant 2").wait_for()
        second = data.text_content()
        assert second != first and page.locator(".hydrolib-right").count() == 0
        answer(lab, 16)
        page.locator(".hydrolib-wrong", has_text="Fanning").wait_for()
        lab.command("docmanager:save")

        (old / "readings.bin").write_bytes(READINGS)
        lab.open(PAGE)
        lab.run_all()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download my work").click()
        download.value.save_as(saved)
    held = {"hydrolib-work.json", "progress.json", SET, "readings.bin"}
    assert set(zipfile.ZipFile(saved).namelist()) == held

    with fresh_visit(browser, new, PAGE) as lab:
        page = lab.page
        course = page.locator(".hydrolib-course")
        assert "Problems solved: 0 of" in course.inner_text()
        for size, refusal in ((archive.MAX_BYTES + 1, "over the limit"), (0, "not a file that")):
            (tmp_path / "other.zip").write_bytes(bytes(size))
            upload(lab, tmp_path / "other.zip")
            said(lab, refusal)
        upload(lab, saved)
        said(lab, "Brought back")
        assert (new / "readings.bin").read_bytes() == READINGS
        assert (new / SET).read_bytes() == (old / SET).read_bytes()
        assert "Problems solved: 1 of" in course.inner_text()
        assert lab.faults() == []

        course.locator("li", has_text="Fanning").locator("a").click()
        lab.wait(f"probes.kernelIsIdle() && probes.panel().context.path == '{SET}'")
        lab.run_all()
        assert page.locator("table", has_text="Your data").first.text_content() == second
