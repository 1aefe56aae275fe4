"""The README and the pages under docs/, as the tests read them."""

import re
import shlex
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def doc(name):
    return ROOT / "docs" / f"{name}.md"


def tokens(page):
    for token in MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8")):
        yield token
        yield from token.children or ()


def blocks(page, *languages):
    """The fenced blocks in these languages, where "" is one that names none."""
    return [t.content for t in tokens(page) if t.type == "fence" and t.info in languages]


def spans(page):
    return [token.content for token in tokens(page) if token.type == "code_inline"]


def commands(page):
    """The arguments of each ``hydrolib`` line in the page's shell blocks."""
    lines = "".join(blocks(page, "sh", "")).splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("hydrolib ")]


def links(page):
    for token in tokens(page):
        if token.type in ("link_open", "image"):
            yield token.attrs.get("href") or token.attrs["src"]
        elif token.type.startswith("html_"):
            yield from re.findall(r'(?:src|href)="([^"]+)"', token.content)


def anchors(page):
    """GitHub names a heading's anchor by its words, in lower case and joined by hyphens."""
    found = list(tokens(page))
    headings = (found[i + 1].content for i, t in enumerate(found) if t.type == "heading_open")
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
