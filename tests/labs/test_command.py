import os
import re
import subprocess
import sys

import pytest

from hydrolib import cli
from tests.labs.samples import DATA


def run(capsys, *arguments):
    return cli.main(["lab", *map(str, arguments)]), *capsys.readouterr()


def test_results_come_with_the_rig_even_through_a_windows_code_page():
    command = [sys.executable, "-m", "hydrolib", "lab", "1", DATA / "lab1-excel-ukrainian.csv"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment).stdout
    for expected in ("Стенд № 12", "read as cp1251", "15.604", "0.0299 ± 0.0013", "1.36 ± 0.002 m"):
        assert expected in printed


def test_lab_4_needs_its_rig_and_takes_it_from_options(capsys, tmp_path):
    (path := tmp_path / "nozzle.csv").write_text("left,right,vacuum\n50,290,0.6", encoding="utf-8")
    status, out, err = run(capsys, 4, path)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert "nozzle bore" in err
    assert "--set" in err
    rig = ["nozzle_bore=3", "M=0.003", "--set", "barometer=750", "temperature=20"]
    status, out, _ = run(capsys, 4, path, "--set", *rig)
    assert status == 0
    assert "97708" in out  # 13600 g 0.750 − 1000 g 0.240


def test_text_is_ready_to_paste(capsys):
    _, out, _ = run(capsys, 1, DATA / "lab1-centimetres.txt", "--text", "--set", "length=2m")
    assert "length = 2 ± 0.002 m\n" in out
    assert "run, meter (mm), pipe (mm)\n1, 178, 29\n" in out


@pytest.mark.parametrize("name", ["missing.csv", "lab1-letter-in-number.csv", "lab2.csv", "."])
def test_a_mistake_gets_one_line_and_no_report(name, capsys, tmp_path):
    status, out, err = run(capsys, 1, DATA / name, "--report", tmp_path / "lab.html")
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert list(tmp_path.iterdir()) == []


def test_the_report_stands_alone_keeps_text_as_text_and_replaces_only_a_report(capsys, tmp_path):
    table = (DATA / "lab2.csv").read_text(encoding="utf-8")
    readings, report = tmp_path / "lab2.csv", tmp_path / "lab2.html"
    readings.write_text(f"<b>Group 7</b>\n{table}", encoding="utf-8")
    assert run(capsys, 2, readings, "--report", report)[0] == 0
    page = report.read_text(encoding="utf-8")
    for expected in ("&lt;b&gt;Group 7", "5.225 ± ", "2.78\xa0%", "9.32 ± 0.02 mm", "error bars"):
        assert expected in page
    assert re.findall(r'(?:src|href)="(.{10})', page) == ["data:image"]

    assert run(capsys, 2, readings, "--report", report, "--set", "valve_bore=14")[0] == 0
    assert "14 ± 0.05 mm" in report.read_text(encoding="utf-8")
    assert run(capsys, 2, readings, "--report", readings)[0] == 1
    assert readings.read_text(encoding="utf-8").endswith(table)
