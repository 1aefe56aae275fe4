"""A set with every form of answer, whose keys are easy to work out by hand. It is worth 12."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

NAME = "small"
SECRET = "the_hidden_key"
SLIP = "You added the sides, where $a b$ is needed."
ESSAY_POINTS = 2


def _cell(make, text, grade_id, **grading):
    flags = {"grade": False, "solution": False, "locked": False, "task": False}
    metadata = {"nbgrader": flags | {"grade_id": grade_id, "schema_version": 3} | grading}
    return make(text, id=grade_id, metadata=metadata)


def _locked(grade_id, text):
    return _cell(new_code_cell, text, grade_id, locked=True)


def _problem(number, variables, solution):
    return [
        new_markdown_cell(f"## Problem {number}", id=f"story-{number}"),
        _locked(f"data-{number}", f"data{number} = problems.draw({number}, {variables})"),
        _cell(
            new_code_cell,
            f"### BEGIN SOLUTION\n{solution}\n### END SOLUTION",
            f"answer-{number}",
            solution=True,
        ),
    ]


def _test(label, call, key, points, inputs="", ending=""):
    text = (
        f"check = problems.{call}\n### BEGIN HIDDEN TESTS\n"
        f"def {SECRET}(data{inputs}):\n    {key}\n"
        f"check.grade({SECRET}, points={points}){ending}\n### END HIDDEN TESTS"
    )
    return _cell(new_code_cell, text, f"test-{label}", grade=True, locked=True, points=points)


def notebook(with_sympy=False):
    """Problems 1, 2 and 3 are worth 2, 3 and 5, and the essay 2. SymPy adds a problem worth 1."""
    setup = (
        "import numpy as np\n"
        "from hydrolib.problems import Between, ProblemSet\n"
        "from hydrolib.units import units\n"
        f'problems = ProblemSet("{NAME}", student_id)\nproblems'
    )
    sides = 'a=Between("Side $a$", 10, 900, 1, "m"), b=Between("Side $b$", 10, 900, 1, "m")'
    cells = [
        new_markdown_cell("# A small set", id="title"),
        new_code_cell('student_id = "example"', id="student"),
        _locked("setup", setup),
        *_problem(1, sides, "area = data1.a * data1.b"),
        _test(
            "1",
            'number("1", "area", unit="m^2")',
            f"return data.a * data.b, {{{SLIP!r}: data.a + data.b}}",
            2,
        ),
        *_problem(2, sides, 'sides = [data2.a, data2.b]\nshape = "oblong"'),
        _test("2a", 'array("2a", "sides", unit="m")', "return [data.a, data.b], {}", 2),
        _test("2b", 'choice("2b", "shape", options=["round", "oblong"])', 'return "oblong", {}', 1),
        *_problem(3, sides, 'readings = "1 2 3"\ntotal = 6 * data3.a'),
        _test(
            "3",
            'number("3", "total", unit="m", uses=["readings"])',
            "return sum(map(float, (readings or '').split())) * data.a, {}",
            5,
            inputs=", readings",
            # What a careless author might add for wrong answers, given the sum of the readings.
            ending=' or {0: False, 1: float("nan"), 2: "wrong", 3: np.float64(1.5), 4: 99.0, 5: -1}'
            ".get(check.key.expected / data3.a, 0.0)",
        ),
        new_markdown_cell("## Conclusion", id="conclusion"),
        _cell(new_markdown_cell, "A model answer.", "essay", grade=True, solution=True, points=2),
    ]
    if with_sympy:
        cells += [
            *_problem(
                4, sides, "import sympy\nx = sympy.Symbol('x')\nlaw = data4.a * sympy.sqrt(x)"
            ),
            _test(
                "4",
                'expression("4", "law", symbols={"x": (1, 2)})',
                "import sympy; return data.a * sympy.Symbol('x') ** 0.5, {}",
                1,
            ),
        ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def add_to(course, with_sympy=False):
    course.source.parent.mkdir(exist_ok=True)
    nbformat.write(notebook(with_sympy), course.source)
    return course
