"""What the task panels share: forms, planning with a bar, a message, and one step of undo."""

from __future__ import annotations

from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtGui

from .. import compat
from ..core import Problem
from . import icon, widgets
from .form import Form
from .planner import Planner


class Task:
    """FreeCAD shows `form`, and calls `accept` and `reject`. `controls` are off while it plans."""

    def __init__(self, job: Any, title: str, picture: str) -> None:
        self.job = job
        self.planner: Planner | None = None
        self.message = widgets.Message()
        self.progress = widgets.ProgressRow(lambda: self.planner.cancel() if self.planner else None)
        self.controls = widgets.above()
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon(picture)))
        layout = QtGui.QVBoxLayout(self.form)
        for widget in (self.progress, self.message, self.controls):
            layout.addWidget(widget)

    def getStandardButtons(self) -> int:
        return compat.as_int(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)

    def attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Problem as problem:
            self.message.say(str(problem))

    def plan(self, last: Any, then: Callable[[], None]) -> None:
        def done(failure: str) -> None:
            self.planner = None
            self.progress.hide()
            self.controls.setEnabled(True)
            self.message.say(failure)
            if not failure:
                self.attempt(then)

        def start() -> None:
            for form in self.controls.findChildren(Form):
                form.commit()
            self.message.say("")
            self.controls.setEnabled(False)
            self.planner = Planner(self.job, last, self.progress.report, done)

        if not self.planner:
            self.attempt(start)

    def release(self) -> None:
        """Before the panel closes."""
        if self.planner:
            self.planner.abandon()
        self.controls.setEnabled(False)
        for field in self.controls.findChildren(QtGui.QLineEdit):
            field.blockSignals(True)

    def close(self, obj: Any, keep: bool) -> None:
        """Ends the editing of an object."""
        document = obj.Document
        self.release()
        if not keep:
            FreeCAD.closeActiveTransaction(True)
        FreeCADGui.getDocument(document.Name).resetEdit()
        FreeCAD.closeActiveTransaction()
        document.recompute()
