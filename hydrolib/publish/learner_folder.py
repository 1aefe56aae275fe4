"""The learner's own copy of the course, brought up to date without losing any of their work.

A file is replaced only if the folder's manifest knows it as an edition that was delivered there.
"""

import os
import tempfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from hydrolib import bundled
from hydrolib.atomic import write_whole
from hydrolib.errors import UserError
from hydrolib.manifest import (
    STATE,
    fingerprint,
    fingerprint_on_disk,
    place_beside,
    read_manifest,
    write_manifest,
)

__all__ = ["STATE", "Changes", "course_files", "files_in", "practice_file", "update"]


@dataclass(frozen=True)
class Changes:
    """What an update did. Paths are relative to the folder."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)  # the learner's file: the new edition

    def describe(self) -> list[str]:
        """The changes as sentences for the learner."""
        lines = [
            f"{verb} {', '.join(names) if len(names) <= 4 else f'{len(names)} files'}."
            for verb, names in (("Added", self.added), ("Updated", self.updated))
            if names
        ]
        return lines + [
            f"Kept your {own}. The course's newest edition is beside it, as {new}."
            for own, new in self.beside.items()
        ]


def files_in(folder: Path) -> dict[str, bytes]:
    """A folder's files by their relative paths, leaving out checkpoints and caches."""
    paths = {path.relative_to(folder): path for path in sorted(folder.rglob("*"))}
    return {
        relative.as_posix(): path.read_bytes()
        for relative, path in paths.items()
        if path.is_file() and not any(part.startswith((".", "__")) for part in relative.parts)
    }


def practice_file(source: Path) -> dict[str, bytes]:
    """The practice edition of one source problem set, by its path in the learner's folder."""
    from hydrolib.problems.editions import practice

    notebook = practice(nbformat.read(source, as_version=4), source.parent)
    return {f"practice/{source.name}": (nbformat.writes(notebook) + "\n").encode()}


def _withheld_file(source: Path) -> dict[str, bytes]:
    """A note in a practice set's place, so that the lesson's link to it still leads somewhere."""
    text = (
        f"# {source.stem} is not open for practice\n\nYour instructor has kept this set back. "
        "If it is homework, you will find it under **Nbgrader ▸ Assignment List**."
    )
    kernel = nbformat.read(source, as_version=4).metadata.get("kernelspec")
    note = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_markdown_cell(text, id="withheld")],
        metadata={"kernelspec": kernel} if kernel else {},
    )
    return {f"practice/{source.name}": (nbformat.writes(note) + "\n").encode()}


def course_files(withheld: Collection[str] = ()) -> dict[str, bytes]:
    """Everything that a learner gets, with only a note for each ``withheld`` practice set."""
    files = files_in(bundled.COURSE)
    for name, source in bundled.practice_sets().items():
        files |= _withheld_file(source) if name in withheld else practice_file(source)
    return files


def update(folder: Path, files: Mapping[str, bytes]) -> Changes:
    """Bring ``files`` into ``folder``: add the missing, renew the untouched, keep the changed."""
    _make_writable_folder(folder)
    manifest = read_manifest(folder)
    changes = Changes()
    try:
        for name, content in files.items():
            manifest[name] = _deliver(folder, name, content, manifest.get(name, []), changes)
    finally:
        write_manifest(folder, manifest)
    return changes


def _deliver(
    folder: Path, name: str, content: bytes, delivered: list[str], changes: Changes
) -> list[str]:
    """Place one file. Return the fingerprints of its editions, the newest last."""
    path = folder / name
    newest = fingerprint(name, content)
    if not os.path.lexists(path):
        write_whole(path, content)
        changes.added.append(name)
    elif delivered[-1:] != [newest]:
        present = fingerprint_on_disk(path)
        if present != newest and present in delivered:
            write_whole(path, content)
            changes.updated.append(name)
        elif present != newest:
            copy = place_beside(path, "new", {newest, *delivered})
            if fingerprint_on_disk(copy) != newest:
                write_whole(copy, content)
            changes.beside[name] = copy.relative_to(folder).as_posix()
    return [*(older for older in delivered if older != newest), newest]


def _make_writable_folder(folder: Path) -> None:
    if folder.resolve().is_relative_to(bundled.COURSE):
        raise UserError(f"{folder} holds the course's originals. Name another folder.")
    try:
        (folder / STATE).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UserError(
            f"cannot write to the folder {folder} ({error.strerror}). "
            "Name another: hydrolib start DIR"
        ) from error
