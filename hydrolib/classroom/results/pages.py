"""Filling the HTML pages. Each is one file that needs no script and no network."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from hydrolib import markup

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
    environment.filters.update(prose=prose, points=points)
    return environment
