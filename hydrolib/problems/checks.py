"""Judging one part of a problem."""

import builtins
import math
import string
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import FunctionType
from typing import Any, Literal, TypeAlias

import numpy as np

from hydrolib.problems import _html, pasted
from hydrolib.problems.forms import Form, FormError
from hydrolib.problems.slips import common_slip, listed_slip
from hydrolib.problems.tutor.attempt import Attempt
from hydrolib.problems.tutor.problem import Tutor
from hydrolib.problems.tutor.working import Working
from hydrolib.problems.variants import Data

__all__ = ["KEY_GLOBALS", "Check", "Edition", "Key", "KeyFunction", "Status", "Verdict", "judge"]

Edition: TypeAlias = Literal["practice", "release", "solutions"]
Status: TypeAlias = Literal["right", "carried", "wrong", "malformed", "blank"]
KeyFunction: TypeAlias = Callable[..., tuple[Any, Mapping[str, Any]]]

KEY_GLOBALS = {"__builtins__": builtins, "math": math, "np": np}
_LONGEST_ANSWER = 200


@dataclass(frozen=True)
class Key:
    """The right answer, and the value that each slip would give, by its hint."""

    expected: Any
    slips: Mapping[str, Any]


@dataclass(frozen=True)
class Verdict:
    """How one answer was judged. ``hint`` explains a slip or a malformed answer, or is empty.

    A "carried" answer is wrong only because it goes on from the earlier parts in ``carries``.
    ``cause`` and ``step`` are the slip and the first wrong step, with nothing of the student's.
    """

    status: Status
    answer: str = ""
    expected: str = ""
    hint: str = ""
    cause: str = ""
    step: str = ""
    carries: Sequence[str] = ()


def judge(form: Form, answer: Any, key: Key) -> Verdict:
    """Compare what a student gave with the key. ``None`` and ``...`` are no answer."""
    expected = form.printed(key.expected)
    if _is_blank(answer):
        return Verdict("blank", expected=expected)
    try:
        value = form.read(answer)
    except FormError as error:
        return Verdict("malformed", expected=expected, hint=f"It {error}.")
    printed = form.printed(value)[:_LONGEST_ANSWER]
    if form.agree(value, key.expected):
        return Verdict("right", printed, expected)
    hint = listed_slip(form, value, key.slips) or common_slip(form, value, key.expected) or ""
    return Verdict("wrong", printed, expected, hint, cause=hint)


@dataclass
class Check:
    """One part's answer when its test cell ran. ``grade`` sets ``key`` and ``verdict``.

    ``note`` tells of a mishap with the answer's variable, such as a misspelt name.
    """

    part: str
    name: str
    form: Form
    answer: Any
    inputs: Mapping[str, Any]
    data: Data
    edition: Edition
    readers: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    earlier: Sequence["Check"] = ()
    key: Key | None = None
    verdict: Verdict | None = None
    tutor: Tutor | None = None
    working: Working = field(default_factory=dict)
    note: str = ""
    listeners: Sequence[Callable[["Check"], None]] = ()
    shown: Any = None

    @property
    def problem(self) -> int:
        """The number of the problem that the part belongs to."""
        return int(self.part.rstrip(string.ascii_lowercase))

    @property
    def is_blank(self) -> bool:
        """Whether there is no answer."""
        return _is_blank(self.answer)

    def show_form(self, unsaved: Sequence[str] = ()) -> None:
        """Say whether the answer has the right form and dimension, and nothing of its value.

        ``unsaved`` names the inputs that should stand in the notebook as text, and do not.
        """
        try:
            self._read_inputs()
        except FormError as error:
            is_blank = all(pasted.is_empty(self.inputs[name]) for name in self.readers)
            return self._show(
                "neutral" if is_blank and _is_blank(self.answer) else "wrong", str(error)
            )
        if unsaved:
            return self._show(
                "wrong",
                f"The text of `{unsaved[0]}` is in no cell. Only this notebook is submitted, so "
                "paste the text itself between the triple quotes.",
            )
        if _is_blank(self.answer):
            return self._show("neutral", self._not_answered)
        try:
            value = self.form.read(self.answer)
        except FormError as error:
            return self._show("wrong", self._cannot_be_marked(f"It {error}."))
        printed = self.form.printed(value)[:_LONGEST_ANSWER]
        note = "has the right form. Its value will be marked after you submit."
        self._show("neutral", f"`{self.name} = {printed}` {note} {self.note}".rstrip())

    def grade(self, key: KeyFunction, *, points: float) -> float:
        """Judge the answer, show the verdict, and return the points earned as a built-in float.

        ``key(data)`` returns the right answer in SI, and a dictionary from each slip's hint to the
        value that the slip gives. It sees ``math``, ``np`` and what it imports itself, but none of
        the notebook's variables, so nothing that a student defines can change it.
        """
        isolated = FunctionType(key.__code__, dict(KEY_GLOBALS), key.__name__, key.__defaults__)
        try:
            expected, slips = isolated(self.data, **self._read_inputs())
        except FormError as error:
            if not self.inputs:
                raise
            # The key could not use the student's own inputs, such as laboratory readings.
            status: Status = "blank" if _is_blank(self.answer) else "malformed"
            self.verdict = Verdict(status, hint=str(error))
        else:
            slips = {hint: self.form.expect(value) for hint, value in slips.items()}
            self.key = Key(self.form.expect(expected), slips)
            self.verdict = self._tutored(judge(self.form, self.answer, self.key), self.key)
        self._show_verdict(self.verdict)
        for listener in self.listeners:
            listener(self)
        share = {"right": 1.0, "carried": self.tutor.share if self.tutor else 0.0}
        return float(points) * share.get(self.verdict.status, 0.0)

    def _tutored(self, verdict: Verdict, key: Key) -> Verdict:
        if verdict.status == "blank":
            return replace(verdict, hint=self.note)
        if verdict.status == "malformed" or not (self.tutor and (solution := self.tutor.solution)):
            return verdict
        answer = self.part, self.name, self.form, self.form.read(self.answer)
        attempt = Attempt(*answer, key.expected, key.slips, solution, verdict.status == "right")
        review = self.tutor.consider(attempt, self.working)
        return replace(verdict, **vars(review)) if review else verdict

    def _read_inputs(self) -> dict[str, Any]:
        inputs = dict(self.inputs)
        for name, reader in self.readers.items():
            if pasted.is_empty(inputs[name]):
                raise FormError(f"`{name}` is empty. Paste its text in, and run that cell.")
            try:
                inputs[name] = reader(inputs[name])
            except FormError as error:
                raise FormError(f"`{name}` cannot be used. {error}") from None
        return inputs

    @property
    def _not_answered(self) -> str:
        return self.note or f"Not answered yet. Set `{self.name}` to {self.form.wanted}."

    def _cannot_be_marked(self, reason: str) -> str:
        return f"`{self.name}` cannot be marked. {reason} Give {self.form.wanted}."

    def _show_verdict(self, verdict: Verdict) -> None:
        stated = f"`{self.name} = {verdict.answer}`"
        earlier = f"part{'s' * (len(verdict.carries) > 1)} {' and '.join(verdict.carries)}"
        hint = verdict.hint or "It matches no slip that we know. Check each step and its units."
        if verdict.carries:
            hint = f"The error of {earlier} alone does not explain it. {verdict.hint}".rstrip()
        carried = (
            f"→ {stated} is carried: it follows rightly from your {earlier}. "
            f"Mend that, and this comes right too. {verdict.hint}"
        ).rstrip()
        tone, message = {
            "right": ("right", f"✓ Correct: {stated}. {verdict.hint}".rstrip()),
            "carried": ("carried", carried),
            "wrong": ("wrong", f"✗ {stated} is not right. {hint}"),
            "malformed": ("wrong", self._cannot_be_marked(verdict.hint)),
            "blank": ("neutral", self._not_answered),
        }[verdict.status]
        if verdict.status == "malformed" and not self.key:
            message = f"`{self.name}` cannot be marked. {verdict.hint}"
        if self.note and verdict.status != "blank":
            message += f" {self.note}"
        if self.edition != "practice" and self.key:
            message += f" The key gives `{verdict.expected}`."
        slips = self.key.slips if self.key and self.edition == "solutions" else {}
        listed = (f"Slip `{self.form.printed(value)}`: {hint}" for hint, value in slips.items())
        self._show(tone, message, *listed)

    def _show(self, tone: str, message: str, *more: str) -> None:
        lines = [f"**Part {self.part}.** {message}", *more]
        markup = "<br>".join(map(_html.text, lines))
        plain = "\n".join(lines).replace(f"**Part {self.part}.**", f"Part {self.part}.")
        self.shown = _html.show(
            _html.box(tone, markup), plain, to_redraw=self.edition == "practice"
        )


def _is_blank(answer: Any) -> bool:
    return answer is None or answer is Ellipsis
