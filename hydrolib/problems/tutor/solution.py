"""Running a worked solution on one student's data, as it stands or in an altered version."""

import ast
import builtins
import contextlib
import math
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from types import CodeType, FrameType, ModuleType
from typing import Any

import numpy as np
from IPython.utils.capture import capture_output

from hydrolib.problems.tutor import labels
from hydrolib.problems.tutor.program import GRAVITY, HOOK, SIZED, Step, program
from hydrolib.problems.tutor.working import numbers_in
from hydrolib.problems.variants import Data

__all__ = [
    "Change",
    "Restated",
    "Run",
    "Solution",
    "SolutionError",
    "SolutionText",
    "Version",
    "quietly",
]

Change = Callable[[Any], Any]
# What is used for a given: a given by its name, times a factor, plus an offset.
Restated = tuple[str, float, float]

# An altered run may make this many times the calls of the right one. Calls are counted, and not
# seconds, so that a mark is the same on every machine.
_PATIENCE, _LEAST_CALLS = 10, 2_000
_CALLS_WITH_SYMPY = 100_000  # Its cache makes the right run's count no guide.
_LARGEST_SIZE = 1_000_000
_SETTING = "setting"


class SolutionError(Exception):
    """The solution does not run by itself, so it can tell nothing of a student's work."""


class _TooLong(BaseException):
    """It is no ``Exception``, so that a solution's own handlers let it through."""


@dataclass(frozen=True)
class SolutionText:
    """A problem's solution as its author wrote it.

    ``answers`` names the variables that are asked, ``setting`` is the code that it needs from
    earlier cells, and ``notes`` the prose that goes with it.
    """

    code: str
    answers: Sequence[str]
    setting: str = ""
    notes: str = ""


@dataclass(frozen=True, eq=False)
class Version:
    """How a run differs: changes to ``givens`` and to ``steps``, and ``code`` for statements.

    The code at the places ``given`` only takes a value from the student.
    """

    givens: Mapping[str, Restated] = field(default_factory=dict)
    steps: Mapping[Step, Change] = field(default_factory=dict)
    code: Mapping[int, CodeType] = field(default_factory=dict)
    given: frozenset[int] = frozenset()

    def __add__(self, other: "Version") -> "Version":
        code, given = {**self.code, **other.code}, self.given | other.given
        code |= {place: self.code[place] for place in self.given - other.given}
        return Version({**self.givens, **other.givens}, {**self.steps, **other.steps}, code, given)


@dataclass(frozen=True)
class Run:
    """The variables at the end, and each step's values in the order in which they came."""

    variables: dict[str, Any]
    trace: list[tuple[Step, Any]]

    def values(self, step: Step) -> list[Any]:
        """All that one step gave."""
        return [value for each, value in self.trace if each is step]

    def numbers(self, step: Step) -> list[float]:
        """The numbers in those values."""
        return [x for value in self.values(step) for x in numbers_in(value)]


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """Altered versions overflow, print and plot, which is nothing to show the student."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    figures = set(pyplot.get_fignums()) if pyplot else set()
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"), capture_output():
            yield
    finally:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            for figure in set(pyplot.get_fignums()) - figures:
                pyplot.close(figure)


class Solution:
    """A problem's solution, apart from the student's notebook.

    ``inputs`` holds each problem's data, as ``data1`` and so on, and any text that was pasted.
    ``calls`` counts the calls that all runs have made.
    """

    def __init__(self, problem: int, text: SolutionText, inputs: Mapping[str, Any]) -> None:
        self.text, code, setting, answers = text, text.code, text.setting, text.answers
        self.data: Data = inputs[f"data{problem}"]
        data = {f"data{problem}.{name}": (name, datum) for name, datum in self.data}
        self.givens = {key: datum.si for key, (_, datum) in data.items()} | {GRAVITY: 9.81}
        self._start = {"__builtins__": builtins, "math": math, "np": np, SIZED: _sized, **inputs}
        self._most_calls, self.calls = math.inf, 0
        try:
            with quietly():
                exec(_compiled(setting), self._start)
                borrowed = dict(self._borrowed())
                self.givens |= borrowed
                named = [(key, labels.of_datum(*datum)) for key, datum in data.items()]
                named += [(key, labels.of_step(key.rpartition(".")[2], "")) for key in borrowed]
                self.program = program(code, tuple(named))
                # A labelled formula is shown though no answer needs it. A plot is not.
                steps = (step for step in self.program.steps if step.label.is_written)
                shown = [step.name for step in steps if isinstance(step.node, ast.BinOp)]
                self._whole = self.program.needed_for(*answers, *shown)
                self.right = self._run(Version(), self._whole, None)
        except Exception as error:
            raise SolutionError(f"{type(error).__name__}: {error}") from error
        self.is_symbolic = any(hasattr(value, "free_symbols") for _, value in self.right.trace)
        generous = _LEAST_CALLS + _PATIENCE * self.calls
        self._most_calls = max(generous, _CALLS_WITH_SYMPY * self.is_symbolic)

    def _borrowed(self) -> Iterator[tuple[str, Any]]:
        """The numbers that it takes from earlier cells' objects, such as a lab's readings."""
        for name in _attributes(self.text.code):
            root, *path = name.split(".")
            if name not in self.givens and not isinstance(self._start.get(root, math), ModuleType):
                value = reduce(
                    lambda owner, each: getattr(owner, each, None), path, self._start[root]
                )
                if isinstance(value, float) or getattr(value, "dtype", None) == np.float64:
                    yield name, value

    def run(
        self,
        version: Version,
        name: str | None = None,
        watch: Callable[[Step, dict[str, Any]], None] | None = None,
    ) -> Run | None:
        """A run as far as the variable ``name``, or of it all. ``None`` if it fails or goes on.

        ``watch`` is shown each step, with the variables that its formula saw.
        """
        places = self.program.needed_for(name, given=version.given) if name else self._whole
        try:
            return self._run(version, places, watch)
        except (Exception, _TooLong):
            return None

    def _run(
        self,
        version: Version,
        places: Sequence[int],
        watch: Callable[[Step, dict[str, Any]], None] | None,
    ) -> Run:
        steps, changes, limit = self.program.steps, version.steps, self._most_calls
        trace: list[tuple[Step, Any]] = []
        calls = 0

        def count(frame: FrameType, *_: Any) -> Any:
            nonlocal calls
            calls += 1
            if calls > limit:
                raise _TooLong
            # A function from an earlier cell has no hook in its loops, so its lines are counted.
            return count if frame.f_code.co_filename == _SETTING else None

        def hook(index: int, value: Any) -> Any:
            if calls > limit:  # Python drops a tracing function once it has raised.
                raise _TooLong
            if index >= 0:
                step = steps[index]
                value = changes[step](value) if step in changes else value
                trace.append((step, value.copy() if type(value) in _MUTABLE else value))
                if watch:
                    watch(step, variables | dict(sys._getframe(1).f_locals))
            return value

        variables = {**self._start, **self.givens, HOOK: hook}
        for name, value in self.givens.items():
            if type(value) is np.ndarray:
                variables[name] = value.copy()
        for name, (other, factor, offset) in version.givens.items():
            variables[name] = self.givens[other] * factor + offset
        earlier_tracer = sys.gettrace()
        sys.settrace(None if watch else count)
        try:
            for place in places:
                exec(version.code.get(place) or self.program.compiled[place], variables)
        finally:
            sys.settrace(earlier_tracer)
            self.calls += calls
        return Run(variables, trace)


_MUTABLE = (np.ndarray, list, dict)


@lru_cache(maxsize=256)
def _compiled(setting: str) -> CodeType:
    return compile(setting, _SETTING, "exec")


@lru_cache(maxsize=256)
def _attributes(code: str) -> list[str]:
    """Each name such as "sheet.rig.bore" whose first part the code does not itself set."""
    tree = ast.parse(code)
    own = {
        node.id
        for node in ast.walk(tree)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }
    names = (ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Attribute))
    return sorted(
        {n for n in names if re.fullmatch(r"[\w.]+", n) and n.partition(".")[0] not in own}
    )


def _sized(function: Callable[..., Any]) -> Callable[..., Any]:
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        if function.__name__.endswith("range"):
            start, stop, stride = (*(0,) * (len(arguments) == 1), *arguments, 1)[:3]
            size = (stop - start) / stride
        else:
            given = (*arguments[2 * (function.__name__ == "linspace") :][:1], *keywords.values())
            size = max(
                (np.prod(x, dtype=float) for x in given if isinstance(x, int | tuple)), default=0
            )
        if size > _LARGEST_SIZE:
            raise ValueError(f"a size of over {_LARGEST_SIZE}")
        return function(*arguments, **keywords)

    return guarded
