"""Whole parts from the Job's stock."""

import math
import re

import FreeCAD
import Part
import pytest

import user
from cuspcam_freecad import compat, inputs, posting, shapes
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


def test_mill_chooses_among_the_jobs_tools(dome):
    user.click_tool("Mill")
    user.new_tool("ball", diameter=2)
    user.unfold()
    user.fill(machine="haas-umc750", choose_tools=True, scallop=0.3, tolerance=0.05)
    user.click("plan")
    chosen = re.search(r"Tools chosen.*?>(T[T\d, ]+) of the 3,", user.field("summary").text())[1]
    assert "T3" not in chosen, "a small ball is of no use on a dome"
    program = posting.post(dome.Document.Job, "dome")["program"]
    assert set(re.findall(r"(T\d) M6", program)) == set(chosen.split(", "))


def test_each_operation_starts_from_what_the_earlier_ones_left(tray, planned):
    rough = user.add("Rough", stepdown=4)
    flats = user.add("Flats")
    rest = user.add("Rough", tool=dict(shape="bull", diameter=4, corner=0.5), stepup=0.5)
    finish = user.add("Finish", rest=True, **COARSE)
    job = tray.Document.Job
    assert not posting.post(job, "tray")["warnings"]
    assert flats.ToolController == rough.ToolController and min(tip.z for tip in user.tips(flats)) < 4.01
    # Only the dimple is left: the flat mill has finished the top and the pocket.
    assert all(abs(tip.x - 23) < 5.5 and abs(tip.y - 10) < 5.5 for tip in user.tips(finish) if tip.z < 8.05)
    assert user.tips(rest) and all(abs(tip.x - 23) < 5.5 for tip in user.tips(rest) if tip.z < 8.05)

    del planned[:]
    rest.CuspCAM_Stepup = "0.4"
    user.recompute(tray.Document)
    assert planned == [rest.Label, finish.Label]
    rough.Active = flats.Active = False
    user.recompute(tray.Document)
    assert min(tip.x for tip in user.tips(rest)) < 0


def test_a_round_stock_is_roughed_as_it_is(dome):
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


def test_a_sketch_bounds_the_cut_and_an_edit_of_it_plans_again(tray):
    sketch = tray.Document.addObject("Sketcher::SketchObject", "Outline")
    sketch.addGeometry(Part.Circle(FreeCAD.Vector(23, 10), FreeCAD.Vector(0, 0, 1), 3))
    tray.Document.recompute()
    finish = user.add("Finish", boundary="Outline", **COARSE)
    for radius in (3, 4):
        sketch.Geometry = [Part.Circle(FreeCAD.Vector(23, 10), FreeCAD.Vector(0, 0, 1), radius)]
        user.recompute(tray.Document)
        cap = 2 * math.pi * 7 * (7 - math.sqrt(49 - radius ** 2))
        figures = inputs.stored(finish)["figures"]
        assert figures["holds"] and figures["reachable_mm2"] == pytest.approx(cap, rel=0.02)
        assert max(abs(tip.x - 23 + 1j * (tip.y - 10)) for tip in user.tips(finish)) < radius + 1


@pytest.mark.parametrize("tool, cutter, strategy", [
    (dict(shape="bull", diameter=6, corner=2), "2=bull:6:2", "steep-shallow"), (None, "ball:6", "raster")])
def test_strategies_and_cutters_give_the_command_lines_moves(tray, tmp_path, tool, cutter, strategy):
    user.add("Finish", tool=tool, strategy=strategy, **COARSE)
    expected = command_line("finish", tmp_path / "tray.step", tmp_path, tool=cutter, flute=25, strategy=strategy,
                            stock="-1,-1,-1,31,21,9", machine="haas-umc750", **COARSE)
    assert blocks(posting.post(tray.Document.Job, "tray")["program"]) == blocks(expected)


def test_a_tools_life_brings_its_sister_and_then_a_stop(tray):
    finish = user.add("Finish", feed=1000, tool_life=0.15, sister_tools=9, **COARSE)
    lines = blocks(posting.post(tray.Document.Job, "tray")["program"])
    assert [line for line in lines if line == "M0" or "M6" in line][:3] == ["T1 M6", "T9 M6", "M0"]
    assert "M0" in [move.Name for move in finish.Path.Commands]
