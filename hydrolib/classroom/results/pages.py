"""Filling the HTML pages. Each is one file that needs no script and no network."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from hydrolib import markup
from hydrolib.classroom.results import answers

__all__ = ["points", "prose", "render"]


def render(template: str, **values: Any) -> str:
    """A page from ``templates``. Every value is escaped unless it goes through ``prose``."""
    return _environment().get_template(template).render(**values)


def points(value: float) -> str:
    """A mark as it is printed.

    >>> points(17.0), points(2 / 3)
    ('17', '0.67')
    """
    return f"{round(value, 2) + 0.0:g}"


def prose(text: str) -> Markup:
    """An author's line of text, with its `code`, **bold** and $mathematics$ set."""
    return Markup(markup.line(str(text)))


def _quoting(text: str) -> Markup:
    """A line that may quote a student, so that only its `code` is set."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _parts(labels: Sequence[str]) -> str:
    return f"part{'s' * (len(labels) > 1)} {' and '.join(labels)}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hydrolib.classroom.results"),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        prose=prose, points=points, quoting=_quoting, parts=_parts, answer=answers.shown
    )
    return environment
