"""All that the tutor makes of one wrong answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from hydrolib.problems import precision, slips
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor import diagnosis, first_step, following, repeating, rounding, sense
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
        # An earlier answer that is right may still be rounded.
        own = sum((each.adopted for each in earlier if each.is_right), Version())
        evidence = Evidence(attempt, working, own)
        if _is_only_rounded(attempt, evidence):
            attempt.is_right = True
            return Review("right", "It differs from the key only as far as rounding explains.")
        wrong = [each for each in earlier if not each.is_right]
        sequels = list(following.sequels(attempt, wrong, own))
        if sequel := following.carried(attempt, wrong, sequels, evidence):
            attempt.accounts += [sequel.version] * sequel.is_explained
            return Review("carried", sense.impossible(attempt), carries=sequel.parts)
        found, base = _explained(attempt, sequels, working, evidence)
        if following.is_void(attempt) or not (first := repeating.made_before(attempt, base, wrong)):
            return found
        return Review("carried", sense.impossible(attempt), carries=[first.part])


def _is_only_rounded(attempt: Attempt, evidence: Evidence) -> bool:
    is_listed = slips.listed_slip(attempt.form, attempt.value, attempt.slips)
    if not is_listed and evidence.base.steps and attempt.agrees(attempt.result(evidence.base)):
        return True
    typed = (n for found in evidence.right.values() for n in found if precision.is_typed(n.value))
    has_rounded_steps = any(typed) and evidence.rounding > _ROUNDED
    return (precision.is_typed(attempt.value) or has_rounded_steps) and rounding.explains(
        attempt, evidence.base
    )


def _explained(
    attempt: Attempt, sequels: Sequence[Sequel], working: Working, afresh: Evidence
) -> tuple[Review, Version]:
    """With the version from which the student is taken to have started."""
    # The student has most likely gone on from their own earlier answers.
    starts = [(Evidence(attempt, working, each.version), each.parts) for each in sequels[:1]]
    if starts and isinstance(attempt.form, Choice):
        attempt.slips = {}  # They hold for the right earlier answers.
    else:
        starts.append((afresh, []))

    impossible = sense.impossible(attempt)
    for evidence, parts in starts:
        place = first_step.shown_wrong(attempt, evidence)
        if cause := diagnosis.cause(attempt, evidence, place.witness if place else None):
            return Review(
                "wrong", _joined(impossible, cause), cause=cause, carries=parts
            ), evidence.base
        if place:
            return Review(
                "wrong", _joined(impossible, place.hint), step=place.step, carries=parts
            ), evidence.base
    evidence, parts = starts[0]
    if factor := slips.common_slip(attempt.form, attempt.value, attempt.expected):
        return Review("wrong", _joined(impossible, factor), cause=factor), evidence.base
    size = "" if parts or impossible else sense.nearness(attempt)
    place = first_step.last_right(attempt, evidence) or first_step.Place("", "")
    return Review(
        "wrong", _joined(impossible, size, place.hint), step=place.step, carries=parts
    ), evidence.base


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
