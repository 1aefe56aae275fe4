"""The two ways to install without a checkout."""

import shutil
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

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
