import socket

import pytest

from hydrolib.cli import main
from hydrolib.publish import server


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


def test_default_folder_is_in_the_home_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    assert main(["start", "--prepare-only"]) == 0
    assert (tmp_path / "hydrolib-course/00-start-here.ipynb").is_file()
    assert "hydrolib-course" in capsys.readouterr().out


def test_busy_port_gets_one_line(tmp_path, busy_port, capsys):
    assert main(["start", str(tmp_path), "--no-browser", "--port", str(busy_port)]) == 1
    expected = f"hydrolib: port {busy_port} is in use. Choose another with --port.\n"
    assert capsys.readouterr().err == expected


def test_with_no_port_given_a_busy_one_is_passed_over(busy_port, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        free = listener.getsockname()[1]
    monkeypatch.setattr(server, "_USUAL_PORTS", [busy_port, free])
    assert server.free_port() == free


@pytest.mark.parametrize("port", ["0", "65536", "eighty"])
def test_impossible_port_is_refused(port, capsys):
    with pytest.raises(SystemExit):
        main(["start", "--port", port])
    assert "from 1 to 65535" in capsys.readouterr().err


def test_unwritable_folder_gets_one_line(tmp_path, capsys):
    # Permissions would not stop root, but a file in the way stops everyone.
    (tmp_path / "file").touch()
    assert main(["start", str(tmp_path / "file" / "course"), "--prepare-only"]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "cannot write to the folder" in line and "hydrolib start DIR" in line
