"""A student's feedback page: each question, their working, what went wrong, and how it is done."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from hydrolib.classroom.grading.marking import PartResult, Result
from hydrolib.classroom.records import times
from hydrolib.classroom.records.gradebook import Entry, Score
from hydrolib.classroom.records.homework import Cell, ReleasedSet
from hydrolib.classroom.results import own_work, pages
from hydrolib.classroom.results.lessons import Lessons, Reading
from hydrolib.classroom.results.sections import Section, sections
from hydrolib.classroom.results.standings import Standing
from hydrolib.problems.tutor import worked

__all__ = ["Feedback", "page"]


@dataclass(frozen=True)
class _Ending:
    """What follows a problem's last part, as far as it is the same for every student."""

    problem: int
    parts: list[str]
    readings: list[Reading]
    notes: Markup
    code: str


@dataclass
class _Shown:
    """One section of one student's page. ``endings`` say whether all was right, and how it goes."""

    heading: str
    question: Markup
    data: list[list[str]] = field(default_factory=list)
    working: list[own_work.Piece] = field(default_factory=list)
    parts: list[tuple[Cell, Score, PartResult | None]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    endings: list[tuple[_Ending, bool, Markup]] = field(default_factory=list)

    @property
    def has_errors(self) -> bool:
        return any(part and part.status != "right" for _, _, part in self.parts)


class Feedback:
    """Writes the pages of one set. What they share is rendered once.

    ``book`` is the address of the published lessons.
    """

    def __init__(
        self,
        homework: ReleasedSet,
        zone: str | None,
        *,
        worked_solutions: bool = True,
        book: str = "",
    ) -> None:
        self._homework, self._zone, self._lessons = homework, zone, Lessons(book)
        self._sections = [(x, self._lessons.prose(x.statement)) for x in sections(homework)]
        self._has_solutions = worked_solutions and bool(homework.solutions)
        tests: dict[int, list[Cell]] = {}
        for cell in homework.cells:
            if cell.part:
                tests.setdefault(cell.part.problem, []).append(cell)
        self._endings = {cells[-1].index: self._ending(n, cells) for n, cells in tests.items()}

    def page(self, standing: Standing, graded: Path | None = None) -> str:
        """For a submission that is unreadable, or has been marked as the notebook ``graded``."""
        entry, result, shown = standing.entry, standing.result, []
        if entry and result and not result.unreadable:
            work = own_work.read(graded, self._homework) if graded else {}
            unshown = dict(result.data)  # A lab report has one problem under several headings.
            for section, question in self._sections:
                shown.append(own := self._marked(section, question, entry, result))
                own.working = [x for cell in section.cells for x in work.get(cell.index, ())]
                for part in filter(None, (cell.part for cell in section.cells)):
                    own.data += unshown.pop(str(part.problem), [])
        return pages.render(
            "feedback.html",
            homework=self._homework,
            standing=standing,
            submitted=standing.submitted and times.shown(standing.submitted, self._zone),
            deadline=standing.deadline and times.shown(standing.deadline, self._zone),
            sections=[x for x in shown if x.question or x.working or x.parts or x.comments],
            has_book=bool(self._lessons.book),
            has_solutions=self._has_solutions,
        )

    def _ending(self, problem: int, tests: list[Cell]) -> _Ending:
        text = self._homework.solutions.get(problem)
        notes, code = (text.notes, text.code) if text else ("", "")
        readings = self._lessons.readings(self._homework.name, notes)
        parts = [str(cell.grade_id) for cell in tests]
        return _Ending(problem, parts, readings, self._lessons.prose(notes), code)

    def _marked(self, section: Section, question: Markup, entry: Entry, result: Result) -> _Shown:
        shown = _Shown(section.heading, question)
        for cell in section.cells:
            name = cell.grade_id or ""
            if name in entry.comments:
                shown.comments.append(entry.comments[name])
            if cell.points is not None:
                shown.parts.append((cell, entry.scores.get(name, Score()), result.parts.get(name)))
            if ending := self._endings.get(cell.index):
                parts = map(result.parts.get, ending.parts)
                is_right = all(part and part.status == "right" for part in parts)
                rows = result.worked.get(str(ending.problem), [])
                solution = _solution(ending, rows) if self._has_solutions else Markup()
                shown.endings.append((ending, is_right, solution))
        return shown


def page(standing: Standing, homework: ReleasedSet, zone: str | None) -> str:
    """One page by itself, without the student's working."""
    return Feedback(homework, zone).page(standing)


def _solution(ending: _Ending, stored: list[dict[str, Any]]) -> Markup:
    """A solution that did not run, as on readings that cannot be used, is shown as its code."""
    rows = [
        worked.Row(row["remark"], row["code"], [worked.Line(**line) for line in row["lines"]])
        for row in stored
    ]
    return ending.notes + Markup(worked.as_html(rows or [worked.Row("", ending.code)], ""))
