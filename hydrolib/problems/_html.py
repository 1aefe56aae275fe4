"""The small pieces of HTML that checks and questions show, in the light and the dark theme."""

import html
import re

from IPython.display import display

_COLOURS = {"right": "0,158,115", "wrong": "213,94,0", "neutral": "0,114,178"}


def text(plain: str) -> str:
    """Escape text, keeping `code` and **bold**. Mathematics between dollars is left to MathJax."""
    escaped = html.escape(plain, quote=False)
    escaped = re.sub(r"`([^`]+)`", r"<code>\1</code>", escaped)
    return re.sub(r"\*\*([^*<>]+)\*\*", r"<b>\1</b>", escaped)


def box(tone: str, inner: str) -> str:
    """A tinted box round some HTML. The tone is "right", "wrong" or "neutral"."""
    colour = _COLOURS[tone]
    return (
        f'<div class="hydrolib-{tone}" style="border-left:4px solid rgb({colour});'
        f'background-color:rgba({colour},0.12);padding:0.45em 0.8em;margin:0.25em 0">{inner}</div>'
    )


def show(markup: str, plain: str) -> None:
    """Display HTML, or the plain text where there is no browser."""
    display({"text/html": markup, "text/plain": plain}, raw=True)
