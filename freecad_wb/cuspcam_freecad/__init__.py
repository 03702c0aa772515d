"""The CuspCAM workbench. Only the `gui` package needs FreeCAD's window, and nothing outside it imports it."""
