"""Runs the workbench's tests inside FreeCAD: tools/run-in-freecad tests/freecad/run.py [PYTEST'S ARGUMENTS]."""

import sys
from pathlib import Path

import pytest

sys.exit(pytest.main([str(Path(__file__).parent), *sys.argv[1:]]))
