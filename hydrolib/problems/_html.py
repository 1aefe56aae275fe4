"""The small pieces of HTML that checks and questions show, in the light and the dark theme."""

from typing import Any

from IPython.display import display

from hydrolib.markup import line as text

__all__ = ["box", "fold", "redraw", "show", "text"]

_COLOURS = {
    "right": "0,158,115",
    "wrong": "213,94,0",
    "neutral": "0,114,178",
    "carried": "230,159,0",
}


def box(tone: str, inner: str) -> str:
    """A tinted box round some HTML. The tone is "right", "carried", "wrong" or "neutral"."""
    colour = _COLOURS[tone]
    return (
        f'<div class="hydrolib-{tone}" style="border-left:4px solid rgb({colour});'
        f'background-color:rgba({colour},0.12);padding:0.45em 0.8em;margin:0.25em 0">{inner}</div>'
    )


def fold(title: str, inner: str) -> str:
    """Some HTML that a click on its title opens."""
    return (
        f'<details style="margin:0.3em 0"><summary style="cursor:pointer"><b>{text(title)}</b>'
        f'</summary><div style="padding:0.3em 0 0 1em">{inner}</div></details>'
    )


def show(markup: str, plain: str, *, to_redraw: bool = False) -> Any:
    """Display HTML, or the plain text where there is no browser. Gives what ``redraw`` needs."""
    bundle = {"text/html": markup, "text/plain": plain}
    return display(bundle, raw=True, display_id=True) if to_redraw else display(bundle, raw=True)


def redraw(shown: Any, markup: str, plain: str) -> None:
    """Replace what was shown, wherever it stands in the notebook."""
    if shown:
        shown.update({"text/html": markup, "text/plain": plain}, raw=True)
