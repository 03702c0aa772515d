import sys

import FreeCAD
import FreeCADGui
import Part
import pytest

import user
from cuspcam_freecad import core, inputs, jobs, operation


@pytest.fixture(autouse=True)
def new_user(monkeypatch):
    """Each test starts with no document and no memory of plans, and no exception may escape from a slot."""
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: escaped.append(error))
    yield
    if FreeCADGui.Control.activeDialog():
        user.close_panel("Cancel" if FreeCADGui.ActiveDocument.getInEdit() else "Close")
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    user.wait_for_planning()
    user.told()
    jobs.preferences().RemString("Machine")
    jobs.preferences().RemString("Printer")
    operation._recent.clear()
    operation.failures.clear()
    core.backend.cache_clear()
    for error in escaped:
        raise error


@pytest.fixture
def planned(monkeypatch):
    """The names of the operations that have been sent to the core."""
    names, start = [], inputs.Inputs.start
    monkeypatch.setattr(inputs.Inputs, "start", lambda self: names.append(self._request["name"]) or start(self))
    return names


@pytest.fixture
def dome():
    """A parametric half sphere of radius 8, about the origin."""
    part = user.new_document().addObject("Part::Sphere", "Dome")
    part.Radius, part.Angle1 = 8, 0
    part.Document.recompute()
    return part


@pytest.fixture
def tray(tmp_path):
    """From STEP: a 30 x 20 x 8 block from the origin, with a flat pocket of radius 6 down to Z4, and a dimple."""
    shape = Part.makeBox(30, 20, 8).cut(Part.makeCylinder(6, 9, FreeCAD.Vector(9, 10, 4)))
    shape.cut(Part.makeSphere(7, FreeCAD.Vector(23, 10, 13))).Solids[0].exportStep(str(tmp_path / "tray.step"))
    return user.open_step(tmp_path / "tray.step")
