"""An author's text as HTML, with its mathematics in MathML, which needs no script to be seen."""

import html
import re
from functools import cache, lru_cache
from typing import Any

__all__ = ["line", "markdown", "maths"]

_MATHS = re.compile(r"(`[^`]+`)|\$([^$\n]+)\$")
_NUMBER = re.compile(r"(?<![\w.^{])(?:\d+\.\d+|\d\d+)|(?<=\{)\d+\.\d+")
_FIRST_MARK = 7_000_000
# Brackets and roots stretch only in a font made for mathematics, which a browser may not pick.
_FONTS = "'Cambria Math','STIX Two Math','Latin Modern Math','DejaVu Math TeX Gyre',math"


@lru_cache(maxsize=4096)
def line(text: str) -> str:
    """A line of text, escaped, with its `code`, **bold** and $mathematics$ set.

    >>> line("**a<b** in `x`")
    '<b>a&lt;b</b> in <code>x</code>'
    """
    pieces = []
    for index, piece in enumerate(_MATHS.split(text)):
        if piece and index % 3 == 2:
            pieces.append(maths(piece))
        elif piece:
            escaped = html.escape(piece, quote=False)
            pieces.append(f"<code>{escaped[1:-1]}</code>" if index % 3 else escaped)
    return re.sub(r"\*\*([^*]+)\*\*", r"<b>\1</b>", "".join(pieces))


def maths(latex: str, *, large: bool = False) -> str:
    """LaTeX as MathML. ``large`` sets fractions at full size."""
    # A class's worked solutions differ only in their numbers, so each shape is converted once.
    numbers: list[str] = []

    def marked(number: re.Match[str]) -> str:
        numbers.append(number[0])
        return str(_FIRST_MARK + len(numbers))

    markup = _converted(_NUMBER.sub(marked, latex))
    for place, number in enumerate(numbers, _FIRST_MARK + 1):
        markup = markup.replace(str(place), number)
    return markup.replace("<math", '<math displaystyle="true"', 1) if large else markup


@lru_cache(maxsize=4096)
def _converted(latex: str) -> str:
    from latex2mathml.converter import convert

    # The converter passes the inside of \text on as it is, and \href as a link.
    if not re.search(r"<[^\s\d=\\]|&|\\href", latex):
        try:
            markup = re.sub(r' xmlns="[^"]*"', f' style="font-family:{_FONTS}"', convert(latex))
            # Browsers would stretch a plain bracket to the height of any fraction in its line.
            return re.sub(r"<mo>(&#x0002F;|&#x0007C;)", r'<mo stretchy="false">\1', markup)
        except Exception:  # Its errors share no base class. The source is still legible.
            pass
    return f"<code>{html.escape(latex)}</code>"


@lru_cache(maxsize=512)
def markdown(text: str) -> str:
    """Paragraphs, lists, tables, links and embedded pictures. Any HTML in the text stays text."""
    return str(_reader()(text))


@cache
def _reader() -> Any:
    import mistune

    class Renderer(mistune.HTMLRenderer):
        GOOD_DATA_PROTOCOLS = ("data:image/",)

        def inline_math(self, text: str) -> str:
            return maths(text)

        def block_math(self, text: str) -> str:
            style = "display:block;text-align:center;overflow-x:auto;padding:0.4em 0"
            formula = maths(text, large=True)
            return f'<span class="hydrolib-equation" style="{style}">{formula}</span>'

    reader = mistune.create_markdown(renderer=Renderer(escape=True), plugins=["table"])
    for kind, pattern in (
        ("block", r"\$\$(?P<block>[^$]+)\$\$"),
        ("inline", r"\$(?P<inline>[^$]+)\$"),
    ):
        reader.inline.register(f"{kind}_math", pattern, _maths_rule(kind), before="link")
    return reader


def _maths_rule(kind: str) -> Any:
    def rule(_: Any, found: re.Match[str], state: Any) -> int:
        state.append_token({"type": f"{kind}_math", "raw": found[kind]})
        return found.end()

    return rule
