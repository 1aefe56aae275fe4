"""Someone who reads the book from a local folder, with no network."""

from pathlib import Path

from tools.lab_driver import HALL, PATIENCE

PHONE = (360, 740)


class Reader:
    def __init__(self, browser, site):
        self.home = f"{site.as_uri()}/"
        self.page = browser.new_page(offline=True)
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.add_init_script(path=Path(__file__).with_name("book_probes.js"))
        self._troubles = []
        self.page.on("request", self._note_if_outside)
        self.page.on("requestfailed", lambda request: self._troubles.append(f"lost {request.url}"))
        self.page.on("pageerror", lambda error: self._troubles.append(f"script: {error}"))

    def _note_if_outside(self, request):
        if not request.url.startswith((self.home, "data:")):
            self._troubles.append(f"asks for {request.url}")

    def open(self, path, size=HALL):
        self.page.goto("about:blank")
        self._troubles.clear()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.goto(self.home + path)
        self.page.evaluate("async () => { await window.typeset; await window.slidesReady }")

    def faults(self):
        """Raw or bad formulas, missing pictures, failed scripts and requests to the outside."""
        return self.page.evaluate("probes.faults()") + self._troubles

    def too_wide(self):
        return self.page.evaluate("probes.tooWide()")

    def overflows(self):
        return self.page.evaluate("probes.overflows()")
