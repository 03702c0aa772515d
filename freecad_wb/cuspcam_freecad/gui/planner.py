"""Planning in the background. The document is touched only from the window's thread, when a plan is ready."""

from __future__ import annotations

import contextlib
from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .. import core, operation
from ..core import Problem
from ..inputs import Inputs
from .widgets import ProgressRow

CANCELLED = "Planning was cancelled."
_running: set[Planner] = set()


def is_planning() -> bool:
    return bool(_running)


def _exists(obj: Any) -> bool:
    with contextlib.suppress(ReferenceError, RuntimeError, NameError):
        return bool(obj.Document.getObject(obj.Name) == obj)
    return False


class Planner:
    """Plans what is out of date in a Job, up to `last`, and then calls `done` with a failure's words or with ""."""

    def __init__(self, job: Any, last: Any, report: Callable[[str, float], None], done: Callable[[str], None],
                 retries: bool = True) -> None:
        self._job, self._last, self._report, self._done, self._retries = job, last, report, done, retries
        self._work: tuple[Any, str, core.Call] | None = None
        for other in list(_running):
            other.abandon()
        _running.add(self)
        self._timer = QtCore.QTimer()
        self._timer.timeout.connect(self._poll)
        self._timer.start(0)

    def cancel(self) -> None:
        """The operation stays out of date until it is asked for again."""
        if self._work:
            operation.failures[self._work[1]] = CANCELLED
        self._end(CANCELLED)

    def abandon(self) -> None:
        self._end(CANCELLED)

    def abandon_if_outdated(self) -> None:
        with contextlib.suppress(Problem):
            if self._work is None or (_exists(self._work[0]) and Inputs(self._work[0]).key == self._work[1]):
                return
        self.abandon()

    def _end(self, failure: str) -> None:
        if self not in _running:
            return
        _running.remove(self)
        self._timer.stop()
        if self._work:
            self._work[2].cancel()
        self._done(failure)

    def _poll(self) -> None:
        self._timer.stop()  # a recompute may pass events on
        try:
            self._advance()
        except Problem as problem:
            self._end(str(problem))
        except Exception as error:
            self._end(f"Planning failed in the workbench: {error}")
            raise
        if self in _running:
            self._timer.start(25)

    def _advance(self) -> None:
        if not _exists(self._job) or (self._work and not _exists(self._work[0])):
            return self.abandon()
        if self._job.Document.Recomputing:
            return None
        if self._work:
            obj, key, call = self._work
            if not call.is_done():
                stage, fraction = call.progress()
                return self._report(f"{obj.Label}: {stage or 'starting'}", fraction)
            self._work = None
            self._take(obj, key, call)
        work = operation.next_to_plan(self._job, self._last)
        if work is None:
            return self._end("")
        obj, given = work
        if not self._retries and given.key in operation.failures:
            return self.abandon()
        self._work = obj, given.key, given.start()
        return self._report(f"{obj.Label}: starting", 0)

    def _take(self, obj: Any, key: str, call: core.Call) -> None:
        try:
            operation.store(obj, key, call.text())
            obj.touch()
        except Problem as problem:
            operation.failures[key] = obj.Status = str(problem)
            raise Problem(operation.blame(obj, self._last, str(problem))) from problem


class _Waiting(QtGui.QDialog):  # type: ignore[misc]
    """A modal bar, which shows once there is progress. Its Cancel rejects it."""

    def __init__(self, title: str) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(title)
        self.setModal(True)
        self.setMinimumWidth(420)
        self._row = ProgressRow(self.reject)
        QtGui.QVBoxLayout(self).addWidget(self._row)

    def report(self, words: str, fraction: float) -> None:
        self._row.report(words, fraction)
        self.show()

    def until(self, is_done: Callable[[], bool]) -> None:
        loop = QtCore.QEventLoop()
        while not is_done():
            QtCore.QTimer.singleShot(25, loop.quit)
            loop.exec_()
        self.hide()
        self.deleteLater()


def wait_for(job: Any) -> None:
    """Plans what is out of date. Raises Problem."""
    outcome: list[str] = []
    dialog = _Waiting("CuspCAM is planning before it posts")
    planner = Planner(job, None, dialog.report, outcome.append)
    dialog.rejected.connect(planner.cancel)
    dialog.until(lambda: bool(outcome))
    if outcome[0]:
        raise Problem(outcome[0])


def wait_for_call(call: core.Call, title: str) -> core.Json:
    """Raises Problem."""
    def is_done() -> bool:
        dialog.report(*call.progress())
        return call.is_done()

    dialog = _Waiting(title)
    dialog.rejected.connect(lambda: call.cancel())
    dialog.until(is_done)
    return call.result()


class _Keeper:
    """Plans again what a recompute has put out of date, with a bar in the status bar, once no task is being edited."""

    def __init__(self) -> None:
        self._waiting: list[Any] = []
        self._planner: Planner | None = None
        self._row: Any = None
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._start)

    def add(self, job: Any) -> None:
        self._waiting = [other for other in self._waiting if _exists(other) and other != job] + [job]
        self._timer.start(400)

    def is_idle(self) -> bool:
        return not self._waiting and not _running

    def _start(self) -> None:
        if self._planner:
            self._planner.abandon_if_outdated()
        if _running or FreeCADGui.Control.activeDialog():
            return self._timer.start(400)  # type: ignore[no-any-return]
        if self._row is None:
            self._row = ProgressRow(lambda: self._planner.cancel() if self._planner else None)
            self._row.setFixedWidth(420)
            FreeCADGui.getMainWindow().statusBar().addPermanentWidget(self._row)
            self._row.hide()
        if self._waiting:
            self._planner = Planner(self._waiting.pop(0), None, self._row.report, self._done, retries=False)

    def _done(self, failure: str) -> None:
        self._planner = None
        self._row.hide()
        if failure and failure != CANCELLED:
            FreeCAD.Console.PrintWarning(f"CuspCAM: {failure}\n")
        if self._waiting:
            self._timer.start(400)


keeper = _Keeper()
operation.plan_later = keeper.add
