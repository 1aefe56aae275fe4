"""When an answer's variable does not hold what the student thinks it does.

Its cell may have failed, its name may be misspelt, or another problem may have used the name.
"""

import re
from collections.abc import Mapping
from typing import Any

from hydrolib.problems import python_help
from hydrolib.problems.checks import Check

__all__ = ["Mishaps"]


class Mishaps:
    """``checks`` holds the latest check of each part, in the order in which they ran."""

    def __init__(self, checks: Mapping[str, Check]) -> None:
        self._checks = checks
        self._taken: dict[str, tuple[Any, int]] = {}

    def look_at(self, check: Check, notebook: Mapping[str, Any]) -> None:
        """Give a new check its note. In practice it may also get its earlier answer back."""
        if (other := self._other_owner(check)) is None:
            check.note = _of_own_cell(check) or self._misspelt(check, notebook) * check.is_blank
            return
        self._taken[check.part] = check.answer, other
        remedy = self._misspelt(check, notebook) or "Set it in this problem's cell, and run that."
        check.note = f"`{check.name}` was last set by your work on problem {other}. {remedy}"
        if check.edition == "practice":
            earlier = self._checks.get(check.part)
            check.answer = earlier and earlier.answer
            if earlier and not earlier.is_blank:
                check.working = earlier.working
                check.note = f"That is as last checked: problem {other} has used the name since."

    def problems_set_in(self, source: str, besides: str = "") -> list[int]:
        """The problems that ask a variable which this code sets, as far as checks have shown."""
        checks = (check for check in self._checks.values() if check.name != besides)
        return [check.problem for check in checks if python_help.assigns(source, check.name)]

    def _other_owner(self, check: Check) -> int | None:
        """The other problem whose work was the last to set this answer's variable."""
        if cell := python_help.last_to_assign(check.name):
            named = [int(number) for number in re.findall(r"\bdata(\d+)\.", cell.source)]
            # A cell that is still blank names no data, but lists its problem's answers.
            listed = self.problems_set_in(cell.source, besides=check.name) * check.is_blank
            if owners := named + listed:
                is_own = check.problem in owners or not dir(check.data)
                return None if is_own else max(owners, key=owners.count)
        if check.edition != "practice" or not (earlier := self._checks.get(check.part)):
            return None
        # A cell of bare numbers names no problem, but another's check may have seen its value.
        parts = list(self._checks)
        since = [self._checks[part] for part in parts[parts.index(check.part) + 1 :]]
        seen = [(each.answer, each.problem) for each in since if each.name == check.name]
        seen += [self._taken[check.part]] if check.part in self._taken else []
        is_new = check.answer is not earlier.answer
        return next((n for answer, n in seen if is_new and answer is check.answer), None)

    def _misspelt(self, check: Check, notebook: Mapping[str, Any]) -> str:
        words_and_formulas = [
            name
            for name, value in list(notebook.items())
            if isinstance(value, str) or hasattr(type(value), "free_symbols")
        ]
        asked = {each.name for each in self._checks.values()}
        names = {*check.working, *words_and_formulas} - asked
        own = sorted(name for name in names if not str(name).startswith("_"))
        typed = python_help.misspelling(check.name, own)
        return f"You have set `{typed}`. Did you mean `{check.name}`?" if typed else ""


def _of_own_cell(check: Check) -> str:
    cell = python_help.last_to_assign(check.name)
    if not (cell and cell.has_failed):
        return ""
    result = "there is no answer yet" if check.is_blank else "this may be an earlier value"
    return f"The cell that sets `{check.name}` ended in an error, so {result}. Mend that first."
