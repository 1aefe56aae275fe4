"""How a set's standing looks, in its own panel and on the course's page."""

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias
from urllib.parse import quote

from hydrolib.problems import _html
from hydrolib.progress.record import Attempt, Record, is_solved

# Each problem's title and parts, by its number.
Outline: TypeAlias = Mapping[int, tuple[str, Sequence[str]]]

# A sign goes with each colour, for readers who cannot tell the colours apart.
STATES = {
    "solved": ("✓", "0,158,115,0.3"),
    "started": ("…", "230,159,0,0.3"),
    "not right yet": ("✗", "213,94,0,0.3"),
    "not tried": ("", "128,128,128,0.15"),
}


def part_state(attempts: Sequence[Attempt]) -> str:
    """Where one part stands."""
    return "solved" if is_solved(attempts) else "not right yet" if attempts else "not tried"


def problem_state(record: Record, name: str, parts: Sequence[str]) -> str:
    """Where a problem of the set ``name`` stands. It is solved when all its parts are."""
    states = {part_state(record.of(name, part)) for part in parts}
    if "not right yet" in states:
        return "not right yet"
    return states.pop() if len(states) == 1 else "started"


def count_solved(record: Record, name: str, outline: Outline) -> int:
    """How many problems of a set are solved."""
    return sum(problem_state(record, name, parts) == "solved" for _, parts in outline.values())


def chip(label: str, state: str, about: str = "") -> str:
    """A small tinted label with the sign of its state."""
    sign, colour = STATES[state]
    tip = html.escape(f"{about or label}: {state}")
    return (
        f'<span title="{tip}" style="display:inline-block;padding:0 0.45em;margin:1px 0;'
        f'border-radius:0.7em;white-space:nowrap;background-color:rgba({colour})">'
        f"{html.escape(f'{label} {sign}'.strip())}</span>"
    )


def link(inner: str, notebook: str, heading: str = "") -> str:
    """A link round some HTML, to a notebook or to the anchor that JupyterLab gives a heading."""
    anchor = f"#{heading.replace(' ', '-')}" if heading else ""
    return f'<a href="{html.escape(quote(notebook) + anchor)}">{inner}</a>'


def heading(number: int, title: str) -> str:
    """The heading of a problem in its set."""
    return f"Problem {number}. {title}"


def warnings(lines: Iterable[str]) -> str:
    """A box for each line."""
    return "".join(_html.box("wrong", _html.text(line)) for line in lines)
