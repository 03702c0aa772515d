"""Requests to the core: through the Python module where that loads, and otherwise through the executable."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import shutil
import signal
import subprocess
import threading
from pathlib import Path
from typing import Any, Dict

FORMAT = 1
Json = Dict[str, Any]
MISSING = ("The CuspCAM core is not installed. Install the cuspcam package (its .deb, or with pip) so that the "
           "cuspcam command is on the PATH, or set CUSPCAM to the command's file. Then restart FreeCAD.")


class Problem(Exception):
    """Why there is no path or no program, in words for the user."""


def _executable() -> str | None:
    here = Path(__file__).resolve()
    # The first is the prefix of PREFIX/share/freecad/Mod/CuspCAM. A desktop launcher's PATH may lack the last.
    folders = [str(prefix / "bin") for prefix in list(here.parents)[5:6]]
    folders += [os.environ.get("PATH", ""), os.path.expanduser("~/.local/bin")]
    return shutil.which("cuspcam", path=os.pathsep.join(folders))


@functools.lru_cache(maxsize=None)
def backend() -> Any:
    """The module, or else the executable's path."""
    if named := os.environ.get("CUSPCAM"):
        return named
    with contextlib.suppress(ImportError):
        from cuspcam import _core
        return _core
    if found := _executable():
        return found
    raise Problem(MISSING)


class Call:
    """One request, served in a thread of its own."""

    def __init__(self, action: str, request: Json) -> None:
        core = backend()
        text = json.dumps({"format": FORMAT, "action": action, **request})
        self._answer = self._failure = ""
        self._state: tuple[str, float] = ("", 0.0)
        self._progress = self._process = None
        if isinstance(core, str):
            self._process = self._start(core)
        else:
            self._progress = core.Progress()
        self._thread = threading.Thread(target=self._converse if self._process else self._serve, args=(text,))
        self._thread.daemon = True
        self._thread.start()

    @staticmethod
    def _start(executable: str) -> subprocess.Popen[str]:
        # FreeCAD's bundles point these at their own libraries.
        foreign = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
        try:
            return subprocess.Popen(
                [executable, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                encoding="utf-8", errors="replace", env={k: v for k, v in os.environ.items() if k not in foreign})
        except OSError as error:
            raise Problem(f"Cannot run {executable}: {error.strerror}. {MISSING}") from error

    def _serve(self, text: str) -> None:
        self._answer = backend().answer(text, self._progress)

    def _converse(self, text: str) -> None:
        process = self._process
        assert process and process.stdin and process.stdout
        if os.name == "posix":  # an executable that ends early must not take FreeCAD with it
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGPIPE})
        with contextlib.suppress(BrokenPipeError), process.stdin:
            process.stdin.write(text)
        with process.stdout:
            for line in process.stdout:
                if line.startswith("progress "):
                    _, fraction, stage = line.rstrip("\n").split(" ", 2)
                    self._state = stage, float(fraction)
                elif line.startswith("{"):
                    self._answer = line.strip()
                elif line.strip():
                    self._failure = line.strip()
        if process.wait() != 0:
            self._answer = ""
        self._failure = f"{backend()} ended with status {process.returncode} and no answer. {self._failure}"

    def progress(self) -> tuple[str, float]:
        """The stage, and the share of it that is done."""
        return (self._progress.stage, self._progress.fraction) if self._progress else self._state

    def is_done(self) -> bool:
        return not self._thread.is_alive()

    def cancel(self) -> None:
        if self._progress:
            self._progress.cancel()
        elif self._process:
            self._process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)

    def text(self) -> str:
        """Waits for the answer. Raises Problem if that is a failure."""
        self._thread.join()
        if not self._answer:
            raise Problem(self._failure)
        if "error" in (reply := parsed(self._answer)):
            raise Problem(reply["error"]["message"])
        return self._answer

    def result(self) -> Json:
        return dict(parsed(self.text()))


@functools.lru_cache(maxsize=16)
def parsed(answer: str) -> Json:
    """It is shared, so it must not be changed."""
    return dict(json.loads(answer))


def ask(action: str, request: Json) -> Json:
    return Call(action, request).result()


@functools.lru_cache(maxsize=None)
def description() -> Json:
    """The core's operations, settings and machines."""
    return ask("describe", {})


def operation_type(name: str) -> Json:
    for kind in description()["operations"]:
        if kind["name"] == name:
            return dict(kind)
    raise Problem(f"This version of CuspCAM has no {name} operation; install a newer one.")


def machine(name: str) -> Json:
    """A profile's file is read each time, as it may have been edited."""
    if not name:
        raise Problem("Choose a machine.")
    known = [machine for machine in description()["machines"] if machine["name"] == name]
    return dict(known[0]) if known else ask("machine", {"machine": name})
