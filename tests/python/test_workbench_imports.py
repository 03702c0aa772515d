"""The workbench's imports run one way, those inside functions too. They are read, so FreeCAD is not needed."""

import ast
import graphlib
from importlib.util import resolve_name

from support import TOP

GUI = "cuspcam_freecad.gui"


def imports_in(folder):
    """For each module in a folder, those of them that it imports."""
    files = {".".join(file.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): file
             for file in folder.rglob("*.py")}
    graph = {}
    for module, file in files.items():
        package, named = ".".join(file.parent.relative_to(folder).parts), set()
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                named |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                named |= {inner if (inner := f"{source}.{alias.name}") in files else source for alias in node.names}
        graph[module] = named & files.keys()
    return graph


def is_gui(module):
    return (module + ".").startswith(GUI + ".")


def test_only_the_entry_point_imports_gui_from_outside():
    graph = imports_in(TOP / "freecad_wb")
    assert {module for module in graph if not is_gui(module) and any(map(is_gui, graph[module]))} == {"InitGui"}


def test_there_is_no_cycle():
    order = list(graphlib.TopologicalSorter(imports_in(TOP / "freecad_wb")).static_order())  # raises CycleError
    assert order.index("cuspcam_freecad.operation") < order.index(GUI + ".view") < order.index("InitGui")


def test_every_form_of_import_is_seen(tmp_path):
    (tmp_path / "top/inner").mkdir(parents=True)
    for name, text in {"__init__": "import os, top.a", "a": "def f():\n    from .inner import b", "inner/__init__": "",
                       "inner/b": "from ..a import f\nfrom . import value"}.items():
        (tmp_path / f"top/{name}.py").write_text(text)
    assert imports_in(tmp_path) == {"top": {"top.a"}, "top.a": {"top.inner.b"}, "top.inner": set(),
                                    "top.inner.b": {"top.a", "top.inner"}}
