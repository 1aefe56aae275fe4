"""Building and rebuilding, on courses of a few cells."""

import json
import re
import shlex
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hydrolib import bundled, cli
from hydrolib.errors import UserError
from hydrolib.problems import editions
from hydrolib.publish.book import building, practice, reference, running, sphinx_site
from hydrolib.publish.book.running import run_changed, run_notebook
from hydrolib.publish.learner_folder import files_in

ROOT = Path(__file__).parents[3]


def write(path, prose, *code):
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = [new_markdown_cell(prose), *map(new_code_cell, code)]
    nbformat.write(new_notebook(cells=cells), path)


def article(path):
    return BeautifulSoup(path.read_bytes(), "html.parser").article


@pytest.fixture
def course(tmp_path):
    (tmp_path / "course").mkdir()
    return tmp_path / "course"


@pytest.fixture
def site(tmp_path):
    return tmp_path / "site"


@pytest.fixture
def publish(course, site, capsys, monkeypatch):
    """The command, with little of the reference, which takes most of a small book's time."""
    monkeypatch.setitem(building.build.__kwdefaults__, "solvers", ("constants",))

    def command(*options):
        status = cli.main(["publish", str(site), "--course", str(course), *options])
        return status, *capsys.readouterr()

    return command


def test_rebuild_runs_only_the_edited_lesson_and_a_failure_leaves_the_book(course, site, publish):
    write(course / "01-a.ipynb", "# A\n\n[On](labs/b.ipynb#Π:-5-%25-more)", "print(6 * 7)")
    lab = "open('report.txt', 'w').close(); print(open('readings.csv').read())"
    write(course / "labs/b.ipynb", "# B\n\n## Π: 5 % more\n\n![The rig](../rig.svg)", lab)
    (course / "labs/readings.csv").write_text("<b>$1 and $2", encoding="utf-8")
    (course / "rig.svg").write_text("<svg/>", encoding="utf-8")
    status, out, _ = publish("--repository", "https://github.com/OWNER/REPOSITORY.git")
    assert status == 0
    assert re.findall(r"\[\d/2\]", out) == ["[1/2]", "[2/2]"]
    first, second = article(site / "01-a.html"), article(site / "labs/b.html")
    assert first.select_one(".printed").text == "42"
    assert first.find(string="On").parent["href"] == "labs/b.html#%CE%A0%3A-5-pc-more"
    assert second.find(id="Π:-5-pc-more")
    assert second.select_one(".printed").text == "<b>$1 and $2"
    assert (site / "labs" / second.img["src"]).read_bytes() == b"<svg/>"
    assert second.select_one(".buttons a")["href"] == (
        "https://mybinder.org/v2/gh/OWNER/REPOSITORY/HEAD?urlpath=lab/tree/labs/b.ipynb"
    )
    assert not (course / "labs/report.txt").exists()

    write(course / "01-a.ipynb", "# A", "print(6 * 9)")
    _, out, _ = publish()
    assert re.findall(r"Ran (\S+)", out) == ["01-a.ipynb"]
    assert article(site / "01-a.html").select_one(".printed").text == "54"
    assert article(site / "labs/b.html").select_one(".printed")
    assert not any(b"mybinder" in page.read_bytes() for page in site.rglob("*.html"))

    before = files_in(site)
    write(course / "01-a.ipynb", "# A", "x = 0", "1 / x")
    status, _, error = publish()
    assert status == 1
    (line,) = error.splitlines()
    assert '01-a.ipynb failed in cell 3, which begins "1 / x" (ZeroDivisionError' in line
    assert files_in(site) == before


def test_kernel_that_dies_is_reported_with_its_lesson():
    notebook = new_notebook(cells=[new_code_cell("import os; os._exit(1)")])
    with pytest.raises(UserError, match="a.ipynb failed in cell 1.*Python stopped"):
        run_notebook("a.ipynb", notebook, {})


def test_cache_follows_all_that_can_change_an_output(tmp_path, monkeypatch):
    library = tmp_path / "library"
    (library / "cli").mkdir(parents=True)
    monkeypatch.setattr(running, "LIBRARY", library)
    code = {"plain": "1", "reader": "SVG('a.svg')"}
    notebooks = {name: new_notebook(cells=[new_code_cell(text)]) for name, text in code.items()}
    files = {"a.svg": b"1", "a.csv": b"1"}

    def ran():
        names = set()
        run_changed(notebooks, files, tmp_path / "cache", lambda n, b, _: names.add(n) or b, print)
        return names

    assert ran() == {"plain", "reader"}
    (library / "cli/start.py").write_bytes(b"1")
    assert ran() == set()
    files["a.svg"] = b"2"
    assert ran() == {"reader"}
    files["a.csv"] = b"2"
    assert ran() == {"plain", "reader"}
    (library / "__init__.py").write_bytes(b"1")
    assert ran() == {"plain", "reader"}
    damaged, _ = (tmp_path / "cache").iterdir()
    damaged.write_bytes(b"{")
    assert len(ran()) == 1


@pytest.mark.parametrize("link", ["![x](lost.svg)", "[x](b.ipynb)", "[x](#No)", "![x](../out.svg)"])
def test_link_to_nowhere_stops_the_build(course, site, publish, link):
    write(course / "a.ipynb", f"# A\n\n{link}")
    (course.parent / "out.svg").write_text("<svg/>", encoding="utf-8")
    status, _, error = publish()
    assert status == 1 and f"{link.split('(')[1][:-1]} in a.ipynb" in error
    assert files_in(site) == {}


def test_notebook_as_people_save_it(course, site, publish):
    notebook = new_notebook(cells=[new_markdown_cell("No title, but λ")])
    (course / "my notes (λ).ipynb").write_text(json.dumps(notebook), encoding="utf-16")
    write(course / "practice/ps05.ipynb", "# My answers")
    status, out, _ = publish()
    assert status == 0 and "Sphinx:" not in out
    assert "No title, but λ" in article(site / "my notes (λ).html").text
    assert "my notes (λ)" in article(site / "index.html").text
    assert not (site / "practice").exists()


def test_page_folds_machinery_and_says_what_needs_jupyter(course, site, publish):
    prose = "# A\n\nUse **Run ▸ Run All**.\n\nOr Shift+Enter.\n\n## B\n\nIt is 5 % of `7 % 2`."
    checked = "check_close(1, 1, 'so it is')"
    write(course / "a.ipynb", prose, "from hydrolib.symbolic import *", checked, "print(42)")
    assert publish()[0] == 0
    page = article(site / "a.html")
    blocks = page.select(".highlight")
    assert [bool(block.find_parent("details")) for block in blocks] == [True, True, False]
    assert "so it is" in page.select_one("section > .output").text
    (note,) = page.select(".jupyter-note")
    assert "Run All" in note.find_next_sibling().text
    assert "5\N{NO-BREAK SPACE}% of 7 % 2" in page.text


@pytest.fixture(scope="module")
def reference_page():
    modules = "friction", "friction_zones", "gas", "gas_pipelines", "old_units", "pipelines"
    notebooks = {"04-gas-flow.ipynb": [], "labs/lab4-nozzle.ipynb": []}
    files = sphinx_site.site(notebooks, reference.pages(modules), (), None, pytest.fail)
    return lambda name: BeautifulSoup(files[f"solvers/{name}.html"], "html.parser").article


def test_reference_sets_titles_and_powers_and_leaves_starred_symbols(reference_page):
    assert reference_page("friction").find("sup", string="0.646")
    assert "^1.143" in reference_page("friction_zones").table.text
    assert reference_page("gas").find("sup", string="γ/(γ − 1)")
    assert "below p*, the" in reference_page("gas_pipelines").text
    assert reference_page("old_units").find("em", string=re.compile("^Hydraulic calculation"))


def test_reference_has_signatures_properties_and_constants(reference_page):
    def entry(module, name):
        head = reference_page(module).find(id=f"hydrolib.solvers.{module}.{name}")
        return " ".join(f"{head.text} {head.find_next('dd').text}".split())

    assert "Fitting(diameter, zeta=0.0" in entry("pipelines", "Fitting")
    assert "in m/s" in entry("gas_pipelines", "GasLine.sonic_velocity")
    assert "= 0.05¶ the greatest Δp/p₁" in entry("gas_pipelines", "SMALL_DROP")
    assert "Its keys are 'kgf', 'at'," in entry("old_units", "UNITS")


def test_map_links_only_to_the_modules_and_lessons_that_the_book_has(reference_page):
    entries = {item.text.split()[0]: item for item in reference_page("index").select("ul > li")}
    assert entries.keys() == set(reference.MODULES)

    def links(module):
        return [link["href"] for link in entries[module].select("a")]

    assert links("gas") == ["gas.html", "../04-gas-flow.html"]
    assert links("laboratory") == ["../labs/lab4-nozzle.html"]
    assert links("hammer") == []


def words_in_outputs(page):
    shown = (o.get("data", {}) for cell in page.cells for o in cell.get("outputs", []))
    return "".join(BeautifulSoup(data.get("text/html", ""), "html.parser").text for data in shown)


def test_symbolic_answer_is_a_formula_with_rounded_numbers():
    path = bundled.problem_sets()["ps02"]
    page = practice.to_read(path, run_notebook(path.name, practice.to_run(path), {}))
    assert re.search(r"3b\..{0,200}=2\.333x3", words_in_outputs(page))


def test_mistakes_get_one_line(course, site, publish, monkeypatch):
    def complaint(*options):
        status, _, error = publish(*options)
        assert status == 1 and len(error.splitlines()) == 1
        return error

    assert "no notebook in" in complaint()
    for damaged in ("{", "[]", "{}", '{"nbformat": 4, "cells": 1}'):
        (course / "a.ipynb").write_text(damaged, encoding="utf-8")
        assert "a.ipynb is not a whole notebook" in complaint()
    write(course / "a.ipynb", "# A", "1 / 0")
    assert "inside the course" in complaint("--course", str(site.parent))
    assert "--repository takes" in complaint("--repository", "my course")
    site.mkdir()
    (site / "index.html").write_text("mine", encoding="utf-8")
    assert "would overwrite" in complaint()
    monkeypatch.setitem(sys.modules, "sphinx", None)
    assert 'pip install -e ".[book]"' in complaint()


def test_practice_page_has_the_data_of_the_practice_notebook():
    path = bundled.problem_sets()["ps05"]

    def tables(notebook):
        shown = (o.get("data", {}) for cell in notebook.cells for o in cell.get("outputs", []))
        return [data["text/html"] for data in shown if "Your data" in data.get("text/html", "")]

    edition = editions.practice(nbformat.read(path, as_version=4), path.parent)
    page = practice.to_read(path, run_notebook(path.name, practice.to_run(path), {}))
    assert tables(page) == tables(run_notebook(path.name, edition, {})) != []
    flow, bore, viscosity = map(float, re.findall(r"</code> = ([\d.e-]+)", tables(page)[0]))
    reynolds = re.search(r"1a\. Reynolds numberRe=[^=]+=[^=]+=([\d.]+)", words_in_outputs(page))
    assert float(reynolds[1]) == pytest.approx(4 * flow / (3.1416 * bore * viscosity), rel=1e-3)


def test_workflow_calls_only_commands_that_are_tested():
    workflow = yaml.safe_load((ROOT / ".github/workflows/course.yml").read_bytes())
    steps = [step for job in workflow["jobs"].values() for step in job["steps"]]
    tests, quick, install, publish = (shlex.split(step["run"]) for step in steps if "run" in step)
    assert tests == [".ci/run"] and (ROOT / ".ci/run").is_file()
    assert " ".join(quick) in (ROOT / "README.md").read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert install[-1].strip(".[]") in project["optional-dependencies"]
    arguments = cli.build_parser().parse_args(publish[1:])
    (uploaded,) = (step["with"]["path"] for step in steps if "upload" in step.get("uses", ""))
    assert arguments.folder == Path(uploaded)
