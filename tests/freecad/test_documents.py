"""What is planned again, and what is not."""

import FreeCAD
import Part
import pytest

import user
from cuspcam_freecad import inputs, jobs, operation, posting, tools
from cuspcam_freecad.core import Problem
from support import blocks


def radius_of(obj):
    """Of the dome that its 6 mm ball touches."""
    return pytest.approx(min((tip + FreeCAD.Vector(0, 0, 3)).Length for tip in user.tips(obj)) - 3, abs=0.006)


def test_nothing_is_planned_again_while_its_inputs_are_unchanged(dome, planned):
    finish = user.add("Finish", scallop=0.1)
    document = dome.Document
    finish.Label = "Skin"
    document.Job.CuspCAM_ProgramNumber = "77"
    document.addObject("Part::Box")
    user.recompute(document, everything=True)
    user.edit(finish)
    user.close_panel()
    for active in (False, True):
        finish.Active = active
        user.recompute(document)
        assert bool(user.tips(finish)) == active
    program = posting.post(document.Job, "dome")["program"]
    assert planned == ["Finish"] and "O00077" in program and "(OPERATION SKIN)" in program


def test_a_changed_model_is_planned_again_and_undo_brings_the_old_path_back(dome, planned):
    finish = user.add("Finish", scallop=0.1)
    document = dome.Document
    document.openTransaction("Grow")
    dome.Radius = 10
    document.recompute()
    document.commitTransaction()
    assert finish.Status == "Out of date" and not user.tips(finish)
    user.wait_for_planning()
    assert radius_of(finish) == 10
    for step, radius in ((document.undo, 8), (document.redo, 10), (document.undo, 8)):
        step()
        user.recompute(document)
        assert radius_of(finish) == radius == dome.Radius.Value
    assert len(planned) == 2


def test_adding_an_operation_is_one_step_of_undo(dome, planned):
    tips = user.tips(user.add("Finish", scallop=0.1))
    document = dome.Document
    document.undo()
    assert document.Objects == [dome] and dome.Visibility
    document.redo()
    user.recompute(document)
    assert user.tips(document.Job.Operations.Group[0]) == tips and len(planned) == 1


@pytest.mark.parametrize("how", ["not recomputed", "recomputes skipped", "saved and reopened"])
def test_a_path_whose_model_has_changed_is_never_posted_as_it_was(dome, how, tmp_path):
    import cuspcam
    user.add("Finish", scallop=0.1)
    document = dome.Document
    document.RecomputesFrozen = how == "recomputes skipped"
    dome.Radius = 10
    if how == "saved and reopened":
        document = user.reopened(document, tmp_path / "dome.FCStd")
    program = user.post("haas-umc750", tmp_path / "dome.nc")
    grown = Part.makeSphere(10, FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 0, 90)
    verdict = cuspcam.verify(grown, program, tool="ball:6", scallop=0.1)
    assert verdict.holds, verdict.summary


def test_a_changed_tool_feed_or_machine_profile_is_planned_again(dome, planned, tmp_path):
    profile = tmp_path / "mine.toml"
    profile.write_text("format = 1\nextends = 'linuxcnc'\n")
    finish = user.add("Finish", scallop=0.1)
    job, controller = dome.Document.Job, finish.ToolController
    programs = []
    for change in (lambda: setattr(job, "CuspCAM_Machine", str(profile)), lambda: setattr(controller, "HorizFeed", 10),
                   lambda: setattr(controller.Tool, "Diameter", 4),
                   lambda: profile.write_text("format = 1\nextends = 'fanuc'\n")):
        change()
        programs.append(posting.post(job, "dome")["program"])
    assert len(planned) == 5 and len({tuple(blocks(program)) for program in programs}) == 4
    assert "F600." in programs[1] and "DIAMETER 4 MM" in programs[2] and "G28" in programs[3]


def test_picked_faces_are_followed_when_renumbered_and_missed_when_gone():
    part = user.new_document().addObject("Part::Feature", "Plate")
    plate = Part.makeBox(20, 20, 5)
    part.Shape = plate.cut(Part.makeSphere(8, FreeCAD.Vector(10, 10, 11)))
    user.select(part, *user.faces_of(part, lambda face: isinstance(face.Surface, Part.Sphere)))
    finish = user.add("Finish", scallop=0.1)
    before = inputs.Inputs(finish)._request["settings"]["faces"]
    part.Shape = Part.makeCompound([Part.makeBox(2, 2, 2, FreeCAD.Vector(-5, 0, 0)), part.Shape])
    user.recompute(part.Document)
    assert int(inputs.Inputs(finish)._request["settings"]["faces"]) == int(before) + 6
    assert all((tip - FreeCAD.Vector(10, 10, tip.z)).Length < 5.3 for tip in user.tips(finish) if tip.z < 5)
    part.Shape = plate
    user.recompute(part.Document)
    assert not user.tips(finish)
    with pytest.raises(Problem, match="no longer in the Job's model"):
        posting.post(part.Document.Job, "plate")


def test_a_script_makes_a_job_and_posts_it(dome, monkeypatch):
    monkeypatch.setattr(operation, "plan_later", None)  # as without a window
    job = jobs.create([dome])
    job.CuspCAM_Machine = "linuxcnc"
    finish = operation.create(job, "finish", [tools.add(job, "ball", 6, flute=20)])
    finish.CuspCAM_Scallop = "0.1"
    dome.Document.recompute()
    assert radius_of(finish) == 8
    assert "G64" in posting.post(job, "dome")["program"]
