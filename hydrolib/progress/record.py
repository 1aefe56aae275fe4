"""What a learner has answered, and its form as JSON. Nothing here touches a disk or a screen."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

__all__ = ["FORMAT", "Attempt", "NewerFormat", "Record", "is_solved", "tries"]

FORMAT = 1
_STATUSES = ("right", "carried", "wrong", "malformed")
_KEPT = 100  # attempts at one part, so that checking in a loop cannot fill the file


class NewerFormat(Exception):
    """A later hydrolib wrote this, and it may hold what this one would drop."""


@dataclass(frozen=True)
class Attempt:
    """One answer to one part. ``time`` is ISO 8601 in UTC, so that it sorts as text."""

    time: str
    variant: str
    answer: str
    status: str
    cause: str

    @property
    def is_right(self) -> bool:
        """Whether it solves the part. A carried answer is still a wrong number."""
        return self.status == "right"


@dataclass
class Record:
    """A learner's progress through the course."""

    # By set and by part, the oldest first.
    attempts: dict[str, dict[str, list[Attempt]]] = field(default_factory=dict)
    # By set: the variant "typed" in its notebook, and the one "reached" from it with New numbers.
    variants: dict[str, dict[str, str]] = field(default_factory=dict)

    def of(self, name: str, part: str) -> list[Attempt]:
        """The attempts at one part of the set ``name``."""
        return self.attempts.get(name, {}).get(part, [])

    def add(self, name: str, part: str, new: Attempt) -> None:
        """Note an attempt, unless it says nothing new."""
        given_for = {old.variant for old in self.of(name, part) if old.answer == new.answer}
        # After new numbers, Run All checks whatever was typed for the old ones.
        if new.is_right or not given_for or new.variant in given_for:
            self._append(name, part, new)

    def _append(self, name: str, part: str, new: Attempt) -> None:
        earlier = self.of(name, part)
        if any(old.is_right and old.variant == new.variant for old in earlier):
            return
        kept = [old for old in earlier if (old.variant, old.answer) != (new.variant, new.answer)]
        if len(kept) >= _KEPT:
            kept.remove(min(kept, key=lambda old: old.is_right))
        self.attempts.setdefault(name, {})[part] = [*kept, new]

    def merge(self, other: "Record") -> None:
        """Take in another record, as if all had been answered here. Twice is the same as once."""
        for name, parts in other.attempts.items():
            for part, theirs in parts.items():
                both = dict.fromkeys([*self.attempts.get(name, {}).pop(part, []), *theirs])
                for attempt in sorted(both, key=lambda attempt: attempt.time):
                    self._append(name, part, attempt)
        self.variants = other.variants | self.variants

    def to_json(self) -> bytes:
        """The content of ``progress.json``."""
        stored = {"format": FORMAT, "variants": self.variants, "attempts": self.attempts}
        return json.dumps(stored, indent=1, default=vars).encode() + b"\n"

    @classmethod
    def from_json(cls, content: bytes) -> "Record":
        """Read ``progress.json``. Raise ``ValueError`` if it is damaged, or ``NewerFormat``."""
        try:
            stored = json.loads(content)
            if stored["format"] > FORMAT:
                raise NewerFormat
            return cls(
                {
                    name: {part: list(map(_attempt, listed)) for part, listed in parts.items()}
                    for name, parts in stored["attempts"].items()
                },
                {name: _texts(at, ["typed", "reached"]) for name, at in stored["variants"].items()},
            )
        except (LookupError, TypeError, AttributeError, RecursionError) as error:
            raise ValueError("it is not a record of progress") from error


def is_solved(attempts: Sequence[Attempt]) -> bool:
    """Whether a part was ever answered rightly, with any numbers."""
    return any(attempt.is_right for attempt in attempts)


def tries(attempts: Sequence[Attempt]) -> int:
    """How many answers a solved part took, with the numbers for which it was last solved."""
    variant = [attempt.variant for attempt in attempts if attempt.is_right][-1]
    return sum(each.variant == variant and each.status != "carried" for each in attempts)


def _attempt(stored: Any) -> Attempt:
    attempt = Attempt(**_texts(stored, [each.name for each in fields(Attempt)]))
    if attempt.status not in _STATUSES:
        raise ValueError(f"{attempt.status!r} is no status")
    return attempt


def _texts(stored: Any, keys: Sequence[str]) -> dict[str, str]:
    for key in keys:
        str.encode(stored[key])  # refuses all but text that can be shown
    return {key: stored[key] for key in keys}
