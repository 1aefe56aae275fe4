"""The two ways to install without a checkout."""

import csv
import shutil
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import nbformat
import pytest

from tests.install.served import assert_serves_the_course
from tools import lab_driver


def wheel(environment, source):
    environment.run("python", "-m", "build", "--wheel", source)
    [built] = source.glob("dist/*.whl")
    return built


def git_url(environment, source):
    if not shutil.which("git"):
        pytest.skip("there is no git on PATH")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "The working tree"]):
        environment.run("git", "-C", source, *identity, *step)
    return f"git+{source.as_uri()}"


def mark_one_student(environment):
    """Take a made-up student, who solves only problem 1, from the roster to the export."""
    home = environment.home
    (home / "roster.csv").write_text("id,name\ns1,Made-up Student\n", encoding="utf-8")
    environment.run("hydrolib", "class", "init", "class", "--roster", "roster.csv")
    environment.run("hydrolib", "class", "release", "class", "ps05")

    notebook = nbformat.read(home / "class/release/ps05/ps05.ipynb", as_version=4)
    notebook.cells[0].source = 'student_id = "s1"'
    answer = next(cell for cell in notebook.cells if "Re = ..." in cell.source)
    answer.source = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)\nfriction_factor = 64 / Re"
    (home / "inbox").mkdir()
    nbformat.write(notebook, home / "inbox/s1.ipynb")

    environment.run("hydrolib", "class", "collect", "class", "ps05", "inbox")
    environment.run("hydrolib", "class", "grade", "class", "ps05")
    return csv.DictReader(environment.run("hydrolib", "class", "export", "class").splitlines())


@pytest.mark.parametrize("package", [wheel, git_url])
def test_install_opens_the_course_and_runs_a_class(package, environment, source, tmp_path):
    environment.run("python", "-m", "pip", "install", "--no-deps", package(environment, source))
    course = environment.run("python", "-c", "from hydrolib.bundled import COURSE; print(COURSE)")
    assert Path(course.strip()).is_relative_to(environment.prefix.resolve())

    port = lab_driver.unused_port()
    start = environment.command("hydrolib", "start", "course", "--no-browser", "--port", port)
    options = {"cwd": environment.home, "env": environment.variables}
    with lab_driver.running(start, tmp_path / "log", **options) as address:
        [token] = parse_qs(urlsplit(address).query)["token"]
        assert_serves_the_course(f"http://127.0.0.1:{port}", token)

    [row] = mark_one_student(environment)
    assert (row["student_id"], float(row["score"])) == ("s1", 2)  # the two parts of problem 1
