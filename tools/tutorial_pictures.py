"""Follows docs/tutorial.md in FreeCAD, and takes its pictures: make pictures."""

import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

sys.path.append(str(Path(__file__).parents[1] / "tests" / "freecad"))
import user  # noqa: E402

part_file, folder = Path(sys.argv[1]), Path(sys.argv[2])


def shoot(name: str) -> None:
    for dock in user.window.findChildren(QtGui.QDockWidget):
        dock.setVisible(dock.objectName() == "Combo View")
    user.field("Combo View").setFixedWidth(480)
    user.window.setFixedSize(1300, 955)
    user.settle(0.5)
    FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height = 135
    user.settle(0.5)
    QtGui.QApplication.primaryScreen().grabWindow(user.window.winId()).save(str(folder / f"tutorial_{name}.png"))


view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
view.SetBool("Gradient", False)
view.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
user.window.showNormal()
user.window.move(0, 0)
document = user.open_step(part_file).Document

user.click_tool("Rough")
user.fill(stepdown=2, machine="haas-umc750")
user.click("plan")
user.fill(**{"show map": False})
shoot("rough")
user.close_panel()
document.Rough.Visibility = False

model = document.Job.Model.Group[0]
user.select(model, *user.faces_of(model, lambda face: face.BoundBox.ZMin > 1 and face.BoundBox.ZMax < 17
                                  and face.BoundBox.YMax < 22 and face.BoundBox.YMin > -22))
shoot("faces")
user.click_tool("Finish")
user.fill(scallop=0.02)
user.click("plan")
assert user.message().startswith("Planned"), user.message()
user.fill(**{"show path": False})
shoot("finish")
user.close_panel()

user.click_tool("Post")
user.fill(file="~/soap_dish.nc")
user.click("save")
shoot("post")
