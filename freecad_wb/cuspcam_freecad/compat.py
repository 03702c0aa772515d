"""All that differs between FreeCAD 0.20, 1.0 and 1.1. The branches for 0.21 and 1.1 are untested."""

from __future__ import annotations

import importlib
from typing import Any

import FreeCAD

VERSION = tuple(int(number) for number in FreeCAD.Version()[:2])
CAM_WORKBENCH = "CAMWorkbench" if VERSION >= (1, 0) else "PathWorkbench"
POST_COMMAND = "CAM_Post" if VERSION >= (1, 0) else "Path_Post"
LOST = "?"  # from 1.0, before the name of a linked face that FreeCAD could not follow through an edit
READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8  # attributes of a property; changing an output does not call for a recompute

# By our name: up to 0.20, and from 0.21.
_MODULES = {
    "controller": ("PathScripts.PathToolController", "Path.Tool.Controller"),
    "bit": ("PathScripts.PathToolBit", "Path.Tool.Bit" if VERSION < (1, 1) else "Path.Tool.toolbit"),
    "drilling": ("PathScripts.PathDrilling", "Path.Op.Drilling"),
    "gui": ("PathScripts.PathGuiInit", "Path.GuiInit"),
    "job": ("PathScripts.PathJob", "Path.Main.Job"),
    "job_gui": ("PathScripts.PathJobGui", "Path.Main.Gui.Job"),
    "preferences": ("PathScripts.PathPreferences", "Path.Preferences"),
    "profile": ("PathScripts.PathProfile", "Path.Op.Profile"),
    "stock": ("PathScripts.PathStock", "Path.Main.Stock"),
    "util": ("PathScripts.PathUtil", "Path.Base.Util"),
}


def module(name: str) -> Any:
    """One of the Path or CAM workbench's modules."""
    return importlib.import_module(_MODULES[name][VERSION >= (0, 21)])


def start_gui() -> None:
    """Loads the view providers and icons of Jobs and tools, without activating their workbench."""
    importlib.import_module("PathGui")
    importlib.import_module("FreeCADGui").addIconPath(":/icons")
    module("gui").Startup()


def bit_shape(bit: Any) -> str:
    """Such as endmill, ballend, bullnose, vbit or drill; empty for a legacy tool."""
    name = getattr(bit, "ShapeType", "") or getattr(bit, "ShapeName", "")
    # A shape is named after its document, which gets a number if another of that name was open.
    return "".join(letter for letter in name.lower() if letter.isalpha())


def is_driven(bit: Any) -> bool:
    """Whether the spindle may turn with this bit in it; a probe's must not."""
    return bool(getattr(bit, "SpindlePower", True) and getattr(bit, "SpindleDirection", "") != "None")


def corner_radius(bit: Any) -> float:
    """Of a bull nose."""
    if hasattr(bit, "CornerRadius"):
        return float(bit.CornerRadius.Value)
    return float(bit.Diameter.Value / 2 - bit.FlatRadius.Value)


def make_bit(name: str, shape: str, sizes: dict[str, float]) -> Any:
    """In the active document. `shape` is a shape file's name, and `sizes` may hold CornerRadius."""
    sizes = dict(sizes)
    if VERSION < (1, 1) and "CornerRadius" in sizes:
        sizes["FlatRadius"] = sizes["Diameter"] / 2 - sizes.pop("CornerRadius")
    parameters = {key: f"{value} {'deg' if key.endswith('Angle') else 'mm'}" for key, value in sizes.items()}
    attributes = {"version": 2, "name": name, "shape": shape + ".fcstd", "parameter": parameters, "attribute": {}}
    if VERSION >= (1, 1):
        return module("bit").ToolBit.from_dict(attributes).attach_to_doc(FreeCAD.ActiveDocument)
    return module("bit").Factory.CreateFromAttrs(attributes)


def as_int(flags: Any) -> int:
    """PySide6's flags are no longer numbers."""
    return int(getattr(flags, "value", flags))


class Stateless:
    """A proxy that keeps everything in properties. 0.20 saves by the first pair of methods, and 1.0 by the second."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        return None

    dumps, loads = __getstate__, __setstate__
