"""The process that runs cells. It reads jobs and writes events, each a line of JSON.

A job is a list of steps. A step runs a cell (``code``), hands back variables and the working
(``take``), or puts them in and runs a test cell (``code`` and ``put``). Each ends in a ``done``
event. Before each statement comes an ``at`` event, which tells how far a lost process had got.
"""

import builtins
import contextlib
import itertools
import json
import numbers
import os
import signal
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any, BinaryIO

from hydrolib.classroom.sandbox import OUT_OF_MEMORY, plain_data
from hydrolib.classroom.sandbox.shell import CellOutput, Shell
from hydrolib.problems.problem_set import STUDENT_VARIABLE
from hydrolib.problems.tutor.working import SENT, working_in

__all__ = ["MAX_FILE_BYTES", "enter", "serve"]

MAX_FILE_BYTES = 50_000_000


def enter(scratch: str, memory: int) -> None:
    """Move into the scratch folder and set the limits that this system has."""
    os.chdir(scratch)
    sys.path.insert(0, "")
    tempfile.tempdir = os.environ["HOME"] = scratch
    sys.dont_write_bytecode = True
    builtins.input = _no_input
    if sys.platform == "win32":
        return
    import resource

    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_FSIZE: MAX_FILE_BYTES,
        resource.RLIMIT_NOFILE: 64,
    }
    with contextlib.suppress(OSError):
        pages = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[0])
        limits[resource.RLIMIT_AS] = pages * resource.getpagesize() + memory
    for kind, limit in limits.items():
        with contextlib.suppress(ValueError):  # A lower limit is in force already.
            resource.setrlimit(kind, (limit, limit))


def _no_input(prompt: object = "", /) -> str:
    raise EOFError("input() has no one to ask during grading. Assign the value in the code")


def serve(jobs: BinaryIO, events: BinaryIO) -> None:
    """Do jobs until there are no more."""

    def send(**event: Any) -> None:
        events.write(json.dumps(event).encode() + b"\n")
        events.flush()

    shell = Shell.start()
    send(ready=True)
    for line in jobs:
        job = json.loads(line)
        shell.forget()
        shell.user_ns["student_id"] = os.environ[STUDENT_VARIABLE] = job["student"]
        for step in job["steps"]:
            if sys.platform != "win32":
                # The signal ends the process, even inside compiled code or a bare except.
                signal.setitimer(signal.ITIMER_PROF, job["seconds"])
            send(done=_do(step, shell, send))


def _do(step: dict[str, Any], shell: Shell, send: Callable[..., None]) -> dict[str, Any]:
    if "take" in step:
        values = {name: plain_data.pack(shell.user_ns.get(name)) for name in step["take"]}
        return {"values": values, "working": working_in(shell.user_ns)}
    if "put" in step:
        values = {name: plain_data.unpack(text) for name, text in step["put"].items()}
        shell.user_ns.update(values | {SENT: step.get("working", {})}, check=None)
        outcome, check = shell.execute(step["code"], shows_value=False), shell.user_ns["check"]
        tutor = step.get("is_last") and getattr(check, "tutor", None)
        worked = [asdict(row) for row in tutor.worked()] if tutor else []
        return _judgement(outcome, check) | {"worked": worked}
    statements = itertools.count()

    def may_go_on() -> bool:
        send(at=(number := next(statements)))
        return number < step.get("statements", number + 1)

    outcome = shell.execute(step.get("code", ""), may_go_on)
    if isinstance(outcome.error, MemoryError):
        # The cell's variables may still hold the memory, so later cells need a new process.
        os._exit(OUT_OF_MEMORY)
    return {"outputs": outcome.outputs}


def _judgement(outcome: CellOutput, check: Any) -> dict[str, Any]:
    is_number = isinstance(outcome.value, numbers.Real) and not isinstance(outcome.value, bool)
    verdict = getattr(check, "verdict", None)
    return {
        "score": float(outcome.value) if is_number else None,
        "verdict": verdict and asdict(verdict),
        "data": [[datum.label, datum.printed] for _, datum in getattr(check, "data", ())],
        "error": outcome.error and f"{type(outcome.error).__name__}: {outcome.error}"[:300],
        # Tracebacks and warnings would show lines of the hidden test.
        "outputs": [output for output in outcome.outputs if "data" in output],
    }


def _main() -> None:
    """Serve on the standard streams, as a fresh process where there is no fork."""
    jobs, events = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    Shell.start()
    enter(sys.argv[1], int(sys.argv[2]))
    serve(jobs, events)
    os._exit(0)


if __name__ == "__main__":
    _main()
