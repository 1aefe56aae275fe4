import base64
import io
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from hydrolib import bundled
from hydrolib.errors import UserError
from hydrolib.publish.static_page import lesson_page


def test_lesson_has_every_picture_and_question_in_place_and_no_widget():
    lesson = bundled.COURSE / "05-pipe-friction.ipynb"
    cells = nbformat.read(lesson, as_version=4).cells
    sources = "\n".join(cell.source for cell in cells)
    html = lesson_page(lesson)
    page = BeautifulSoup(html, "html.parser")

    stills = page.select(".hydrolib-still img")
    assert len(stills) == len(re.findall(r"^explore\.\w+\(", sources, re.MULTILINE)) > 0
    for still in stills:
        picture = Image.open(io.BytesIO(base64.b64decode(still["src"].partition(",")[2])))
        darkest, lightest = picture.convert("L").getextrema()
        assert picture.width > 1000 and lightest - darkest > 150
    assert len(page.select("img[src^='data:image/svg']")) == sources.count(".svg)") > 0
    assert all(img["src"].startswith("data:") and img["alt"] for img in page.select("img"))

    assert len(page.select(".hydrolib-question")) == sources.count("ask(\n") > 0
    assert "wrong=" not in page.body.get_text()
    assert not page.select("script[type*='widget']")
    assert "Pipe friction" in page.title.string


def test_lab_finds_its_data_and_the_shared_figures_and_leaves_nothing(tmp_path):
    (tmp_path / "labs").mkdir()
    (tmp_path / "rig.svg").write_text("<svg/>", encoding="utf-8")
    (tmp_path / "labs/readings.csv").write_text("forty-two", encoding="utf-8")
    cells = [
        new_markdown_cell("![The rig](../rig.svg)"),
        new_code_cell("open('report.txt', 'w').close(); print(open('readings.csv').read())"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "labs/lab.ipynb")
    html = lesson_page(tmp_path / "labs/lab.ipynb")
    assert "forty-two" in html
    assert base64.b64encode(b"<svg/>").decode() in html
    assert not (tmp_path / "labs/report.txt").exists()


def test_missing_picture_stops_the_page(tmp_path):
    nbformat.write(new_notebook(cells=[new_markdown_cell("![x](lost.svg)")]), tmp_path / "a.ipynb")
    with pytest.raises(UserError, match="lost.svg"):
        lesson_page(tmp_path / "a.ipynb")


def test_failing_cell_stops_the_page(tmp_path):
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), tmp_path / "bad.ipynb")
    with pytest.raises(CellExecutionError, match="ZeroDivisionError"):
        lesson_page(tmp_path / "bad.ipynb")
