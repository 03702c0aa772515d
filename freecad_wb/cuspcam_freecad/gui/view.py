"""An operation in the tree and the 3D view. Saved documents name this module and its class."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from .. import compat, operation
from ..core import Problem
from . import icon, planner, widgets  # noqa: F401 (the planner takes over from recomputes once it is imported)


class ViewProvider(compat.Stateless):
    """FreeCAD itself draws the path."""

    panel: Any = None

    def attach(self, view: Any) -> None:
        self._view = view

    def getIcon(self) -> str:
        obj = self._view.Object
        status = getattr(obj, "Status", "")
        return icon({operation.UP_TO_DATE: getattr(obj, "OperationType", ""),
                     operation.INACTIVE: "inactive"}.get(status, "unplanned"))

    def updateData(self, obj: Any, name: str) -> None:
        if name == "Status":
            obj.ViewObject.signalChangeIcon()

    def doubleClicked(self, view: Any) -> bool:
        if not FreeCADGui.Control.activeDialog():
            view.Document.setEdit(view.Object)
        return True

    def make_panel(self, obj: Any) -> Any:
        from .panel import OperationPanel
        return OperationPanel(obj)

    def setEdit(self, view: Any, mode: int) -> bool:
        try:
            if not FreeCAD.getActiveTransaction():
                FreeCAD.setActiveTransaction("Edit " + view.Object.Label, True)
            self.panel = self.make_panel(view.Object)
        except Problem as problem:
            FreeCAD.closeActiveTransaction(True)
            widgets.tell(str(problem))
            return False
        FreeCADGui.Control.showDialog(self.panel)
        return True

    def unsetEdit(self, view: Any, mode: int) -> bool:
        if self.panel:
            self.panel.release()
            self.panel = None
            FreeCADGui.Control.closeDialog()
        return True

    def canDelete(self, obj: Any) -> bool:
        """Later operations link to earlier ones only to be recomputed after them."""
        return True

    def onDelete(self, view: Any, names: object = None) -> bool:
        return True
