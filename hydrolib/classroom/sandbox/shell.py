"""An IPython shell that runs cells as a kernel does, and returns their outputs."""

import base64
import contextlib
import io
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

__all__ = ["MAX_PICTURES", "MAX_TEXT", "CellOutput", "Shell"]

MAX_TEXT = 50_000
MAX_PICTURES = 2_000_000
_MAX_OUTPUTS = 200
_KEPT_TYPES = ("text/plain", "text/html", "text/latex", "image/png", "image/jpeg")
_CUT = "\n[The rest of this cell's output was cut: it is over the limit.]\n"


@dataclass
class CellOutput:
    """What one cell gave: its outputs in the notebook format, and its last expression's value."""

    outputs: list[dict[str, Any]] = field(default_factory=list)
    value: Any = None
    error: BaseException | None = None
    _text: int = 0
    _pictures: int = 0
    _cut: bool = False

    def write(self, stream: str, text: str) -> None:
        """Add printed text, as far as the limit allows."""
        if self._cut:
            return
        room = MAX_TEXT - self._text
        self._cut = len(text) > room or len(self.outputs) >= _MAX_OUTPUTS
        self._text += len(text)
        text = text[:room] + _CUT * self._cut
        if self.outputs and self.outputs[-1].get("name") == stream:
            self.outputs[-1]["text"] += text
        else:
            self.outputs.append({"output_type": "stream", "name": stream, "text": text})

    def show(self, data: dict[str, Any]) -> None:
        """Add a displayed object, or only the start of its text if it is over the limit."""
        kept = {
            kind: base64.b64encode(content).decode() if isinstance(content, bytes) else str(content)
            for kind, content in data.items()
            if kind in _KEPT_TYPES
        }
        pictures = sum(len(content) for kind, content in kept.items() if kind.startswith("image/"))
        text = sum(map(len, kept.values())) - pictures
        too_large = self._text + text > MAX_TEXT or self._pictures + pictures > MAX_PICTURES
        if self._cut or too_large or len(self.outputs) >= _MAX_OUTPUTS:
            self.write("stdout", kept.get("text/plain", "") + "\n")
        else:
            self._text, self._pictures = self._text + text, self._pictures + pictures
            self.outputs.append({"output_type": "display_data", "data": kept, "metadata": {}})


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "Shell", name: str) -> None:
        self._shell, self._name = shell, name

    def write(self, text: str) -> int:
        self._shell.outcome.write(self._name, text)
        return len(text)


class _Publisher(DisplayPublisher):
    def publish(self, data: dict[str, Any], *_: Any, **__: Any) -> None:
        Shell.instance().outcome.show(data)

    def clear_output(self, wait: bool = False) -> None:
        Shell.instance().outcome.outputs.clear()


class _Hook(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: dict[str, Any], md_dict: Any = None) -> None:
        if Shell.instance().shows_value:
            Shell.instance().outcome.show(format_dict)

    def finish_displayhook(self) -> None:
        self._is_active = False


class Shell(InteractiveShell):
    """The process's one shell. Get it with ``Shell.start()``."""

    outcome = CellOutput()
    shows_value = True
    _may_go_on: Callable[[], bool]

    @classmethod
    def start(cls) -> "Shell":
        """The shell, made on the first call."""
        config = Config({"HistoryManager": {"enabled": False}})
        return cls.instance(config=config, displayhook_class=_Hook, display_pub_class=_Publisher)

    def init_user_ns(self) -> None:
        super().init_user_ns()
        self._pristine = dict(self.user_ns)
        self._transformed = lru_cache(maxsize=256)(super().transform_cell)

    def forget(self) -> None:
        """Drop every variable that cells have set. IPython's own ``reset`` is far slower."""
        self.user_ns.clear()
        self.user_ns.update(self._pristine)

    def execute(
        self, code: str, may_go_on: Callable[[], bool] = lambda: True, *, shows_value: bool = True
    ) -> CellOutput:
        """Run a cell. ``may_go_on`` is asked before each of its top-level statements."""
        self.outcome, self._may_go_on, self.shows_value = CellOutput(), may_go_on, shows_value
        with (
            contextlib.redirect_stdout(_Stream(self, "stdout")),
            contextlib.redirect_stderr(_Stream(self, "stderr")),
        ):
            result = self.run_cell(code)
        self.outcome.value = result.result
        self.outcome.error = result.error_before_exec or result.error_in_exec
        return self.outcome

    def transform_cell(self, raw_cell: str) -> str:
        # The same cells come for every student. Only a lone line depends on the variables.
        is_lone = len(raw_cell.splitlines()) < 2 or self.input_transformers_post
        return super().transform_cell(raw_cell) if is_lone else self._transformed(raw_cell)

    async def run_code(self, code_obj: Any, result: Any = None, *, async_: bool = False) -> bool:
        return not self._may_go_on() or await super().run_code(code_obj, result, async_=async_)

    def showtraceback(self, *_: Any, **__: Any) -> None:
        # IPython's own traceback takes longer to draw than a whole notebook takes to run.
        error = sys.exception()
        summary = traceback.TracebackException.from_exception(error or RuntimeError(), limit=-20)
        summary.stack[:] = [frame for frame in summary.stack if "IPython" not in frame.filename]
        lines = [line.rstrip()[:1000] for line in summary.format(chain=False)]
        self.outcome.outputs.append(
            {
                "output_type": "error",
                "ename": type(error).__name__,
                "evalue": str(error)[:1000],
                "traceback": lines[-30:],
            }
        )

    showsyntaxerror = showindentationerror = showtraceback

    def system(self, cmd: str) -> None:
        print(f"[Shell commands are not run during grading: {cmd}]")

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        self.system(cmd)
        return [] if split else ""

    def enable_matplotlib(self, gui: str | None = None) -> Any:
        # There is no window or browser, so ``%matplotlib widget`` and the like draw inline.
        return super().enable_matplotlib("inline")

    def enable_gui(self, gui: str | None = None) -> None:
        """``%matplotlib inline`` calls this, and there is no event loop to start."""

    def init_virtualenv(self) -> None:
        """The process already runs in the right environment."""
