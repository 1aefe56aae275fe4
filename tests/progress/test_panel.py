import nbformat
import pytest
from nbformat.v4 import new_code_cell

from hydrolib import bundled
from hydrolib.problems import Between, ProblemSet
from hydrolib.progress import track
from hydrolib.progress.store import FILE, Store, store_of
from hydrolib.publish.book.running import run_notebook
from hydrolib.publish.learner_folder import practice_file

OUTLINE = {1: ("Twice", ["1a"]), 2: ("Never tried", ["2a"])}


class Notebook:
    """A set of one part, whose answer is twice its datum, in a kernel of its own."""

    def __init__(self, variant=1):
        store_of.cache_clear()
        self.problems = ProblemSet("ps", variant, edition="practice")
        track(self.problems, OUTLINE)
        self.names = {"problems": self.problems}
        self.draw()

    def draw(self):
        return self.problems.draw(1, x=Between("A number", 100, 900, 1)).x

    def answer(self, value):
        self.names["y"] = value
        check = eval("problems.number('1a', 'y')", self.names)
        return check.grade(lambda data: (2 * data.x, {"Twice, not once.": data.x}), points=1)

    def click(self):
        (tracker,) = self.problems.listeners
        tracker.new_numbers()
        return self.problems.student


@pytest.fixture(autouse=True)
def in_practice(folder, monkeypatch):
    monkeypatch.chdir(folder / "practice")


def test_checks_are_recorded_with_their_cause_and_a_blank_one_is_not(folder, capsys):
    notebook = Notebook()
    notebook.answer(...)
    assert not (folder / FILE).exists()
    for factor in (1, 1, 2):
        notebook.answer(factor * notebook.draw())
    wrong, right = Store(folder).read().of("ps", "1a")
    assert (wrong.status, wrong.cause, right.status) == ("wrong", "Twice, not once.", "right")
    notebook.click()
    capsys.readouterr()
    Notebook()
    assert capsys.readouterr().out.startswith("Problems solved: 1 of 2. Variant 2")


def test_new_numbers_survive_a_restart_until_another_variant_is_typed():
    notebook = Notebook()
    first = notebook.draw()
    assert (notebook.click(), notebook.click()) == ("2", "3")
    assert Notebook().draw() == notebook.draw() != first
    assert Notebook(variant=7).problems.student == "7"
    assert Notebook().draw() == first


def test_panel_run_again_keeps_the_variant_and_listens_once():
    notebook = Notebook()
    notebook.click()
    track(notebook.problems, OUTLINE)
    assert notebook.click() == Notebook().problems.student == "3"


def test_new_numbers_pass_over_variants_already_answered():
    Notebook(variant=2).answer(5)
    assert Notebook().click() == "3"
    assert Notebook(variant="Ann").click() == "1"


def test_trouble_with_the_file_breaks_no_check_and_is_said(folder, capsys):
    (folder / FILE).mkdir()
    notebook = Notebook()
    assert "cannot be saved" in capsys.readouterr().out
    assert notebook.answer(2 * notebook.draw()) == 1


def test_outside_a_folder_progress_lives_in_memory(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    notebook = Notebook()
    notebook.answer(2 * notebook.draw())
    capsys.readouterr()
    track(ProblemSet("ps", 1, edition="practice"), OUTLINE)
    said = capsys.readouterr().out
    assert "solved: 1 of 2" in said and "only until the kernel stops" in said
    assert list(tmp_path.rglob(FILE)) == []


def test_under_nbclient_the_panel_follows_checks_and_a_typed_variant():
    ((name, content),) = practice_file(bundled.practice_sets()["ps05"]).items()
    notebook = nbformat.reads(content.decode(), as_version=4)
    first = next(i for i, cell in enumerate(notebook.cells) if "Re = ..." in cell.source)
    notebook.cells[first].source = "Re = 4 * data1.Q / (math.pi * data1.d * data1.nu)"
    data = next(cell for cell in notebook.cells if "problems.draw(" in cell.source)
    notebook.cells[first + 2 :] = map(new_code_cell, ["variant = 9", data.source])
    cells = run_notebook(name, notebook, {}).cells
    panel = next(cell for cell in cells if cell.id == "progress").outputs[0].data
    assert panel["text/plain"].endswith("Variant 9. Parts solved: 1a.")
    assert 'title="1a: solved"' in panel["text/html"]
    assert 'href="../progress.ipynb"' in panel["text/html"]
