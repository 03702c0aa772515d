"""From a STEP file to programs, by each of the two ways to the core."""

import sys

import FreeCAD
import pytest

import user
from cuspcam_freecad import core, shapes
from cuspcam_freecad.gui import commands
from support import COMMAND, EXAMPLES, blocks, command_line


@pytest.mark.parametrize("way", ["module", "executable"])
def test_programs_are_the_command_lines_before_and_after_reopening(way, tmp_path, monkeypatch, planned):
    if way == "executable":
        monkeypatch.setitem(sys.modules, "cuspcam", None)  # as if it were built for another Python
        monkeypatch.setenv("PATH", str(COMMAND.parent))
    core.backend.cache_clear()
    assert isinstance(core.backend(), str) == (way == "executable")

    part = user.open_step(EXAMPLES / "soap_dish.step")
    studs = user.faces_of(part, lambda face: getattr(face.Surface, "Radius", 0) == pytest.approx(7))
    assert len(studs) == 3
    user.select(part, *studs)
    finish = user.add("Finish", scallop=0.05, tolerance=0.01, feed=900)
    job = part.Document.Job
    assert job.Operations.Group == [finish] and job.Tools.Group == [finish.ToolController]
    assert finish.ToolController.HorizFeed.Value == 15 and finish.Status == "Up to date"

    settings = dict(tool="ball:6", flute=25, scallop=0.05, tolerance=0.01, feed=900,
                    faces=",".join(name[4:] for name in studs), stock=shapes.box_text(job.Stock.Shape))
    for machine in ("haas-umc750", "dmu50-sinumerik", "dmu50-heidenhain"):
        program = user.post(machine, tmp_path / (machine + ".nc"))
        expected = command_line("finish", EXAMPLES / "soap_dish.step", tmp_path, machine=machine, **settings)
        assert len(blocks(program)) > 100 and blocks(program) == blocks(expected)
    assert len(planned) == 3

    commands_before = finish.Path.Size
    document = user.reopened(part.Document, tmp_path / "dish.FCStd")
    assert document.Finish.Path.Size == commands_before
    user.recompute(document, everything=True)
    assert blocks(user.post("dmu50-heidenhain", tmp_path / "again.h")) == blocks(expected)
    assert len(planned) == 3


def test_with_no_core_it_says_what_to_install_and_posts_nothing(dome, tmp_path, monkeypatch):
    user.add("Finish", scallop=0.1)
    monkeypatch.setitem(sys.modules, "cuspcam", None)
    monkeypatch.setattr(core, "_executable", lambda: None)
    core.backend.cache_clear()
    core.description.cache_clear()
    assert commands.register() == ["CuspCAM_Install"]
    assert "Install the cuspcam package" in user.told()
    document = user.reopened(dome.Document, tmp_path / "dome.FCStd")
    assert document.Finish.Path.Size > 20
    document.Dome.Radius = 9
    user.recompute(document)
    assert "not installed" in document.Finish.Status and not user.tips(document.Finish)


def test_an_executable_that_dies_is_reported_in_the_panel(dome, tmp_path, monkeypatch):
    user.click_tool("Finish")
    user.fill(scallop=0.1, machine="grbl")
    (tmp_path / "core").write_text("#!/bin/sh\necho cannot open libTKernel.so >&2\nexit 127\n")
    (tmp_path / "core").chmod(0o755)
    monkeypatch.setenv("CUSPCAM", str(tmp_path / "core"))
    core.backend.cache_clear()
    user.click("plan")
    assert "status 127" in user.message() and "libTKernel" in user.message()


def test_the_module_takes_shapes_and_objects_where_they_stand(dome):
    import cuspcam
    container = dome.Document.addObject("App::Part")
    container.addObject(dome)
    container.Placement.Base = FreeCAD.Vector(100, 0, 0)
    dome.Document.recompute()
    for source, middle in ((dome.Shape, 0), (dome, 100)):
        path, = cuspcam.finish(cuspcam.load(source), tool="ball:6", scallop=0.1, machine="grbl").toolpaths
        cuts = path.points[1:][path.motions == cuspcam.Motion.CUT]
        assert ((cuts - [middle, 0, -3]) ** 2).sum(axis=1) ** 0.5 == pytest.approx(11, abs=0.005)
