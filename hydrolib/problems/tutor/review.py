"""All that the tutor makes of one wrong answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from hydrolib.problems import precision, slips
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor import diagnosis, first_step, following, rounding, sense
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.evidence import Evidence
from hydrolib.problems.tutor.following import Sequel
from hydrolib.problems.tutor.solution import Version, quietly
from hydrolib.problems.tutor.working import Working

__all__ = ["Review", "review"]

_ROUNDED = 1e-5


@dataclass(frozen=True)
class Review:
    """``hint`` is for the student. ``cause`` or ``step`` says the same for a whole class.

    ``carries`` lists the earlier parts whose wrong answers this one goes on from.
    """

    status: Literal["right", "carried", "wrong"]
    hint: str = ""
    cause: str = ""
    step: str = ""
    carries: Sequence[str] = ()


def review(attempt: Attempt, earlier: Sequence[Attempt], working: Working) -> Review:
    """Of an answer that misses the key, given the problem's earlier answers and the working."""
    with quietly():
        evidence = Evidence(attempt.solution, working, attempt.solution.right)
        if _is_only_rounded(attempt, earlier, evidence):
            attempt.is_right = True
            return Review("right", "It differs from the key only as far as rounding explains.")
        sequels = list(following.sequels(attempt, earlier))
        if sequel := following.carried(attempt, earlier, sequels):
            attempt.accounts += [sequel.version] * sequel.is_explained
            return Review("carried", carries=[each.part for each in sequel.earlier])
        return _explained(attempt, sequels, working, evidence)


def _is_only_rounded(attempt: Attempt, earlier: Sequence[Attempt], evidence: Evidence) -> bool:
    if slips.listed_slip(attempt.form, attempt.value, attempt.slips) and not _is_rounded(
        attempt, evidence
    ):
        return False
    own = sum((each.adopted for each in earlier if each.is_right), Version())
    if own.steps and attempt.agrees(attempt.result(own)):
        return True
    return _is_rounded(attempt, evidence) and rounding.explains(attempt)


def _is_rounded(attempt: Attempt, evidence: Evidence) -> bool:
    typed = (n for found in evidence.right.values() for n in found if precision.is_typed(n.value))
    has_rounded_steps = evidence.rounding > _ROUNDED and any(typed)
    return attempt.is_number and (precision.is_typed(attempt.value) or has_rounded_steps)


def _explained(
    attempt: Attempt, sequels: Sequence[Sequel], working: Working, against_the_key: Evidence
) -> Review:
    solution = attempt.solution
    # The student has most likely gone on from their own earlier answers.
    starts = [
        (sequel.version, run, Evidence(solution, working, run), [e.part for e in sequel.earlier])
        for sequel in sequels[:1]
        if (run := solution.run(sequel.version) or solution.run(sequel.version, attempt.name))
    ]
    if not (starts and isinstance(attempt.form, Choice)):
        starts.append((Version(), solution.right, against_the_key, []))
    if sequels and isinstance(attempt.form, Choice):
        attempt.slips = {}  # They are of the right earlier answers.

    impossible = sense.impossible(attempt)
    for base, _, evidence, parts in starts:
        if cause := diagnosis.cause(attempt, base, evidence):
            return Review("wrong", _joined(impossible, cause), cause=cause, carries=parts)
    factor = slips.common_slip(attempt.form, attempt.value, attempt.expected) or ""
    for base, _, evidence, parts in starts:
        if found := first_step.shown_wrong(attempt, base, evidence):
            return Review("wrong", _joined(impossible, found[1]), step=found[0], carries=parts)
    _, run, evidence, parts = starts[0]
    step, where = first_step.last_right(attempt, run, evidence) or ("", "")
    size = factor or ("" if parts or impossible else sense.nearness(attempt))
    return Review("wrong", _joined(impossible, size, where), factor, step, parts)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
