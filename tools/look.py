"""Run a notebook in real JupyterLab, photograph it, and list what is wrong with it.

    python tools/look.py course/05-pipe-friction.ipynb --out /tmp/look
    python tools/look.py course/05-pipe-friction.ipynb --out /tmp/look --slides
    python tools/look.py assignments/source/ps05/ps05.ipynb --out /tmp/look

A source problem set is shown in its practice edition. The exit status is 1 if anything is wrong.
"""

import argparse
import io
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import lab_driver
from filelock import FileLock, Timeout
from lab_driver import Lab
from PIL import Image

from hydrolib import bundled
from hydrolib.publish import learner_folder

PAGE_WIDTH, PAGE_HEIGHT = 1000, 1800
SLIDE_WIDTH, SLIDE_HEIGHT, GAP = 960, 540, 8
AT_ONCE = 2

NOTEBOOK_ALONE = """
    .lm-Widget:has(.jp-Notebook) { contain: none !important; z-index: 100 !important }
    .jp-Notebook { position: fixed !important; inset: 0 !important; z-index: 100;
                   width: auto !important; height: auto !important }
    .jp-WindowedPanel-outer { padding-right: 10px !important }
    .jp-cell-toolbar, .jp-Notebook-footer { display: none !important }
"""
CELL_EDGES = """() => {
    const { outerNode, widgets } = probes.panel().content;
    return widgets.map(cell => cell.node.getBoundingClientRect().bottom + outerNode.scrollTop);
}"""
# Options that share a name close each other, so the name is set aside while all are open.
UNFOLD = """open => probes.all("details").forEach(details => {
    details.group ??= details.name;
    details.open = false;
    details.name = open ? "" : details.group;
    details.open = open;
})"""
SCROLL = """top => {
    const { outerNode } = probes.panel().content;
    outerNode.scrollTop = top;
    return outerNode.scrollTop;
}"""


@contextmanager
def turn() -> Iterator[None]:
    """Wait until fewer than AT_ONCE others are looking: each has a browser, server and kernel."""
    locks = [
        FileLock(Path(tempfile.gettempdir(), f"hydrolib-look-{n}.lock")) for n in range(AT_ONCE)
    ]
    while True:
        for lock in locks:
            try:
                held = lock.acquire(blocking=False)
            except Timeout:
                continue
            with held:
                yield
            return
        time.sleep(1)


def prepare(notebook: Path, folder: Path) -> str:
    """Fill a learner's folder with what this notebook needs, and give its path there."""
    files = learner_folder.files_in(bundled.COURSE)
    if notebook.is_relative_to(bundled.COURSE):
        name = notebook.relative_to(bundled.COURSE).as_posix()
    elif notebook.is_relative_to(bundled.ASSIGNMENTS):
        name = f"practice/{notebook.name}"
        files |= learner_folder.practice_file(notebook)
    else:
        name = notebook.name
        files[name] = notebook.read_bytes()
    learner_folder.update(folder, files)
    lab_driver.let_scripts_drive(folder)
    return name


def photograph(lab: Lab) -> Image.Image:
    return Image.open(io.BytesIO(lab.page.screenshot()))


def pages(lab: Lab) -> Iterator[Image.Image]:
    """The notebook from top to bottom, cut between cells where possible."""
    style = lab.page.add_style_tag(content=NOTEBOOK_ALONE)
    lab.resize(PAGE_WIDTH, PAGE_HEIGHT)
    lab.wait("probes.isDrawn()")
    edges = [round(edge) for edge in lab.page.evaluate(CELL_EDGES)]
    top = 0
    while top < edges[-1]:
        limit = min(top + PAGE_HEIGHT, edges[-1])
        bottom = max((e for e in edges if top + PAGE_HEIGHT / 2 < e <= limit), default=limit)
        scrolled = round(lab.page.evaluate(SCROLL, top))
        lab.page.evaluate("probes.painted()")
        yield photograph(lab).crop((0, top - scrolled, PAGE_WIDTH, bottom - scrolled))
        top = bottom
    style.evaluate("style => style.remove()")
    lab.resize(*lab_driver.HALL)


def contact_sheets(slides: list[Image.Image]) -> Iterator[Image.Image]:
    """Six slides a sheet, in reading order."""
    for first in range(0, len(slides), 6):
        sheet = Image.new("RGB", (2 * SLIDE_WIDTH + GAP, 3 * SLIDE_HEIGHT + 2 * GAP), "grey")
        for place, slide in enumerate(slides[first : first + 6]):
            row, column = divmod(place, 2)
            sheet.paste(slide, (column * (SLIDE_WIDTH + GAP), row * (SLIDE_HEIGHT + GAP)))
        yield sheet


def save(pictures: Iterator[Image.Image], out: Path, prefix: str) -> None:
    out.mkdir(parents=True, exist_ok=True)
    for stale in out.glob(f"{prefix}-[0-9][0-9].png"):
        stale.unlink()
    for number, picture in enumerate(pictures, start=1):
        path = out / f"{prefix}-{number:02}.png"
        picture.save(path, compress_level=1)
        print(path)


def look(lab: Lab, arguments: argparse.Namespace) -> list[str]:
    """Save the pictures, and return the faults."""
    stem = arguments.notebook.stem + ("-dark" if arguments.dark else "")
    if arguments.dark:
        lab.command("apputils:change-theme", theme="JupyterLab Dark")
        lab.wait("document.body.dataset.jpThemeLight == 'false' && probes.kernelIsIdle()")
    lab.run_all()
    faults = lab.faults()
    if arguments.pages or not arguments.slides:
        lab.page.evaluate(UNFOLD, arguments.unfold)
        save(pages(lab), arguments.out, f"{stem}-page")
        lab.page.evaluate(UNFOLD, False)
    count, slides = 0, []
    if lab.has_slides():
        count = lab.present()
        for number in lab.slides():
            if arguments.slides:
                slides.append(photograph(lab).reduce(2))
            faults += [f"slide {number}: {overflow}" for overflow in lab.overflows()]
    if arguments.slides:
        save(contact_sheets(slides), arguments.out, f"{stem}-slides")
    print(f"{count} slides")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("notebook", type=Path)
    parser.add_argument("--out", type=Path, required=True, help="the folder for the pictures")
    parser.add_argument("--slides", action="store_true", help="contact sheets instead of pages")
    parser.add_argument("--pages", action="store_true", help="with --slides: the pages as well")
    parser.add_argument("--unfold", action="store_true", help="open options and worked solutions")
    parser.add_argument("--dark", action="store_true", help="in JupyterLab's dark theme")
    arguments = parser.parse_args()
    if not arguments.notebook.is_file():
        parser.error(f"there is no notebook {arguments.notebook}")
    if not lab_driver.find_chromium():
        parser.error("there is no Chromium on PATH")

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with turn(), tempfile.TemporaryDirectory(prefix="hydrolib-look-") as scratch:
        folder = Path(scratch, "course")
        name = prepare(arguments.notebook.resolve(), folder)
        server = lab_driver.running(lab_driver.serve_command(folder), Path(scratch, "server.log"))
        with server as address, lab_driver.chromium() as browser:
            faults = look(Lab(browser, address, name), arguments)
    print(*faults or ["No errors, overflows, bad formulas or broken images."], sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
