"""The tutor on every bundled problem: how long a check takes, and how often chance misleads it.

A problem's first wrong answers are timed with nothing cached, as a learner meets them. The peer is
the same check with every answer right. The targets are 0.3 s for 19 problems in 20, and a cause for
under 2 % of random answers. Last, every step of each solution is rounded to three figures.
"""

import argparse
import ast
import random
import statistics
import sys
import time
from pathlib import Path

import nbformat
import numpy as np

from hydrolib import bundled
from hydrolib.problems import precision
from hydrolib.problems.forms import Choice, Number
from hydrolib.problems.solution_texts import solution_texts

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.problems import sitting  # noqa: E402

PROBLEMS = [
    (name, problem, text)
    for name, path in bundled.practice_sets().items()
    for problem, text in solution_texts(nbformat.read(path, as_version=4)).items()
]


def solved(name, variant, text):
    notebook = sitting.begin(name, variant)
    exec(text.code, notebook)
    return notebook


def timed(name, problem, notebook):
    start = time.process_time()
    checks = sitting.check(name, problem, notebook)
    return time.process_time() - start, checks


def wrong(check):
    if isinstance(check.form, Choice):
        return next(option for option in check.form.options if option != check.key.expected)
    return (
        np.multiply(check.answer, 1.37).tolist()
        if isinstance(check.answer, list)
        else check.answer * 1.37
    )


def speed():
    """The last part has the most steps behind it, so it is the one made wrong."""
    rights, wrongs = [], {}
    for name, problem, text in PROBLEMS:
        timed(name, problem, solved(name, 1, text))  # This loads the keys' solvers.
        seconds, checks = timed(name, problem, solved(name, 1, text))
        rights.append(seconds)
        *_, last = checks.values()
        notebook = solved(name, 1, text)
        notebook[last.name] = wrong(last)
        wrongs[f"{name} {problem}"], _ = timed(name, problem, notebook)
    median = statistics.median(wrongs.values())
    slow = {name: seconds for name, seconds in wrongs.items() if seconds >= 0.3}
    print(f"A wrong answer's check takes a median of {median:.3f} s,", end=" ")
    print(f"{median / statistics.median(rights):.0f} times a right one's.")
    print(f"It is under 0.3 s for {len(wrongs) - len(slow)} of {len(wrongs)} problems. The others:")
    print("  " + ", ".join(f"{name} ({seconds:.2f} s)" for name, seconds in slow.items()))


def chance(tries):
    """One number at a time, from a tenth to ten times the right one, with no working."""
    draw = random.Random(0)
    for figures in (15, 4, 3):
        causes = total = 0
        for name, problem, _ in PROBLEMS:
            checks = sitting.check(name, problem, sitting.begin(name, 1))
            for part, check in checks.items():
                for _ in range(tries * (type(check.form) is Number)):
                    notebook = sitting.begin(name, 1)
                    value = check.key.expected * 10 ** draw.uniform(-1, 1)
                    notebook[check.name] = float(f"{value:.{figures}g}")
                    verdict = sitting.check(name, problem, notebook)[part].verdict
                    total += verdict.status == "wrong"
                    causes += bool(verdict.cause)
        print(f"Of {total} random answers of {figures} figures, {causes / total:.2%} get a cause.")


def rounded(variants):
    """Only the answers are handed in, as by a student who works on paper."""
    lost, total = [], 0
    for name, problem, text in PROBLEMS:
        for variant in range(variants):
            paper, notebook = sitting.begin(name, variant), sitting.begin(name, variant)
            for statement in ast.parse(text.code).body:
                before = dict(paper)
                exec(ast.unparse(statement), paper)
                new = [key for key, value in paper.items() if value is not before.get(key)]
                paper |= {key: precision.three_figures(paper[key]) for key in new}
            notebook |= {answer: paper[answer] for answer in text.answers}
            checks = sitting.check(name, problem, notebook)
            total += len(checks)
            lost += [f"{name} {part}" for part, c in checks.items() if c.verdict.status != "right"]
    print(f"Working to three figures loses {len(lost)} of {total} parts: {sorted(set(lost))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=10, help="random answers to each part")
    parser.add_argument("--variants", type=int, default=25)
    arguments = parser.parse_args()
    speed()
    if arguments.tries:
        chance(arguments.tries)
    rounded(arguments.variants)


if __name__ == "__main__":
    main()
