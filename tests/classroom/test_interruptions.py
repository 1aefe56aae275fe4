"""``grade`` as a process of its own: killed in mid-run, and run twice at once."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

STUDENTS = [f"s{number}" for number in range(8)]


@pytest.fixture(scope="module")
def collected(released, tmp_path_factory):
    course = released.copy(tmp_path_factory.mktemp("interrupted") / "class")
    course.add(*STUDENTS)
    papers = {student: course.solved(student) for student in STUDENTS}
    for number, paper in enumerate(papers.values()):
        paper.write(f"answer-{number % 3 + 1}", "import time; time.sleep(0.25)")
    course.hand_in(papers)
    undisturbed = course.copy(course.root.with_name("undisturbed"))
    undisturbed.do("grade")
    course.expected = undisturbed.gradebook()
    assert len(course.expected) == len(STUDENTS)
    return course


def start_grading(course):
    command = [sys.executable, "-m", "hydrolib", "class", "grade", course.root, "small", "--jobs=1"]
    return psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")


def wait_for_a_result(course, process):
    while not list(course.root.glob("records/small/results/*.json")):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_killed_run_leaves_no_process_and_resumes_to_the_same_gradebook(collected, tmp_path):
    course = collected.copy(tmp_path / "class")
    with start_grading(course) as process:
        wait_for_a_result(course, process)
        family = process.children(recursive=True)
        process.kill()
    assert 0 < (done := len(list(course.root.glob("records/small/results/*.json")))) < 8
    assert f"in this run: {8 - done}." in course.do("grade")
    assert course.gradebook() == collected.expected
    assert family
    assert not any(map(is_alive, family))


def test_a_second_run_waits_for_the_first_and_finds_nothing_to_do(collected, tmp_path):
    course = collected.copy(tmp_path / "class")
    with start_grading(course) as first:
        wait_for_a_result(course, first)
        second = course.attempt("grade")
        assert "in this run: 8." in first.communicate()[0]
    assert "Waiting for another command" in second.err
    assert "in this run: 0." in second.out
    assert course.gradebook() == collected.expected
