"""Follows docs/tutorial.md in FreeCAD, and takes its pictures: make pictures."""

import sys
from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtGui

sys.path.append(str(Path(__file__).parents[1] / "tests" / "freecad"))
import user  # noqa: E402

part_file, folder = Path(sys.argv[1]), Path(sys.argv[2])


def shoot(name: str) -> None:
    user.settle(0.8)
    picture = QtGui.QApplication.primaryScreen().grabWindow(0).toImage()
    picture.convertToFormat(QtGui.QImage.Format_Indexed8, QtCore.Qt.ThresholdDither).save(str(folder / f"{name}.png"))


user.window.setGeometry(0, 0, 1500, 1000)
part = user.open_step(part_file)
user.window.resizeDocks([dock for dock in user.window.findChildren(QtGui.QDockWidget) if dock.isVisible()][:1], [470],
                        QtCore.Qt.Horizontal)
user.settle(0.3)
FreeCADGui.ActiveDocument.ActiveView.fitAll()
inner = [f"Face{i}" for i, face in enumerate(part.Shape.Faces, 1)
         if face.BoundBox.ZMin > 1 and not type(face.Surface).__name__ == "Plane"
         and max(abs(face.CenterOfMass.x - part.Shape.BoundBox.Center.x),
                 abs(face.CenterOfMass.y - part.Shape.BoundBox.Center.y)) < 22]
user.select(part, *inner)
shoot("tutorial_faces")
user.click_tool("Finish")
user.fill(scallop=0.02, machine="haas-umc750")
shoot("tutorial_panel")
user.click("plan")
shoot("tutorial_path")
user.fill(**{"show path": False})
shoot("tutorial_map")
user.close_panel()
user.click_tool("Post")
user.fill(file=Path.home() / "soap_dish.nc")
user.click("save")
shoot("tutorial_post")
