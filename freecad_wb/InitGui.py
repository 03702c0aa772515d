"""Run by FreeCAD when it starts. It has no __file__ here, so the work is done in the package."""

from cuspcam_freecad.gui import workbench

workbench.register()
