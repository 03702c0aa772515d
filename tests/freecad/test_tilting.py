"""Five axes in the workbench."""

import math

import FreeCADGui
from pivy import coin
from PySide import QtGui

import user


def test_the_panel_shows_the_tools_axis_and_only_our_posts_run_it(dome, tmp_path):
    user.click_tool("Finish")
    user.fill(machine="haas-umc750", axes="5", scallop=0.3, tolerance=0.05)
    user.click("plan")
    plot = user.field("angles")
    assert list(plot.angles) == ["B", "C"] and abs(plot.angles["B"]).max() > 10
    assert len({plot.grab().toImage().pixel(plot.width() // 2, y) for y in range(plot.height())}) > 1
    assert coin.SoNode.getByName("CuspCAMToolAxes").getNumChildren() == 5
    user.close_panel()
    assert "G234 H1" in user.post("haas-umc750", tmp_path / "dome.nc")
    names = [command.Name for command in dome.Document.Finish.Path.Commands]
    assert names.index("M2") < names.index("G1")


def test_rotary_takes_a_bull_nose_bit_for_a_wheel(dome, tmp_path):
    user.add("Rotary", machine="cxz-grinder", tool=dict(shape="bull", diameter=40, corner=6), scallop=0.5,
             tolerance=0.1)
    assert "GRINDING WHEEL, DIAMETER 40 MM, RIM RADIUS 6 MM" in user.post("cxz-grinder", tmp_path / "dome.ngc")


def test_measured_sections_become_a_part_for_rotary_work(tmp_path, monkeypatch):
    def radius(angle):
        return 10 + math.cos(2 * angle)

    file = tmp_path / "cam lobe.csv"
    angles = [math.radians(degrees) for degrees in range(0, 360, 3)]
    file.write_text("".join(f"{radius(a) * math.cos(a)},{radius(a) * math.sin(a)},{z}\n"
                            for z in (0, 4, 8) for a in angles))
    monkeypatch.setattr(QtGui.QFileDialog, "getOpenFileName", lambda *_: (str(file), ""))
    document = user.new_document()
    FreeCADGui.runCommand("CuspCAM_Sections")
    part = document.Sections
    assert part.Label == "cam lobe"
    for u in range(1, 50):
        point = part.Shape.Surface.value(u / 50, 0.3)
        assert abs(math.hypot(point.x, point.y) - radius(math.atan2(point.y, point.x))) < 0.002
    user.add("Rotary", machine="cxz-grinder", tool=dict(shape="bull", diameter=40, corner=6), scallop=0.2,
             tolerance=0.05)
    assert "GRINDING WHEEL" in user.post("cxz-grinder", tmp_path / "lobe.ngc")

    file.write_text("1 0 0\n0 1 0\n")
    FreeCADGui.runCommand("CuspCAM_Sections")
    assert "cam lobe.csv" in user.told()
