"""The tool's axis in the 3D view, and a plot of the rotary axes along the program."""

from __future__ import annotations

from typing import Any

import numpy as np
from pivy import coin
from PySide import QtCore, QtGui

from ..core import Json

_CUT = 3  # among the motions of a stored toolpath
_MOST_AXES = 600
_UPRIGHT = {"frame": np.eye(3), "axes": [0, 0, 1], "turns": [0, 0]}


def _toolpaths(answer: Json) -> list[Json]:
    return [section["toolpath"] for section in answer["plan"]["sections"]]


def tilts(answer: Json) -> bool:
    return any("tilt" in toolpath for toolpath in _toolpaths(answer))


def _after_each_move(toolpath: Json, key: str, width: int) -> Any:
    values = np.reshape(toolpath.get("tilt", _UPRIGHT)[key], (-1, width))
    return np.broadcast_to(values, (len(toolpath["motions"]) + 1, width))[1:]


def axes_node(answer: Json) -> Any:
    """Short lines from the tip along the tool's axis, at some of the cuts."""
    lines = []
    for toolpath in _toolpaths(answer):
        tips = np.reshape(toolpath["points"], (-1, 3))[1:]
        ends = tips + 2 * toolpath["cutter"]["radius"] * _after_each_move(toolpath, "axes", 3)
        frame = np.array(toolpath.get("tilt", _UPRIGHT)["frame"])
        lines.append(np.stack([tips, ends], axis=1)[np.equal(toolpath["motions"], _CUT)] @ frame)
    shown = np.concatenate(lines)
    shown = shown[::1 + len(shown) // _MOST_AXES]
    pick, light, colour = coin.SoPickStyle(), coin.SoLightModel(), coin.SoBaseColor()
    pick.style, light.model, colour.rgb = pick.UNPICKABLE, light.BASE_COLOR, (0.1, 0.4, 1.0)
    coordinates, segments, node = coin.SoCoordinate3(), coin.SoLineSet(), coin.SoSeparator()
    coordinates.point.setValues(0, 2 * len(shown), shown.reshape(-1, 3))
    segments.numVertices.setValues(0, len(shown), [2] * len(shown))
    node.setName("CuspCAMToolAxes")
    for child in (pick, light, colour, coordinates, segments):
        node.addChild(child)
    return node


class AnglePlot(QtGui.QWidget):  # type: ignore[misc]
    """One strip for each rotary axis, each on its own scale. It hides itself for three-axis work."""

    _STRIP = 76

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("angles")
        self.angles: dict[str, Any] = {}

    def show_plan(self, answer: Json) -> None:
        self.angles = {}
        if tilts(answer):
            turns = np.concatenate([_after_each_move(toolpath, "turns", 2) for toolpath in _toolpaths(answer)])
            self.angles = dict(sorted(zip(answer["rotary_axes"], turns.T)))
        self.setFixedHeight(self._STRIP * len(self.angles))
        self.setVisible(bool(self.angles))
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QtGui.QPainter(self)
        text = painter.fontMetrics().height()
        for row, (name, angles) in enumerate(self.angles.items()):
            low, high, top = angles.min(), angles.max(), row * self._STRIP
            painter.setPen(self.palette().text().color())
            painter.drawText(0, top + text - 2, f"{name} along the program, from {low:.0f}° to {high:.0f}°")
            heights = top + self._STRIP - 4 - (self._STRIP - text - 8) * (angles - low) / max(high - low, 1e-9)
            painter.setPen(QtGui.QColor("#2a788e"))
            # Each column of pixels runs from the least to the most of its moves, and on to the next.
            firsts = np.linspace(0, len(angles) - 1, self.width() + 1).astype(int)
            for x, (first, last) in enumerate(zip(firsts, firsts[1:])):
                own = heights[first:last + 1]
                painter.drawLine(QtCore.QLineF(x, own.min(), x, own.max() + 1))
        painter.end()
