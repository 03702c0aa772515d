"""A print in a document: its parts and its settings. Layers are quick to make, so they are not kept."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np
import Part

from . import core, settings, shapes
from .core import Json, Problem

PARTS = "PrintedParts"


def rows() -> list[Json]:
    """FreeCAD's shapes and meshes are in mm."""
    return [row for row in core.description()["settings"] if "print" in row["types"] and row["name"] != "units"]


def is_print(obj: Any) -> bool:
    return hasattr(obj, PARTS)


def is_mesh(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("Mesh::Feature"))


def is_printable(obj: Any) -> bool:
    return is_mesh(obj) or (obj.TypeId != "App::DocumentObjectGroup" and bool(Part.getShape(obj).Faces))


def create(parts: list[Any], printer: str) -> Any:
    obj = parts[0].Document.addObject("App::FeaturePython", "Print")
    obj.addProperty("App::PropertyLinkListGlobal", PARTS, settings.GROUP, "What is printed, as it lies together")
    setattr(obj, PARTS, parts)
    for row in rows():
        settings.ensure(obj, row)
    settings.write(obj, settings.named("machine"), printer)
    return obj


def _stl_of(meshes: list[Any]) -> str:
    lines = ["solid"]
    for obj in meshes:
        points, triangles = obj.Mesh.Topology
        container = obj.getParentGeoFeatureGroup()
        place = container.getGlobalPlacement().multVec if container else lambda point: point
        corners = ["vertex {!r} {!r} {!r}".format(*place(point)) for point in points]
        lines += [f"facet normal 0 0 0 outer loop {corners[a]} {corners[b]} {corners[c]} endloop endfacet"
                  for a, b, c in triangles]
    return "\n".join([*lines, "endsolid\n"])


def request_of(obj: Any) -> Json:
    parts = getattr(obj, PARTS)
    if not parts:
        raise Problem(f"The part of {obj.Label} has been deleted.")
    if len({is_mesh(part) for part in parts}) > 1:
        raise Problem("One print takes either shapes or meshes, not both.")
    obj.Document.recompute()
    name = parts[0].Label
    file = {"name": name + ".stl", "text": _stl_of(parts)} if is_mesh(parts[0]) else shapes.file_of(name, parts)
    return {"part": file, "settings": settings.values(obj, rows()), "in_full": False}


def _unpacked(text: str, kind: Any) -> Any:
    return np.frombuffer(base64.b64decode(text + "=="), kind)


def path_of(answer: Json) -> tuple[Any, Any]:
    """The line through every layer, in the model's coordinates, and the feature of each of its segments."""
    placement, path = answer["placement"], answer["path"]
    points = _unpacked(path["points"], np.float32).reshape(-1, 3) - placement["shift"]
    return points @ np.array(placement["rows"]) / placement["scale"], _unpacked(path["features"], np.uint8)
