"""The workbench and its toolbar. Little is imported here, since every start of FreeCAD runs it."""

import FreeCADGui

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


def register() -> None:
    FreeCADGui.addWorkbench(CuspCAMWorkbench())
