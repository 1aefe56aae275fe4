"""Releasing a set through nbgrader, and writing its solutions for one student."""

import logging
import os
import re
from collections.abc import Callable
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory

from hydrolib.classroom.lms import exchange
from hydrolib.classroom.records import enrolment, files, homework, settings, times
from hydrolib.classroom.records.course import Assignment
from hydrolib.classroom.records.gradebook import ClassGradebook
from hydrolib.classroom.records.variants import Variants
from hydrolib.classroom.release import vetting
from hydrolib.errors import UserError
from hydrolib.problems import editions
from hydrolib.problems.solution_texts import attached
from hydrolib.problems.verify import Report

__all__ = ["is_corrected", "publish", "publish_correction", "release", "verify", "write_solutions"]

_ADDRESS = re.compile(r"(https?://[^\s/?#<>\"]+)(/[^\s?#<>\"]*)?(?:#\S*)?", re.IGNORECASE)
_LONGEST_ADDRESS = 2000


def release(
    assignment: Assignment,
    *,
    due: str | None = None,
    penalty: float | None = None,
    new_data: bool = False,
    follow_through: float | None = None,
    worked_solutions: bool | None = None,
    book_address: str | None = None,
) -> list[str]:
    """Verify a set, write the students' notebook and set the terms. Returns lines to print.

    ``book_address`` is where feedback finds the lessons, for the whole class. "" forgets it.
    """
    book_address = book_address and _folder_on_the_web(book_address)
    with assignment.course.lock(), ClassGradebook(assignment.course) as book:
        notebook, terms = vetting.read_source(assignment), assignment.terms()
        if due:
            moment, terms.timezone = times.deadline(due, terms.timezone)
        report = publish(assignment, notebook, book, new_data=new_data, share=follow_through)
        if due:
            book.update_or_create_assignment(assignment.name, duedate=moment)
        terms.penalty = terms.penalty if penalty is None else penalty
        if worked_solutions is not None:
            terms.worked_solutions = worked_solutions
        assignment.save_terms(terms)
        if book_address is not None:
            assignment.course.save_book(book_address)
        deadline = book.due(assignment.name)
        next_step = f"Hand out {assignment.release}"
        if exchange.is_used(assignment.course):
            exchange.hand_out(assignment)
            next_step = "Students can now fetch it from the exchange."
    lines = [f"Caution: {caution}" for caution in report.cautions]
    lines.append(f"Verified on {len(report.variants)} variants. {next_step}")
    lines.append(_on_follow_through(share := homework.follow_through(assignment)))
    lines.append(_on_worked_solutions(terms.worked_solutions, share))
    if deadline:
        percent = getattr(settings.penalty_plugin(assignment), "percent", 0)
        cost = f" Each day late costs {percent:g} % of the score." if percent else ""
        lines.append(f"It is due at {times.shown(deadline, terms.timezone)}.{cost}")
    return lines


def _on_follow_through(share: float | None) -> str:
    if share is None:
        return "This set keeps the marking that it went out with. See --follow-through."
    return f"A part that rightly carries on an earlier error earns {100 * share:g} % of its points."


def _on_worked_solutions(is_wanted: bool | None, share: float | None) -> str:
    if is_wanted is False:
        return "Feedback leaves out the worked solutions. See --worked-solutions."
    if share is None:
        return "Feedback can show its worked solutions only once it has --follow-through."
    return "Feedback shows the worked solutions. See --no-worked-solutions."


def _folder_on_the_web(address: str) -> str:
    """A browser shows the address of a book's first page, and the others lie beside that."""
    found = len(address) <= _LONGEST_ADDRESS and _ADDRESS.fullmatch(address.strip())
    if not found:
        raise UserError(
            "--book takes the address of the published book, such as https://example.org/fluids/"
        )
    return found[1] + re.sub(r"/[^/]*\.html$", "", found[2] or "").rstrip("/") + "/"


def publish_correction(
    assignment: Assignment, book: ClassGradebook, say: Callable[[str], None]
) -> None:
    """Release the source again if it has changed. The caller holds the lock."""
    notebook = vetting.read_source(assignment)
    if is_corrected(assignment, notebook):
        say(f"The source of {assignment.name} has changed. Verifying the correction…")
        publish(assignment, notebook, book)


def publish(
    assignment: Assignment,
    notebook: NotebookNode,
    book: ClassGradebook,
    *,
    new_data: bool = False,
    share: float | None = None,
) -> Report:
    """Vet the source and run nbgrader's ``generate_assignment``. The caller holds the lock."""
    report = vetting.vet(assignment, notebook, book.ids_in_use(), new_data=new_data)
    # nbgrader deletes the last release before it starts, so find what can be found first.
    editions.homework(notebook, assignment.source.parent, assignment.course.name)
    config = settings.load_config(assignment.course)
    config.Homework.vetted, config.Homework.follow_through = True, share
    log = logging.Logger("generate_assignment", logging.ERROR)
    log.addHandler(errors := _Errors())
    folders = CourseDirectory(config=config, assignment_id=assignment.name)
    converter = _OneNotebook(folders, config=config, log=log, force=True)
    try:
        converter.start()
    except NbGraderException as error:
        cause = errors.cause or error
        raise UserError(f"nbgrader cannot release {assignment.name}: {cause}") from error
    book.db.expire_all()
    return report


class _OneNotebook(GenerateAssignment):
    """Converts the set's own notebook, and no stray copy that lies beside it."""

    def init_notebooks(self) -> None:
        name = self.coursedir.assignment_id
        # nbgrader reads the names back out of this text, so it keeps the "/./" that Path drops.
        folder = self._format_source(name, ".")
        self.assignments = {folder: [f"{folder}{os.sep}{name}.ipynb"]}


class _Errors(logging.Handler):
    """nbgrader logs a traceback and raises something general. This keeps the traceback's end."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()).startswith("Traceback") and not self.cause:
            unindented = [line for line in message.splitlines()[1:] if line[:1].strip()]
            self.cause = unindented[0].partition(": ")[2]


def is_corrected(assignment: Assignment, notebook: NotebookNode) -> bool:
    """Whether the source now differs from what was released, in anything that grading reads."""
    released = nbformat.read(assignment.homework, as_version=4)
    _, share = attached(released)
    current = editions.homework(notebook, assignment.source.parent, assignment.course.name, share)

    def essence(edition: NotebookNode) -> list[object]:
        marks = (cell.metadata.get("nbgrader", {}) for cell in edition.cells)
        return [
            (cell.source, grading.get("grade_id"), grading.get("points"))
            for cell, grading in zip(edition.cells, marks, strict=True)
        ]

    return essence(current) != essence(released)


def verify(assignment: Assignment, variants: int) -> Report:
    """Try a set on the roster's ids and on made-up ones, and release nothing."""
    with ClassGradebook(assignment.course) as book:
        roster = book.ids_in_use()
    return vetting.try_variants(assignment, vetting.read_source(assignment), roster, variants)


def write_solutions(assignment: Assignment, typed_id: str) -> Path:
    """Write the solutions edition of one student's variant, and say where."""
    course = assignment.course
    with ClassGradebook(course) as book:
        student = enrolment.find_student(book, typed_id).id
    variant = Variants(assignment).of(student) if assignment.homework.exists() else None
    notebook = vetting.read_source(assignment)
    edition = editions.solutions(
        notebook, assignment.source.parent, course.name, variant or student
    )
    content = nbformat.writes(edition).encode()
    # An earlier copy may hold the instructor's notes.
    path = assignment.folder("solutions", student) / assignment.source.name
    copies = 1
    while path.exists() and path.read_bytes() != content:
        copies += 1
        path = path.with_name(f"{assignment.name}-{copies}.ipynb")
    files.write(path, content)
    return path
