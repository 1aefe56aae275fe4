"""A class folder: where everything is in it, and what is stored beside nbgrader's own files."""

import contextlib
import sqlite3
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

from hydrolib import bundled
from hydrolib.classroom.records import files, times
from hydrolib.errors import UserError

__all__ = [
    "CLASS_FILE",
    "CONFIG_FILE",
    "SECRET",
    "TIMESTAMP",
    "Assignment",
    "Course",
    "Renaming",
    "RosterChanges",
    "Terms",
]

CLASS_FILE = "class.json"
CONFIG_FILE = "nbgrader_config.py"
TIMESTAMP, SECRET = "timestamp.txt", "submission_secret.txt"


@dataclass(frozen=True)
class Renaming:
    """A change of a student's id, with the sets that had been released by then."""

    old: str
    new: str
    sets: list[str]


@dataclass
class RosterChanges:
    """What nbgrader's roster cannot hold: who has left, and who had another id."""

    dropped: list[str] = field(default_factory=list)
    renamings: list[Renaming] = field(default_factory=list)

    def former_ids(self, student: str) -> list[str]:
        """The ids that a student had before this one."""
        olds = (each.old for each in self._renamings_of(student))
        return [old for old in dict.fromkeys(olds) if old != student]

    def current_id(self, former: str) -> str:
        """What an id has become."""
        for renaming in self.renamings:
            former = renaming.new if renaming.old == former else former
        return former

    def id_at_release(self, student: str, set_name: str) -> str:
        """The id that a student had when a set went out."""
        since = (each.old for each in self._renamings_of(student) if set_name in each.sets)
        return next(since, student)

    def _renamings_of(self, student: str) -> list[Renaming]:
        return [each for each in self.renamings if self.current_id(each.old) == student]


@dataclass(frozen=True)
class Course:
    """A class. ``name`` seeds its variants, so it stays the same wherever the folder goes."""

    root: Path
    name: str = "hydrolib"
    timezone: str | None = None
    exchange: str | None = None

    @classmethod
    def open(cls, folder: Path) -> "Course":
        """The class that ``hydrolib class init`` made in a folder."""
        root = folder.expanduser().resolve()
        if not (root / CLASS_FILE).is_file():
            raise UserError(
                f"{folder} is not a class. Make it one with: hydrolib class init DIR --roster FILE"
            )
        record = files.read_record(root / CLASS_FILE)
        if not isinstance(record.get("name"), str):
            raise UserError(f"{root / CLASS_FILE} has lost its name. Restore it from a backup.")
        return cls(root, record["name"], record.get("timezone"), record.get("exchange"))

    @property
    def secrets(self) -> list[Path]:
        """The folders to hide from students' code even if they lie among Python's libraries."""
        return [self.root, bundled.ASSIGNMENTS, bundled.COURSE]

    def changes(self) -> RosterChanges:
        """Who has been dropped or renamed."""
        record = files.read_record(self.root / CLASS_FILE)
        renamings = [Renaming(**each) for each in record.get("renamings", ())]
        return RosterChanges(record.get("dropped", []), renamings)

    def save_changes(self, changes: RosterChanges) -> None:
        """Store them, with the class's own name, zone and exchange."""
        own = {"name": self.name, "timezone": self.timezone, "exchange": self.exchange}
        self._update(own | asdict(changes))

    def book(self) -> str:
        """The address of the class's published book, ending in a slash, or nothing."""
        return str(files.read_record(self.root / CLASS_FILE).get("book", ""))

    def save_book(self, address: str) -> None:
        """Store it. The caller holds the lock."""
        self._update({"book": address})

    def _update(self, fields: dict[str, object]) -> None:
        path = self.root / CLASS_FILE
        files.write_record(path, files.read_record(path) | fields)

    def released(self, name: str) -> "Assignment":
        """A set that has been released."""
        Assignment(self, name).refuse_if_plain()
        names = [assignment.name for assignment in self.assignments()]
        if name not in names:
            others = f" Released so far: {', '.join(names)}." if names else ""
            raise UserError(f"{name!r} has not been released. Run hydrolib class release.{others}")
        return Assignment(self, name)

    def assignments(self) -> list["Assignment"]:
        """Every set that has been released."""
        found = sorted(self.root.glob("records/*/homework.ipynb"))
        return [Assignment(self, path.parent.name) for path in found]

    @contextlib.contextmanager
    def lock(self) -> Iterator[None]:
        """Wait until no other command is changing this class, and keep others waiting.

        SQLite's lock works on every system, and ends with its process, however that ends.
        """
        with contextlib.closing(sqlite3.connect(self.root / ".lock", timeout=0.5)) as lock:
            if not _acquired(lock):
                print("Waiting for another command on this class to finish…", file=sys.stderr)
                while not _acquired(lock):
                    pass
            yield


def _acquired(lock: sqlite3.Connection) -> bool:
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return False
    return True


@dataclass
class Terms:
    """What nbgrader cannot hold for a set.

    By id, ``extensions`` gives students' own deadlines, ``lms_deadlines`` those last read from an
    LMS, and ``excused`` who excused them: "instructor" or "canvas". ``groups`` lists members.
    Feedback shows worked solutions unless ``worked_solutions`` is false.
    """

    timezone: str | None = None
    penalty: float | None = None
    seconds: float | None = None
    megabytes: int | None = None
    extensions: dict[str, str] = field(default_factory=dict)
    lms_deadlines: dict[str, str] = field(default_factory=dict)
    excused: dict[str, str] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)
    worked_solutions: bool | None = None

    def deadline(self, student: str, due: datetime | None) -> datetime | None:
        """One student's deadline, given the class's."""
        if due and student in self.extensions:
            return max(due, datetime.fromisoformat(self.extensions[student]))
        return due


@dataclass(frozen=True)
class Assignment:
    """One set in one class."""

    course: Course
    name: str

    @property
    def source(self) -> Path:
        """The instructor's notebook."""
        return self.course.root / "source" / self.name / f"{self.name}.ipynb"

    @property
    def release(self) -> Path:
        """The notebook that students get."""
        return self.course.root / "release" / self.name / f"{self.name}.ipynb"

    @property
    def records(self) -> Path:
        """The folder of this set's records."""
        return self.course.root / "records" / self.name

    @property
    def originals(self) -> Path:
        """The folder that keeps every submission as it came."""
        return self.course.root / "originals" / self.name

    @property
    def homework(self) -> Path:
        """The notebook as it was released, with its hidden tests."""
        return self.records / "homework.ipynb"

    @property
    def is_plain(self) -> bool:
        """Whether this is an ordinary nbgrader assignment, with no ``ProblemSet`` in it."""
        if self.homework.exists():
            return False
        notebooks = list(self.source.parent.glob("*.ipynb"))
        return bool(notebooks) and all(map(_is_plain_notebook, notebooks))

    def refuse_if_plain(self) -> None:
        """Send an ordinary nbgrader assignment to nbgrader's own commands."""
        if self.is_plain:
            raise UserError(
                f"{self.name} has no ProblemSet, so it is an ordinary nbgrader assignment. Use "
                f"nbgrader generate_assignment {self.name} and nbgrader autograde {self.name} in "
                "the class's folder. hydrolib class export then includes its marks."
            )

    def folder(self, step: str, student: str) -> Path:
        """A student's folder under "submitted", "autograded" or "feedback"."""
        return self.course.root / step / student / self.name

    def submitters(self) -> list[str]:
        """The ids that have a folder under ``submitted``, on the roster or not."""
        submitted = self.course.root / "submitted"
        students = submitted.iterdir() if submitted.is_dir() else ()
        return sorted(path.name for path in students if (path / self.name).is_dir())

    def work(self, student: str) -> dict[str, Path]:
        """The files that a student submitted, by name."""
        found = files.contents(self.folder("submitted", student))
        return {name: path for name, path in found.items() if name not in (TIMESTAMP, SECRET)}

    def submitted_at(self, student: str) -> datetime | None:
        """The time of a student's submission, if it is known."""
        path = self.folder("submitted", student) / TIMESTAMP
        text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
        return times.recorded(text, "UTC")

    def receipt(self, student: str) -> Path:
        """The record of where a student's submission came from."""
        return self.records / "receipts" / f"{student}.json"

    def result(self, student: str) -> Path:
        """The record of how a student's submission was judged."""
        return self.records / "results" / f"{student}.json"

    def terms(self) -> Terms:
        """The set's time zone, penalty, limits and extensions."""
        stored = files.read_record(self.records / "terms.json")
        return Terms(**{"timezone": self.course.timezone, **stored})

    def save_terms(self, terms: Terms) -> None:
        """Store the set's terms. Those that are ``None`` go on following the defaults."""
        chosen = {name: value for name, value in asdict(terms).items() if value is not None}
        files.write_record(self.records / "terms.json", chosen)


def _is_plain_notebook(path: Path) -> bool:
    content = path.read_bytes()
    return b'"cells"' in content and b"ProblemSet(" not in content
