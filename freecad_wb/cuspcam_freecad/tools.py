"""FreeCAD's tool bits and controllers, in the core's words."""

from __future__ import annotations

import math
from typing import Any

from . import compat, settings
from .core import Json, Problem

# By the core's name: FreeCAD's shape file, and what a user calls it.
SHAPES = {"ball": ("ballend", "ball"), "flat": ("endmill", "flat"), "bull": ("bullnose", "bull nose"),
          "cone": ("v-bit", "V-bit")}


def _size(bit: Any, name: str) -> float:
    return round(float(getattr(bit, name, 0)), 6)


def cutter(controller: Any, drills_too: bool = False) -> str:
    """As in 2=bull:8:2."""
    bit = controller.Tool
    shape, diameter = compat.bit_shape(bit), _size(bit, "Diameter")
    if shape in ("endmill", "ballend"):
        text = f"{'flat' if shape == 'endmill' else 'ball'}:{diameter}"
    elif shape == "bullnose":
        text = f"bull:{diameter}:{round(compat.corner_radius(bit), 6)}"
    elif shape == "vbit":
        tip = _size(bit, "TipDiameter")
        text = f"cone:{diameter}:{_size(bit, 'CuttingEdgeAngle')}" + (f":{tip}" if tip > 0.001 else "")
    elif shape == "drill" and drills_too:
        text = f"cone:{diameter}:{_size(bit, 'TipAngle')}"
    else:
        raise Problem(f"{controller.Label} is {'a ' + shape if shape else 'not a tool bit'}; "
                      "choose an end mill, a ball end, a bull nose or a V-bit.")
    return f"{controller.ToolNumber}={text}"


def shape_of(controller: Any) -> str:
    """One of SHAPES, or empty."""
    shape = compat.bit_shape(controller.Tool)
    return next((name for name, (file, _) in SHAPES.items() if file.replace("-", "") == shape), "")


def title(controller: Any) -> str:
    return f"T{controller.ToolNumber} {getattr(controller.Tool, 'Label', controller.Label)}"


def request(controller: Any, kind: str) -> Json:
    """A tool of a plan request."""
    bit = controller.Tool
    values = {"tool": cutter(controller), **settings.values(controller, settings.rows("tool", kind))}
    if controller.SpindleDir != "Forward" or not compat.is_driven(bit):
        raise Problem(f"{controller.Label} must turn forward: CuspCAM plans for right-hand cutters.")
    flute = _size(bit, "CuttingEdgeHeight")
    if compat.bit_shape(bit) == "vbit":  # there it is the straight part above the cone
        half = math.radians(max(_size(bit, "CuttingEdgeAngle"), 1)) / 2
        flute += (_size(bit, "Diameter") - _size(bit, "TipDiameter")) / 2 / math.tan(half)
    shank = _size(bit, "ShankDiameter")
    if kind == "rotary" and "=bull:" in values["tool"]:  # FreeCAD has no bit for a wheel
        values["tool"], flute = values["tool"].replace("=bull:", "=wheel:"), 0
        shank = shank if shank < 0.9 * _size(bit, "Diameter") else 0
    for name, size in (("flute", flute), ("shank", shank)):
        if size > 0:
            values[name] = f"{size:.6f}"
    return {"name": getattr(bit, "Label", ""), "settings": values}


def add(job: Any, shape: str, diameter: float, flute: float, corner: float = 0, angle: float = 90) -> Any:
    """A new controller in the Job, with a new bit whose shank is as wide as itself."""
    file, words = SHAPES[shape]
    # FreeCAD's sketches of bits fail with a size of zero, or with no step at all at the shank.
    sizes = {"Diameter": diameter, "ShankDiameter": diameter - 0.01, "CuttingEdgeHeight": flute,
             "Length": flute + max(20, 3 * diameter)}
    if shape == "bull":
        sizes["CornerRadius"] = corner
    if shape == "cone":
        point = diameter / 2 / math.tan(math.radians(angle) / 2)
        sizes.update(CuttingEdgeAngle=angle, TipDiameter=0.001, CuttingEdgeHeight=max(flute - point, 0.1),
                     Length=sizes["Length"] + point)
    name = f"{diameter:g} mm {words}"
    bit = compat.make_bit(name, file, sizes)
    controller = compat.module("controller").Create("TC: " + name, bit, job.Proxy.nextToolNumber())
    job.Proxy.addToolController(controller)
    if bit.ViewObject:
        bit.ViewObject.Visibility = False
    return controller
