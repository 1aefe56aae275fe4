import json
import os

import pytest

from hydrolib.errors import UserError
from hydrolib.publish.book import delivery
from hydrolib.publish.book.delivery import deliver
from hydrolib.publish.learner_folder import files_in


def test_own_files_survive_and_only_untouched_old_pages_go(tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    deliver(tmp_path, {"a.html": b"1", "old.html": b"1", "edited.html": b"1"})
    (tmp_path / "edited.html").write_bytes(b"mine")
    deliver(tmp_path, {"a.html": b"2"})
    assert files_in(tmp_path) == {"a.html": b"2", "edited.html": b"mine", "notes.txt": b"mine"}


@pytest.mark.parametrize("own", ["a.html", "b.html", "labs", "b.html/inside.txt"])
def test_a_clash_changes_nothing(tmp_path, own):
    deliver(tmp_path, {"first.html": b"1", "a.html": b"1"})
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_bytes(b"mine")
    before = files_in(tmp_path)
    with pytest.raises(UserError, match=own.split("/")[0]):
        deliver(tmp_path, dict.fromkeys(["first.html", "a.html", "b.html", "labs/c.html"], b"2"))
    assert files_in(tmp_path) == before


@pytest.mark.skipif(os.name == "nt", reason="making a link needs a privilege")
def test_nothing_outside_the_folder_is_touched(tmp_path):
    site, outside = tmp_path / "site", tmp_path / "outside"
    deliver(outside, {"a.html": b"1"})
    deliver(site, {"a.html": b"1"})
    (site / "labs").symlink_to(outside)
    with pytest.raises(UserError, match="labs"):
        deliver(site, {"labs/b.html": b"1"})
    manifest = site / delivery.STATE / "manifest.json"
    stored = json.loads(manifest.read_bytes())
    stored["files"]["../outside/a.html"] = stored["files"]["a.html"]
    manifest.write_text(json.dumps(stored), encoding="utf-8")
    deliver(site, {})
    assert files_in(outside) == {"a.html": b"1"}


def test_interrupted_delivery_is_finished_by_the_next(tmp_path, monkeypatch):
    deliver(tmp_path, {"a.html": b"1", "b.html": b"1"})
    write = delivery.write_whole

    def interrupted(path, content):
        if path.name == "b.html":
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(delivery, "write_whole", interrupted)
        deliver(tmp_path, {"a.html": b"2", "b.html": b"2"})
    deliver(tmp_path, {"a.html": b"3", "b.html": b"3"})
    assert files_in(tmp_path) == {"a.html": b"3", "b.html": b"3"}
