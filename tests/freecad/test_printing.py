import FreeCADGui
import Mesh
import pytest
from pivy import coin
from PySide import QtGui

import user
from support import blocks, command_line


def drawn(obj):
    """The ends of the lines that the view shows."""
    node = next(child for child in obj.ViewObject.RootNode.getChildren() if child.getName() == "CuspCAMLayers")
    coordinates, lines = (next(child for child in node.getChildren() if isinstance(child, kind))
                          for kind in (coin.SoCoordinate3, coin.SoLineSet))
    first = lines.startIndex.getValue()
    return [coordinates.point[i].getValue() for i in range(first, first + 2 * lines.numVertices.getNum())]


def save(file, monkeypatch):
    monkeypatch.setattr(QtGui.QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    user.click("save")
    assert user.message().startswith("Saved"), user.message()
    return file.read_text()


def test_a_shape_is_sliced_shown_by_layer_saved_and_reopened(dome, tmp_path, monkeypatch):
    user.click_tool("Print")
    obj = FreeCADGui.ActiveDocument.getInEdit().Object
    user.fill(machine="marlin", layers="spherical", core_diameter=14)
    user.click("slice")
    assert "need five axes" in user.message()
    user.fill(machine="open5x")
    user.click("slice")
    assert user.field("readout").text() == "Layer 40 of 40: spherical, 0.2 mm" and not dome.Visibility
    user.fill(earlier=False)
    assert all(sum(x * x for x in end) ** 0.5 == pytest.approx(8, abs=0.02) for end in drawn(obj))
    user.field("layer").setValue(3)
    assert {round(end[2], 3) for end in drawn(obj)} == {0.6}
    dome.Shape.exportBrep(str(tmp_path / "dome.brep"))
    assert blocks(save(tmp_path / "dome.gcode", monkeypatch)) == blocks(
        command_line("print", tmp_path / "dome.brep", tmp_path, machine="open5x", layers="spherical", core_diameter=14))
    user.close_panel()
    assert dome.Visibility

    document = user.reopened(dome.Document, tmp_path / "dome.FCStd")
    user.edit(document.Print)
    user.click("slice")
    assert user.field("layer").maximum() == 40
    document.Dome.Radius = 8.4
    assert ";LAYER_COUNT:42\n" in save(tmp_path / "dome.gcode", monkeypatch)


def test_a_mesh_is_printed_and_cancel_leaves_nothing():
    document = user.new_document()
    document.addObject("Mesh::Feature", "Cube").Mesh = Mesh.createBox(10, 8, 2)
    user.click_tool("Print")
    user.fill(machine="klipper")
    user.click("slice")
    ends = drawn(document.Print)
    assert (min(end[2] for end in ends), max(end[2] for end in ends)) == pytest.approx((-0.8, 1))
    user.close_panel("Cancel")
    assert [obj.Name for obj in document.Objects] == ["Cube"] and document.Cube.Visibility
