"""A course of three files, and attempts that are short to write."""

import itertools

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from hydrolib.progress.record import Attempt, Record
from hydrolib.publish.learner_folder import update

SET = "practice/ps05.ipynb"
_clock = itertools.count()


def notebook(source):
    return nbformat.writes(new_notebook(cells=[new_code_cell(source, id="a")])).encode()


COURSE = {SET: notebook("..."), "lesson.ipynb": notebook("theory"), "figures/a.svg": b"<svg/>"}


def learner_folder(path, files=COURSE):
    update(path, files)
    return path


def attempt(status, answer="1", variant="1", cause=""):
    """An attempt later than all that were made before."""
    return Attempt(f"2030-01-01T00:00:00.{next(_clock):06}Z", variant, answer, status, cause)


def record_of(*attempts, name="ps05", part="1a"):
    record = Record()
    for each in attempts:
        record.add(name, part, each)
    return record
