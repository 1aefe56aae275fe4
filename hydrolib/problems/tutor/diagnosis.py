"""The cause of a wrong answer: the spoiled version of the solution that gives the same number.

A false cause is worse than none. So a match counts only if it is as close as the student's number
allows, agrees with their variables, and is unlikely to have come by chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydrolib.problems import precision, slips
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.evidence import Evidence
from hydrolib.problems.tutor.solution import Run, Version
from hydrolib.problems.tutor.spoils import Spoil, spoils

__all__ = ["cause"]

_EXACT, _ITERATED, _FORMULA = 1e-4, 3e-3, 5e-3
# The most that the chance of so close a match may be, among the answers of about that size.
_CHANCE, _ABOUT = 0.04, 0.5
_MOST_ACCOUNTS = 6


@dataclass
class _Match:
    spoil: Spoil
    version: Version
    distance: float
    support: int = 0


def cause(attempt: Attempt, base: Version, evidence: Evidence) -> str:
    """The cause in words, or nothing. Each version that gives the answer joins its accounts."""
    unspoiled = attempt.result(base)
    results = [
        (spoil, result)
        for spoil in _that_reach(attempt)
        if (result := attempt.result(base + spoil.version)) is not None
        and (unspoiled is None or not attempt.form.agree(result, unspoiled))
    ]
    within = _closeness(attempt, evidence)
    near = [
        _Match(spoil, base + spoil.version, distance)
        for spoil, result in results
        if (distance := precision.distance(attempt.value, result)) <= max(within, 0.01)
    ]
    matches = [match for match in near if _fits(attempt, match, evidence, within)]
    matches.sort(key=lambda match: (-match.support, match.spoil.rarity, match.distance))
    attempt.accounts += [match.version for match in matches[:_MOST_ACCOUNTS]]
    best = _likeliest(matches)
    if best and not best[0].support and _chance(attempt, best[0], results) > _CHANCE:
        best = []

    listed = slips.listed_slip(attempt.form, attempt.value, attempt.slips, within)
    # The author's words teach more, unless the working shows another way to the same number.
    has_rivals = len({match.spoil.step for match in near if match.spoil.step}) > 1
    if listed and not (best and best[0].support and has_rivals):
        return listed
    clauses = list(dict.fromkeys(match.spoil.clause for match in best))
    if 0 < len(clauses) <= 2:
        return f"That is what comes out if {', or if '.join(clauses)}."
    return listed or ""


def _that_reach(attempt: Attempt) -> list[Spoil]:
    program = attempt.solution.program
    places = program.needed_for(attempt.name)
    return [s for s in spoils(program) if s.statement is None or s.statement in places]


def _closeness(attempt: Attempt, evidence: Evidence) -> float:
    """How near a version's result must be."""
    if isinstance(attempt.form, Choice):
        return 0.0
    if not attempt.is_number:
        return _FORMULA
    iterates = any(step.repeats for step in attempt.steps)
    computed = max(_ITERATED if iterates else _EXACT, 3 * evidence.rounding)
    return max(precision.typing_error(attempt.value), min(computed, 0.01))


def _fits(attempt: Attempt, match: _Match, evidence: Evidence, within: float) -> bool:
    run = attempt.solution.run(match.version) or attempt.solution.run(match.version, attempt.name)
    if not run or evidence.contradicts(run):
        return False
    match.support = _support(attempt, run, evidence)
    if isinstance(attempt.form, Choice):
        return match.support > 0  # Too many versions make the same choice.
    return match.distance <= within


def _support(attempt: Attempt, run: Run, evidence: Evidence) -> int:
    """How many of the student's other numbers the run explains."""
    own = attempt.adopted.steps
    found = evidence.witnesses(run).items()
    return sum(step not in own and number.name != attempt.name for step, number in found)


def _likeliest(matches: Sequence[_Match]) -> list[_Match]:
    if not matches:
        return []
    first = matches[0]
    tied = [
        m for m in matches if (m.support, m.spoil.rarity) == (first.support, first.spoil.rarity)
    ]
    # A datum that is wrong throughout says all that the same slip at its one use does.
    throughout = [m.spoil.clause for m in tied if m.spoil.step is None]
    return [m for m in tied if not any(m.spoil.clause.startswith(f"{c} ") for c in throughout)]


def _chance(attempt: Attempt, match: _Match, results: Sequence[tuple[Spoil, Any]]) -> float:
    """The share of the answers near this one that are as close to a slip that is as likely."""
    if not attempt.is_number:
        return 0.0
    distances = (
        precision.distance(result, attempt.value)
        for spoil, result in results
        if spoil.rarity <= match.spoil.rarity
    )
    rivals = {round(distance, 4) for distance in distances if distance < _ABOUT}
    return 2 * max(match.distance, precision.resolution(attempt.value)) * len(rivals)
