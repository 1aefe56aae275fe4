import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from hydrolib import bundled
from hydrolib.errors import UserError
from hydrolib.publish import learner_folder
from hydrolib.publish.learner_folder import Changes, files_in, update

NAME, COPY = "labs/one.ipynb", "labs/one.new.ipynb"


def edition(source):
    return nbformat.writes(new_notebook(cells=[new_code_cell(source, id="a")])).encode()


FIRST, SECOND, THIRD, MINE = map(edition, ["first", "second", "third", "my work"])


@pytest.fixture
def folder(tmp_path):
    assert update(tmp_path, {NAME: FIRST}) == Changes(added=[NAME])
    return tmp_path


def edit(folder, change):
    notebook = nbformat.read(folder / NAME, as_version=4)
    change(notebook)
    nbformat.write(notebook, folder / NAME)
    return (folder / NAME).read_bytes()


def run(notebook):
    notebook.cells[0].update(execution_count=1, outputs=[new_output("stream", text="out")])
    notebook.cells[0].metadata.update(trusted=True, scrolled=True)
    notebook.cells.append(new_code_cell(""))
    notebook.metadata.language_info = {"name": "python", "version": "3.13.0"}


def test_upgrade_renews_an_untouched_file_and_adds_a_new_one(folder):
    files = {NAME: SECOND, "figures/a.svg": b"<svg/>"}
    assert update(folder, files) == Changes(added=["figures/a.svg"], updated=[NAME])
    assert files_in(folder) == files


def test_notebook_that_was_only_run_keeps_its_outputs_until_there_is_a_new_edition(folder):
    ran = edit(folder, run)
    assert update(folder, {NAME: FIRST}) == Changes()
    assert files_in(folder) == {NAME: ran}
    assert update(folder, {NAME: SECOND}) == Changes(updated=[NAME])


@pytest.mark.parametrize(
    "change",
    [
        lambda nb: nb.cells[0].update(source="first "),
        lambda nb: nb.cells.append(new_code_cell("mine")),
        lambda nb: nb.cells.clear(),
        lambda nb: nb.cells[0].metadata.update(slideshow={"slide_type": "skip"}),
        lambda nb: nb.metadata.update(authors=[{"name": "me"}]),
    ],
    ids=["source", "new cell", "no cells", "slide type", "metadata"],
)
def test_changed_notebook_is_kept_and_the_new_edition_comes_beside_it_once(folder, change):
    mine = edit(folder, change)
    assert update(folder, {NAME: FIRST}) == Changes()
    changes = update(folder, {NAME: SECOND})
    assert files_in(folder) == {NAME: mine, COPY: SECOND}
    assert COPY in changes.describe()[0]
    (folder / COPY).unlink()
    assert update(folder, {NAME: SECOND}) == Changes()
    assert files_in(folder) == {NAME: mine}


@pytest.mark.parametrize("damaged", [b"", b"{", b"\xff\xfe\x00", b"[]", b'{"cells": [1]}'])
def test_damaged_notebook_is_kept(folder, damaged):
    (folder / NAME).write_bytes(damaged)
    update(folder, {NAME: SECOND})
    assert files_in(folder) == {NAME: damaged, COPY: SECOND}


def test_copy_beside_is_renewed_unless_it_was_changed_too(folder):
    (folder / NAME).write_bytes(MINE)
    update(folder, {NAME: SECOND})
    update(folder, {NAME: THIRD})
    assert files_in(folder) == {NAME: MINE, COPY: THIRD}
    (folder / COPY).write_bytes(MINE)
    update(folder, {NAME: SECOND})
    assert files_in(folder) == {NAME: MINE, COPY: MINE, "labs/one.new2.ipynb": SECOND}


def test_deleted_file_comes_back_and_a_withdrawn_one_stays(folder):
    (folder / NAME).unlink()
    assert update(folder, {NAME: FIRST}) == Changes(added=[NAME])
    update(folder, {})
    assert files_in(folder) == {NAME: FIRST}


def test_file_that_was_there_before_is_kept(tmp_path):
    (tmp_path / "readings.csv").write_bytes(b"mine")
    update(tmp_path, {"readings.csv": b"sample"})
    assert files_in(tmp_path) == {"readings.csv": b"mine", "readings.new.csv": b"sample"}


@pytest.mark.parametrize("manifest", [None, b"", b"[]", b'{"format": 1, "files": 3}'])
def test_lost_manifest_loses_no_work_and_is_rebuilt(folder, manifest):
    files = {NAME: FIRST, "two.ipynb": FIRST}
    update(folder, files)
    (folder / NAME).write_bytes(MINE)
    path = folder / ".hydrolib/manifest.json"
    path.unlink() if manifest is None else path.write_bytes(manifest)
    assert update(folder, files) == Changes(beside={NAME: COPY})
    assert update(folder, {**files, "two.ipynb": SECOND}) == Changes(updated=["two.ipynb"])
    assert (folder / NAME).read_bytes() == MINE


def test_manifest_of_a_later_format_is_refused(folder):
    (folder / ".hydrolib/manifest.json").write_text(json.dumps({"format": 2}), encoding="utf-8")
    with pytest.raises(UserError, match="newer hydrolib"):
        update(folder, {NAME: SECOND})
    assert files_in(folder) == {NAME: FIRST}


def test_interrupted_write_leaves_the_old_file_whole(folder, monkeypatch):
    write_bytes = type(folder).write_bytes

    def interrupted(path, content):
        if content == SECOND:
            write_bytes(path, content[:10])
            raise KeyboardInterrupt
        return write_bytes(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(type(folder), "write_bytes", interrupted)
        update(folder, {NAME: SECOND})
    assert [path.read_bytes() for path in (folder / "labs").iterdir()] == [FIRST]
    assert update(folder, {NAME: SECOND}) == Changes(updated=[NAME])


def test_the_originals_are_no_learners_folder():
    with pytest.raises(UserError, match="originals"):
        update(bundled.COURSE, {})


def test_course_has_a_practice_set_for_each_problem_set_and_is_the_same_each_time():
    files = learner_folder.course_files()
    sets = {path.name for path in bundled.ASSIGNMENTS.glob("source/ps*/ps*.ipynb")}
    assert "ps05.ipynb" in sets
    assert {name for name in files if name.startswith("practice/")} == {
        f"practice/{name}" for name in sets
    }
    assert learner_folder.course_files() == files
