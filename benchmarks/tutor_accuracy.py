"""What the tutor tells honest mistakes, and how often that is true.

A language model wrote the mistakes in ``mistakes/`` from the problems' statements, without sight of
the tutor. Another labelled each message in ``mistakes/labels.csv``. A label holds only for the
message that it was given, so any that has changed is printed, to be labelled again.
"""

import csv
import sys
import tomllib
import warnings
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.problems.sitting import sit  # noqa: E402

FOLDER = Path(__file__).with_name("mistakes")
MEANINGS = {
    "cause": "were told the true cause",
    "step": "were told the first wrong step",
    "vague": "were told neither",
    "false": "were told something false",
    "changed": "are now told something else",
}


def main() -> None:
    warnings.simplefilter("ignore")  # The students' own code overflows.
    with (FOLDER / "labels.csv").open(encoding="utf-8", newline="") as file:
        labels = {row["case"]: row for row in csv.DictReader(file)}
    counts, costly = Counter(), 0
    for path in sorted(FOLDER.glob("*.toml")):
        for index, mistake in enumerate(tomllib.loads(path.read_text(encoding="utf-8"))["mistake"]):
            verdicts = sit(mistake["set"], mistake["problem"], mistake["code"], mistake["variant"])
            costly += sum(verdict.status == "wrong" for verdict in verdicts.values()) > 1
            told, row = verdicts[mistake["part"]].hint, labels[f"{path.stem}#{index}"]
            counts[row["label"] if told == row["told"] else "changed"] += 1
            if told != row["told"]:
                print(f"{row['case']}: {mistake['cause']}\n    now told: {told}")
    print(f"Of {counts.total()} mistakes, model-written and model-labelled:")
    for label, meaning in MEANINGS.items():
        print(f"  {counts[label]:4} ({counts[label] / counts.total():5.1%}) {meaning}")
    print(f"  {costly:4} ({costly / counts.total():5.1%}) cost more than one part")


if __name__ == "__main__":
    main()
