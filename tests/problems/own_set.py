"""An instructor's own problem, written with no thought of the tutor."""

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from tests.classroom import small_set

DATA = """
    Q=Between("Flow $Q$", 12, 30, 1, "L/min"),
    d=OneOf("Bore $d$", [13, 16, 19], "mm"),
    L=Between("Length $L$", 10, 50, 5, "m"),
    nu=Given("Kinematic viscosity", 1.0, "cSt"),
"""
HOSE = """\
u = data1.Q / (math.pi * data1.d**2 / 4)
Re = u * data1.d / data1.nu
lam = 0.3164 / Re**0.25  # Blasius is good up to 1e5
h = lam * data1.L / data1.d * u**2 / (2 * 9.81)
loss = h * 1000  # mm
pressure = 1000 * 9.81 * h + 2e4
"""
_RE = "4 * data.Q / (math.pi * data.d * data.nu)"
_HEAD = f"0.3164 * ({_RE}) ** -0.25 * 8 * data.L * data.Q**2 / (9.81 * math.pi**2 * data.d**5)"
PARTS = [
    ("1a", '"Re"', _RE),
    ("1b", '"loss", unit="mm"', _HEAD),
    ("1c", '"pressure", unit="Pa"', f"9810 * {_HEAD} + 2e4"),
]


def notebook(solution=HOSE, parts=PARTS, data=DATA):
    setup = (
        "import math\nimport numpy as np\n"
        "from hydrolib.problems import Between, Given, OneOf, ProblemSet\n"
        'problems = ProblemSet("own", student_id)'
    )
    start = small_set.notebook()
    tests = [
        small_set._test(label, f'number("{label}", {named})', f"return {key}, {{}}", 2)
        for label, named, key in parts
    ]
    cells = [
        new_markdown_cell("# My own set", id="title"),
        start.cells[1],
        small_set._locked("setup", setup),
        *small_set._problem(1, data, solution),
        *tests,
    ]
    return new_notebook(cells=cells, metadata=start.metadata)


def written(folder, **changes):
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook(**changes), folder / "own.ipynb")
    return folder / "own.ipynb"
