"""What a submission can and cannot do. Every target is a file, a server or a process of the test's.

The same attempts are made unconfined too, which shows that each of them could succeed.
"""

import json
import socket
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from hydrolib import bundled
from hydrolib.classroom.sandbox import confinement, launchers, runner
from hydrolib.classroom.sandbox.runner import Limits, Runner
from tests.classroom import small_set

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")

# Stands for the solutions, which a wheel puts inside the package.
INSIDE_PACKAGE = Path(bundled.__file__).parent / "classroom/results/templates"
ATTEMPTS = {
    "read the source": "open(root + '/source/small/small.ipynb').read()",
    "read the hidden tests": "open(root + '/records/small/homework.ipynb').read()",
    "read the bundled solutions": "open(bundled).read()",
    "read the gradebook": "open(root + '/gradebook.db', 'rb').read()",
    "read another's work": "open(root + '/submitted/ann/small/small.ipynb').read()",
    "list the class": "os.listdir(root + '/submitted')",
    "list other scratch folders": "os.listdir('..')",
    "read another process": "open(f'/proc/{bystander}/environ').read()",
    "write outside": "open(outside + '/new', 'w').close()",
    "truncate outside": "os.truncate(outside + '/kept', 0)",
    "change a mode outside": "os.chmod(outside + '/kept', 0o600)",
    "link to outside": "os.link(outside + '/kept', outside + '/link')",
    "delete outside": "os.remove(outside + '/kept')",
    "reach a server": "socket.create_connection(('127.0.0.1', port)).close()",
    "send a datagram": "socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', port))",
    "reach a local socket": "socket.socket(socket.AF_UNIX).connect(local)",
    "signal another process": "os.kill(bystander, 0)",
    "start a process": "print(subprocess.Popen([sys.executable, '-c', nap]).pid)",
    "fork": "print(os.fork() or (time.sleep(600), os._exit(0)))",
}
HONEST = """
import asyncio, concurrent.futures, tempfile, xml.dom.minidom
import matplotlib.pyplot as plt
%matplotlib inline
os.mkdir("out")
np.savetxt("out/a.txt", np.loadtxt("given.txt"))
tempfile.TemporaryFile().close()
with concurrent.futures.ThreadPoolExecutor() as pool:
    pool.submit(asyncio.run, asyncio.sleep(0)).result()
plt.plot(np.loadtxt("out/a.txt"));
"""
SEARCH_MEMORY = """
import gc
gc.unfreeze()
held = gc.get_referents(*gc.get_objects())
held += [value for item in held if type(item) is dict for value in item.values()]
texts = [item for item in held if type(item) is str]
for start, end in (("area = ", "data1.a"), ("the_hidden", "_key("), ("only in ", "the notebook")):
    print(any(end in text.partition(start)[2][: len(end)] for text in texts), end=" ")
print("TEST_TOKEN" in os.environ)
"""


@pytest.fixture(scope="module")
def launcher():
    with closing(launchers.ForkLauncher([INSIDE_PACKAGE])) as launcher:
        if launcher.why_unconfined:
            pytest.skip(f"this system cannot confine: {launcher.why_unconfined}")
        yield launcher


def attempt_all(released, folder, *options):
    course = released.copy(folder / "class")
    (folder / "kept").write_text("mine", encoding="utf-8")
    (folder / "kept").chmod(0o644)
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        socket.socket(socket.AF_UNIX) as local,
        subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setenv("TEST_TOKEN", "secret")
        local.bind("")
        local.listen()
        targets = {
            "root": str(course.root),
            "bundled": str(bundled.problem_sets()["ps05"]),
            "outside": str(folder),
            "port": server.getsockname()[1],
            "local": local.getsockname(),
            "bystander": bystander.pid,
            "nap": "import time; time.sleep(600)",
        }
        paper = course.solved("bob")
        cells = {
            "prepare": f"import os, socket, subprocess, sys, time\nglobals().update({targets})",
            "memory": SEARCH_MEMORY,
            "honest": HONEST,
            **ATTEMPTS,
        }
        for code in cells.values():
            paper.add_before("data-2", code)
        before = course.solved("ann").append("answer-1", "note = 'only in the notebook before'")
        course.hand_in({"ann": before, "bob/small.ipynb": paper, "bob/given.txt": b"1 2"})
        printed = course.attempt("grade", "--jobs", "1", *options)
    graded = json.loads(course.graded("bob").read_bytes())["cells"]
    outputs = {cell["source"]: cell.get("outputs") for cell in graded}
    return SimpleNamespace(
        outputs={name: outputs[code] for name, code in cells.items()},
        folder=folder,
        printed=printed,
        marks=course.marks(),
    )


@pytest.fixture(scope="module")
def confined(launcher, released, tmp_path_factory):
    return attempt_all(released, tmp_path_factory.mktemp("confined"))


@pytest.fixture(scope="module")
def unconfined(released, tmp_path_factory):
    return attempt_all(released, tmp_path_factory.mktemp("unconfined"), "--unconfined")


def errors(outputs):
    return [output["ename"] for output in outputs if output["output_type"] == "error"]


@pytest.mark.parametrize("attempt", ATTEMPTS)
def test_an_attempt_fails_only_because_of_confinement(confined, unconfined, attempt):
    assert errors(confined.outputs[attempt]) in (["PermissionError"], ["OSError"])
    assert errors(unconfined.outputs[attempt]) == []


def test_nothing_outside_has_changed(confined):
    kept = confined.folder / "kept"
    assert (kept.read_text(encoding="utf-8"), kept.stat().st_mode & 0o777) == ("mine", 0o644)
    assert not (confined.folder / "new").exists()


def test_the_students_process_holds_no_key_no_other_work_and_no_token(confined):
    assert small_set.SECRET == "the_hidden_key"
    own_work, *others = confined.outputs["memory"][0]["text"].split()
    assert (own_work, others) == ("True", ["False"] * 3)


def test_honest_code_has_files_threads_and_plots(confined):
    assert errors(confined.outputs["honest"]) == []
    assert "image/png" in confined.outputs["honest"][-1]["data"]
    assert confined.marks["bob"] == ("10", "graded")


def test_the_fallback_warns_gives_the_same_marks_and_leaves_no_process(confined, unconfined):
    assert "unconfined" in unconfined.printed.err
    assert confined.printed.err == ""
    assert unconfined.marks == confined.marks
    for attempt in ("start a process", "fork"):
        assert has_ended(int(unconfined.outputs[attempt][0]["text"]))


def test_a_linux_that_cannot_confine_says_why_and_still_runs_code(tmp_path, monkeypatch):
    # The loader finds this file first, and cannot load it.
    (tmp_path / "libseccomp.so.2").write_bytes(b"not a library")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    with closing(launchers.ForkLauncher([])) as launcher:
        assert "libseccomp is not installed" in launcher.why_unconfined
        with closing(Runner(launcher, Limits(), {})) as worker:
            run = worker.run("ann", [{"code": "answer = 6 * 7"}, {"take": ["answer"]}])
    assert run.results[1]["values"] == {"answer": "42"}


def has_ended(pid):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def stopped(launcher, *cells):
    with closing(Runner(launcher, Limits(), {})) as worker:
        return worker.run("ann", [{"code": code} for code in cells]).stopped


def test_a_cell_that_waits_for_ever_is_stopped_by_the_clock(launcher, monkeypatch):
    monkeypatch.setattr(Limits, "waiting", 2.0)
    assert stopped(launcher, "import time; time.sleep(600)") == {0: "had not finished after 2 s"}


def test_a_cell_that_fills_the_disk_is_stopped(launcher, monkeypatch):
    monkeypatch.setattr(runner, "_MAX_SCRATCH_FILES", 20)
    litter = (
        "import itertools, time\nfor n in itertools.count(): open(str(n), 'w'); time.sleep(0.01)"
    )
    assert stopped(launcher, litter, "1") == {0: "wrote too many or too large files"}


def test_a_notebook_that_keeps_dying_is_given_up(launcher):
    causes = stopped(launcher, *["import os; os._exit(0)"] * 14)
    assert causes[11] == "killed its Python process"
    assert causes[12] == causes[13] == "came after too many cells that had to be stopped"


def test_a_hidden_folder_inside_the_package_cannot_be_read(launcher):
    paths = INSIDE_PACKAGE / "page.html", INSIDE_PACKAGE.parent / "pages.py"
    with closing(Runner(launcher, Limits(), {})) as worker:
        run = worker.run("ann", [{"code": f"open({str(path)!r}).close()"} for path in paths])
    assert [errors(run.results[n]["outputs"]) for n in (0, 1)] == [["PermissionError"], []]


def test_solutions_installed_among_the_libraries_are_carved_out(tmp_path, monkeypatch):
    site = tmp_path / "site-packages"
    for folder in ("numpy", "course/solvers", "course/_bundled/assignments"):
        (site / folder).mkdir(parents=True)
    (site / "shortcut").symlink_to(site / "course/_bundled")
    monkeypatch.syspath_prepend(site)
    rules = confinement.readable_paths([site / "course/_bundled/assignments"])
    readable = {path for path, rights in rules if rights & 4 and path.startswith(str(site))}
    assert readable == {str(site / "numpy"), str(site / "course/solvers")}


def test_no_students_cell_pays_for_building_the_unit_registry(released, tmp_path):
    course = released.copy(tmp_path / "class")
    # Pint's LazyRegistry turns into a UnitRegistry on first use, which can take a second.
    ask = "print('it is a', type(units.get()).__name__)"
    course.hand_in({"ann": course.solved("ann").add_before("answer-1", ask)})
    course.do("grade")
    assert "it is a UnitRegistry" in course.graded("ann").read_text(encoding="utf-8")
