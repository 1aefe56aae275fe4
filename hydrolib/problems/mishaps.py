"""What to say when an answer's variable does not hold what the student thinks it does."""

from collections.abc import Collection, Mapping
from typing import Any

from hydrolib.problems import python_help
from hydrolib.problems.checks import Check

__all__ = ["note", "remembered", "taken"]


def note(check: Check, notebook: Mapping[str, Any], asked: Collection[str]) -> str:
    """Of a cell that failed, or a misspelt name. ``asked`` are names with a use of their own."""
    is_blank = check.answer is None or check.answer is Ellipsis
    cell = python_help.last_to_assign(check.name)
    if cell and cell.has_failed:
        result = "so there is no answer yet" if is_blank else "so this may be an earlier value"
        return f"The cell that sets `{check.name}` ended in an error, {result}. Mend that first."
    return _misspelt(check, notebook, asked) if is_blank else ""


def taken(check: Check, other: int, notebook: Mapping[str, Any]) -> str:
    """Of a variable that another problem's work has set."""
    remedy = _misspelt(check, notebook, ()) or "Set it in this problem's cell, and run that again."
    return f"`{check.name}` was last set by your work on problem {other}. {remedy}"


def remembered(check: Check, other: int) -> str:
    """Of an answer that is taken from the part's last check."""
    return f"This is your answer as last checked: problem {other} has used `{check.name}` since."


def _misspelt(check: Check, notebook: Mapping[str, Any], asked: Collection[str]) -> str:
    formulas_and_words = (
        name
        for name, value in list(notebook.items())
        if isinstance(value, str) or hasattr(type(value), "free_symbols")
    )
    names = [name for name in (*check.working, *formulas_and_words) if name not in asked]
    if typed := python_help.misspelling(check.name, (n for n in names if not n.startswith("_"))):
        return f"You have set `{typed}`. Did you mean `{check.name}`? The name must be exact."
    return ""
