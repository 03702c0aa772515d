"""Commands, task panels and the 3D view."""

from pathlib import Path

ICONS = Path(__file__).parents[1] / "icons"


def icon(name: str) -> str:
    """A type of operation that has no icon of its own gets the workbench's."""
    own = ICONS / f"{name}.svg"
    return str(own if own.exists() else ICONS / "workbench.svg")
