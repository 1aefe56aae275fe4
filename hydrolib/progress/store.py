"""Keeping the record in ``progress.json``. Whatever the disk does, a check goes on working."""

import contextlib
import functools
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from hydrolib.atomic import write_whole
from hydrolib.manifest import STATE, place_beside
from hydrolib.progress.record import NewerFormat, Record

__all__ = ["FILE", "Store", "store_of"]

FILE = "progress.json"
_MAX_BYTES = 50_000_000
_LOCK_PATIENCE = 5  # seconds
_IN_MEMORY = "Progress from now on lasts only until the kernel stops."


class Store:
    """The record of a learner's folder, or with no folder one that lives in memory."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self._record = Record()
        self._trouble = ""  # why the record in memory is ahead of the file
        self._set_aside = ""

    @property
    def notices(self) -> list[str]:
        """What the learner should know about the keeping of their progress, a line each."""
        return list(filter(None, [self._set_aside, self._trouble]))

    def read(self) -> Record:
        """The record as it is now, with what other notebooks have added."""
        with self.editing() as record:
            return record

    @contextlib.contextmanager
    def editing(self) -> Iterator[Record]:
        """The newest record, to change. No other kernel writes until it has been saved."""
        if self.folder is None:
            self._trouble = (
                "This notebook is outside a course folder, so progress lasts only until the "
                "kernel stops. `hydrolib start` makes such a folder."
            )
            yield self._record
            return
        path = self.folder / FILE
        is_ahead, self._trouble = bool(self._trouble), ""
        stored = None
        with contextlib.ExitStack() as held:
            with self._noting_trouble():
                held.enter_context(_lock(self.folder))
            with self._noting_trouble():
                record = self._load(path)
                if record is not None:
                    stored = record.to_json()
                    if is_ahead:
                        self._record.merge(record)
                    else:
                        self._record = record
            yield self._record
            if not self._trouble and (content := self._record.to_json()) != stored:
                with self._noting_trouble():
                    write_whole(path, content)

    def _load(self, path: Path) -> Record | None:
        """The file's record. If it is damaged, there is only what this kernel remembers."""
        try:
            if path.stat().st_size > _MAX_BYTES:
                raise ValueError("no record is so long")
            return Record.from_json(path.read_bytes())
        except FileNotFoundError:
            return Record()
        except ValueError:
            if not self._trouble:  # without the lock, another kernel may be writing a new one
                aside = path.rename(place_beside(path, "damaged"))
                self._set_aside = (
                    f"`{FILE}` was damaged, so some progress may be missing. "
                    f"The file is kept as `{aside.name}`."
                )
            return None

    @contextlib.contextmanager
    def _noting_trouble(self) -> Iterator[None]:
        try:
            yield
        except NewerFormat:
            self._trouble = (
                f"A newer hydrolib wrote `{FILE}`, so it is left as it is: upgrade this one. "
                f"{_IN_MEMORY}"
            )
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", error)
            self._trouble = f"`{FILE}` cannot be saved ({cause}). {_IN_MEMORY}"


@functools.cache
def store_of(folder: Path | None) -> Store:
    """One store for each folder, so that running a cell again forgets nothing that is unsaved."""
    return Store(folder)


@contextlib.contextmanager
def _lock(folder: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and goes with a kernel that is killed."""
    path = folder / STATE / "progress.lock"
    with contextlib.closing(sqlite3.connect(path, timeout=_LOCK_PATIENCE)) as database:
        database.execute("BEGIN EXCLUSIVE")
        yield
