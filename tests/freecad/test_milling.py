"""Whole parts from the Job's stock."""

import FreeCAD
import pytest

import user
from cuspcam_freecad import posting, shapes
from cuspcam_freecad.core import Problem
from support import blocks, command_line

COARSE = dict(scallop=0.1, tolerance=0.02)


def test_mill_uses_the_jobs_stock_and_tools_as_the_command_line_would(tray, tmp_path):
    mill = user.add("Mill", stepdown=4, **COARSE)
    program = user.post("haas-umc750", tmp_path / "tray.nc")
    expected = command_line("mill", tmp_path / "tray.step", tmp_path, tool=["1=flat:10", "2=ball:6"], flute=25,
                            stock="-1,-1,-1,31,21,9", stepdown=4, machine="haas-umc750", **COARSE)
    assert shapes.box_text(tray.Document.Job.Stock.Shape).replace(".000000", "") == "-1,-1,-1,31,21,9"
    assert blocks(program) == blocks(expected) and "WARNING" not in program
    assert [move.Parameters["T"] for move in mill.Path.Commands if move.Name == "M6"] == [2, 1]


def test_a_round_stock_is_roughed_as_it_is(dome):
    from cuspcam_freecad import compat
    rough = user.add("Rough", stepdown=4)
    job = dome.Document.Job
    square = rough.Path.Length
    place = FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Rotation())
    job.Stock = compat.module("stock").CreateCylinder(job, radius=16, height=12, placement=place)
    user.recompute(dome.Document)
    assert rough.Path.Length > 1.5 * square
    assert max(abs(tip.x + 1j * tip.y) for tip in user.tips(rough)) < 16 + 5 + 3
    job.Stock.Radius = 7
    with pytest.raises(Problem, match="stock does not contain the part"):
        posting.post(job, "dome")


def test_the_tool_keeps_off_a_clamp_and_follows_it_when_it_moves(tray):
    user.select(tray)
    user.click_tool("Finish")
    clamp = tray.Document.addObject("Part::Box", "Clamp")
    clamp.Placement.Base = FreeCAD.Vector(-4, 5, 9)
    tray.Document.recompute()
    user.unfold()
    user.select(clamp)
    user.click("use clamps")
    user.fill(machine="linuxcnc", **COARSE)
    user.close_panel()
    for x in (-4, 26):
        clamp.Placement.Base = FreeCAD.Vector(x, 5, 9)
        user.recompute(tray.Document)
        gaps = [abs(max(x - tip.x, tip.x - x - 10, 0) + 1j * max(5 - tip.y, tip.y - 15, 0))
                for tip in user.tips(tray.Document.Finish) if tip.z < 16]
        assert 3 + 1 - 0.03 <= min(gaps) < 5
