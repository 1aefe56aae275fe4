"""Bringing downloaded work into a learner's folder, without losing any that is there."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hydrolib.atomic import write_whole
from hydrolib.errors import UserError
from hydrolib.manifest import (
    fingerprint,
    fingerprint_on_disk,
    is_delivered,
    place_beside,
    read_manifest,
)
from hydrolib.progress.archive import Work
from hydrolib.progress.record import NewerFormat, Record
from hydrolib.progress.store import FILE, store_of

__all__ = ["Restored", "listed", "restore"]


@dataclass
class Restored:
    """What an upload did. Paths are relative to the folder."""

    placed: list[str] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)  # the file here: the uploaded copy
    editions: list[str] = field(default_factory=list)  # newer editions, moved aside for the work
    faults: list[str] = field(default_factory=list)
    has_progress: bool = False

    def describe(self) -> list[str]:
        """What went well, as sentences for the learner."""
        lines = ["Merged your progress with what was here."] if self.has_progress else []
        if self.placed:
            lines.append(
                f"Brought back {listed(sorted(self.placed))}. If a notebook is open, choose "
                "**File ▸ Reload Notebook from Disk** in it."
            )
        if self.beside:
            lines.append(
                f"Kept {listed(list(self.beside))}, which you changed here. The uploaded work is "
                f"beside it, as {listed(list(self.beside.values()))}."
            )
        if self.editions:
            lines.append(
                f"The course's own edition differs, and is kept as {listed(self.editions)}."
            )
        if not (self.placed or self.beside or self.faults):
            lines.append("There was no file to bring back that is not here already.")
        return lines


def restore(folder: Path, work: Work) -> Restored:
    """Merge the progress, and place each file: over the course's, but beside the learner's."""
    manifest = read_manifest(folder)
    for name in work.files:
        if not Path(os.path.realpath((folder / name).parent)).is_relative_to(folder.resolve()):
            raise UserError(f"This file is refused: `{name}` in it leads out of your folder.")
    restored, files = Restored(), dict(work.files)
    if work.progress is not None:
        try:
            theirs = Record.from_json(work.progress)
        except (ValueError, NewerFormat):
            copy = place_beside(folder / FILE, "restored", {fingerprint(FILE, work.progress)}).name
            files[copy] = work.progress
            restored.faults.append(
                f"The progress in this file is damaged or from a newer hydrolib. See `{copy}`."
            )
        else:
            with store_of(folder).editing() as record:
                record.merge(theirs)
            restored.has_progress = True
    # Backwards, the learner's NAME.new.ipynb is in place before an edition looks for that name.
    for name, content in sorted(files.items(), reverse=True):
        try:
            _place(folder, name, content, work.editions.get(name), manifest, restored)
        except OSError as error:
            restored.faults.append(f"`{name}` could not be written ({error.strerror}).")
    return restored


def listed(names: Sequence[str]) -> str:
    """Some paths for a sentence.

    >>> listed(list("abcdefgh"))
    '`a`, `b`, `c`, `d`, `e`, `f` and 2 more'
    """
    more = f" and {len(names) - 6} more" if len(names) > 6 else ""
    return ", ".join(f"`{name}`" for name in names[:6]) + more


def _place(
    folder: Path,
    name: str,
    content: bytes,
    began_as: str | None,
    manifest: Mapping[str, list[str]],
    restored: Restored,
) -> None:
    """Restored work never enters the manifest, so the next start takes it for the learner's."""
    path, theirs = folder / name, fingerprint(name, content)
    present = fingerprint_on_disk(path)
    if present == theirs or is_delivered(name, content, manifest):
        return
    if present and is_delivered(name, path.read_bytes(), manifest):
        if present != began_as:
            # No start would deliver this edition again, and the learner has never had it.
            edition = place_beside(path, "new", manifest.get(name, []))
            write_whole(edition, path.read_bytes())
            restored.editions.append(edition.relative_to(folder).as_posix())
    elif os.path.lexists(path):
        copy = place_beside(path, "restored", {theirs})
        if not os.path.lexists(copy):
            write_whole(copy, content)
        restored.beside[name] = copy.relative_to(folder).as_posix()
        return
    write_whole(path, content)
    restored.placed.append(name)
