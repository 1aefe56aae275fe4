"""One homework on a real JupyterHub, from the first login to the feedback."""

import csv
import io
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.classroom import small_set
from tests.classroom.made_up import Class
from tests.hub.machine import CLASS, SWITCH, made_up_machine
from tests.hub.visitor import Visitor

pytestmark = pytest.mark.skipif(
    os.environ.get(SWITCH) != "1",
    reason=f"it makes and removes system accounts, so it runs only as root with {SWITCH}=1",
)

SET, WITHHELD = small_set.NAME, "ps05"
NOTEBOOK = f"{SET}/{SET}.ipynb"
TRY_TO_READ = """
import os
def attempt(path):
    try:
        os.listdir(path) if os.path.isdir(path) else open(path).close()
    except PermissionError:
        return "denied"
    return "read"
"""


@pytest.fixture
def machine():
    assert sys.platform == "linux" and os.geteuid() == 0, "this test needs root on Linux"
    assert shutil.which("configurable-http-proxy"), "install node-configurable-http-proxy"
    with made_up_machine() as machine:
        yield machine


def test_a_homework_from_login_to_feedback(machine):
    with ThreadPoolExecutor() as pool:
        address = pool.submit(machine.start_hub)
        machine.start_class()
        machine.teach("withhold", WITHHELD)
        course = small_set.add_to(Class(machine.class_folder, SET))
        ann, bob, teacher, outsider = (
            Visitor(address.result(), account)
            for account in (machine.ann, machine.bob, machine.teacher, machine.outsider)
        )
        logins = pool.map(Visitor.log_in, (ann, bob, teacher, outsider))
        assert "from the exchange" in machine.teach("release", SET, "--due", "2999-01-01")
        assert [reply.status_code for reply in logins] == [200, 200, 200, 403]
        for visitor in (ann, bob, teacher):
            visitor.arrive(machine.log)
        assert_has_a_students_view(ann)
        assert_has_the_instructors_view(teacher)

        # Ann answers all but the essay. Bob answers nothing, and types Ann's id in the first cell.
        papers = course.solved(""), course.blank(ann.account.name)
        anns, bobs = pool.map(do_homework, (ann, bob), papers)
        assert ann.account.name in anns["whose"] and bob.account.name in bobs["whose"]
        assert anns["data"] != bobs["data"]

        # A later folder in Ann's name, from Bob's account, must not displace her work.
        misnamed = f"{ann.account.name}+{SET}+2998-01-01 00:00:00.000000 UTC+x"
        (folder := machine.exchange / CLASS / "inbound" / misnamed).mkdir()
        shutil.chown(folder, bob.account.name)
        assert machine.teach("collect", SET).splitlines() == [
            f"Collected 2 submissions of {SET}, of which 2 are new or changed.",
            "Refused (1):",
            f"  {misnamed} was handed in by the account {bob.account.name}",
        ]
        machine.teach("grade", SET)
        assert not feedback(ann), "grading alone must not show the right answers"
        assert "fetch their feedback: 2." in machine.teach("feedback", SET)
        export = pool.submit(machine.teach, "export")
        for student, other in ((ann, bob), (bob, ann)):
            (page,) = feedback(student)
            assert page == course.feedback(student.account.name)
            assert student.account.name in page and page != course.feedback(other.account.name)
        list(pool.map(assert_is_shut_out, (machine, machine), (ann, bob), (bob, ann)))

    marks = {row["student_id"]: row for row in csv.DictReader(io.StringIO(export.result()))}
    assert marks[ann.account.name]["score"] == "10"
    assert marks[bob.account.name]["score"] == "0"
    graded = teacher.call("GET", f"formgrader/api/submissions/{SET}")
    assert {each["student"] for each in graded} == marks.keys()


def assert_has_a_students_view(student):
    assert "/lab/tree/00-start-here.ipynb" in student.landing
    assert student.read("05-pipe-friction.ipynb")["cells"]
    assert len(student.read("practice/ps06.ipynb")["cells"]) > 1
    (note,) = student.read(f"practice/{WITHHELD}.ipynb")["cells"]
    assert "kept this set back" in note["source"]
    extensions = {each["name"] for each in student.page["federated_extensions"]}
    assert {"hydrolib-lecture", "@jupyter/nbgrader"} <= extensions
    for plugin in ("formgrader", "create-assignment", "course-list"):
        assert f"@jupyter/nbgrader:{plugin}" in student.page["disabledExtensions"]
    assert "@jupyter/nbgrader:assignment-list" not in student.page["disabledExtensions"]
    assert student.request("GET", "formgrader/api/assignments").status_code == 404
    assert student.call("GET", "courses")["value"] == [CLASS]


def assert_has_the_instructors_view(teacher):
    assert "/lab/tree/hydrolib-course/00-start-here.ipynb" in teacher.landing
    assert len(teacher.read(f"hydrolib-course/practice/{WITHHELD}.ipynb")["cells"]) > 1
    assert "@jupyter/nbgrader:create-assignment" not in teacher.page["disabledExtensions"]


def do_homework(student, paper):
    """Fetch the set, write the paper's cells into it, run its set-up and data, and submit."""
    student.press("fetch", CLASS, SET)
    notebook = student.read(NOTEBOOK)
    assert small_set.SECRET not in str(notebook)
    for cell, written in zip(notebook["cells"], paper.cells, strict=True):
        cell["source"] = "".join(written["source"])
    student.save(NOTEBOOK, notebook)
    with student.kernel() as run:
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                run(cell["source"])
                if "problems.draw(" in cell["source"]:
                    break
        seen = {"whose": run("problems"), "data": run("data1")}
        assert (
            run("import ipykernel; 'curve_secretkey' in ipykernel.get_connection_info()") == "True"
        )
    assert "submitted" in {each["status"] for each in student.press("submit", CLASS, SET)}
    return seen


def feedback(student):
    """The pages that Fetch Feedback brings."""
    listed = student.press("fetch_feedback", CLASS, SET)
    folders = (one["local_feedback_path"] for each in listed for one in each.get("submissions", ()))
    return [student.read(f"{folder}/{SET}.html") for folder in folders if folder]


def assert_is_shut_out(machine, student, other):
    theirs, place = other.account.home / "hydrolib-course", machine.exchange / CLASS
    private = [
        theirs / NOTEBOOK,
        theirs / ".hydrolib/submitted",
        theirs / ".hydrolib/ipython",
        machine.class_folder,
        machine.class_folder / "gradebook.db",
        machine.class_folder / "source" / NOTEBOOK,
        machine.class_folder / "submitted" / other.account.name / NOTEBOOK,
        place / "inbound",
        place / "feedback",
    ]
    public = [student.account.home / "hydrolib-course" / NOTEBOOK, place / "outbound" / NOTEBOOK]
    with student.kernel() as run:
        run(TRY_TO_READ)
        found = {path: run(f"print(attempt({str(path)!r}), end='')") for path in private + public}
    assert all(path.exists() for path in private)
    assert found == dict.fromkeys(private, "denied") | dict.fromkeys(public, "read")
    assert student.web.get(f"{other.base}/api/contents/{NOTEBOOK}").status_code == 403
