"""The workbench and its toolbar. Little is imported here, since every start of FreeCAD runs it."""

from typing import Any

import FreeCADGui

from .. import window
from . import icon


class CuspCAMWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "CuspCAM"
    ToolTip = "Milling of free-form parts to a stated surface finish, and printing"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        from . import commands
        names = commands.register()
        self.appendToolbar("CuspCAM", [name for name in names if name != "CuspCAM_Sections"])
        self.appendMenu("CuspCAM", names)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


class _MainWindow(window.Window):
    """A macro, or FreeCAD's Post Process, may need it before the workbench is first activated."""

    def show_operation(self, obj: Any) -> None:
        from .view import ViewProvider
        obj.ViewObject.Proxy = ViewProvider()

    def wait_for_plans(self, job: Any) -> None:
        from .planner import wait_for
        wait_for(job)

    def tell(self, words: str) -> None:
        from .widgets import tell
        tell(words)


def register() -> None:
    window.current = _MainWindow()
    FreeCADGui.addWorkbench(CuspCAMWorkbench())
