"""What a class plugs into nbgrader, so that Formgrader and ``nbgrader`` agree with ``hydrolib``.

An ordinary assignment, with no ``ProblemSet``, passes through them untouched.
"""

import os
import shutil
from datetime import UTC
from pathlib import Path
from typing import Any, TypeAlias

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback
from nbgrader.plugins import BasePlugin
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets import Bool, Float
from traitlets.config import Config

from hydrolib.classroom.records import files, gradebook, homework, times
from hydrolib.classroom.records.course import CLASS_FILE, Assignment, Course
from hydrolib.classroom.records.gradebook import ClassGradebook
from hydrolib.classroom.records.variants import Variants
from hydrolib.classroom.release import vetting
from hydrolib.errors import UserError
from hydrolib.problems import editions
from hydrolib.problems.problem_set import STUDENT_VARIABLE
from hydrolib.problems.source import role

__all__ = [
    "ClearPlainSolutions",
    "Converted",
    "ExecuteAsStudent",
    "HideTests",
    "Homework",
    "PenaliseAfterExtension",
    "PenaltyPerDay",
    "RecordHomework",
    "configure",
]

Converted: TypeAlias = tuple[NotebookNode, Any]


def configure(c: Config, root: Path) -> None:
    """Set nbgrader up for the class in ``root``. ``nbgrader_config.py`` calls this."""
    course = _course(root)
    c.CourseDirectory.root = str(root.resolve())
    c.CourseDirectory.course_id = course.name
    if course.exchange:
        c.Exchange.root = course.exchange
    c.CourseDirectory.db_url = gradebook.url(root.resolve())
    c.CourseDirectory.ignore = [".*", "*.pyc", "__pycache__", "feedback"]
    c.GenerateAssignment.preprocessors = _replaced(
        GenerateAssignment.preprocessors,
        {
            preprocessors.LockCells: [Homework, preprocessors.LockCells],
            preprocessors.ClearSolutions: [ClearPlainSolutions],
            preprocessors.SaveCells: [preprocessors.SaveCells, RecordHomework],
        },
    )
    c.Autograde.autograde_preprocessors = _replaced(
        Autograde.autograde_preprocessors,
        {
            preprocessors.Execute: [ExecuteAsStudent],
            preprocessors.AssignLatePenalties: [PenaliseAfterExtension],
        },
    )
    c.GenerateFeedback.preprocessors = [HideTests, *GenerateFeedback.preprocessors.default()]
    c.AssignLatePenalties.plugin_class = PenaltyPerDay


def _replaced(stock: Any, replacements: dict[type, list[type]]) -> list[type]:
    return [new for step in stock.default() for new in replacements.get(step, [step])]


def _course(root: Path) -> Course:
    return Course.open(root) if (root / CLASS_FILE).exists() else Course(root)


def _assignment(config: Config, name: str) -> Assignment:
    return Assignment(_course(Path(config.CourseDirectory.root)), name)


class Homework(NbGraderPreprocessor):
    """Vets a source notebook and turns it into the homework edition, in place of ClearSolutions."""

    vetted = Bool(False, help="Whether the source has been vetted already.").tag(config=True)
    follow_through = Float(
        None, allow_none=True, min=0, max=1, help="A new share of its points for a carried part."
    ).tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Any) -> Converted:
        assignment = _assignment(self.config, resources["nbgrader"]["assignment"])
        if assignment.is_plain:
            return nb, resources
        if (name := resources["nbgrader"]["notebook"]) != assignment.name:
            raise UserError(
                f"a set is one notebook. Move {name} out of {assignment.source.parent}."
            )
        if not self.vetted:
            with ClassGradebook(assignment.course) as book:
                roster = book.ids_in_use()
            for caution in vetting.vet(assignment, nb, roster).cautions:
                self.log.warning(caution)
        share: float | None = self.follow_through
        share = homework.follow_through(assignment) if share is None else share
        folder, course = assignment.source.parent, assignment.course.name
        return editions.homework(nb, folder, course, share), resources


class ClearPlainSolutions(preprocessors.ClearSolutions):
    """Clears an ordinary assignment's solutions. ``Homework`` has seen to a set's."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> Converted:
        is_plain = _assignment(self.config, resources["nbgrader"]["assignment"]).is_plain
        return super().preprocess(nb, resources) if is_plain else (nb, resources)


class RecordHomework(NbGraderPreprocessor):
    """Keeps the homework edition for grading, before its hidden tests are taken out."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> Converted:
        assignment = _assignment(self.config, resources["nbgrader"]["assignment"])
        if not assignment.is_plain:
            files.write(assignment.homework, nbformat.writes(nb))
            _remove_authors_files(assignment.release.parent)
        return nb, resources


def _remove_authors_files(folder: Path) -> None:
    """Of what nbgrader has copied from the source. The notebook has its schematics inside it.

    nbgrader copies checkpoints and other notebooks too if the class's path has a [ in it.
    """
    for name in ("figures", ".ipynb_checkpoints"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for notebook in folder.glob("*.ipynb"):
        files.remove(notebook)


class ExecuteAsStudent(preprocessors.Execute):
    """Runs a submission on the variant that ``hydrolib`` would, whatever id was typed in it."""

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Converted:
        student, name = resources["nbgrader"]["student"], resources["nbgrader"]["assignment"]
        if not (assignment := _assignment(self.config, name)).homework.exists():
            return super().preprocess(nb, resources, km)
        shutil.rmtree(assignment.folder("autograded", student) / "figures", ignore_errors=True)
        os.environ[STUDENT_VARIABLE] = Variants(assignment).of(student) or student
        try:
            return super().preprocess(nb, resources, km)
        finally:
            del os.environ[STUDENT_VARIABLE]


class HideTests(preprocessors.ClearHiddenTests):
    """Keeps hidden tests out of feedback, with the tracebacks and warnings that quote them."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> Converted:
        is_plain = _assignment(self.config, resources["nbgrader"]["assignment"]).is_plain
        return (nb, resources) if is_plain else super().preprocess(nb, resources)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, cell_index: int) -> Converted:
        if role(cell) != "test":
            return cell, resources
        cell.outputs = [output for output in cell.outputs if output.output_type != "stream"]
        for output in cell.outputs:
            if output.output_type == "error":
                output.evalue, output.traceback = "", [output.ename]
        return super().preprocess_cell(cell, resources, cell_index)


class PenaliseAfterExtension(preprocessors.AssignLatePenalties):
    """Allows for an extension that was given before the gradebook had a submission to hold it."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> Converted:
        about = resources["nbgrader"]
        terms = _assignment(self.config, about["assignment"]).terms()
        with Gradebook(about["db_url"]) as book:
            submission = book.find_submission(about["assignment"], about["student"])
            if about["student"] in terms.extensions and (due := submission.assignment.duedate):
                due = due.replace(tzinfo=UTC)
                submission.extension = terms.deadline(about["student"], due) - due
                book.db.commit()
        return super().preprocess(nb, resources)


class PenaltyPerDay(BasePlugin):
    """Takes a percentage of the score off for each day, or part of a day, past the deadline."""

    percent = Float(0, min=0, max=100, help="The percentage lost each day.").tag(config=True)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if name := getattr(self.parent, "assignment_id", None):
            chosen = _assignment(self.config, name).terms().penalty
            self.percent = self.percent if chosen is None else chosen

    def late_submission_penalty(
        self, student_id: str, score: float, total_seconds_late: float
    ) -> float:
        """The points to take off."""
        return round(score * min(1, self.percent / 100 * times.days_late(total_seconds_late)), 6)
