"""The whole book, built once, and read from a local folder with no network."""

import re
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_notebook
from PIL import Image

from hydrolib import bundled, solvers
from hydrolib.publish.book import reference
from hydrolib.publish.book.building import build
from tests.browser.reader import PHONE, Reader
from tests.course.notebooks import LABS, LESSONS, PAGES, SETS, read
from tests.course.running import run_once

pytestmark = pytest.mark.xdist_group("book")

BINDER = "https://mybinder.org/v2/gh/OWNER/REPOSITORY/HEAD"
PRACTICE = [f"practice/{name}" for name in SETS if name.startswith("ps")]
WIDGET = "application/vnd.jupyter.widget-view+json"


def stems(paths):
    return [path.relative_to(bundled.COURSE).with_suffix("").as_posix() for path in paths]


@pytest.fixture(scope="module")
def runs():
    return {}


@pytest.fixture(scope="module")
def site(tmp_path_factory, runs):
    folder = tmp_path_factory.mktemp("book") / "the book"

    def run(name, notebook, files):
        runs[name] = run_once(name, notebook, files).notebook
        return runs[name]

    said = []
    build(folder, binder=BINDER, run=run, say=said.append)
    assert [line for line in said if line.startswith("Sphinx:")] == []
    return folder.resolve()


@pytest.fixture(scope="module")
def reader(browser, site):
    reader = Reader(browser, site)
    yield reader
    reader.page.close()


@pytest.mark.parametrize("stem", stems(PAGES))
def test_page_reads_on_a_phone_and_lacks_nothing(reader, site, runs, stem):
    reader.open(f"{stem}.html", PHONE)
    assert reader.faults() == []
    assert reader.too_wide() == []
    page, cells = reader.page, read(bundled.COURSE / f"{stem}.ipynb").cells
    sources = "\n".join(cell.source for cell in cells)
    assert page.locator(".hydrolib-question").count() == len(re.findall(r"(?m)^ask\(", sources))
    assert "wrong={" not in page.text_content("article")
    assert page.locator("article img[src$='.svg']").count() == sources.count(".svg)")
    assert page.locator("mjx-container").count() >= sources.count("$$") // 2
    button = page.get_by_role("link", name="Run on Binder").get_attribute("href")
    assert button == f"{BINDER}?urlpath=lab/tree/{stem}.ipynb"

    run = runs.get(f"{stem}.ipynb", new_notebook())
    shown = [cell for cell in run.cells if "own-folder" not in cell.metadata.get("tags", ())]
    assert page.get_by_text("only in your own notebook").count() == len(run.cells) - len(shown)
    outputs = [out.get("data", {}) for cell in shown for out in cell.get("outputs", [])]
    stills = page.locator(".output:has(.still-note) figure:has(figcaption b) img").all()
    assert len(stills) == sum(WIDGET in data for data in outputs)
    for still in stills:
        with Image.open((site / stem).parent / still.get_attribute("src")) as picture:
            darkest, lightest = picture.convert("L").getextrema()
            assert picture.width > 1000 and lightest - darkest > 150


@pytest.mark.parametrize("stem", stems([*LESSONS, *LABS]))
def test_no_static_slide_overflows(reader, stem):
    reader.open(f"{stem}.slides.html")
    cells = read(bundled.COURSE / f"{stem}.ipynb").cells
    count = sum(cell.metadata.slideshow.slide_type == "slide" for cell in cells)
    assert reader.page.inner_text(".counter") == f"1 / {count}"
    assert reader.overflows() == []
    assert reader.faults() == []


@pytest.mark.parametrize("stem", PRACTICE)
def test_practice_page_has_data_and_folded_solutions_and_no_checks(reader, stem):
    reader.open(f"{stem}.html", PHONE)
    page, cells = reader.page, read(SETS[stem.removeprefix("practice/")]).cells
    draws = sum("problems.draw(" in cell.source for cell in cells)
    assert page.locator("th:text-is('Your data')").count() == draws > 0
    assert page.locator("details:not([open]):has(pre):has(math)").count() == draws
    assert page.locator("article .highlight:not(details *)").count() == 0
    text = page.text_content("article")
    assert not re.search(r"problems\.\w+\(|check\.grade|def key\(|ProblemSet|Not answered", text)
    assert not re.search(r"# Your working|BEGIN (SOLUTION|HIDDEN)|Run All", text)
    parts = re.findall(r'check = problems\.\w+\(\s*"(\w+)"', "".join(c.source for c in cells))
    answers = page.locator("details:has(pre) b").all_text_contents()
    assert {f"{part}." for part in parts} <= set(answers)
    assert reader.faults() == []
    assert reader.too_wide() == []


def test_contents_and_reference_read_on_a_phone(reader):
    for stem in ["index", "licences", *(f"solvers/{m}" for m in ["index", *reference.MODULES])]:
        reader.open(f"{stem}.html", PHONE)
        assert (stem, reader.faults() + reader.too_wide()) == (stem, [])
        assert reader.page.locator(".buttons a[href^='https://mybinder.org']").count() == 1


def test_reference_has_every_public_function_and_class(site):
    for name in reference.MODULES:
        module = __import__(f"{solvers.__name__}.{name}", fromlist=["*"])
        public = getattr(module, "__all__", None) or [
            key
            for key, value in vars(module).items()
            if key[0] != "_" and getattr(value, "__module__", "") == module.__name__
        ]
        page = (site / f"solvers/{name}.html").read_text(encoding="utf-8")
        callables = [key for key in public if callable(getattr(module, key))]
        assert [key for key in callables if f'id="{module.__name__}.{key}"' not in page] == []
    networks = BeautifulSoup((site / "solvers/networks.html").read_bytes(), "html.parser")
    solution = networks.find(id="hydrolib.solvers.networks.Solution")
    assert re.search(r"flow\s+\(m³/s", solution.find_next("dd").text)


def test_every_link_leads_somewhere_and_the_contents_to_every_page(site):
    pages = {path: path.read_text(encoding="utf-8") for path in site.rglob("*.html")}
    ids = {path: set(re.findall(r'\bid="([^"]*)"', text)) for path, text in pages.items()}
    reached, broken = set(), []
    for path, text in pages.items():
        for link in map(urlsplit, set(re.findall(r'\b(?:href|src)="([^"]*)"', text))):
            if link.scheme != "https":
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                reached |= {target} - {path}
                anchor = unquote(link.fragment)
                if not target.is_file() or (anchor and anchor not in ids[target]):
                    broken.append(f"{link.geturl()} in {path.name}")
    assert broken == []
    assert pages.keys() - reached == set()
    for library in ("mathjax", "reveal"):
        assert site / f"_static/vendor/{library}/LICENSE.txt" in reached


def test_phone_shows_every_column_of_the_glossary_at_once(reader):
    reader.open("glossary.html", PHONE)
    spare = "boxes => boxes.map((box) => box.scrollWidth - box.clientWidth)"
    assert set(reader.page.locator(".table-wrapper").evaluate_all(spare)) == {0}


def test_phone_shows_the_whole_of_a_long_sum(reader):
    reader.open("02-three-dimensional-flow.html", PHONE)
    spare = "boxes => boxes.map((box) => box.scrollWidth - box.clientWidth)"
    assert max(reader.page.locator(".output .equation").evaluate_all(spare)) <= 2


def test_search_finds_borda(reader):
    reader.open("index.html")
    page = reader.page
    page.get_by_placeholder("Search").fill("Borda")
    page.keyboard.press("Enter")
    page.get_by_text("Search finished").wait_for()
    assert page.locator("ul.search a[href*='section_changes']").count() > 0
    page.locator("ul.search a[href^='06-local-losses.html']").first.click()
    page.locator("article .highlighted:text-is('Borda')").first.wait_for()
    page.evaluate("window.typeset")
    assert reader.faults() == []


def test_slides_turn_by_key_and_keep_an_answer_hidden_until_asked(reader):
    reader.open("05-pipe-friction.html")
    page = reader.page
    page.get_by_role("link", name="Slides", exact=True).click()
    page.wait_for_function("document.querySelector('.counter')?.textContent")
    while not page.locator(".present .hydrolib-question").count():
        assert not page.evaluate("Reveal.isLastSlide()")
        page.keyboard.press("PageDown")
    slide, verdict = page.inner_text(".counter"), page.locator(".present .hydrolib-right")
    assert not verdict.is_visible()
    page.locator(".present details:has(.hydrolib-right) summary").press("Space")
    assert verdict.is_visible()
    assert page.inner_text(".counter") == slide


def test_faults_are_noticed(browser, tmp_path):
    sources = [
        "# Bad\n\n" + "Tall\n\n" * 40,
        "$$" + "x+" * 80 + r"\nosuchmacro$$ and \alpha",
        f"<details><summary>Option</summary>{'Long<br>' * 40}</details>",
        '<div style="width:900px">Wide</div>\n\n![](data:image/png;base64,AAAA)',
    ]
    cells = [new_markdown_cell(s, metadata={"slideshow": {"slide_type": "slide"}}) for s in sources]
    (tmp_path / "course").mkdir()
    nbformat.write(new_notebook(cells=cells), tmp_path / "course/bad.ipynb")
    build(tmp_path / "site", tmp_path / "course", solvers=("constants",))
    (tmp_path / "site/_static/book.css").unlink()
    reader = Reader(browser, tmp_path / "site")
    reader.open("bad.slides.html")
    tall, wide, opened = reader.overflows()
    assert re.fullmatch(r"slide 1 is \d+ px too tall", tall)
    assert re.fullmatch(r"slide 2 is \d+ px too wide", wide)
    assert re.fullmatch(r"slide 3 .* with option 1 open", opened)
    reader.open("bad.html", PHONE)
    faults = "\n".join(reader.faults())
    for fault in (r"and \alpha", r"\nosuchmacro", "missing image", "alternative text", "book.css"):
        assert fault in faults
    assert any("Wide" in fault for fault in reader.too_wide())
    reader.page.close()
