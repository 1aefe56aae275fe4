"""A learner's work and progress as one zip: making it, and reading it without trusting it."""

import contextlib
import io
import json
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from hydrolib.errors import UserError
from hydrolib.manifest import is_delivered, place_beside, read_manifest
from hydrolib.progress.store import FILE, store_of

__all__ = ["MAX_BYTES", "MAX_FILES", "STEM", "Packed", "Work", "check_size", "pack", "unpack"]

STEM = "hydrolib-work"
MAX_BYTES = 60_000_000
MAX_FILES = 10_000
# A download stays well within the limits, since zipping it again adds bytes and entries.
_PACKED_BYTES, _PACKED_FILES = 50_000_000, 2_000
_LABEL = f"{STEM}.json"
_FORMAT = 1
_CLUTTER = {"__MACOSX", "__pycache__", "desktop.ini", "Thumbs.db"}
_UTF8_NAME = 0x800
# What zipfile raises for a broken, encrypted or oddly compressed zip, and json for a broken label.
_UNREADABLE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError),
    *(ValueError, LookupError, TypeError, AttributeError),
)
_NOT_OURS = "This is not a file that **Download my work** made, or it is not whole."


@dataclass(frozen=True)
class Packed:
    """A zip, the learner's files that it holds, and those that it cannot hold."""

    content: bytes
    names: list[str]
    left_out: list[str]


@dataclass(frozen=True)
class Work:
    """What a zip holds. ``editions`` has the fingerprint of the edition that a file began as."""

    files: dict[str, bytes]
    editions: dict[str, str]
    progress: bytes | None


def pack(folder: Path) -> Packed:
    """The progress, and every file that the learner has changed or added."""
    manifest, progress = read_manifest(folder), store_of(folder).read().to_json()
    sizes = {path.relative_to(folder).as_posix(): _size(path) for path in _visible_files(folder)}
    files: dict[str, bytes] = {}
    left_out, room = [], _PACKED_BYTES - len(progress)
    # Notebooks come first and the largest last, so that a big data file crowds nothing out.
    for name in sorted(sizes, key=lambda name: (not name.endswith(".ipynb"), sizes[name], name)):
        content = _read(folder, name) if sizes[name] <= _PACKED_BYTES else None
        if name == FILE or (content is not None and is_delivered(name, content, manifest)):
            continue
        if content is None or len(content) > room or len(files) >= _PACKED_FILES:
            left_out.append(name)
        else:
            files[name], room = content, room - len(content)
    # A file that has a new edition beside it began as an older one.
    editions = {
        name: manifest[name][-1]
        for name in files
        if manifest.get(name) and place_beside(folder / name, "new").stem.endswith(".new")
    }
    label = json.dumps({"format": _FORMAT, "editions": editions}, indent=1).encode()
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {_LABEL: label, FILE: progress, **files}.items():
            archive.writestr(name, content)
    return Packed(zipped.getvalue(), sorted(files), sorted(left_out))


def unpack(content: bytes) -> Work:
    """Read a zip that ``pack`` made, even if it was unpacked and zipped again in a folder."""
    check_size(len(content))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            check_size(sum(entry.file_size for entry in entries), len(entries))
            files = {path: _inflate(archive, each) for each in entries if (path := _path_of(each))}
        label = min((path for path in files if path.name == _LABEL), key=lambda p: len(p.parts))
        stored = json.loads(files.pop(label))
        if stored["format"] > _FORMAT:
            raise UserError("A newer hydrolib made this file. Upgrade this one to read it.")
        editions = {name: str(edition) for name, edition in stored["editions"].items()}
    except UserError:
        raise
    except _UNREADABLE as error:
        raise UserError(_NOT_OURS) from error
    inside = {
        path.relative_to(label.parent).as_posix(): content
        for path, content in files.items()
        if label.parent in path.parents
    }
    progress = inside.pop(FILE, None)
    return Work(inside, editions, progress)


def check_size(size: int, count: int = 0) -> None:
    """Refuse an upload of too many bytes or files."""
    if size > MAX_BYTES or count > MAX_FILES:
        raise UserError(
            f"This file is over the limit of {MAX_BYTES // 10**6} MB, zipped or unpacked, or of "
            f"{MAX_FILES} files. No download of your work is so large."
        )


def _path_of(entry: zipfile.ZipInfo) -> PurePosixPath | None:
    """Where an entry belongs, or None for a folder or for what a system adds when it zips."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:  # some programs write UTF-8 and do not say so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    name = name.replace("\\", "/")
    path = PurePosixPath(name)
    if (
        ".." in path.parts
        or re.match(r"/|[A-Za-z]:/", name)
        or stat.S_ISLNK(entry.external_attr >> 16)
    ):
        raise UserError(f"This file is refused: `{name[:100]}` in it leads out of your folder.")
    return (
        None if name.endswith("/") or not path.parts or any(map(_is_clutter, path.parts)) else path
    )


def _inflate(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more than the size that an entry states, which zipfile ensures only for these methods."""
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UserError(
            "This zip is compressed in an unusual way. Zip it again as an ordinary one."
        )
    with archive.open(entry) as opened:
        return opened.read(entry.file_size + 1)


def _visible_files(folder: Path) -> Iterator[Path]:
    for place, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_clutter(name)]
        links = [name for name in folders if Path(place, name).is_symlink()]
        for name in names + links:
            is_download = name.startswith(STEM) and name.endswith((".zip", ".json"))
            if not (_is_clutter(name) or is_download):
                yield Path(place, name)


def _is_clutter(name: str) -> bool:
    """Hidden files are settings and checkpoints, and an upload must never change settings."""
    return name.startswith(".") or name in _CLUTTER


def _size(path: Path) -> int:
    with contextlib.suppress(OSError):
        return path.lstat().st_size
    return 0


def _read(folder: Path, name: str) -> bytes | None:
    """A plain file's content, if it can be read and a zip can name it."""
    path = folder / name
    with contextlib.suppress(OSError, UnicodeError):
        if path.is_file() and not path.is_symlink() and not re.search(rb"\\|^.:/", name.encode()):
            return path.read_bytes()
    return None
