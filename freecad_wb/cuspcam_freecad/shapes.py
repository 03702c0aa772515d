"""Shapes as the core reads them, and how to know one again."""

from __future__ import annotations

import functools
import hashlib
import math
import re
from typing import Any

import FreeCAD
import Part

from .core import Json, Problem, ask

_DECIMAL = re.compile(r"-?\d*\.\d+(?:e[-+]?\d+)?|-?\d+e[-+]?\d+|-0\b")
_FLAGS = re.compile(r"^[01]{7}$", re.MULTILINE)


def shape_of(obj: Any) -> Any:
    if "Invalid" in obj.State or any("Invalid" in source.State for source in obj.OutListRecursive):
        raise Problem(f"{obj.Label} has an error; mend it and recompute.")
    shape = Part.getShape(obj)
    if shape.isNull():
        raise Problem(f"{obj.Label} has no shape.")
    if container := obj.getParentGeoFeatureGroup():
        shape = shape.copy(False)
        shape.Placement = container.getGlobalPlacement().multiply(shape.Placement)
    return shape


def file_of(name: str, objects: list[Any]) -> Json:
    """Faces and edges are numbered on from one object to the next."""
    shapes = [shape_of(obj) for obj in objects]
    whole = shapes[0] if len(shapes) == 1 else Part.makeCompound(shapes)
    return {"name": name + ".brep", "text": whole.exportBrepToString()}


def loft(sections: str) -> Any:
    """A face on the surface that the core lays through a file of measured sections."""
    meridians = ask("loft", {"part": sections})["meridians"]
    surface = Part.BSplineSurface()
    surface.interpolate([[FreeCAD.Vector(*point) for point in meridian] for meridian in meridians])
    return surface.toShape()


@functools.lru_cache(maxsize=16)
def digest(brep: str) -> str:
    """The same after a shape has been drawn, saved or copied, which changes its flags and its last digits."""
    plain = _DECIMAL.sub(lambda match: f"{round(float(match[0]), 7) + 0.0:.15g}", _FLAGS.sub("", brep))
    return hashlib.sha256(plain.encode()).hexdigest()


def box_text(shape: Any) -> str | None:
    """X0,Y0,Z0,X1,Y1,Z1 if the shape is a box along the axes."""
    box = shape.BoundBox
    if len(shape.Faces) != 6 or not math.isclose(shape.Volume, box.XLength * box.YLength * box.ZLength, rel_tol=1e-9):
        return None
    return ",".join(f"{value:.6f}" for value in (box.XMin, box.YMin, box.ZMin, box.XMax, box.YMax, box.ZMax))


def elements_of(shape: Any, kind: str) -> list[Any]:
    return list(shape.Faces if kind == "Face" else shape.Edges)


def _figures(shape: Any, element: Any) -> list[float]:
    """Size and centre, wherever the whole shape is placed."""
    size = math.sqrt(abs(element.Area)) if element.ShapeType == "Face" else element.Length
    return [size, *shape.Placement.inverse().multVec(element.CenterOfMass)] if size > 0 else [0.0] * 4


def _geometry(element: Any) -> str:
    try:
        return type(element.Surface if element.ShapeType == "Face" else element.Curve).__name__
    except TypeError:  # the edge at a pole has no curve
        return ""


def split_name(name: str) -> tuple[str, int]:
    """Face3 gives ("Face", 3), and anything but a face or an edge ("", 0)."""
    match = re.fullmatch(r"(Face|Edge)(\d+)", name)
    return (match[1], int(match[2])) if match else ("", 0)


def mark_of(shape: Any, name: str) -> Json:
    """What a picked face or edge is known by, since an edit of the model may number it anew."""
    kind, number = split_name(name)
    elements = elements_of(shape, kind)
    if not 0 < number <= len(elements):
        return {}
    element = elements[number - 1]
    return {"geometry": _geometry(element), "figures": _figures(shape, element), "among": len(elements)}


def find(shape: Any, name: str, mark: Json) -> int | None:
    """The number now of the element that is unchanged; or else the old number, if the model was only resized."""
    kind, number = split_name(name)
    if not kind or not mark:
        return None
    elements = elements_of(shape, kind)
    alike = [i for i, element in enumerate(elements, 1) if _geometry(element) == mark["geometry"]]
    for i in sorted(alike, key=lambda i: i != number):
        if math.dist(_figures(shape, elements[i - 1]), mark["figures"]) < 1e-5:
            return i
    return number if len(elements) == mark["among"] and number in alike else None
