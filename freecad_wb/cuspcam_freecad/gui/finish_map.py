"""The colour map of material left, drawn on the part in the HTML report's colours."""

from __future__ import annotations

from typing import Any

import numpy as np
from pivy import coin

from ..core import Json

_RAMP = ["#3b528b", "#21918c", "#5ec962", "#fde725"]
_GOUGE, _OVER, _UNCUT = "#ff00ff", "#d7301f", "#8c510a"


def _rgb(colour: str) -> list[float]:
    return [byte / 255 for byte in bytes.fromhex(colour[1:])]


def _limits(dots: Json) -> list[float]:
    """The deepest cut, the cusp and the peak that are allowed. Roughing has no such limits, so it gets a scale."""
    top = float(f"{max(np.percentile(dots['left'] or [0], 95), 0.01):.2g}")
    return list(dots["limits"] or [-np.inf, top, top])


def legend(dots: Json) -> str:
    _, held, peak = _limits(dots)

    def swatch(*colours: str) -> str:
        return "".join(f'<span style="background:{colour}">&nbsp;&nbsp;&nbsp;</span>' for colour in colours) + "&nbsp;"

    items = [swatch(*_RAMP) + f"0 to {held:.3g} mm"]
    if dots["limits"]:
        items += [swatch(_OVER) + f"to {peak:.3g}", swatch(_UNCUT) + "more, or uncut", swatch(_GOUGE) + "gouge"]
    else:
        items += [swatch(_UNCUT) + "more"]
    return " &nbsp; ".join(item.replace(" ", "&nbsp;").replace("<span&nbsp;", "<span ") for item in items)


def _colours(dots: Json) -> Any:
    left = np.array(dots["left"])
    deepest, held, peak = _limits(dots)
    ramp = np.array([_rgb(colour) for colour in _RAMP])
    colours = np.column_stack([np.interp(left, np.linspace(0, held, len(ramp)), channel) for channel in ramp.T])
    for where, colour in ((left > held, _OVER), (left > peak, _UNCUT), (left < deepest, _GOUGE)):
        colours[where] = _rgb(colour)
    return colours


def node_of(dots: Json) -> Any:
    """A small square for each dot, lifted clear of the coarser mesh by which FreeCAD draws the part."""
    points, normals = (np.reshape(dots[key], (-1, 3)) for key in ("points", "normals"))
    # Dots lie on a square grid as seen along the axis that their surface faces most, so their squares tile it.
    facing, each = np.abs(normals).argmax(axis=1), np.arange(len(points))
    rise = normals[each, facing]
    sides = []
    for turn in (1, 2):
        side = np.eye(3)[(facing + turn) % 3]
        side[each, facing] = -normals[each, (facing + turn) % 3] / np.where(rise == 0, 1, rise)
        sides.append(0.53 * dots["spacing"] * side)
    centres = points + 0.1 * dots["spacing"] * normals
    corners = np.stack([centres + a * sides[0] + b * sides[1] for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))], axis=1)

    pick, light, binding = coin.SoPickStyle(), coin.SoLightModel(), coin.SoMaterialBinding()
    pick.style, light.model, binding.value = pick.UNPICKABLE, light.BASE_COLOR, binding.PER_FACE
    material, coordinates, squares = coin.SoMaterial(), coin.SoCoordinate3(), coin.SoFaceSet()
    shade = 0.75 + 0.25 * np.clip(normals @ [0.3, -0.4, 0.87], 0, 1)  # enough to show the shape, and keep the colours
    material.diffuseColor.setValues(0, len(points), _colours(dots) * shade[:, None])
    coordinates.point.setValues(0, 4 * len(points), corners.reshape(-1, 3))
    squares.numVertices.setValues(0, len(points), [4] * len(points))
    node = coin.SoSeparator()
    node.setName("CuspCAMFinishMap")
    for child in (pick, light, binding, material, coordinates, squares):
        node.addChild(child)
    return node
