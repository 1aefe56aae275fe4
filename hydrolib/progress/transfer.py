"""The buttons that download a learner's work and bring it back."""

import base64
import html
import json
import secrets
from datetime import datetime
from pathlib import Path
from typing import Any

from IPython.display import display

from hydrolib.errors import UserError
from hydrolib.manifest import find_folder
from hydrolib.problems import _html
from hydrolib.progress import _marks, archive
from hydrolib.progress.overview import show_course
from hydrolib.progress.restoring import listed, restore
from hydrolib.progress.store import store_of

__all__ = ["show_transfer"]

_UPLOAD = Path(__file__).with_name("upload.js")
_WIDE = {"width": "14em"}


def show_transfer() -> None:
    """Display "Download my work" and "Bring my work back"."""
    folder = find_folder()
    if folder is None:
        line = "This notebook is outside a course folder, so there is no work to download."
        _html.show(_marks.warnings([line]), line)
        return
    bundle = _Transfer(folder).widget._repr_mimebundle_()
    display(bundle | {"text/plain": "Run this cell for the download and upload buttons."}, raw=True)


class _Transfer:
    def __init__(self, folder: Path) -> None:
        import ipywidgets  # slow, and a set that runs as a script has no need of it

        self._folder = folder
        self._received = bytearray()
        self._said = ipywidgets.Output()
        download = ipywidgets.Button(description="Download my work", icon="download", layout=_WIDE)
        download.on_click(self._download)
        self._inbox = ipywidgets.Textarea(continuous_update=False, layout={"display": "none"})
        self._inbox.observe(self._receive, "value")
        script = html.escape(f"({_UPLOAD.read_text(encoding='utf-8')})(this)")
        upload = ipywidgets.HTML(
            '<button class="jupyter-button" style="width:14em;vertical-align:top" '
            'onclick="this.nextSibling.click()"><i class="fa fa-upload"></i>Bring my work back'
            f'</button><input type="file" accept=".zip" hidden onchange="{script}"> '
            '<span role="status"></span>'
        )
        buttons = ipywidgets.HBox([download, upload], layout={"flex_flow": "row wrap"})
        self.widget = ipywidgets.VBox([buttons, self._inbox, self._said])
        self.widget.add_class("hydrolib-transfer")

    def _download(self, _: object) -> None:
        try:
            packed = archive.pack(self._folder)
        except UserError as error:
            return self._say([], [str(error)])
        name, mark = f"{archive.STEM}-{datetime.now():%Y-%m-%d-%H%M}.zip", secrets.token_hex(8)
        address = f"data:application/zip;base64,{base64.b64encode(packed.content).decode()}"
        held = f" and {listed(packed.names)}" if packed.names else ". No saved file has changed"
        # The script runs again whenever the page is reloaded, and must download only once.
        link = (
            f'<a id="{mark}" download="{name}" href="{address}">{name}</a> '
            f"{_html.text(f'holds your progress{held}.')}"
            f'<script>if (localStorage["hydrolib-download"] !== "{mark}") {{'
            f'localStorage["hydrolib-download"] = "{mark}";'
            f'document.getElementById("{mark}").click(); }}</script>'
        )
        left_out = (
            f"Left out, as too large, too many, unreadable or a link: {listed(packed.left_out)}. "
            "Right-click a file in the file list to download it by itself."
        )
        self._say([link], [left_out] if packed.left_out else [])

    def _receive(self, change: Any) -> None:
        """Take one piece from upload.js, and restore the work when the last has come."""
        if change.new in ("", "stop"):
            return
        piece, reply = json.loads(change.new), "stop"
        try:
            archive.check_size(piece["size"])
            self._received[piece["offset"] :] = base64.b64decode(piece["data"])
            if len(self._received) >= piece["size"]:
                content, self._received = bytes(self._received), bytearray()
                restored = restore(self._folder, archive.unpack(content))
                self._say(list(map(_html.text, restored.describe())), restored.faults)
                show_course(update=True)
            reply = ""
        except UserError as error:
            self._say([], [str(error)])
        finally:
            self._inbox.value = reply

    def _say(self, done: list[str], faults: list[str]) -> None:
        faults = [*faults, *store_of(self._folder).notices]
        markup = (_html.box("right", "<br>".join(done)) if done else "") + _marks.warnings(faults)
        self._said.outputs = (
            {"output_type": "display_data", "data": {"text/html": markup}, "metadata": {}},
        )
