"""The class report: the spread of marks, the parts that cost most, and what went wrong in each."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from hydrolib.classroom.grading.marking import PartResult, Result
from hydrolib.classroom.records.findings import Findings
from hydrolib.classroom.records.homework import Cell, ReleasedSet
from hydrolib.classroom.results import answers, pages
from hydrolib.classroom.results.sections import sections
from hydrolib.classroom.results.standings import Standing
from hydrolib.problems.forms import Number

__all__ = ["Report"]

_BANDS = 10
_TO_TEACH_AGAIN = 5


@dataclass
class _Tally:
    """How the class did in one marked cell.

    ``lost`` counts the marks that its own errors cost, and ``lost_later`` those of them that were
    lost in the parts which carried them. ``by_step`` holds the wrong answers of no known cause.
    """

    cell: Cell
    asks: str
    marked: int = 0
    earned: float = 0.0
    lost: float = 0.0
    lost_later: float = 0.0
    raised: int = 0
    statuses: Counter[str] = field(default_factory=Counter)
    causes: Counter[str] = field(default_factory=Counter)
    carried: Counter[tuple[str, ...]] = field(default_factory=Counter)
    by_step: dict[str, list[PartResult]] = field(default_factory=lambda: defaultdict(list))

    @property
    def share(self) -> float:
        return self.earned / (self.marked * (self.cell.points or 1)) if self.marked else 0.0

    def count(self, part: PartResult, has_error: bool) -> None:
        self.statuses[part.status] += 1
        self.raised += has_error and part.status == "blank"
        if part.status == "carried":
            self.carried[tuple(part.carries)] += 1
        elif part.status == "wrong" and part.cause:
            self.causes[part.cause] += 1
        elif part.status == "wrong":
            self.by_step[part.step].append(part)

    @property
    def steps(self) -> list[tuple[str, int, list[tuple[int, Markup]], int]]:
        """Each first wrong step, its count, the kinds of answer, and how many had erred before."""
        found = []
        for step, parts in sorted(self.by_step.items(), key=lambda x: (not x[0], -len(x[1]))):
            assert self.cell.part
            form = self.cell.part.form
            # An earlier error is in the ratio too, which then says nothing of this part.
            own = [x for x in parts if not (x.carries and isinstance(form, Number))]
            groups = answers.grouped([(x.answer, x.expected) for x in own], form)
            found.append((step, len(parts), groups, len(parts) - len(own)))
        return found


class Report:
    """Gathers a set's standings one at a time."""

    def __init__(self, homework: ReleasedSet, class_name: str) -> None:
        self._homework, self._class_name = homework, class_name
        self._sections = [
            (each.heading, [_Tally(x, each.asks(x.part) if x.part else "") for x in each.marked])
            for each in sections(homework)
            if each.marked
        ]
        self._tallies = {x.cell.grade_id: x for _, tallies in self._sections for x in tallies}
        self._ids = {x.part.label: x.part.grade_id for x in homework.marked if x.part}
        self.statuses: Counter[str] = Counter()
        self.scores: list[float] = []

    def add(self, standing: Standing) -> None:
        """Count one student in."""
        self.statuses[standing.status] += 1
        if standing.score is None or not standing.entry:
            return
        self.scores.append(standing.score)
        result = standing.result or Result()
        for name, score in standing.entry.scores.items():
            tally = self._tallies[name]
            if tally.cell.part and name in result.parts:
                tally.count(result.parts[name], tally.cell.part.label in result.errors)
            if score.value is not None:
                points = tally.cell.points or 0
                tally.marked += 1
                tally.earned += min(score.value, points)
                self._blame(name, max(0.0, points - score.value), result.parts)

    def _blame(
        self, name: str, lost: float, parts: Mapping[str, PartResult], is_later: bool = False
    ) -> None:
        """What a carried part loses is laid to the parts where the error was made."""
        part, tally = parts.get(name), self._tallies[name]
        carried = part.carries if part and part.status == "carried" else ()
        if earlier := [self._ids[label] for label in carried if label in self._ids]:
            for each in earlier:
                self._blame(each, lost / len(earlier), parts, is_later=True)
        else:
            tally.lost += lost
            tally.lost_later += lost * is_later

    def page(self, findings: Findings) -> str:
        """The report as one HTML page."""
        top = self._homework.max_score
        bands = Counter(min(_BANDS - 1, int(_BANDS * score / (top or 1))) for score in self.scores)
        costly = sorted((x for x in self._tallies.values() if x.lost), key=lambda x: -x.lost)
        return pages.render(
            "report.html",
            homework=self._homework,
            class_name=self._class_name,
            statuses=self.statuses,
            scores=self.scores,
            mean=self.scores and statistics.fmean(self.scores),
            median=self.scores and statistics.median(self.scores),
            bands=[bands[band] for band in range(_BANDS)],
            problems=[(heading, _success(parts), parts) for heading, parts in self._sections],
            costliest=costly[:_TO_TEACH_AGAIN],
            cheaper=costly[_TO_TEACH_AGAIN:],
            findings=findings,
        )


def _success(parts: list[_Tally]) -> float:
    """The share of a problem's points that the class earned."""
    possible = sum(tally.marked * (tally.cell.points or 0) for tally in parts)
    return sum(tally.earned for tally in parts) / possible if possible else 0.0
