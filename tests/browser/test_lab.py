"""A lab report from the virtual rig's valve to the marks."""

import shutil

import pytest

from hydrolib.problems import source
from tests.browser.explorer_on_page import ExplorerOnPage
from tests.classroom.made_up import Class
from tests.course.notebooks import read

pytestmark = pytest.mark.xdist_group("browser")


def test_five_runs_reach_the_plot_survive_a_restart_and_are_graded(lab, folder, tmp_path):
    course = Class.start(tmp_path / "class", "lab1", "ann", "bob")
    course.do("release")
    notebook = shutil.copy(course.released, folder / "lab1.ipynb")
    lab.open("lab1.ipynb")
    page = lab.page
    cells = page.locator(".jp-NotebookPanel:visible .jp-CodeCell")

    def type_in(cell_with, text):
        cells.filter(has_text=cell_with).first.locator(".cm-content").click()
        page.keyboard.press("ControlOrMeta+A")
        page.keyboard.insert_text(text)

    type_in("student_id", 'student_id = "ann"')
    lab.run_all()
    assert lab.faults() == []

    rig = ExplorerOnPage(lab, page.locator(".jp-NotebookPanel:visible .hydrolib-explorer"))
    seen = []
    for run, key in enumerate(["End", "PageDown", "PageDown", "PageDown", "PageDown"], start=1):
        for _ in range(1 if key == "End" else 3):
            rig.press(key)
        seen.append(rig.readout.locator("b").first.inner_text())
        rig.box.get_by_role("button", name="Record this run").click()
        rig.readout.filter(has_text=f"Runs recorded: {run}").wait_for()
    assert len(set(seen)) == 5
    rig.box.get_by_role("button", name="Copy the readings").click()
    cells.filter(has_text="Paste the text itself").locator(".cm-line").nth(2).click()
    page.keyboard.press("ControlOrMeta+V")

    solved = course.solved("ann")
    type_in("meter_zeta = ...", solved["answer-flow"]["source"])
    type_in("friction_factor = ...", solved["answer-friction"]["source"])
    essay = page.locator(".jp-NotebookPanel:visible .jp-MarkdownCell").last
    essay.dblclick()
    essay.locator(".cm-content").fill("The wall is smooth within the errors.")

    page.evaluate("async () => { await probes.panel().sessionContext.restartKernel() }")
    lab.wait("probes.kernelIsIdle()")
    lab.run_all()
    assert lab.faults() == []
    assert "Runs recorded: 0" in rig.readout.inner_text()
    meter = page.locator(".hydrolib-lab-readings table").first.locator("td:nth-child(2)")
    assert [f"{reading} mm" for reading in meter.all_inner_texts()] == seen
    assert page.locator("img[alt*='5 runs with error bars']").evaluate("img => img.naturalWidth")
    assert page.locator(".hydrolib-neutral", has_text="has the right form").count() == 6
    lab.command("docmanager:save")

    course.hand_in({"ann": notebook.read_bytes(), "bob": notebook.read_bytes()})
    course.do("grade")
    grades = {student: entry["grades"] for student, entry in course.gradebook().items()}
    for part in source.parts(read(course.source)):
        assert grades["ann"][part.grade_id][0] == part.points
        assert grades["bob"][part.grade_id][0] == 0
    assert grades["ann"]["essay-conclusion"] == (None, None, True)
    assert "comes from virtual rig" in course.feedback("bob")
    graded = course.graded("ann").read_text(encoding="utf-8")
    assert "5 runs with error bars" in graded
    assert "The wall is smooth within the errors." in graded
