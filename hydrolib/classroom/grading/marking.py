"""Marking one submission: the student's code runs in one process, and the keys in another."""

import math
import queue
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from hydrolib.classroom.grading import autograded
from hydrolib.classroom.grading.rebuilding import Rebuilt, rebuild
from hydrolib.classroom.records import files, submission
from hydrolib.classroom.records.homework import Cell, ReleasedSet
from hydrolib.classroom.sandbox.launchers import Launcher
from hydrolib.classroom.sandbox.runner import Limits, Run, Runner, Step
from hydrolib.problems.python_help import LEAD
from hydrolib.problems.tutor.working import SENT, working_in
from hydrolib.problems.variants import normalise_id

__all__ = ["Marker", "PartResult", "Result"]

_JUDGEMENTS_PER_PROCESS = 200
# These load on first use, as does pint's registry, which would cost each submission a second.
_ALWAYS_LOADED = """
import importlib, pkgutil, scipy.optimize, scipy.special, hydrolib.solvers as solvers
for module in pkgutil.iter_modules(solvers.__path__, "hydrolib.solvers."):
    importlib.import_module(module.name)
from hydrolib.units import units
units.Quantity(1.0, "m^3/h").to_base_units()
"""
_LOADED_IF_NAMED = {
    "sympy": "import sympy; sympy.latex(sympy.solve(sympy.Symbol('x') ** 2 - 2.0))",
    "matplotlib": "import matplotlib.pyplot, matplotlib.backends.backend_agg",
    "pandas": "import pandas",
    "integrate": "import scipy.integrate",
    "interpolate": "import scipy.interpolate",
}


@dataclass
class PartResult:
    """How a part was judged, as in a ``Verdict``. ``status`` may be "stopped" or "failed" too."""

    status: str
    answer: str = ""
    expected: str = ""
    hint: str = ""
    cause: str = ""
    step: str = ""
    carries: list[str] = field(default_factory=list)


@dataclass
class Result:
    """What marking a submission found. Scores and parts go by their cells' ids.

    ``submission`` and ``grader`` are fingerprints of what was marked, and of what marked it.
    ``variant`` is the id that drew the data, and ``errors`` gives the cause of each part that was
    lost to an error in running, by the part's label. ``worked`` has the rows of each problem's
    worked solution.
    """

    submission: str = ""
    grader: str = ""
    unreadable: str = ""
    scores: dict[str, float | None] = field(default_factory=dict)
    parts: dict[str, PartResult] = field(default_factory=dict)
    data: dict[str, list[list[str]]] = field(default_factory=dict)
    unanswered: list[str] = field(default_factory=list)
    other_ids: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    variant: str = ""
    errors: dict[str, str] = field(default_factory=dict)
    worked: dict[str, list[dict[str, Any]]] = field(default_factory=dict)

    @classmethod
    def load(cls, path: Path) -> "Result | None":
        """The stored result, if there is one."""
        if not (record := files.read_record(path)):
            return None
        stored = record.pop("parts")
        for part in stored.values():
            # In version 0.1 the hint on a wrong answer was its cause, and nothing besides.
            part.setdefault("cause", part.get("hint", "") if part["status"] == "wrong" else "")
        parts = {name: PartResult(**part) for name, part in stored.items()}
        return cls(parts=parts, **record)

    def save(self, path: Path) -> None:
        """Store the result."""
        files.write_record(path, asdict(self))


class Marker:
    """Marks the submissions of one set. Several threads may call ``mark`` at once."""

    def __init__(self, homework: ReleasedSet, launcher: Launcher, limits: Limits) -> None:
        self._homework, self._launcher, self._limits = homework, launcher, limits
        self._idle_judges: queue.SimpleQueue[tuple[Runner, int]] = queue.SimpleQueue()
        launcher.warm(_ALWAYS_LOADED)
        given = (cell.text for cell in homework.cells if cell.role in ("setup", "data"))
        launcher.warm("student_id = 'warm-up'", *given)
        self._load_what_is_named("\n".join(cell.node.source for cell in homework.cells))

    def mark(self, student: str, work: Mapping[str, Path]) -> tuple[Result, str | None]:
        """The result on this id's data, and the graded notebook unless there is none to read."""
        homework = self._homework
        try:
            name, notebook, choice = submission.choose(work, homework)
        except submission.Unreadable as error:
            zeros = {str(cell.grade_id): 0.0 for cell in homework.marked}
            return Result(unreadable=str(error), scores={**zeros}), None
        result = Result(other_ids=sorted(notebook.ids - {normalise_id(student)}))
        result.notes += filter(None, [choice])
        if notebook.set_name not in (None, homework.name):
            result.notes.append(f"the notebook is of the set {notebook.set_name!r}")

        cells = rebuild(notebook.cells, homework)
        worked = self._work(student, cells, {**submission.beside(name, work), **homework.files})
        outputs = {
            index: autograded.student_outputs(sent) for index, sent in worked.results.items()
        }
        for index, cause in worked.stopped.items():
            outputs[index] = [autograded.error("Stopped", f"This cell {cause}.")]
        result.notes += dict.fromkeys(f"a cell {cause}" for cause in worked.stopped.values())

        places = {cell.released.index: n for n, cell in enumerate(cells) if cell.released}
        checked = [cell for cell in homework.cells if cell.role in ("setup", "data", "test")]
        steps = [_judging_step(cell, places, worked) for cell in checked]
        for last in {cell.part.problem: n for n, cell in enumerate(checked) if cell.part}.values():
            steps[last]["is_last"] = True
        judged = self._judge(student, steps)
        for step, cell in enumerate(checked):
            sent, place = judged.results.get(step, {}), places[cell.index]
            if cell.part:
                answer_place = places.get(-1 if cell.answer is None else cell.answer, -1)
                trouble = _trouble(outputs.get(answer_place, []))
                score, part = _judgement(cell, sent, judged.stopped.get(step), result)
                if part.status == "blank" and trouble:
                    part.hint = trouble
                    part.status = "stopped" if answer_place in worked.stopped else part.status
                outputs[place] = [*sent.get("outputs", [])[-1:], autograded.score_output(score)]
            else:
                outputs[place] = sent.get("outputs", [])
        _note_unanswered(cells, result)
        _note_errors(cells, outputs, result)
        return result, autograded.notebook_text(cells, outputs, homework)

    def close(self) -> None:
        """End the judging processes."""
        while not self._idle_judges.empty():
            self._idle_judges.get()[0].close()

    def _load_what_is_named(self, code: str) -> None:
        imports = " ".join(line for line in code.splitlines() if "import " in line)
        for name, loading in _LOADED_IF_NAMED.items():
            if name in imports:
                self._launcher.warm(loading)

    def _work(self, student: str, cells: list[Rebuilt], given: Mapping[str, Path]) -> Run:
        steps = [_working_step(cell) for cell in cells]
        self._load_what_is_named("\n".join(step.get("code", "") for step in steps))
        runner = Runner(self._launcher, self._limits, given)
        try:
            return runner.run(student, steps)
        finally:
            runner.close()

    def _judge(self, student: str, steps: list[Step]) -> Run:
        try:
            judge, uses = self._idle_judges.get_nowait()
        except queue.Empty:
            judge, uses = Runner(self._launcher, self._limits, self._homework.files), 0
        try:
            return judge.run(student, steps)
        finally:
            if (uses + 1) % _JUDGEMENTS_PER_PROCESS == 0:
                judge.close()  # Its caches would grow without end.
            self._idle_judges.put((judge, uses + 1))


def _working_step(cell: Rebuilt) -> Step:
    if cell.released and cell.released.part:
        return {"take": cell.released.part.variables}
    # A blank answer cell that was put back must not wipe out an answer given elsewhere.
    return {"code": cell.text} if cell.is_code and not cell.was_deleted else {}


def _judging_step(cell: Cell, places: Mapping[int, int], worked: Run) -> Step:
    if not cell.part:
        return {"code": cell.text}
    taken = worked.results.get(places[cell.index], {})
    sent, working = taken.get("values"), taken.get("working")
    if not isinstance(sent, dict) or (cell.answer and places.get(cell.answer) in worked.stopped):
        sent = {}
    texts = {name: sent.get(name) for name in cell.part.variables}
    values = {name: text if isinstance(text, str) else "null" for name, text in texts.items()}
    working = working_in({SENT: working}) if isinstance(working, dict) else {}
    return {"code": cell.node.source, "put": values, "working": working}


def _judgement(
    cell: Cell, sent: Mapping[str, Any], stopped: str | None, result: Result
) -> tuple[float, PartResult]:
    """Enter one part in the result. Its score is a built-in float from 0 to the cell's points."""
    assert cell.part
    score = sent.get("score")
    if failure := (f"it {stopped}" if stopped else sent["error"]):
        result.notes.append(f"part {cell.part.label} could not be judged and got 0 ({failure})")
    if failure or not sent["verdict"]:
        part = PartResult("failed", hint="This answer could not be judged.")
    else:
        part = PartResult(**sent["verdict"])
    score = 0.0 if score is None or not math.isfinite(score) else score
    score = min(max(score, 0.0), cell.part.points)
    result.scores[cell.part.grade_id], result.parts[cell.part.grade_id] = score, part
    if sent.get("data"):
        result.data[str(cell.part.problem)] = sent["data"]
    if sent.get("worked"):
        result.worked[str(cell.part.problem)] = sent["worked"]
    return score, part


def _trouble(outputs: list[dict[str, Any]]) -> str:
    """The error that an answer cell ended in, for its author, with any help on it."""
    shown = (output.get("data", {}).get("text/plain", "") for output in outputs)
    helps = [text.removeprefix(LEAD) for text in shown if text.startswith(LEAD)]
    for output in outputs:
        if output["output_type"] == "error":
            text = f"Your cell raised {output['ename']}: {output['evalue']}"[:300]
            text += "".join(f". {line[:300]}" for line in helps[-1:])
            return output["evalue"][:300] if output["ename"] == "Stopped" else text
    return ""


def _note_errors(
    cells: list[Rebuilt], outputs: Mapping[int, list[dict[str, Any]]], result: Result
) -> None:
    """Blame each lost part on the first error in the work for it."""
    failures: list[tuple[str, dict[str, Any]]] = []
    first_of_problem, is_new_problem = 0, False
    for place, cell in enumerate(cells):
        if part := cell.released and cell.released.part:
            is_new_problem = True
            if failures[first_of_problem:] and (result.scores[part.grade_id] or 0) < part.points:
                cause = _root_cause(failures[first_of_problem][1], failures[:first_of_problem])
                if cause["ename"] != "Stopped":
                    first_line = "".join(cause["evalue"].strip().splitlines()[:1]).rstrip(".")
                    result.errors[part.label] = f"{cause['ename']}: {first_line}"[:200]
        elif cell.is_code and not cell.was_deleted:
            if is_new_problem:
                first_of_problem, is_new_problem = len(failures), False
            errors = (each for each in outputs.get(place, []) if each["output_type"] == "error")
            failures += [(cell.text, error) for error in errors]


def _root_cause(error: dict[str, Any], earlier: list[tuple[str, dict[str, Any]]]) -> dict[str, Any]:
    """A name may be missing because an earlier cell that has it in its code failed."""
    if missing := error["ename"] == "NameError" and re.match(r"name '(\w+)'", error["evalue"]):
        mentions = re.compile(rf"\b{missing[1]}\b").search
        return next((failure for code, failure in earlier if mentions(code)), error)
    return error


def _note_unanswered(cells: list[Rebuilt], result: Result) -> None:
    """As in nbgrader, an untouched essay scores 0 and any other awaits the marker."""
    for cell in cells:
        if (released := cell.released) and released.grade_id and not released.part:
            is_blank = cell.is_untouched and released.role in ("answer", "essay")
            if is_blank:
                result.unanswered.append(released.grade_id)
            if released.points is not None:
                result.scores[released.grade_id] = 0.0 if is_blank else None
