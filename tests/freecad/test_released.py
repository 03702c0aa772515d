"""A document that the workbench of release 0.1.0 saved. It is in tests/released."""

import shutil

import FreeCAD
import FreeCADGui
import pytest

import user
from cuspcam_freecad import compat, inputs, jobs, operation
from released.moves import cutting_moves
from support import TOP

RELEASED = TOP / "tests/released"

pytestmark = pytest.mark.skipif(compat.VERSION >= (0, 21), reason="FreeCAD cannot restore its own Jobs from 0.20")


@pytest.fixture
def document(tmp_path):
    FreeCADGui.activateWorkbench("CuspCAMWorkbench")
    return FreeCAD.openDocument(str(shutil.copy(RELEASED / "tray.FCStd", tmp_path)))


def test_it_opens_whole_and_posts_the_same_cuts_without_planning(document, planned, tmp_path):
    assert len(document.Objects) == 15 and not any("Invalid" in obj.State for obj in document.Objects)
    assert jobs.operations(document.Job) == [document.Rough, document.Finish]
    user.recompute(document, everything=True)
    for obj in jobs.operations(document.Job):
        assert isinstance(obj.Proxy, operation.Operation) and type(obj.ViewObject.Proxy).__name__ == "ViewProvider"
        assert obj.Status == "Up to date" and inputs.Inputs(obj).key == obj.PlanKey
    moves = cutting_moves(user.post("haas-umc750", tmp_path / "tray.nc"))
    assert moves == cutting_moves((RELEASED / "tray.posted.txt").read_text())
    assert {move["T"] for move in moves} == {1, 2} and planned == []


def test_its_panels_open_and_a_change_is_planned(document, planned):
    user.edit(document.Finish)
    assert user.message().startswith("Planned")
    user.fill(scallop=0.05)
    user.close_panel()
    assert planned == ["Finish"] and document.Finish.Status == "Up to date"
    # The picked face is still the dimple, of radius 6, which the centre of the 6 mm ball keeps 3 from.
    centres = [tip + FreeCAD.Vector(0, 0, 3) for tip in user.tips(document.Finish) if tip.z < 5.3]
    assert max((centre - FreeCAD.Vector(18, 7, 11)).Length for centre in centres) == pytest.approx(3, abs=0.03)
    user.edit(document.Print)
    user.click("slice")
    assert user.field("layer").maximum() == 30 and user.field("infill").text() == "35"
