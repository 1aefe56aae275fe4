"""Telling a learner's work from the course's own files.

A manifest in the learner's folder lists, for each path, the fingerprint of every edition delivered
there. A file whose fingerprint is on that list is the course's. Any other file is the learner's.
"""

import contextlib
import hashlib
import itertools
import json
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from hydrolib.atomic import write_whole
from hydrolib.errors import UserError

__all__ = [
    "STATE",
    "find_folder",
    "fingerprint",
    "fingerprint_on_disk",
    "is_delivered",
    "place_beside",
    "read_manifest",
    "write_manifest",
]

STATE = ".hydrolib"
_MANIFEST = f"{STATE}/manifest.json"
_FORMAT = 1

# What JupyterLab writes when a notebook is only read and run.
_NOTEBOOK_TRACES = {"kernelspec", "language_info", "widgets"}
_CELL_TRACES = {
    "collapsed",
    "execution",
    "jp-MarkdownHeadingCollapsed",
    "jupyter",
    "scrolled",
    "trusted",
}


def find_folder() -> Path | None:
    """The learner's folder that holds the working directory, if one does."""
    with contextlib.suppress(OSError):
        here = Path.cwd()
        return next((place for place in (here, *here.parents) if (place / STATE).is_dir()), None)
    return None


def read_manifest(folder: Path) -> dict[str, list[str]]:
    """Each path's editions, the newest last. If it is lost, every file is the learner's."""
    try:
        stored = json.loads((folder / _MANIFEST).read_bytes())
        if stored["format"] <= _FORMAT:
            return {name: list(map(str, prints)) for name, prints in stored["files"].items()}
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return {}
    raise UserError(
        f"a newer hydrolib prepared {folder}. Upgrade this one, or name another folder."
    )


def write_manifest(folder: Path, editions: Mapping[str, list[str]]) -> None:
    """Store what ``read_manifest`` reads."""
    stored = {"format": _FORMAT, "files": editions}
    write_whole(folder / _MANIFEST, json.dumps(stored, indent=1).encode())


def is_delivered(name: str, content: bytes, editions: Mapping[str, list[str]]) -> bool:
    """Whether a file is the course's, as delivered at its own path or beside the learner's."""
    original = re.sub(r"(\.new\d*)+(?=(\.[^./]*)?$)", "", name)
    delivered = editions.get(name) or editions.get(original, [])
    return bool(delivered) and fingerprint(name, content) in delivered


def place_beside(path: Path, label: str, spare: Collection[str] = ()) -> Path:
    """The first of ``name.label``, ``name.label2``, ... that is free or has a ``spare`` print."""
    numbers = itertools.chain([""], itertools.count(2))
    copies = (path.with_stem(f"{path.stem}.{label}{number}") for number in numbers)
    return next(
        copy for copy in copies if not os.path.lexists(copy) or fingerprint_on_disk(copy) in spare
    )


def fingerprint_on_disk(path: Path) -> str | None:
    """The fingerprint of a plain file, and None for anything else."""
    if path.is_symlink() or not path.is_file():
        return None
    return fingerprint(path.name, path.read_bytes())


def fingerprint(name: str, content: bytes) -> str:
    """A digest that editing a file changes, and that running a notebook does not."""
    if name.endswith(".ipynb"):
        # A damaged notebook is known by its bytes, like any other file.
        with contextlib.suppress(
            ValueError, LookupError, TypeError, AttributeError, RecursionError
        ):
            content = json.dumps(_written_part(json.loads(content)), sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()


def _written_part(notebook: dict[str, Any]) -> list[Any]:
    cells = [
        [
            cell["cell_type"],
            "".join(cell["source"]),
            cell.get("attachments") or {},
            _without(_CELL_TRACES, cell["metadata"]),
        ]
        for cell in notebook["cells"]
        if "".join(cell["source"])  # running the last cell adds an empty one
    ]
    return [cells, _without(_NOTEBOOK_TRACES, notebook["metadata"])]


def _without(keys: set[str], metadata: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in metadata.items() if key not in keys}
