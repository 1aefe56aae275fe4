"""Follow-through: whether a wrong answer is what the student's earlier answers lead to."""

import ast
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrolib.problems import precision
from hydrolib.problems.expressions import Sampled
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.solution import Version

__all__ = ["Sequel", "carried", "sequels"]

_MOST_MIXED = 4
# An answer further off than this, for no known reason, settles any later choice by itself.
_FARTHEST_BEFORE_A_CHOICE = 100


@dataclass(frozen=True)
class Sequel:
    """What a part comes to in a ``version`` that goes on from the ``earlier`` wrong answers."""

    version: Version
    earlier: Sequence[Attempt]
    result: Any
    is_explained: bool = False


def sequels(attempt: Attempt, earlier: Sequence[Attempt]) -> Iterator[Sequel]:
    """Each way to go on that moves this part's answer, the likeliest first."""
    wrong = [each for each in earlier if not each.is_right]
    own_right = _sum(each.adopted for each in earlier if each.is_right)
    right = attempt.result(own_right)

    def moves(result: Any) -> bool:
        return result is not None and (right is None or precision.distance(result, right) > 1e-6)

    used = [each for each in wrong if not _leaves(attempt, own_right + each.adopted, right)]
    all_used = own_right + _sum(each.adopted for each in used)
    if used and moves(result := attempt.result(all_used)):
        yield Sequel(all_used, used, result)
    # The slip behind an earlier answer may lie in a step that this part shares.
    for each in reversed(wrong):
        for account in each.accounts:
            for version in (account + all_used, account):
                if moves(result := attempt.result(version)):
                    yield Sequel(version, [each], result, is_explained=True)
    for count in range(len(used[:_MOST_MIXED]) - 1, 0, -1):
        for some in itertools.combinations(used[:_MOST_MIXED], count):
            version = own_right + _sum(each.adopted for each in some)
            if moves(result := attempt.result(version)):
                yield Sequel(version, some, result)


def carried(attempt: Attempt, earlier: Sequence[Attempt], found: Sequence[Sequel]) -> Sequel | None:
    """The sequel that the student's answer agrees with, unless it took no work."""
    if _is_void(attempt):
        return None
    for sequel in found:
        if attempt.agrees(sequel.result) and not _is_trivial(attempt, sequel):
            return sequel
    return next(_by_another_route(attempt, earlier), None)


def _by_another_route(attempt: Attempt, earlier: Sequence[Attempt]) -> Iterator[Sequel]:
    """Two answers that one step gives are tied by it, whichever the solution finds first."""
    program = attempt.solution.program
    for each in earlier:
        if each.is_right or _is_void(each) or not (each.is_number and attempt.is_number):
            continue
        last = each.steps[-1]
        names = {node.id for node in ast.walk(last.node) if isinstance(node, ast.Name)}
        read = [step for name in sorted(names) for step in program.setting(name, last.statement)]
        within = 0.001 + precision.typing_error(attempt.value) + precision.typing_error(each.value)
        # Two answers off by the same factor show no method, unless one follows from the other.
        if len(read) > 1 and _are_off_alike(attempt, each, within):
            continue
        for step in (step for step in read if step in attempt.steps):
            if version := each.factor_for(step, Version()):
                sequel = Sequel(version, [each], attempt.result(version))
                is_close = precision.distance(attempt.value, sequel.result) <= within
                if attempt.agrees(sequel.result) and is_close and not _is_trivial(attempt, sequel):
                    yield sequel


def _are_off_alike(attempt: Attempt, other: Attempt, within: float) -> bool:
    own, its = (np.sum(np.abs(x.value)) / np.sum(np.abs(x.expected)) for x in (attempt, other))
    return bool(abs(own / its - 1) <= within)


def _leaves(attempt: Attempt, version: Version, right: Any) -> bool:
    result = attempt.result(version)
    return result is not None and right is not None and precision.distance(result, right) < 1e-9


def _is_void(attempt: Attempt) -> bool:
    """A zero, or a formula with no symbol in it, where the right answer is neither."""
    if isinstance(attempt.value, Sampled):
        return not attempt.value.expression.free_symbols
    if not attempt.is_number:
        return False
    if np.shape(attempt.value) != np.shape(attempt.expected):
        return True
    return bool(np.any((np.asarray(attempt.value) == 0) & (np.asarray(attempt.expected) != 0)))


def _is_trivial(attempt: Attempt, sequel: Sequel) -> bool:
    """Whether the earlier answers made this one a matter of copying, or of leaving a term out."""
    if any(map(_is_void, sequel.earlier)):
        return True
    if sequel.is_explained:
        return False
    for each in (each for each in sequel.earlier if each.is_number):
        if np.all(np.abs(each.value) == 1):
            return True
        ratio = np.sum(np.abs(each.value)) / np.sum(np.abs(each.expected))
        is_far = not 1 / _FARTHEST_BEFORE_A_CHOICE < ratio < _FARTHEST_BEFORE_A_CHOICE
        if isinstance(attempt.form, Choice) and is_far:
            return True
        if attempt.is_number and is_far and _has_dropped_out(attempt, sequel, each):
            return True
        is_copy = attempt.is_number and attempt.form.agree(
            np.abs(attempt.value), np.abs(each.value)
        )
        if is_copy and is_far:
            return True
    return False


def _has_dropped_out(attempt: Attempt, sequel: Sequel, earlier: Attempt) -> bool:
    doubled = Attempt(
        earlier.part, earlier.name, earlier.form, 2 * earlier.value, None, {}, earlier.solution
    )
    return attempt.agrees(attempt.result(sequel.version + doubled.adopted))


def _sum(versions: Iterator[Version]) -> Version:
    return sum(versions, Version())
