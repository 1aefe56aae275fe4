"""The cause of a wrong answer: the spoiled version of the solution that gives the same number.

A false cause is worse than none. So a match counts only if it is as close as the student's number
allows, agrees with their variables, and is unlikely to have come by chance.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hydrolib.problems import precision, slips
from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.evidence import Evidence, Number
from hydrolib.problems.tutor.quantity_slips import COMMON
from hydrolib.problems.tutor.solution import Version
from hydrolib.problems.tutor.spoils import Spoil, spoils

__all__ = ["cause"]

_FORMULA = 0.01  # Two formulas do not agree so well at every point by chance.
_IDENTICAL = 1e-9
# The most that the chance of so close a match may be, among the answers of about that size.
_CHANCE, _CHANCE_IF_TYPED, _ABOUT = 0.003, 0.012, 0.5
_MOST_ACCOUNTS = 8
# A long or symbolic solution gets only the common slips, and a very slow one only the first.
_MOST_SPOILS, _MOST_CALLS = 700, 2_000_000
_ROUND = [-1, *(base**n for base in (2**0.5, 10) for n in range(-8, 9))]
_ROUND += [by**n for by in (3, 5, 6, 9.81) for n in (-1, 1)]


@dataclass
class _Match:
    """``support`` counts the student's other numbers that it explains, and ``against`` the rest."""

    spoil: Spoil
    version: Version
    distance: float
    support: int = 0
    against: int = 0
    is_exact: bool = False

    @property
    def standing(self) -> tuple[bool, int, int, int]:
        return not self.is_exact, -self.support, self.spoil.rarity, self.against


def cause(attempt: Attempt, evidence: Evidence, witness: Number | None) -> str:
    """The cause in words, or nothing. Each version that gives the answer joins its accounts.

    ``witness`` is the first wrong number of the working, which a true cause must explain.
    """
    base, within = evidence.base, _closeness(attempt, evidence)
    results = list(_results(attempt, evidence))
    near = [
        _Match(spoil, base + spoil.version, distance)
        for spoil, result in results
        if (distance := precision.distance(attempt.value, result)) <= within
    ]
    matches = [match for match in near if _fits(attempt, match, evidence, witness)]
    matches.sort(key=lambda match: (match.standing, match.distance))
    attempt.accounts += [match.version for match in matches[:_MOST_ACCOUNTS]]
    best = _likeliest(matches)
    if best and not best[0].support and not _stands_alone(attempt, best[0], results, within):
        best = []

    listed = slips.listed_slip(attempt.form, attempt.value, attempt.slips, within)
    # The author's words teach more, unless the working shows another way to the same number.
    is_shown = witness or (best and best[0].support)
    if listed and not (is_shown and _is_a_round_factor(attempt, within)):
        return listed
    clauses = list(dict.fromkeys(match.spoil.clause for match in best))
    if 0 < len(clauses) <= 2:
        return f"That is what comes out if {', or if '.join(clauses)}."
    return "" if witness else listed or ""


def _is_a_round_factor(attempt: Attempt, within: float) -> bool:
    """Many slips make an answer twice or a thousand times too large. Few share any other factor."""
    if not attempt.is_number:
        return True
    nearest = min(precision.distance(attempt.value, by * attempt.expected) for by in _ROUND)
    return nearest <= max(within, 0.002)


def _results(attempt: Attempt, evidence: Evidence) -> Iterator[tuple[Spoil, Any]]:
    """What each slip on the way gives for this part, where that is a wrong answer."""
    if isinstance(attempt.form, Choice) and not evidence.unexplained:
        return  # Nothing could bear a slip out.
    solution, base = attempt.solution, evidence.base
    unspoiled = attempt.result(base)
    places = set(solution.program.needed_for(attempt.name, given=base.given)) - base.given
    found = [
        s for s in spoils(solution.program) if s.givens or any(e[0] in places for e in s.edits)
    ]
    is_symbolic = any(
        hasattr(value, "free_symbols")
        for step, value in solution.right.trace
        if step.statement in places
    )
    if is_symbolic or len(found) > _MOST_SPOILS:
        found = [spoil for spoil in found if spoil.rarity == COMMON]
    right = {step for step in attempt.steps if not step.repeats and evidence.has_right(step)}
    found = [spoil for spoil in found if spoil.step not in right]
    last_call = solution.calls + _MOST_CALLS
    for spoil in itertools.takewhile(lambda _: solution.calls < last_call, found):
        result = attempt.result(base + spoil.version)
        if result is not None and (unspoiled is None or not attempt.form.agree(result, unspoiled)):
            yield spoil, result


def _closeness(attempt: Attempt, evidence: Evidence) -> float:
    if isinstance(attempt.form, Choice):
        return 0.0
    return evidence.closeness(attempt.value) if attempt.is_number else _FORMULA


def _fits(attempt: Attempt, match: _Match, evidence: Evidence, witness: Number | None) -> bool:
    run = attempt.whole_run(match.version)
    if not run or evidence.contradicts(run):
        return False
    found = evidence.witnesses(run)
    if witness and witness.name not in (each.name for each in found.values()):
        return False
    match.support, match.against = len(found), len(evidence.against(run))
    if isinstance(attempt.form, Choice):  # Too many versions make the same choice.
        match.is_exact = any(each.distance < _IDENTICAL for each in found.values())
        return match.is_exact or match.support > 1
    match.is_exact = match.distance < _IDENTICAL
    return True


def _likeliest(matches: Sequence[_Match]) -> list[_Match]:
    tied = [match for match in matches if match.standing == matches[0].standing]
    return [match for match in tied if not any(_says_it(other, match) for other in tied)]


def _says_it(first: _Match, second: _Match) -> bool:
    """Whether one clause tells the other's story, and better."""
    clause, other = first.spoil.clause, second.spoil
    # "The bore is left in mm" says all that "the bore is left in mm in the area" does.
    if other.clause.startswith((f"{clause} ", f"{clause},")):
        return True
    if first.spoil.edits and {*first.spoil.edits} < {*other.edits}:
        return True
    # To use D in place of d = D - 2δ is to leave a term out of it.
    phrase = other.step.label.phrase if other.step else None
    return f"left out of {phrase}" in other.clause and f"in place of {phrase}" in clause


def _stands_alone(
    attempt: Attempt, match: _Match, results: Sequence[tuple[Spoil, Any]], within: float
) -> bool:
    """Whether the answer's value is evidence enough, with no variable to bear it out."""
    is_classic = match.spoil.rarity == COMMON and "in place of" not in match.spoil.clause
    if not is_classic and attempt.is_number and _is_a_round_factor(attempt, within):
        return False
    limit = _CHANCE_IF_TYPED if precision.is_typed(attempt.value) else _CHANCE
    return _chance(attempt, match, results) <= limit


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
