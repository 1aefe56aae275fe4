"""The panel at the top of a practice set: what is solved, and the button for new numbers."""

import itertools
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display

from hydrolib.manifest import find_folder
from hydrolib.problems import ProblemSet, _html
from hydrolib.problems.checks import Check
from hydrolib.progress import _marks
from hydrolib.progress._marks import Outline
from hydrolib.progress.record import Attempt, Record, is_solved
from hydrolib.progress.store import Store, store_of

__all__ = ["Tracker", "track"]

_COURSE_PAGE = "progress.ipynb"


def track(problems: ProblemSet, outline: Outline) -> None:
    """Record this set's checks, and show its panel.

    ``outline`` gives each problem's title and parts: ``{1: ("Oil to a bearing", ["1a", "1b"])}``.
    """
    # The cell may be run again by itself, when the variant is no longer the one that was typed.
    tracker = next((each for each in problems.listeners if isinstance(each, Tracker)), None)
    if tracker is None:
        tracker = Tracker(problems, outline, store_of(find_folder()))
        problems.listeners.append(tracker)
    tracker.show()


class Tracker:
    """Joins one set to the store, and resumes the variant that New numbers last reached."""

    def __init__(self, problems: ProblemSet, outline: Outline, store: Store) -> None:
        self._problems, self._outline, self._store = problems, outline, store
        self._typed = self._reached = problems.student
        self._handle: Any = None
        self._shown: dict[str, str] = {}
        self._course_link = ""
        if store.folder:
            page = Path(os.path.relpath(store.folder / _COURSE_PAGE)).as_posix()
            self._course_link = _marks.link("See the whole course.", page)
        with store.editing() as self._record:
            left = self._record.variants.get(problems.name)
            if left and left["typed"] == self._typed:
                self._reached = left["reached"].strip() or self._typed
            else:
                self._record.variants.pop(problems.name, None)
        if self._reached != self._typed:
            problems.switch(self._reached)

    def show(self) -> None:
        """Display the panel and its button, or print the panel where there is no notebook."""
        self._record = self._store.read()
        self._shown, shell = self._bundle(), get_ipython()
        if shell is None or not hasattr(shell, "kernel"):
            print(self._shown["text/plain"])
            return
        if self._handle is None:
            shell.events.register("post_run_cell", self._after_cell)
        self._handle = display(self._shown, raw=True, display_id=True)
        self._show_button()

    def __call__(self, check: Check) -> None:
        """Record a check that has been graded."""
        verdict = check.verdict
        if verdict is None or verdict.status == "blank":
            return
        now = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        with self._store.editing() as self._record:
            self._follow_typing(self._record)
            attempt = Attempt(now, self._reached, verdict.answer, verdict.status, verdict.hint)
            self._record.add(self._problems.name, check.part, attempt)
        self._redraw()

    def new_numbers(self) -> None:
        """Go on to the next variant in which nothing has been answered."""
        name = self._problems.name
        with self._store.editing() as self._record:
            self._follow_typing(self._record)
            parts = self._record.attempts.get(name, {}).values()
            used = {self._typed, *(attempt.variant for part in parts for attempt in part)}
            first = int(self._reached) + 1 if self._reached.isdecimal() else 1
            self._reached = next(n for n in map(str, itertools.count(first)) if n not in used)
            self._record.variants[name] = {"typed": self._typed, "reached": self._reached}
        self._problems.switch(self._reached)
        self._redraw()

    def _after_cell(self, _: object) -> None:
        if self._problems.student != self._reached:
            with self._store.editing() as self._record:
                self._follow_typing(self._record)
            self._redraw()

    def _follow_typing(self, record: Record) -> None:
        """A variant that the learner has typed since overrules the one that the button reached."""
        if self._problems.student != self._reached:
            self._typed = self._reached = self._problems.student
            record.variants.pop(self._problems.name, None)

    def _redraw(self) -> None:
        if self._handle and (bundle := self._bundle()) != self._shown:
            self._shown = bundle
            self._handle.update(bundle, raw=True)

    def _bundle(self) -> dict[str, str]:
        record, name = self._record, self._problems.name
        solved = _marks.count_solved(record, name, self._outline)
        summary = f"**Problems solved: {solved} of {len(self._outline)}.** Variant {self._reached}"
        if self._reached != self._typed:
            summary += f", reached with New numbers from `variant = {self._typed}`"
        rows, done = [], []
        for number, (title, parts) in self._outline.items():
            done += [part for part in parts if is_solved(record.of(name, part))]
            chips = (_marks.chip(part, _marks.part_state(record.of(name, part))) for part in parts)
            sign = " ✓" if _marks.problem_state(record, name, parts) == "solved" else ""
            label = _marks.link(_html.text(f"{number}. {title}"), "", _marks.heading(number, title))
            rows.append(
                '<div style="display:inline-block;width:27em;max-width:100%;vertical-align:top">'
                f"{label}{sign}&ensp;{' '.join(chips)}</div>"
            )
        top = f"<div>{_html.text(summary)}. {self._course_link}</div>"
        markup = _html.box("neutral", top + "".join(rows))
        plain = f"{summary}. Parts solved: {', '.join(done) or 'none yet'}.".replace("**", "")
        return {
            "text/html": f'<div class="hydrolib-progress">{markup}'
            f"{_marks.warnings(self._store.notices)}</div>",
            "text/plain": "\n".join([plain, *self._store.notices]),
        }

    def _show_button(self) -> None:
        import ipywidgets

        button = ipywidgets.Button(
            description="New numbers",
            tooltip="New data for every problem. What you have solved stays solved.",
            layout={"flex": "none"},
        )
        said = ipywidgets.HTML()

        def on_click(_: object) -> None:
            self.new_numbers()
            # A page that was reloaded no longer hears the kernel redraw its outputs.
            said.value = (
                f"Drew variant {self._reached}. If the tables have not changed, choose "
                "<b>Run ▸ Run All Cells</b>."
            )

        button.on_click(on_click)
        bundle = ipywidgets.HBox([button, said])._repr_mimebundle_()
        display(bundle | {"text/plain": "Run this cell for the New numbers button."}, raw=True)
