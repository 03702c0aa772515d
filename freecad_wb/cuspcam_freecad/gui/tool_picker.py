"""Choosing an operation's tools from the Job's, and adding one."""

from __future__ import annotations

from typing import Any, Callable

from PySide import QtCore, QtGui

from .. import inputs, operation, tools
from . import widgets


class ToolPicker(QtGui.QWidget):  # type: ignore[misc]
    """A drop-down list; or a list with ticks, for an operation that takes several."""

    def __init__(self, obj: Any, job: Any, changed: Callable[[], None]) -> None:
        super().__init__()
        self._obj, self._job, self._changed = obj, job, changed
        self._several = hasattr(obj, "MoreTools")
        self._list = QtGui.QListWidget() if self._several else widgets.combo_box()
        self._list.setObjectName("tool")
        (self._list.itemChanged if self._several else self._list.currentIndexChanged).connect(lambda _: self._choose())
        new = widgets.button("New…", self._ask, "Add a tool to the Job")
        new.setObjectName("new tool")
        layout = QtGui.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._list)
        layout.addWidget(new, 0, QtCore.Qt.AlignTop)
        self._fill()

    def _fill(self) -> None:
        self._controllers, chosen = self._job.Tools.Group, inputs.controllers(self._obj)
        self._list.blockSignals(True)
        self._list.clear()
        self._list.addItems([tools.title(controller) for controller in self._controllers])
        if self._several:
            for row, controller in enumerate(self._controllers):
                self._list.item(row).setCheckState(QtCore.Qt.Checked if controller in chosen else QtCore.Qt.Unchecked)
            lines = min(max(len(self._controllers), 2), 6)
            self._list.setFixedHeight(8 + lines * max(self._list.sizeHintForRow(0), 18))
        else:
            self._list.setCurrentIndex(next((i for i, each in enumerate(self._controllers) if each in chosen), -1))
        self._list.blockSignals(False)

    def _choose(self) -> None:
        if self._several:
            rows = [i for i in range(self._list.count()) if self._list.item(i).checkState() == QtCore.Qt.Checked]
        else:
            rows = [self._list.currentIndex()]
        operation.set_tools(self._obj, [self._controllers[row] for row in rows])
        self._changed()

    def _ask(self) -> None:
        dialog = _NewTool(self)
        dialog.accepted.connect(lambda: self._add(dialog))
        dialog.open()

    def _add(self, dialog: _NewTool) -> None:
        controller = tools.add(self._job, dialog.shape.currentData(), **{k: v.value() for k, v in dialog.sizes.items()})
        operation.set_tools(self._obj, (inputs.controllers(self._obj) if self._several else []) + [controller])
        self._fill()
        self._changed()


class _NewTool(QtGui.QDialog):  # type: ignore[misc]
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle("New tool")
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        rows = QtGui.QFormLayout(self)
        self.shape = QtGui.QComboBox()
        for name, (_, words) in tools.SHAPES.items():
            self.shape.addItem(words, name)
        rows.addRow("Shape", self.shape)
        self.sizes = {}
        for name, title, low, high, value in (
                ("diameter", "Diameter", 0.1, 200, 6), ("flute", "Flute length", 0.1, 1000, 25),
                ("corner", "Corner radius", 0.01, 100, 1), ("angle", "Angle of the point", 5, 175, 90)):
            field = self.sizes[name] = QtGui.QDoubleSpinBox()
            field.setObjectName(name)
            field.setDecimals(4)
            field.setRange(low, high)
            field.setValue(value)
            field.setSuffix("°" if name == "angle" else " mm")
            rows.addRow(title, field)
        buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows.addRow(buttons)
        self.shape.currentIndexChanged.connect(lambda _: self._adapt())
        self.sizes["diameter"].valueChanged.connect(lambda _: self._adapt())
        self._adapt()

    def _adapt(self) -> None:
        radius = self.sizes["diameter"].value() / 2
        self.sizes["corner"].setMaximum(radius - 0.01)
        self.sizes["flute"].setMinimum(radius + 0.01)
        self.sizes["corner"].setEnabled(self.shape.currentData() == "bull")
        self.sizes["angle"].setEnabled(self.shape.currentData() == "cone")
