"""The task panel of a print, and its item in the tree. Saved documents name this module and PrintView."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .. import core, jobs, posting, prints
from ..core import Json, Problem
from . import icon, planner, selection, widgets
from .form import Form
from .layer_view import LayerView
from .task import Task
from .view import ViewProvider

# These stand outside the fold, since some shapes of layer cannot do without them.
_OFTEN_NEEDED = ("core-diameter", "shell")


class PrintPanel(Task):
    def __init__(self, obj: Any) -> None:
        super().__init__(None, obj.Label, "print")
        self.obj = obj
        self._request: Json = {}
        self._answer: Json = {}
        self._view: LayerView | None = None
        self._hidden: list[Any] = []
        common, rest = Form(self._changed, "Printer"), Form(self._changed, "Printer")
        for row in prints.rows():
            (common if row["common"] or row["name"] in _OFTEN_NEEDED else rest).add_setting(obj, row)
        start = widgets.button("Slice", lambda: self.attempt(self._slice), "Plan the layers, and show them")
        save = widgets.button("Save program…", lambda: self.attempt(lambda: self._save("program", ".gcode")))
        report = widgets.button("Save report…", lambda: self.attempt(lambda: self._save("report", ".html")))
        for widget in (common, widgets.fold("More settings", rest), widgets.beside(start, save)):
            self.controls.layout().addWidget(widget)

        self._slider, self._earlier = QtGui.QSlider(QtCore.Qt.Horizontal), QtGui.QCheckBox("Earlier layers")
        self._earlier.setChecked(True)
        self._slider.valueChanged.connect(lambda _: self._draw())
        self._earlier.toggled.connect(lambda _: self._draw())
        self._readout, self._legend, self._summary = widgets.label(), widgets.label(rich=True), widgets.label(rich=True)
        for name, widget in (("slice", start), ("save", save), ("report", report), ("layer", self._slider),
                             ("earlier", self._earlier), ("readout", self._readout), ("summary", self._summary)):
            widget.setObjectName(name)
        self._browser = widgets.above(self._slider, self._readout, self._earlier, self._legend)
        self._result = widgets.above(self._summary, report)
        self.form.layout().insertWidget(0, self._browser)
        self.form.layout().addWidget(self._result)
        self._changed()

    def _changed(self) -> None:
        self.message.say("")
        self._browser.hide()
        self._result.hide()
        if self._view:
            self.obj.ViewObject.RootNode.removeChild(self._view.node)
        self._view = None
        while self._hidden:
            self._hidden.pop().Visibility = True

    def _slice(self, report: bool = False) -> None:
        """Only if the part or a setting has changed. A profile's file may have changed too."""
        for form in self.controls.findChildren(Form):
            form.commit()
        request = prints.request_of(self.obj)
        is_built_in = request["settings"].get("machine") in [each["name"] for each in core.description()["printers"]]
        if self._view and request == self._request and is_built_in and (not report or "report" in self._answer):
            return
        self._changed()
        self._answer = planner.wait_for_call(core.Call("print", {**request, "report": report}), "CuspCAM is slicing")
        self._request, self._view = request, LayerView(self._answer)
        self.obj.ViewObject.RootNode.addChild(self._view.node)
        self._hidden = [part for part in getattr(self.obj, prints.PARTS) if part.Visibility]
        for part in self._hidden:
            part.Visibility = False
        figures, warnings = self._answer["figures"], self._answer["warnings"]
        self._slider.setRange(1, figures["layers"])
        self._slider.setValue(figures["layers"])
        self._legend.setText(self._view.legend())
        self._summary.setText(widgets.table(self._answer["rows"]))
        verdict = f"Sliced: {figures['minutes']:.0f} min, {figures['filament_m']:.2f} m, {figures['filament_g']:.1f} g."
        self.message.say("\n".join([verdict, *("Warning: " + w for w in warnings)]), "warning" if warnings else "done")
        self._browser.show()
        self._result.show()
        self._draw()

    def _draw(self) -> None:
        if self._view:
            number, layers = self._slider.value(), self._answer["path"]["layers"]
            layer = layers[number - 1]
            self._view.show(number, self._earlier.isChecked())
            self._readout.setText(f"Layer {number} of {len(layers)}: {layer['shape']}, {layer['thickness']:.3g} mm")

    def _save(self, what: str, suffix: str) -> None:
        self._slice(report=what == "report")
        saved_as = self.obj.Document.FileName
        name = re.sub(r"[^\w-]+", "_", getattr(self.obj, prints.PARTS)[0].Label) + suffix
        usual = (Path(saved_as).parent if saved_as else Path.home()) / name
        if file := QtGui.QFileDialog.getSaveFileName(self.form, f"Save {what}", str(usual), "*" + suffix)[0]:
            posting.save(file, self._answer[what])
            warnings = ["Warning: " + words for words in self._answer["warnings"]]
            self.message.say("\n".join([f"Saved {file}", *warnings]), "warning" if warnings else "done")

    def release(self) -> None:
        super().release()
        self._changed()

    def accept(self) -> bool:
        for form in self.controls.findChildren(Form):
            form.commit()
        self.close(self.obj, keep=True)
        return True

    def reject(self) -> bool:
        self.close(self.obj, keep=False)
        return True


class PrintView(ViewProvider):
    def getIcon(self) -> str:
        return icon("print")

    def make_panel(self, obj: Any) -> Any:
        return PrintPanel(obj)


def open_print() -> None:
    """The print that is selected, or else a new one of what is selected, or of the only part in view."""
    document = FreeCAD.ActiveDocument
    selected = list(dict.fromkeys(selection.public(obj) for obj in FreeCADGui.Selection.getSelection()))
    obj = next(filter(prints.is_print, selected), None)
    if obj is None:
        shown = [each for each in document.Objects if each.Visibility and not each.getParentGeoFeatureGroup()]
        parts = list(filter(prints.is_printable, selected or shown))
        if not parts or (not selected and len(parts) > 1):
            raise Problem("Select the shape or the mesh to be printed.")
        FreeCAD.setActiveTransaction("Add Print", True)
        obj = prints.create(parts, jobs.preferences().GetString("Printer", ""))
        obj.ViewObject.Proxy = PrintView()
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.getDocument(document.Name).setEdit(obj)
