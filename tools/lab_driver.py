"""Real JupyterLab in real Chromium, for the browser tests and for look.py.

Every wait is on a condition, with a limit long enough for a heavily loaded machine.
"""

import json
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil
from playwright.sync_api import Browser, sync_playwright

PATIENCE = 300  # seconds
HALL = (1920, 1080)

_PROBES = Path(__file__).with_name("probes.js")
_QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def find_chromium() -> str | None:
    """The browser's path, if there is one on PATH."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """A headless browser."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=find_chromium(), args=_QUIET_CHROMIUM, timeout=PATIENCE * 1000
        )


def unused_port() -> int:
    """A loopback port that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(command: Sequence[str | Path], log: Path, **options: Any) -> Iterator[str]:
    """Run a server's command, give the address that it prints, and stop it and its kernels."""
    with log.open("wb") as output:
        process = psutil.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while True:
            printed = log.read_text(encoding="utf-8", errors="replace")
            if address := re.search(r"(http://127\.0\.0\.1:\S+token=\S+)\s", printed):
                break
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{printed}")
            time.sleep(0.1)
        yield address[1]
    finally:
        if process.poll() is None:
            family = [process, *process.children(recursive=True)]
            process.terminate()
            for survivor in psutil.wait_procs(family, timeout=10)[1]:
                with suppress(psutil.NoSuchProcess):
                    survivor.kill()


def let_scripts_drive(folder: Path) -> None:
    """Make the JupyterLab of this learner's folder expose itself as ``window.jupyterapp``."""
    config = folder / ".hydrolib" / "jupyter" / "jupyter_server_config.json"
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(json.dumps({"LabApp": {"expose_app_in_browser": True}}), encoding="utf-8")


def serve_command(folder: Path) -> list[str]:
    """The command that serves ``folder`` as ``hydrolib start`` does, but adds no file to it."""
    code = (
        "import pathlib, sys; from hydrolib.publish.server import serve; "
        "serve(pathlib.Path(sys.argv[1]), int(sys.argv[2]), open_browser=False)"
    )
    return [sys.executable, "-c", code, str(folder), str(unused_port())]


class Lab:
    """One browser tab with JupyterLab in it."""

    def __init__(self, browser: Browser, address: str, notebook: str | None = None) -> None:
        self.page = browser.new_page()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.add_init_script(path=_PROBES)
        self.resize(*HALL)
        if notebook:
            address = re.sub(r"/lab/tree/[^?]*", f"/lab/tree/{quote(notebook)}", address)
        self.page.goto(address)
        self.wait("probes.kernelIsIdle()")

    def wait(self, condition: str) -> None:
        """Wait until a JavaScript expression is true."""
        self.page.wait_for_function(f"() => {condition}", polling=100)

    def command(self, name: str, **arguments: object) -> None:
        """Run one of JupyterLab's commands to its end."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def resize(self, width: int, height: int) -> None:
        self.page.set_viewport_size({"width": width, "height": height})

    def open(self, notebook: str) -> None:
        """Open a notebook in place of those that are open, dropping their edits and kernels."""
        self.page.evaluate("probes.closeAll()")
        self.command("docmanager:open", path=notebook)
        self.wait(f"probes.kernelIsIdle() && probes.panel().context.path == {json.dumps(notebook)}")

    def run_all(self) -> None:
        """Run every cell, and wait for the outputs to be drawn."""
        self.page.evaluate("() => { probes.runAll() }")
        self.wait("probes.ranAll")
        self._settle()

    def present(self) -> int:
        """Click the toolbar's button, wait for the lesson to run, and count the slides."""
        self.page.get_by_role("button", name="Present slides").click()
        self.wait("probes.lectureIsReady()")
        self._settle()
        return int(self.page.inner_text(".hydrolib-counter").split("/")[1])

    def has_slides(self) -> bool:
        return self.page.evaluate("jupyterapp.commands.isVisible('hydrolib:present')")

    def slides(self) -> Iterator[int]:
        """Turn through the open lecture from its start, giving each slide's number."""
        self.page.keyboard.press("Home")
        for number in range(1, int(self.page.inner_text(".hydrolib-counter").split("/")[1]) + 1):
            self.page.evaluate("probes.painted()")
            yield number
            self.page.keyboard.press("PageDown")

    def overflows(self) -> list[str]:
        """How the slide in view fails to fit, as it stands and with each option opened."""
        return self.page.evaluate("probes.overflows()")

    def faults(self) -> list[str]:
        """Errors, stderr output, bad formulas and broken pictures in the notebook."""
        return self.page.evaluate("probes.faults()")

    def _settle(self) -> None:
        self.wait("probes.kernelIsIdle() && probes.isDrawn()")
        self.page.evaluate("probes.painted()")
