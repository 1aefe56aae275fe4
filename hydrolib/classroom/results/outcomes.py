"""Bringing all that follows from a set's marks up to date: penalties, feedback and the report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from hydrolib.classroom.lms.students import StudentIndex
from hydrolib.classroom.records import files
from hydrolib.classroom.records.course import SECRET, TIMESTAMP, Assignment
from hydrolib.classroom.records.findings import Findings
from hydrolib.classroom.records.gradebook import ClassGradebook
from hydrolib.classroom.records.holds import Holds
from hydrolib.classroom.records.homework import ReleasedSet
from hydrolib.classroom.records.roster import Student
from hydrolib.classroom.results import feedback_zips, pages, standings
from hydrolib.classroom.results.feedback import Feedback
from hydrolib.classroom.results.report import Report
from hydrolib.classroom.results.standings import Standing, Status

__all__ = ["Mark", "SetMarks", "refresh"]

_TO_LOOK_AT = "To look at"
_NAMED_IN_A_LINE = 10


@dataclass(frozen=True)
class Mark:
    """One student's line in an export."""

    student: Student
    status: Status
    score: float | None
    penalty: float
    submitted: datetime | None = None
    deadline: datetime | None = None
    holds: Sequence[str] = ()
    excused_by: str = ""


@dataclass(frozen=True)
class SetMarks:
    """A set's marks as they stand, and a summary of them to print."""

    assignment: Assignment
    max_score: float
    marks: list[Mark]
    summary: list[str]
    lateness_costs: bool = False


def refresh(assignment: Assignment) -> SetMarks:
    """Work the penalties out afresh, and rewrite whichever pages that changes."""
    course = assignment.course
    with course.lock(), ClassGradebook(course) as book:
        homework, terms = ReleasedSet(assignment), assignment.terms()
        report, findings = Report(homework, course.name), Findings()
        shows_solutions = terms.worked_solutions is not False
        feedback = Feedback(
            homework, terms.timezone, worked_solutions=shows_solutions, book=course.book()
        )
        marks: list[Mark] = []
        written: dict[str, Path] = {}
        mates: dict[str, Path] = {}
        errors: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for standing in standings.settle(assignment, book):
            student = standing.student.id
            marks.append(_mark(standing, terms.excused.get(student, "")))
            report.add(standing)
            _review(assignment, standing, findings)
            if standing.result and standing.score is not None:
                for label, error in standing.result.errors.items():
                    errors[error].setdefault(student, []).append(label)
            path = assignment.folder("feedback", student) / f"{assignment.name}.html"
            if standing.result and standing.status not in ("ungraded", "held"):
                graded = assignment.folder("autograded", student) / assignment.source.name
                files.write(path, feedback.page(standing, graded))
                _copy_stamps(assignment, student)
                (mates if standing.marked_as else written)[student] = path
            elif standing.status not in ("graded", "needs marking"):
                files.remove(path)
        findings.extend(_TO_LOOK_AT, _losses(errors))
        everyone = book.roster(with_dropped=True)
        for stranger in sorted(set(assignment.submitters()) - {each.id for each in everyone}):
            findings.about("In submitted but not on the roster, so not graded", stranger)

        page = course.root / "reports" / f"{assignment.name}.html"
        files.write(page, report.page(findings))
        summary = [_headline(homework, report), *findings.lines()]
        summary += [f"Feedback: {course.root / 'feedback'}", f"Class report: {page}"]
        summary += feedback_zips.write(assignment, StudentIndex.of(book), written | mates)
        lateness_costs = Holds(assignment, book.due(assignment.name)).lateness_costs
    return SetMarks(assignment, homework.max_score, marks, summary, lateness_costs)


def _mark(standing: Standing, excused_by: str) -> Mark:
    outcome = standing.student, standing.status, standing.score, standing.penalty
    return Mark(*outcome, standing.submitted, standing.deadline, standing.holds, excused_by)


def _losses(errors: Mapping[str, Mapping[str, list[str]]]) -> Iterator[str]:
    """A line for each error that cost marks, the commonest first, with who lost which parts."""
    for error, students in sorted(errors.items(), key=lambda each: -len(each[1])):
        lost = [f"{student} (part {', '.join(labels)})" for student, labels in students.items()]
        count = f"{len(lost)} students" if len(lost) > 1 else "1 student"
        for start in range(0, len(lost), _NAMED_IN_A_LINE):
            lead = "and" if start else f"{error}. Marks lost by {count}:"
            yield f"{lead} {', '.join(lost[start : start + _NAMED_IN_A_LINE])}"


def _headline(homework: ReleasedSet, report: Report) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in report.statuses.most_common())
    if not report.scores:
        return f"{homework.name}: {counts}."
    mean, top = sum(report.scores) / len(report.scores), homework.max_score
    return f"{homework.name}: {counts}. The mean is {pages.points(mean)} of {pages.points(top)}."


def _review(assignment: Assignment, standing: Standing, findings: Findings) -> None:
    student, result = standing.student.id, standing.result
    if standing.status in ("missing", "excused"):
        return findings.about(standing.status, student)
    if standing.status == "held":
        return findings.held(student, standing.holds)
    if standing.status == "ungraded":
        return findings.about("Collected, but not graded yet", student)
    if standing.status == "needs marking":
        findings.about("To mark by hand in Formgrader", standing.marked_as or student)
    findings.timing(assignment, student, standing.deadline)
    if result and result.unreadable:
        findings.add("Unreadable", f"{student}: {result.unreadable}")
    if result and result.other_ids:
        findings.add("Worked under another id", f"{student}: {', '.join(result.other_ids)}")
    notes = result.notes if result else ()
    findings.extend(_TO_LOOK_AT, (f"{student}: {note}" for note in notes))


def _copy_stamps(assignment: Assignment, student: str) -> None:
    """``nbgrader release_feedback`` finds a submission in the exchange by these two files."""
    for name in (TIMESTAMP, SECRET):
        original = assignment.folder("submitted", student) / name
        for step in ("autograded", "feedback"):
            copy = assignment.folder(step, student) / name
            files.write(copy, original.read_bytes()) if original.is_file() else files.remove(copy)
