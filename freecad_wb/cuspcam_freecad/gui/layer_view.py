"""A print's layers in the 3D view, coloured by feature."""

from __future__ import annotations

import html
from typing import Any

import numpy as np
from pivy import coin

from .. import prints
from ..core import Json


class LayerView:
    """Every bead is sent to the view once; `show` only changes which are drawn."""

    def __init__(self, answer: Json) -> None:
        points, features = prints.path_of(answer)
        self._legend = answer["path"]["legend"]
        beads = np.flatnonzero(features)
        self._used = np.unique(features[beads])
        self._ends = np.searchsorted(beads, [0] + [layer["end"] for layer in answer["path"]["layers"]])
        palette = np.array([list(bytes.fromhex(colour[1:])) for _, colour in self._legend]) / 255
        steps = points[beads + 1] - points[beads]
        # Lit as a thread would be, by its direction, which shows the shape.
        light = 1 - 0.4 * (steps @ [0.5, 0.8, 0.3]) ** 2 / np.maximum((steps ** 2).sum(axis=1), 1e-12)
        self._colours = palette[features[beads]] * light[:, None]

        pick, lamp, binding = coin.SoPickStyle(), coin.SoLightModel(), coin.SoMaterialBinding()
        pick.style, lamp.model, binding.value = pick.UNPICKABLE, lamp.BASE_COLOR, binding.PER_FACE
        style, coordinates = coin.SoDrawStyle(), coin.SoCoordinate3()
        style.lineWidth = 2
        coordinates.point.setValues(0, 2 * len(beads), np.stack([points[beads], points[beads + 1]], 1).reshape(-1, 3))
        self._material, self._lines = coin.SoMaterial(), coin.SoLineSet()
        self._coloured_from = -1
        self.node: Any = coin.SoSeparator()
        self.node.setName("CuspCAMLayers")
        for child in (pick, lamp, binding, style, self._material, coordinates, self._lines):
            self.node.addChild(child)

    def show(self, layer: int, with_earlier: bool) -> None:
        """Layers count from 1."""
        first, last = int(self._ends[0 if with_earlier else layer - 1]), int(self._ends[layer])
        if first > 0 or self._coloured_from != 0:
            colours = self._colours[first:last] if first > 0 else self._colours
            self._material.diffuseColor.setValues(0, len(colours), colours)
            self._coloured_from = first
        self._lines.startIndex = 2 * first
        self._lines.numVertices.setValues(0, last - first, [2] * (last - first))
        self._lines.numVertices.setNum(last - first)

    def legend(self) -> str:
        swatch = '<span style="background:{}">&nbsp;&nbsp;&nbsp;</span>&nbsp;'
        return " &nbsp; ".join(swatch.format(colour) + html.escape(name).replace(" ", "&nbsp;")
                               for name, colour in (self._legend[feature] for feature in self._used))
