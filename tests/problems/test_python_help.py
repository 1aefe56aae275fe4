"""A beginner in a notebook: their Python errors, their names, and cells run out of order."""

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from hydrolib.problems import editions
from hydrolib.problems.python_help import LEAD
from tests.course.notebooks import SETS, practice, read

FIRST = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)\nfriction_factor = 64 / Re"
SECOND = "Re = 4 * data2.rho * data2.Q / (math.pi * (data2.D - 2 * data2.delta) * data2.mu)"


class Notebook:
    """An edition after Run All, whose cells can be run again by their ids."""

    def __init__(self, shell, edition):
        self.shell = shell
        self.cells = {cell.id: cell.source for cell in edition.cells if cell.cell_type == "code"}
        for name, code in self.cells.items():
            if name != "progress":
                self.type(code.replace('student_id = ""', 'student_id = "ann"'))

    def type(self, code):
        """What a new cell shows, as plain text. ``html`` then has the same for a browser."""
        with capture_output() as captured:
            self.error = self.shell.run_cell(code)
        self.html = "".join(output.data.get("text/html", "") for output in captured.outputs)
        return "\n".join(output.data["text/plain"] for output in captured.outputs)

    def run(self, cell_id):
        return self.type(self.cells[cell_id])


# Python itself suspects 2(9.81).
pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning")


@pytest.fixture
def opened():
    shell = InteractiveShell.instance()
    yield lambda edition: Notebook(shell, edition)
    InteractiveShell.clear_instance()


def homework(name):
    return editions.release(read(SETS[name]), SETS[name].parent, "a class")


@pytest.mark.parametrize("edition", [practice, homework])
@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("S = math.pi * data1.d^2 / 4", "`d**2`"),
        ("x = 10^3", "`d**2`"),
        ("lambda = 0.022", "`lam`"),
        ("head = 3.09 m", '`3.09 * units("m")`'),
        ("head = 3,09", "`3.09`"),
        ("head = 3,19", "`3.19`"),
        ("head = 4 / 2(9.81)", "`2 * (9.81)`"),
        ("head = 4 / (2g)", "`2 * g`"),
        ("head = Q / 2", "`data1.Q`"),
        ("x = sqrt(2)", "`math.sqrt`"),
        ("x = data1.d²", "`**2`"),
        ("x = head * 2", "`...`"),
        ("head = 12,000", "`12000`"),
        ("head = 2,5e-3", "`2.5e-3`"),
        ("zone = laminar", '`"laminar"`'),
    ],
)
def test_a_beginners_error_gets_one_line_that_says_what_to_type(opened, edition, typed, told):
    (line,) = opened(edition("ps07a")).type(typed).splitlines()
    assert line.startswith(LEAD)
    assert told in line


@pytest.mark.parametrize("typed", ["a, b = 3, 9", "pair = (3,9)", "a = 3\na ^ ~a", "1 / 0"])
def test_other_code_gets_no_such_line(opened, typed):
    assert LEAD not in opened(practice("ps07a")).type(typed)


def test_the_real_error_stays_and_the_check_points_to_it(opened):
    notebook = opened(practice("ps07a"))
    notebook.type("head = 3.09 m")
    assert isinstance(notebook.error.error_before_exec, SyntaxError)
    assert "Part 1a. The cell that sets `head` ended in an error" in notebook.run("test-1a")


@pytest.mark.parametrize("scale", ["degC", "°C"])
def test_a_temperature_in_celsius_is_accepted(opened, scale):
    notebook = opened(practice("ps04"))
    notebook.type("T = data2.T_a * (data2.p1 / data2.p_a) ** (1 - 1 / data2.n)")
    notebook.type(f'hot_temperature = round(T - 273.15, 1) * units("{scale}")')
    assert "Part 2a. ✓ Correct" in notebook.run("test-2a")


@pytest.mark.parametrize("edition", [practice, homework])
@pytest.mark.parametrize(
    ("name", "cell", "typed", "meant"),
    [("ps05", "test-1a", "re", "Re"), ("ps03", "test-4b", "Alpha", "alpha")],
)
def test_a_misspelt_answer_is_asked_after(opened, edition, name, cell, typed, meant):
    notebook = opened(edition(name))
    notebook.type(f"{typed} = 1.5")
    shown = notebook.run(cell if cell in notebook.cells else "test-4a")
    assert f"You have set `{typed}`. Did you mean `{meant}`?" in shown


@pytest.mark.parametrize("second", [SECOND, "Re = 54321.0"])
def test_an_answer_stays_right_when_a_later_problem_uses_its_name(opened, second):
    notebook = opened(practice("ps05"))
    notebook.type(FIRST)
    assert notebook.run("test-1a").count("✓ Correct") == 2
    notebook.type(second)
    notebook.run("test-2a")
    for _ in range(2):
        assert notebook.run("test-1a").count("✓ Correct") == 2
    notebook.type("Re = 7.0 * data1.d")
    assert "Part 1a. ✗" in notebook.run("test-1a")


def test_a_functions_own_variable_takes_no_name(opened):
    notebook = opened(practice("ps05"))
    notebook.type(FIRST)
    notebook.type("def lam(u):\n    Re = u * data3.d / data3.nu\n    return 64 / Re")
    assert "problem 3" not in notebook.run("test-1a")


def test_homework_names_the_problem_that_has_taken_a_name(opened):
    notebook = opened(homework("ps05"))
    notebook.type(FIRST)
    notebook.type(SECOND)
    assert "`Re` was last set by your work on problem 2" in notebook.run("test-1a")


@pytest.mark.parametrize(
    ("edition", "line"), [(practice, "variant = 8"), (homework, 'student_id = "bob"')]
)
def test_a_new_variant_needs_only_its_own_cell_and_the_data(opened, edition, line):
    notebook = opened(edition("ps05"))
    before = notebook.run("data-2")
    notebook.type(line)
    notebook.run("data-2")
    after = repr(notebook.shell.user_ns["data2"])
    notebook.run("setup")
    notebook.run("data-2")
    assert after == repr(notebook.shell.user_ns["data2"]) != before


def test_formulas_in_our_html_need_no_script(opened):
    notebook = opened(practice("ps05"))
    question = (
        "from hydrolib.problems import ask\nask('Is $u^2$ it?', right={'$a$': ''}, wrong={'b': ''})"
    )
    for code in (notebook.cells["data-1"], notebook.cells["test-1a"], question):
        notebook.type(code)
        assert "<math" in notebook.html
        assert "$" not in notebook.html


def test_hints_open_one_at_a_time_and_plain_text_gives_nothing_away(opened):
    notebook = opened(practice("ps05"))
    assert "64" not in notebook.run("test-1a")
    hints, _ = notebook.html.split("Worked solution")
    assert hints.index("Hint 3") < hints.index("</details>")
    assert "<details open" not in notebook.html
    assert 'href="../05-pipe-friction.ipynb#' in hints[: hints.index("Hint 2")]
