"""Follow-through: whether a wrong answer is what the student's earlier answers lead to."""

import ast
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hydrolib.problems import precision, slips
from hydrolib.problems.expressions import Sampled
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt, always
from hydrolib.problems.tutor.evidence import Evidence
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.solution import Version

__all__ = ["Sequel", "carried", "is_void", "sequels"]

_MOST_MIXED = 4
# An answer that is off by more than this factor, for no known reason, is looked at more closely.
_FAR = 100


@dataclass(frozen=True)
class Sequel:
    """What a part comes to in a ``version`` that goes on from the ``earlier`` wrong answers.

    It ``is_explained`` if the version holds the very slip that gave such an answer.
    """

    version: Version
    earlier: Sequence[Attempt]
    result: Any
    is_explained: bool = False

    @property
    def parts(self) -> list[str]:
        """The earlier parts' labels."""
        return [each.part for each in self.earlier]


def sequels(attempt: Attempt, wrong: Sequence[Attempt], base: Version) -> Iterator[Sequel]:
    """Each way to go on from the ``wrong`` answers that moves this one, the likeliest first."""

    def sequel(version: Version, earlier: Sequence[Attempt], known: bool) -> Iterator[Sequel]:
        if (result := attempt.result(version)) is not None and attempt.moves(result, base):
            yield Sequel(version, earlier, result, known)

    used = [each for each in wrong if attempt.moves(attempt.result(base + each.adopted), base)]
    if used:
        yield from sequel(_adopting(base, used), used, False)
        # A known slip may leave no option that will do, and then one is as good as another.
        is_open = isinstance(attempt.form, Choice) and all(map(_is_explained, used))
        if is_open and attempt.result(_adopting(base, used)) is None:
            yield Sequel(_adopting(base, used), used, attempt.value, is_explained=True)
    # The slip behind an earlier answer may lie in a step that this part shares.
    for each in reversed(wrong):
        for account in each.accounts:
            yield from sequel(_adopting(account + base, used), [each], True)
            yield from sequel(account + base, [each], True)
    for count in range(len(used[:_MOST_MIXED]) - 1, 0, -1):
        for some in itertools.combinations(used[:_MOST_MIXED], count):
            yield from sequel(_adopting(base, some), some, False)


def carried(
    attempt: Attempt, wrong: Sequence[Attempt], found: Sequence[Sequel], evidence: Evidence
) -> Sequel | None:
    """The sequel that the student's answer agrees with, unless it took no work."""
    if is_void(attempt):
        return None
    answers = attempt.solution.text.answers
    shows_an_error = any(number.name not in answers for number in evidence.unexplained)
    others = itertools.chain(
        _with_a_true_step(attempt, found[:1], evidence.base),
        _by_a_listed_slip(attempt, wrong),
        _by_another_route(attempt, wrong, shows_an_error),
    )
    for sequel in itertools.chain(found, others):
        if attempt.agrees(sequel.result) and not _is_trivial(attempt, sequel):
            return sequel
    return None


def _adopting(base: Version, answers: Iterable[Attempt]) -> Version:
    return sum((each.adopted for each in answers), base)


def _is_explained(attempt: Attempt) -> bool:
    listed = slips.listed_slip(attempt.form, attempt.value, attempt.slips)
    return bool(
        attempt.accounts
        or listed
        or slips.common_slip(attempt.form, attempt.value, attempt.expected)
    )


def _with_a_true_step(attempt: Attempt, found: Sequence[Sequel], base: Version) -> Iterator[Sequel]:
    """The solution finds some step from the earlier answer, which a student may find afresh."""
    for sequel in found if attempt.is_number else ():
        for step in attempt.steps:
            true = attempt.solution.right.values(step)
            if len(true) == 1 and step not in {*sequel.version.steps, *attempt.adopted.steps}:
                version = sequel.version + Version(steps={step: always(true[0])})
                if (result := attempt.result(version)) is not None and attempt.moves(result, base):
                    yield replace(sequel, version=version, result=result)


def _by_a_listed_slip(attempt: Attempt, wrong: Sequence[Attempt]) -> Iterator[Sequel]:
    """The same hint under two parts is one slip."""
    for each in wrong:
        if (hint := slips.listed_slip(each.form, each.value, each.slips)) in attempt.slips:
            yield Sequel(Version(), [each], attempt.slips[str(hint)], is_explained=True)


def _by_another_route(
    attempt: Attempt, wrong: Sequence[Attempt], shows_an_error: bool
) -> Iterator[Sequel]:
    """Two answers that come from one step are tied by it, so either may be found from the other."""
    for each in (each for each in wrong if each.is_number and attempt.is_number):
        rounding = precision.typing_error(attempt.value) + precision.typing_error(each.value)
        within = rounding + (3e-3 if attempt.iterates else 5e-4)
        for quantity in _ties(attempt, each, within, rounding > 0, shows_an_error):
            version = each.factor_for(quantity, Version())
            result = attempt.result(version) if version else None
            if (
                version
                and result is not None
                and precision.distance(attempt.value, result) <= within
            ):
                yield Sequel(version, [each], result)


def _ties(
    attempt: Attempt, earlier: Attempt, within: float, is_rounded: bool, shows_an_error: bool
) -> list[Step | str]:
    """The steps and data that two answers share, as far as a match would be no chance."""
    program = attempt.solution.program
    last = min(earlier.adopted.steps, key=program.steps.index, default=earlier.steps[-1])
    names = {node.id for node in ast.walk(last.node) if isinstance(node, ast.Name)}
    read = [step for name in sorted(names) for step in program.setting(name, last.statement)]
    shared: list[Step | str] = [step for step in earlier.steps if step in attempt.steps]
    if not slips.listed_slip(earlier.form, earlier.value, earlier.slips):
        # That two answers are off by the same factor shows no method, unless the working does.
        if not shows_an_error and abs(_times_off(attempt) / _times_off(earlier) - 1) <= within:
            return [step for step in shared if [step] == read]
        if is_rounded:
            return [step for step in shared if step in read]
    return [*shared, *attempt.solution.givens]


def _times_off(attempt: Attempt) -> float:
    return float(np.sum(np.abs(attempt.value)) / np.sum(np.abs(attempt.expected))) or np.inf


def is_void(attempt: Attempt) -> bool:
    """A zero, or a formula with no symbol in it, where the right answer is neither."""
    if isinstance(attempt.value, Sampled):
        return not attempt.value.expression.free_symbols
    if not attempt.is_number:
        return False
    if np.shape(attempt.value) != np.shape(attempt.expected):
        return True
    return bool(np.any((np.asarray(attempt.value) == 0) & (np.asarray(attempt.expected) != 0)))


def _is_trivial(attempt: Attempt, sequel: Sequel) -> bool:
    """Whether an earlier answer made this one a matter of copying, or of leaving a term out."""
    if any(map(is_void, sequel.earlier)):
        return True
    for each in (each for each in sequel.earlier if each.is_number and not _is_explained(each)):
        is_far = not 1 / _FAR < _times_off(each) < _FAR
        if np.all(np.abs(each.value) == 1) or (is_far and isinstance(attempt.form, Choice)):
            return True
        if attempt.is_number and _repeats(attempt, each):
            return True
        doubled = sequel.version + replace(each, value=2 * each.value).adopted
        if is_far and attempt.agrees(attempt.result(doubled)):
            return True
    return False


def _repeats(attempt: Attempt, earlier: Attempt) -> bool:
    """Whether the answer is 1 or a number of the earlier one, where the right answer is not."""

    def is_among(value: Any, numbers: Any) -> bool:
        return any(
            np.allclose(np.abs(value), abs(x), rtol=1e-3, atol=0) for x in (1, *np.ravel(numbers))
        )

    return is_among(attempt.value, earlier.value) and not is_among(
        attempt.expected, earlier.expected
    )
