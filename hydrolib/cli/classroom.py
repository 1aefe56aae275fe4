"""``hydrolib class``: the instructor's commands."""

import argparse
import contextlib
import io
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from hydrolib.errors import UserError

if TYPE_CHECKING:
    from hydrolib.classroom.records.course import Assignment, Course
    from hydrolib.classroom.records.roster import Student

__all__ = ["add_commands"]


def add_commands(commands: argparse._SubParsersAction) -> None:
    """Add ``class`` and its commands to the parser."""
    parser = commands.add_parser(
        "class",
        help="set and grade homework for a class",
        description="Set and grade homework. The usual order is init, release, collect, grade and "
        "export. A class's folder is an ordinary nbgrader course.",
    )
    group = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[..., int | None], *, with_set: bool = True) -> Callable[..., object]:
        summary = (run.__doc__ or "").strip()
        brief = summary[0].lower() + summary[1:-1]
        own = group.add_parser(run.__name__.lstrip("_"), help=brief, description=summary)
        own.add_argument("folder", metavar="DIR", type=Path, help="the class's folder")
        if with_set:
            own.add_argument("set", metavar="SET", help="a set's name, such as ps05 or lab1")
        own.set_defaults(run=run)
        return own.add_argument

    option = command(_init, with_set=False)
    _roster_options(option, required=True)
    option("--name", help="the class's name, which seeds its data (default: folder-year)")
    option("--timezone", metavar="ZONE", help="such as Europe/Kyiv (default: this computer's)")
    option("--exchange", metavar="DIR", type=Path, help="on a JupyterHub, nbgrader's exchange")

    option = command(_add, with_set=False)
    _roster_options(option, required=False)
    option("--student", metavar="ID", help="one student's id, in place of a roster")
    option("--name", default="", help="that student's name")
    option("--email", default="", help="that student's email address")

    option = command(_drop, with_set=False)
    option("--student", metavar="ID", required=True, help="who has left")
    option("--undo", action="store_true", help="take them back")

    option = command(_rename, with_set=False)
    option("--student", metavar="ID", required=True, help="the id on the roster")
    option("--to", metavar="ID", required=True, help="the new id")

    option = command(_verify)
    option("--variants", metavar="N", type=_between(int, 2, 2000), default=200, help="default: 200")

    option = command(_release)
    option("--due", metavar="WHEN", help='the deadline, such as "2026-10-05 23:59 Europe/Kyiv"')
    option("--penalty", metavar="PERCENT", type=_between(float, 0, 100), help="lost each day late")
    option("--new-data", action="store_true", help="allow changed data: no one has the set yet")
    option(
        "--follow-through",
        metavar="SHARE",
        type=_between(float, 0, 1),
        help="what a part earns if it rightly carries on an earlier error (default: 1, in full)",
    )
    option(
        "--worked-solutions",
        action=argparse.BooleanOptionalAction,
        help="whether feedback shows them (at first it does)",
    )
    option("--book", metavar="URL", help="the class's published book, for feedback to link to")

    option = command(_solutions)
    option("--student", metavar="ID", required=True, help="whose variant")

    option = command(_extend)
    option("--student", metavar="ID", required=True, help="who gets more time")
    option("--due", metavar="WHEN", required=True, help="their own deadline")

    option = command(_excuse)
    option("--student", metavar="ID", required=True, help="who need not do this set")
    option("--undo", action="store_true", help="make it count again")

    option = command(_collect)
    option("path", metavar="PATH", nargs="?", type=Path, help="default: nbgrader's exchange")
    option("--worksheet", metavar="FILE", type=Path, help="the LMS's list of students and times")
    option("--timezone", metavar="ZONE", help="of the worksheet's times (default: the deadline's)")
    by_whom = "place work by the LMS's names (the default), or by the id typed in the notebook"
    option("--match", choices=("lms", "notebook"), default="lms", help=by_whom)
    option("--groups", metavar="FILE", type=Path, help="who works together: columns id and group")

    option = command(_grade)
    option("--jobs", metavar="N", type=_between(int, 1, 256), help="default: one for each core")
    seconds, megabytes = _between(float, 0.1, 3600), _between(int, 64, 10**6)
    option("--timeout", metavar="S", type=seconds, help="for a cell (at first 30)")
    option("--memory", metavar="MB", type=megabytes, help="for a notebook (at first 1024)")
    option("--force", action="store_true", help="grade even what has not changed")
    option("--unconfined", action="store_true", help="work as on macOS and Windows")

    command(_report)
    command(_feedback)

    option = command(_withhold, with_set=False)
    option("sets", metavar="SET", nargs="*", help="such as ps05; with none, list those withheld")
    option("--undo", action="store_true", help="give these sets back")

    option = command(_export, with_set=False)
    option("--set", metavar="SET", help="default: every set that has been released")
    option("--format", choices=("csv", "moodle", "canvas"), default="csv", help="default: csv")
    option("--template", metavar="FILE", type=Path, help="Moodle's worksheet or Canvas's gradebook")
    option("--column", metavar="TITLE", help="the set's assignment in Canvas's gradebook")
    option("--output", metavar="FILE", type=Path, help="a new file (default: standard output)")


def _roster_options(option: Callable[..., object], *, required: bool) -> None:
    columns = "CSV or .xlsx with the columns id, name and optionally email, or an LMS's export"
    option("--roster", metavar="FILE", type=Path, required=required, help=columns)
    option("--id-column", metavar="HEADING", help="the roster's column of ids")
    option("--encoding", help="the roster's encoding, such as cp1250 (default: found out)")


def _between(kind: type, low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        with contextlib.suppress(ValueError):
            if low <= (value := kind(text.rstrip("% "))) <= high:
                return value
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low} to {high}")

    return parse


def _print(lines: Iterable[str]) -> None:
    # A name in another script must not stop a command whose output goes to a file on Windows.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    print(*lines, sep="\n")


def _course(arguments: argparse.Namespace) -> "Course":
    from hydrolib.classroom.records.course import Course

    return Course.open(arguments.folder)


def _any_set(arguments: argparse.Namespace) -> "Assignment":
    from hydrolib.classroom.records.course import Assignment

    return Assignment(_course(arguments), arguments.set)


def _released_set(arguments: argparse.Namespace) -> "Assignment":
    return _course(arguments).released(arguments.set)


def _any_released(course: "Course", name: str | None) -> list["Assignment"]:
    """The set of this name, or else every set. Ordinary nbgrader assignments count too."""
    from hydrolib.classroom.results import plain_sets

    found = sorted(course.assignments() + plain_sets.assignments(course), key=lambda x: x.name)
    if name:
        return [each for each in found if each.name == name] or [course.released(name)]
    return found


def _roster(arguments: argparse.Namespace) -> tuple[list["Student"], list[str]]:
    from hydrolib.classroom.records.roster import read_roster

    return read_roster(arguments.roster, id_column=arguments.id_column, encoding=arguments.encoding)


def _init(arguments: argparse.Namespace) -> None:
    """Start a class from its roster."""
    students, notes = _roster(arguments)
    from hydrolib.classroom.lms import exchange
    from hydrolib.classroom.records import enrolment

    course = enrolment.create(
        arguments.folder, arguments.name, arguments.timezone, arguments.exchange
    )
    if arguments.exchange:
        exchange.prepare(course)
    added = enrolment.enrol(course, students)
    _print([*notes, f"The class {course.name} is in {course.root}. Students added: {added}."])


def _add(arguments: argparse.Namespace) -> None:
    """Add students to a class, or update their names."""
    from hydrolib.classroom.records import roster

    course = _course(arguments)
    if (arguments.roster is None) == (arguments.student is None):
        raise UserError("give either --roster FILE, or --student ID with --name NAME.")
    if arguments.roster:
        students, notes = _roster(arguments)
    else:
        students = [roster.Student(arguments.student.strip(), arguments.name, arguments.email)]
        notes = []
        roster.check_id(students[0].id, "--student")
    from hydrolib.classroom.records import enrolment

    added, changes = enrolment.enrol(course, students), course.changes()
    if dropped := [each.id for each in students if changes.current_id(each.id) in changes.dropped]:
        notes.append(f"Still dropped, until you run drop --undo: {', '.join(dropped)}.")
    _print([*notes, f"Students added: {added}."])


def _drop(arguments: argparse.Namespace) -> None:
    """Leave a student out of grading and exports, and keep their work."""
    course = _course(arguments)
    from hydrolib.classroom.records import roster_changes

    _print([roster_changes.drop(course, arguments.student, undo=arguments.undo)])


def _rename(arguments: argparse.Namespace) -> None:
    """Change a student's id, and keep their work, marks and data."""
    course = _course(arguments)
    from hydrolib.classroom.records import roster_changes

    _print([roster_changes.rename(course, arguments.student, arguments.to)])


def _verify(arguments: argparse.Namespace) -> int:
    """Try a set on many variants, the roster's among them."""
    assignment = _any_set(arguments)
    from hydrolib.classroom.release import releasing

    report = releasing.verify(assignment, arguments.variants)
    passed = f"{assignment.name} passes on {len(report.variants)} variants."
    _print(
        [
            *(f"Fault: {fault}" for fault in report.faults),
            *(f"Caution: {caution}" for caution in report.cautions),
            "It cannot be released until the faults are mended." if report.faults else passed,
        ]
    )
    return 1 if report.faults else 0


def _release(arguments: argparse.Namespace) -> None:
    """Verify a set and write the students' notebook."""
    assignment = _any_set(arguments)
    from hydrolib.classroom.release.releasing import release

    terms = {"due": arguments.due, "penalty": arguments.penalty}
    terms["follow_through"] = arguments.follow_through
    on_pages = {"worked_solutions": arguments.worked_solutions, "book_address": arguments.book}
    _print(release(assignment, **terms, **on_pages, new_data=arguments.new_data))
    if arguments.due:
        from hydrolib.classroom.intake.collecting import follow_deadline

        if lines := follow_deadline(assignment):
            _print(lines)
    if any(each is not None for each in on_pages.values()) and assignment.submitters():
        from hydrolib.classroom.results import outcomes

        outcomes.refresh(assignment)
        _print(["The feedback pages are up to date. Any that you have handed back are not."])


def _solutions(arguments: argparse.Namespace) -> None:
    """Write the solutions of one student's variant."""
    assignment = _any_set(arguments)
    from hydrolib.classroom.release.releasing import write_solutions

    _print([f"Open and run {write_solutions(assignment, arguments.student)}"])


def _extend(arguments: argparse.Namespace) -> None:
    """Give one student a later deadline."""
    assignment = _released_set(arguments)
    from hydrolib.classroom.records import enrolment
    from hydrolib.classroom.results import outcomes

    _print([enrolment.extend(assignment, arguments.student, arguments.due)])
    outcomes.refresh(assignment)


def _excuse(arguments: argparse.Namespace) -> None:
    """Free one student from a set."""
    (assignment,) = _any_released(_course(arguments), arguments.set)
    from hydrolib.classroom.records import roster_changes

    _print([roster_changes.excuse(assignment, arguments.student, undo=arguments.undo)])


def _collect(arguments: argparse.Namespace) -> None:
    """Take in submissions from an LMS's zip, a folder or the exchange."""
    assignment = _released_set(arguments)
    from hydrolib.classroom.intake.collecting import collect

    sources = arguments.path, arguments.worksheet, arguments.timezone
    _print(collect(assignment, *sources, match=arguments.match, groups=arguments.groups))


def _grade(arguments: argparse.Namespace) -> None:
    """Mark what has changed, and write feedback and the class report."""
    from hydrolib.classroom.sandbox.launchers import launcher

    assignment = _released_set(arguments)
    if not assignment.submitters():
        raise UserError(f"{assignment.name} has no submissions. Run hydrolib class collect first.")
    hidden = assignment.course.secrets
    # Started first, the workers' Python warms up while this one imports nbgrader.
    with contextlib.closing(launcher(hidden, fresh=arguments.unconfined)) as workers:
        from hydrolib.classroom.grading import batch
        from hydrolib.classroom.results import outcomes

        done = batch.grade(
            assignment,
            workers,
            seconds=arguments.timeout,
            megabytes=arguments.memory,
            jobs=arguments.jobs,
            force=arguments.force,
        )
    _print([f"Submissions graded in this run: {done}.", *outcomes.refresh(assignment).summary])


def _report(arguments: argparse.Namespace) -> None:
    """Bring penalties, feedback and the class report up to date with marks entered by hand."""
    assignment = _released_set(arguments)
    from hydrolib.classroom.results import outcomes

    _print(outcomes.refresh(assignment).summary)


def _feedback(arguments: argparse.Namespace) -> None:
    """Let a hub's students fetch their feedback from the exchange."""
    assignment = _released_set(arguments)
    from hydrolib.classroom.lms import exchange
    from hydrolib.classroom.results import outcomes

    outcomes.refresh(assignment)
    _print(exchange.return_feedback(assignment))


def _withhold(arguments: argparse.Namespace) -> None:
    """Keep practice sets out of the folders of a hub's students."""
    course = _course(arguments)
    from hydrolib.classroom.lms import exchange

    names = ", ".join(exchange.withhold(course, arguments.sets, undo=arguments.undo)) or "none"
    _print([f"Withheld: {names}. A student's folder follows when their server next starts."])


def _export(arguments: argparse.Namespace) -> None:
    """Write the marks as CSV, for Moodle or for Canvas."""
    assignments = _any_released(_course(arguments), arguments.set)
    from hydrolib.classroom.results.export import export

    text, notes = export(assignments, arguments.format, arguments.template, arguments.column)
    for note in notes:
        print(note, file=sys.stderr)
    if not arguments.output:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        return
    try:
        # Without the byte-order mark Excel takes the file for the local code page.
        with arguments.output.open("x", encoding="utf-8-sig") as file:
            file.write(text)
    except FileExistsError:
        raise UserError(f"{arguments.output} exists. Remove it, or name another file.") from None
