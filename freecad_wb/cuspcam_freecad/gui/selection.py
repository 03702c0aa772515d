"""What the user has selected, in a Job's terms."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
import Part

from .. import compat, jobs, shapes
from ..core import Problem


def public(obj: Any) -> Any:
    """A Job takes a whole body or assembly, and not a feature within it."""
    return compat.module("util").getPublicObject(obj)


def job() -> Any:
    """The Job of what is selected, or the only one; None if the document has none."""
    known = jobs.jobs_in(FreeCAD.ActiveDocument)
    selected = {public(obj) for obj in FreeCADGui.Selection.getSelection()}
    found = [job for job in known if selected & {job, *job.OutListRecursive}] if len(known) > 1 else known
    if len(found) != 1 and known:
        raise Problem("This document has several Jobs. Select the one that you mean, or faces of its model.")
    return found[0] if found else None


def new_models() -> list[Any]:
    """For a new Job: what is selected, or else the only solid or surface in view."""
    def is_model(obj: Any) -> bool:
        return bool(compat.module("util").isValidBaseObject(obj) and Part.getShape(obj).Faces)

    selected = list(dict.fromkeys(public(obj) for obj in FreeCADGui.Selection.getSelection()))
    objects = FreeCAD.ActiveDocument.Objects
    shown = [obj for obj in objects if obj.Visibility and obj.TypeId != "App::DocumentObjectGroup"]
    models = list(filter(is_model, selected or shown))
    if not models and any(obj.isDerivedFrom("Mesh::Feature") for obj in selected or shown):
        raise Problem("A Job cannot hold a mesh. Make a shape of it in the Part workbench, or use the cuspcam command.")
    if not models or (not selected and len(models) > 1):
        raise Problem("Select the part to be milled, or some of its faces.")
    return models


def elements() -> list[tuple[Any, Any]]:
    """Each selected face or edge, with the model that it belongs to and its name there."""
    found = []
    for item in FreeCADGui.Selection.getSelectionEx():
        model = public(item.Object)
        for name, element in zip(item.SubElementNames, item.SubObjects):
            kind = shapes.split_name(name)[0]
            if kind and model != item.Object:
                own = shapes.elements_of(Part.getShape(model), kind)
                twins = [number for number, other in enumerate(own, 1) if other.isPartner(element)]
                if item.Object == getattr(model, "Tip", None):
                    twins = [shapes.split_name(name)[1]]
                if len(twins) != 1:
                    raise Problem(f"Make the Job of {model.Label} first, and then select faces on the Job's model.")
                name = f"{kind}{twins[0]}"
            if kind:
                found.append((model, name))
    return found


def in_job(job: Any, picked: list[tuple[Any, Any]]) -> list[tuple[Any, str]]:
    """The same elements on the Job's own copies of the models."""
    found = []
    for model, name in picked:
        copies = [copy for copy in job.Model.Group if model == copy or model in getattr(copy, "Objects", [])]
        if not copies:
            raise Problem(f"{model.Label} is not a model of {job.Label}; select faces of the Job's model.")
        found.append((model if model in copies else copies[0], name))
    return found
