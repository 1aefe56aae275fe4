import errno
import subprocess
import sys

import pytest

from hydrolib.manifest import find_folder
from hydrolib.progress import store as store_module
from hydrolib.progress.store import FILE, Store
from hydrolib.publish.learner_folder import files_in
from tests.progress.samples import COURSE, attempt, record_of

WHOLE = record_of(attempt("right")).to_json()
KERNEL = """
import pathlib, sys
from hydrolib.progress.record import Attempt
from hydrolib.progress.store import Store

store = Store(pathlib.Path(sys.argv[1]))
print(flush=True)
input()
for part in range(60):
    with store.editing() as record:
        record.add(sys.argv[2], str(part), Attempt("2030", "1", "1", "right", ""))
"""


def solve(store, part):
    with store.editing() as record:
        record.add("ps05", part, attempt("right"))


def parts(store):
    return sorted(store.read().attempts.get("ps05", {}))


def test_folder_is_found_from_below_and_not_from_outside(folder, monkeypatch):
    monkeypatch.chdir(folder / "practice")
    assert find_folder() == folder
    monkeypatch.chdir(folder.parent)
    assert find_folder() is None


def test_reading_makes_no_file_and_deleting_the_file_starts_afresh(folder):
    store = Store(folder)
    assert parts(store) == [] and files_in(folder) == COURSE
    solve(store, "1a")
    assert parts(Store(folder)) == ["1a"] and store.notices == []
    (folder / FILE).unlink()
    assert parts(store) == []


def test_two_kernels_at_once_lose_nothing(folder):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    kernels = [subprocess.Popen([sys.executable, "-c", KERNEL, folder, n], **pipes) for n in "ab"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        kernel.stdin.write(b"\n")
        kernel.stdin.flush()
    for kernel in kernels:
        kernel.communicate()
    attempts = Store(folder).read().attempts
    assert {name: len(solved) for name, solved in attempts.items()} == {"a": 60, "b": 60}


@pytest.mark.parametrize(
    "damaged",
    [
        b"",
        b"[]",
        b"\xff\xfe\x00",
        b"[" * 100_000,
        WHOLE[:-20],
        WHOLE.replace(b'"right"', b'"great"'),
        WHOLE.replace(b'"answer": "1"', b'"answer": 1'),
        WHOLE.replace(b'"cause": ""', rb'"cause": "\ud800"'),
        WHOLE.replace(b'"format": 1', b'"format": "one"'),
    ],
    ids=range(9),
)
def test_damaged_file_is_set_aside_each_time_and_said(folder, damaged):
    for aside in ("progress.damaged.json", "progress.damaged2.json"):
        (folder / FILE).write_bytes(damaged)
        store = Store(folder)
        solve(store, "1b")
        assert (folder / aside).read_bytes() == damaged
        assert parts(store) == parts(Store(folder)) == ["1b"]
        assert aside in store.notices[0]


def test_running_kernel_writes_back_what_a_damaged_file_held(folder):
    store = Store(folder)
    solve(store, "1a")
    (folder / FILE).write_bytes(b"{")
    solve(store, "1b")
    assert parts(Store(folder)) == ["1a", "1b"]


def test_newer_format_is_left_untouched(folder):
    (folder / FILE).write_bytes(b'{"format": 2}')
    store = Store(folder)
    solve(store, "1a")
    assert parts(store) == ["1a"]
    assert files_in(folder) == COURSE | {FILE: b'{"format": 2}'}
    assert "newer hydrolib" in store.notices[0]


def test_what_could_not_be_written_is_said_and_written_later(folder, monkeypatch):
    def refuse(path, content):
        raise OSError(errno.EROFS, "Read-only file system")

    store = Store(folder)
    with monkeypatch.context() as patch:
        patch.setattr(store_module, "write_whole", refuse)
        solve(store, "1a")
        assert parts(store) == ["1a"]
        assert "cannot be saved (Read-only file system)" in store.notices[0]
    solve(Store(folder), "2a")
    solve(store, "1b")
    assert parts(Store(folder)) == ["1a", "1b", "2a"] and store.notices == []


def test_without_the_lock_the_file_is_read_and_not_written(folder):
    (folder / FILE).write_bytes(WHOLE)
    (folder / ".hydrolib/progress.lock").mkdir()
    store = Store(folder)
    solve(store, "1b")
    assert parts(store) == ["1a", "1b"] and "cannot be saved" in store.notices[0]
    assert (folder / FILE).read_bytes() == WHOLE
