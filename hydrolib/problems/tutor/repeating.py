"""Whether a slip that has been found is the one behind an earlier answer too.

A solution often has a formula twice: for every size in stock, and again for the one that is chosen.
A student writes it once, so their slip is in both.
"""

from collections.abc import Iterator, Sequence

from hydrolib.problems.forms import Choice
from hydrolib.problems.tutor.attempt import Attempt, scaled
from hydrolib.problems.tutor.program import Step
from hydrolib.problems.tutor.quantity_slips import are_akin
from hydrolib.problems.tutor.solution import Version

__all__ = ["made_before"]


def made_before(attempt: Attempt, base: Version, wrong: Sequence[Attempt]) -> Attempt | None:
    """The earlier answer that comes out if a like step of its own is as far off as one here."""
    for step, factor in _steps_off(attempt, base):
        for earlier in wrong:
            own = earlier.adopted.steps
            likes = (s for s in earlier.steps if s not in own and are_akin(s.label, step.label))
            if any(_gives(earlier, like, factor) for like in likes):
                return earlier
    return None


def _gives(earlier: Attempt, step: Step, factor: float) -> bool:
    """A slip that leaves no option gives any. One of units would do that too easily."""
    result = earlier.result(scaled(step, factor))
    if result is None and isinstance(earlier.form, Choice):
        return 0.1 < factor < 10
    return earlier.agrees(result)


def _steps_off(attempt: Attempt, base: Version) -> Iterator[tuple[Step, float]]:
    """The first step that each account of the answer changes, and by what factor."""
    if not (should := attempt.solution.run(base, attempt.name)):
        return
    for account in attempt.accounts:
        run = attempt.solution.run(account, attempt.name)
        for (step, right), (_, value) in zip(should.trace, run.trace if run else (), strict=False):
            if isinstance(right, float) and isinstance(value, float) and right and value != right:
                yield step, value / right
                break
