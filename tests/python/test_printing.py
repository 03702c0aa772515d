import numpy as np
import pytest

import cuspcam
from support import EXAMPLES, box_stl, command_line, example_in


@pytest.fixture
def block(tmp_path):
    return box_stl(tmp_path / "block.stl", (0, 0, 0), (12, 10, 3))


def test_a_print_is_the_command_lines_and_has_its_moves(block, tmp_path):
    made = cuspcam.print(block, machine="klipper", layers="adaptive", layer_height=(0.1, 0.3), infill=100, report=True)
    assert made.program == command_line("print", block, tmp_path, machine="klipper", layers="adaptive",
                                        layer_height="0.1:0.3", infill=100)
    is_part = np.isin(np.array(made.feature_names)[made.features], ["outer wall", "inner wall", "skin", "infill"])
    assert made.volumes[is_part].sum() == pytest.approx(360, rel=0.01)
    assert np.unique(made.points[1:][is_part, 2]) == pytest.approx([layer["level"] for layer in made.layers])
    assert made.layers[-1]["end"] == len(made.feeds) == len(made.axes) and "<html" in made.report


def test_errors_are_the_commands_and_pythons_print_stays(block):
    with pytest.raises(cuspcam.InputError, match="need five axes"):
        cuspcam.print(block, machine="marlin", layers="conformal")
    with pytest.raises(cuspcam.UnsafeError, match="does not fit"):
        cuspcam.print(block, machine="marlin", scale=20)
    assert "print" not in cuspcam.__all__


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "knob.step").write_bytes((EXAMPLES / "knob.step").read_bytes())
    exec(example_in("docs/printing.md", "python"), {})
    (tmp_path / "knob.toml").write_text(example_in("docs/printing.md", "toml"))
    assert cuspcam.run("knob.toml").program == (tmp_path / "knob.gcode").read_text()
