import contextlib
import io
import json
import os
import random
import shutil
import stat
import zipfile

import pytest

from hydrolib.errors import UserError
from hydrolib.progress import archive
from hydrolib.progress.archive import pack, unpack
from hydrolib.progress.restoring import restore
from hydrolib.progress.store import FILE, Store
from hydrolib.publish.learner_folder import files_in, update
from tests.progress.samples import COURSE, SET, attempt, learner_folder, notebook, record_of

WORK = {SET: notebook("Re = 1200"), "notes/Łódź λ.txt": b"mine", "notes/__init__.py": b""}
LABEL = {"hydrolib-work.json": '{"format": 1, "editions": {}}'}
NEWER = COURSE | {SET: notebook("a newer edition")}
needs_links = pytest.mark.skipif(os.name == "nt", reason="a link needs a privilege on Windows")


def put(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def zipped(entries, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as opened:
        for name, data in entries.items():
            opened.writestr(name, data)
    return content.getvalue()


def holds(folder, files):
    return all((folder / name).read_bytes() == content for name, content in files.items())


@pytest.fixture
def old(tmp_path):
    old = learner_folder(tmp_path / "old")
    put(old, WORK | {FILE: record_of(attempt("right")).to_json()})
    return old


@pytest.fixture
def download(old):
    return pack(old).content


def test_download_holds_the_work_and_nothing_of_the_course(old):
    update(old, NEWER)
    ran = json.loads(COURSE["lesson.ipynb"])
    ran["cells"][0]["execution_count"] = 1
    put(old, {"lesson.ipynb": json.dumps(ran).encode(), "hydrolib-work-1.zip": b"earlier"})
    put(old, {".ipynb_checkpoints/a.ipynb": b"x", "notes/__pycache__/a.pyc": b"x"})
    packed = pack(old)
    assert (packed.names, packed.left_out) == (sorted(WORK), [])
    assert set(zipfile.ZipFile(io.BytesIO(packed.content)).namelist()) == {*WORK, *LABEL, FILE}


def test_upload_brings_work_back_and_no_later_start_overwrites_it(folder, download):
    put(folder, {FILE: record_of(attempt("right"), part="2a").to_json()})
    restored = restore(folder, unpack(download))
    assert sorted(restored.placed) == sorted(WORK) and restored.editions == []
    assert sorted(Store(folder).read().attempts["ps05"]) == ["1a", "2a"]
    for edition in (COURSE, NEWER):
        update(folder, edition)
        assert holds(folder, WORK)
    assert pack(folder).names == sorted(WORK)


def test_work_done_here_is_kept_and_a_second_upload_adds_nothing(folder, download):
    here = {SET: notebook("done here"), "practice/ps05.restored.ipynb": notebook("here too")}
    put(folder, here)
    restored = restore(folder, unpack(download))
    assert holds(folder, here | {"practice/ps05.restored2.ipynb": WORK[SET]})
    assert "`practice/ps05.restored2.ipynb`" in restored.describe()[-1]
    before = files_in(folder)
    restore(folder, unpack(download))
    assert files_in(folder) == before


@pytest.mark.parametrize("was_delivered", [False, True])
def test_newer_edition_comes_beside_work_done_in_an_older_one(tmp_path, old, was_delivered):
    if was_delivered:
        update(old, NEWER)
    folder = learner_folder(tmp_path / "new", NEWER)
    restore(folder, unpack(pack(old).content))
    assert holds(folder, WORK | {"practice/ps05.new.ipynb": NEWER[SET]})


def test_work_in_both_editions_keeps_its_names(tmp_path, old):
    update(old, NEWER)
    second = {"practice/ps05.new.ipynb": notebook("in the newer edition")}
    put(old, second)
    folder = learner_folder(tmp_path / "new", NEWER)
    restore(folder, unpack(pack(old).content))
    assert holds(folder, WORK | second | {"practice/ps05.new2.ipynb": NEWER[SET]})


def test_zip_that_was_unpacked_and_zipped_again_in_a_folder(tmp_path, download):
    zipfile.ZipFile(io.BytesIO(download)).extractall(tmp_path / "Downloads/work (1)")
    clutter = ["__MACOSX/work (1)/._hydrolib-work.json", "work (1)/.DS_Store", "work (1)/Thumbs.db"]
    put(tmp_path / "Downloads", dict.fromkeys(clutter, b"x"))
    shutil.make_archive(tmp_path / "again", "zip", tmp_path / "Downloads")
    assert unpack((tmp_path / "again.zip").read_bytes()) == unpack(download)


def test_backslashes_and_unmarked_utf8_in_names():
    content = zipped({"w\\hydrolib-work.json": LABEL["hydrolib-work.json"], "w\\a\\XX.txt": "x"})
    assert unpack(content.replace(b"XX", "λ".encode())).files == {"a/λ.txt": b"x"}


def test_upload_cannot_change_settings():
    assert unpack(zipped(LABEL | {".hydrolib/manifest.json": "{}"})).files == {}


def a_link():
    entry = zipfile.ZipInfo("link")
    entry.external_attr = stat.S_IFLNK << 16
    return entry


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "not a file that"),
        (WORK[SET], "not a file that"),
        (zipped({"holiday.jpg": "x"}), "not a file that"),
        (zipped(LABEL)[:-30], "not a file that"),
        (zipped({"hydrolib-work.json": "[]"}), "not a file that"),
        (zipped({"hydrolib-work.json": '{"format": 2}'}), "newer hydrolib"),
        (zipped(LABEL, zipfile.ZIP_BZIP2), "unusual way"),
        *(
            (zipped(LABEL | {name: "x"}), "leads out of your folder")
            for name in ("../a", "a/../../b", "/a", "C:\\a", "..\\a", a_link())
        ),
    ],
    ids=range(13),
)
def test_refusals_take_one_line(content, said):
    with pytest.raises(UserError, match=said) as refusal:
        unpack(content)
    assert "\n" not in str(refusal.value)


def test_too_much_is_refused_zipped_unpacked_or_counted():
    big, many = bytes(archive.MAX_BYTES + 1), map(str, range(archive.MAX_FILES))
    for content in (big, zipped(LABEL | {"a": big}), zipped(LABEL | dict.fromkeys(many, ""))):
        with pytest.raises(UserError, match="over the limit of 60 MB"):
            unpack(content)


def test_spoiled_download_is_refused_or_gives_only_true_content(download):
    chance, whole = random.Random(0), unpack(download)
    for _ in range(1000):
        spoiled = bytearray(download)
        spoiled[chance.randrange(len(spoiled))] = chance.randrange(256)
        with contextlib.suppress(UserError):
            assert unpack(bytes(spoiled)).files.items() <= whole.files.items()


@needs_links
def test_links_are_neither_packed_nor_written_through(tmp_path, folder, download):
    outside = tmp_path / "outside"
    put(outside, {"a.txt": b"private"})
    (folder / "notes").symlink_to(outside)
    (folder / "b.txt").symlink_to(outside / "a.txt")
    packed = pack(folder)
    assert (packed.names, packed.left_out) == ([], ["b.txt", "notes"])
    with pytest.raises(UserError, match="leads out of your folder"):
        restore(folder, unpack(download))
    assert files_in(outside) == {"a.txt": b"private"} and holds(folder, COURSE)


def test_big_file_is_named_and_left_out_so_that_the_rest_can_come_back(old):
    put(old, {"film.mp4": bytes(archive.MAX_BYTES)})
    packed = pack(old)
    assert packed.left_out == ["film.mp4"] and unpack(packed.content).files == WORK


def test_file_that_cannot_be_written_is_named_and_stops_no_other(folder, download):
    put(folder, {"notes": b"a file, not a folder"})
    restored = restore(folder, unpack(download))
    assert restored.placed == [SET] and len(restored.faults) == 2


@pytest.mark.parametrize("progress", [b"{", b'{"format": 2}'])
def test_unreadable_progress_is_kept_and_the_files_come_back(folder, progress):
    restored = restore(folder, unpack(zipped(LABEL | WORK | {FILE: progress})))
    assert holds(folder, WORK | {"progress.restored.json": progress})
    assert "progress.restored.json" in restored.faults[0] and not (folder / FILE).exists()
