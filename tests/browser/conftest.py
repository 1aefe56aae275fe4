"""One ``hydrolib start`` and one browser tab, shared by every test here."""

import json
import os
import sys

import pytest

from tools import lab_driver


@pytest.fixture(scope="package")
def browser():
    if not lab_driver.find_chromium():
        if os.environ.get("CI"):
            pytest.fail("CI must run the browser tests, but there is no Chromium on PATH")
        pytest.skip("there is no Chromium on PATH")
    with lab_driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def own_jupyter(tmp_path_factory):
    """A user's Jupyter folder, with a dead "python3" kernel and a server that asks for no token."""
    home = tmp_path_factory.mktemp("own-jupyter")
    files = {
        "data/kernels/python3/kernel.json": {
            "argv": ["no-such-python", "{connection_file}"],
            "display_name": "Another Python",
            "language": "python",
        },
        "config/jupyter_server_config.json": {"IdentityProvider": {"token": ""}},
    }
    for name, content in files.items():
        (home / name).parent.mkdir(parents=True)
        (home / name).write_text(json.dumps(content), encoding="utf-8")
    return home


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("learner") / "my course"


@pytest.fixture(scope="package")
def address(browser, folder, own_jupyter):
    lab_driver.let_scripts_drive(folder)
    port = str(lab_driver.unused_port())
    command = [sys.executable, "-m", "hydrolib", "start", folder, "--no-browser", "--port", port]
    environment = os.environ | {
        "JUPYTER_CONFIG_DIR": str(own_jupyter / "config"),
        "JUPYTER_DATA_DIR": str(own_jupyter / "data"),
        "JUPYTER_PATH": str(own_jupyter / "data"),
    }
    with lab_driver.running(command, folder.parent / "server.log", env=environment) as address:
        yield address


@pytest.fixture(scope="package")
def lab(browser, address):
    return lab_driver.Lab(browser, address)
