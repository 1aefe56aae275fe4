"""Photograph the hints and the worked solutions of a set, all unfolded, as an author's proof.

    python tools/tutor.py ps05 --out /tmp/tutor

It writes one page and one picture for each problem.
"""

import argparse
import sys
from pathlib import Path

import lab_driver

from hydrolib.problems.tutor import hints, worked

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.problems import sitting  # noqa: E402

PAGE = '<!doctype html><meta charset="utf-8"><body style="font:14px/1.4 system-ui;margin:1em">'


def pages(name: str, variant: int) -> dict[int, str]:
    notebook, found = sitting.begin(name, variant), {}
    for problem in notebook["problems"].drawn:
        *_, last = sitting.check(name, problem, notebook).values()
        tutor = last.tutor
        folded = hints.as_html(tutor.hints()) + worked.folded(tutor.worked(), tutor.text)
        found[problem] = (
            f"{PAGE}<h3>Problem {problem}</h3>{folded.replace('<details', '<details open')}"
        )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", metavar="SET")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--variant", type=int, default=1)
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    with lab_driver.chromium() as browser:
        page = browser.new_page(viewport={"width": 950, "height": 300})
        for problem, markup in pages(arguments.name, arguments.variant).items():
            path = arguments.out / f"{arguments.name}-{problem}.html"
            path.write_text(markup, encoding="utf-8")
            page.set_content(markup)
            page.screenshot(path=path.with_suffix(".png"), full_page=True)
            print(path.with_suffix(".png"))


if __name__ == "__main__":
    main()
