"""What operations and posts ask of FreeCAD's window, so that they need not import `gui`."""

from __future__ import annotations

from typing import Any


class Window:
    """This one does nothing, as suits FreeCAD without a window."""

    def show_operation(self, obj: Any) -> None:
        """Gives a new operation its icon and its panel."""

    def wait_for_plans(self, job: Any) -> None:
        """Plans what is out of date, with a bar and Cancel. Raises Problem."""

    def tell(self, words: str) -> None:
        """Shows a failure that FreeCAD would only log."""


current = Window()  # replaced when FreeCAD's window registers the workbench
