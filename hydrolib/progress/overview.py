"""The whole course on one page: what to try again, and where each set stands."""

import functools
import re
from collections.abc import Iterator, Sequence

from IPython.display import display

from hydrolib import bundled
from hydrolib.manifest import find_folder
from hydrolib.problems import _html
from hydrolib.progress import _marks
from hydrolib.progress._marks import Outline
from hydrolib.progress.record import Record, tries
from hydrolib.progress.store import store_of

__all__ = ["course_outline", "course_page", "show_course"]

_DISPLAY_ID = "hydrolib-course-progress"
_SEVERAL = 3  # tries
_LEFT = 'style="text-align:left"'
_WITHOUT_CAUSE = {
    "wrong": "Your last answer was not right. The problem's hints may help.",
    "carried": "It only carries the error of an earlier part.",
    "malformed": "Your last answer could not be marked.",
}


def show_course(*, update: bool = False) -> None:
    """Display the learner's progress through the course, or ``update`` it where it is shown."""
    store = store_of(find_folder())
    record = store.read()
    plain = [
        f"{title}: {_marks.count_solved(record, name, outline)} of {len(outline)} solved"
        for name, (title, outline) in course_outline().items()
    ]
    bundle = {
        "text/html": _marks.warnings(store.notices) + course_page(record),
        "text/plain": "\n".join([*store.notices, *plain]),
    }
    display(bundle, raw=True, display_id=_DISPLAY_ID, update=update)


@functools.cache
def course_outline() -> dict[str, tuple[str, Outline]]:
    """The title and outline of every practice set, by its name."""
    import nbformat  # slow, and a practice set has no need of it

    from hydrolib.problems import source

    sets: dict[str, tuple[str, Outline]] = {}
    for name, path in bundled.practice_sets().items():
        notebook = nbformat.read(path, as_version=4)
        title = re.search(r"^# (?:Problem set )?(.+)", notebook.cells[0].source, re.MULTILINE)
        sets[name] = (title[1] if title else name, source.outline(notebook))
    return sets


def course_page(record: Record) -> str:
    """The HTML of the page, whose links start from the top of the learner's folder."""
    sets = course_outline()
    solved = sum(_marks.count_solved(record, name, outline) for name, (_, outline) in sets.items())
    total = sum(len(outline) for _, outline in sets.values())
    rows = "".join(_row(record, name, *each) for name, each in sets.items())
    again = "".join(f"<li>{item}</li>" for item in _to_try_again(record))
    key = " ".join(_marks.chip(state, state) for state in _marks.STATES)
    return (
        f'<div class="hydrolib-course"><p><b>Problems solved: {solved} of {total}.</b></p>'
        "<h2>What to try again</h2>"
        + (f"<ul>{again}</ul>" if again else "<p>Nothing at present.</p>")
        + f'<h2>Set by set</h2><table style="margin-left:0"><tr><th {_LEFT}>Set</th>'
        f"<th>Solved</th><th {_LEFT}>Problems</th></tr>{rows}</table><p>{key}</p></div>"
    )


def _row(record: Record, name: str, title: str, outline: Outline) -> str:
    chips = []
    for number, (problem, parts) in outline.items():
        chip = _marks.chip(str(number), _marks.problem_state(record, name, parts), problem)
        chips.append(_link(chip, name, _marks.heading(number, problem)))
    return (
        f"<tr><td {_LEFT}>{_link(_html.text(title), name)}</td>"
        f"<td>{_marks.count_solved(record, name, outline)} of {len(outline)}</td>"
        f"<td {_LEFT}>{' '.join(chips)}</td></tr>"
    )


def _to_try_again(record: Record) -> Iterator[str]:
    for name, (_, outline) in course_outline().items():
        for number, (title, parts) in outline.items():
            if lines := _advice(record, name, parts):
                label = _html.text(f"Set {name.removeprefix('ps')}, problem {number}: {title}")
                link = _link(label, name, _marks.heading(number, title))
                yield "<br>".join([link, *map(_html.text, lines)])


def _advice(record: Record, name: str, parts: Sequence[str]) -> list[str]:
    """Why one problem is worth another try, a line for each reason."""
    last = {part: attempts[-1] for part in parts if (attempts := record.of(name, part))}
    lines = [
        f"**Part {part}.** {attempt.cause or _WITHOUT_CAUSE[attempt.status]}"
        for part, attempt in last.items()
        if not attempt.is_right
    ]
    if lines or len(last) < len(parts):
        return lines
    count, hardest = max((tries(record.of(name, part)), part) for part in parts)
    if count < _SEVERAL:
        return []
    return [f"Solved, but part {hardest} took {count} tries. Do it again with **New numbers**."]


def _link(inner: str, name: str, heading: str = "") -> str:
    return _marks.link(inner, f"practice/{name}.ipynb", heading)
