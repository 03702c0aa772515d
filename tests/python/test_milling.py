"""Stock, several tools, and the kinds of part that only files give."""

import shutil
import struct
import sys
import zlib

import numpy as np
import pytest

import cuspcam
from support import EXAMPLES, blocks, box_stl, command_line, example_in, run

COARSE = dict(scallop=0.1, tolerance=0.02, machine="haas-umc750")


@pytest.fixture
def hill(tmp_path):
    """A grid of points, 20 mm square and 4 mm high."""
    x, y = (each.ravel() for each in np.mgrid[-10:10.1, -10:10.1])
    np.savetxt(tmp_path / "hill.xyz", np.column_stack([x, y, 4 * np.exp(-(x * x + y * y) / 40)]))
    return tmp_path / "hill.xyz"


def cut_tips(plan):
    return np.vstack([path.points[1:][path.motions == cuspcam.Motion.CUT] for path in plan.toolpaths])


def test_mill_gives_the_command_lines_program_and_it_verifies(hill, tmp_path):
    settings = COARSE | dict(tool=["1=flat:8", "2=ball:4"], stock="margin:1", stepdown=2)
    plan = cuspcam.mill(hill, **settings)
    assert plan.program == command_line("mill", hill, tmp_path, **settings)
    assert blocks(cuspcam.post(plan)) == blocks(plan.program)
    assert {path.cutter.shape for path in plan.toolpaths} == {"flat:8", "ball:4"}
    assert plan.holds and cuspcam.verify(hill, plan, tool=settings["tool"], **COARSE).holds


def test_each_tool_of_a_mill_may_have_settings_of_its_own(hill):
    tools = [{"tool": "1=flat:8", "feed": 1500, "rpm": 5000}, {"tool": "2=ball:4", "feed": 600}]
    plan = cuspcam.mill(hill, tool=tools, stock="margin:1", rpm=7000, **COARSE)
    assert {(path.cutter.number, path.rpm, path.feeds[path.motions == cuspcam.Motion.CUT].max())
            for path in plan.toolpaths} == {(1, 5000, 1500), (2, 7000, 600)}


def test_a_later_plan_cuts_only_what_the_earlier_left(hill):
    settings = dict(stock=(-10, -10, 0, 10, 10, 6), machine="linuxcnc", stepdown=2)
    first = cuspcam.rough(hill, tool="1=flat:8", **settings)
    alone, rest = (cuspcam.rough(hill, tool="2=ball:4", after=after, **settings) for after in ([], [first]))
    assert 0 < rest.figures["removed_mm3"] < alone.figures["removed_mm3"] / 3
    with pytest.raises(cuspcam.InputError, match="nothing is cut"):
        cuspcam.rough(hill, tool="1=flat:8", after=[first], **settings)


def test_fixtures_may_be_boxes_or_files(hill, tmp_path):
    jaw = box_stl(tmp_path / "jaw.stl", (8, -10, 1), (12, 10, 9))
    for fixture in ((8, -10, 1, 12, 10, 9), jaw):
        assert 4 < cut_tips(cuspcam.finish(hill, tool="ball:4", fixtures=[fixture], **COARSE))[:, 0].max() < 5.03


def test_a_height_map_keeps_the_size_that_it_was_loaded_with(tmp_path):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    (tmp_path / "ramp.png").write_bytes(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 16, 8, 8, 0, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(bytes([0, *range(0, 256, 17)]) * 8)) + chunk(b"IEND", b""))
    with pytest.raises(cuspcam.InputError, match="image-size"):
        cuspcam.load(tmp_path / "ramp.png")
    part = cuspcam.load(tmp_path / "ramp.png", image_size=(30, 10), image_depth=3)
    assert part.bounds[1] - part.bounds[0] == pytest.approx([30, 10, 3])
    assert cuspcam.finish(part, tool="ball:4", **COARSE).figures["reachable_mm2"] == pytest.approx(300, rel=0.05)


def test_the_example_in_the_docs_runs(tmp_path):
    shutil.copy(EXAMPLES / "soap_dish.step", tmp_path / "part.step")
    run(sys.executable, "-c", example_in("docs/python.md", "python"), cwd=tmp_path)
    program = (tmp_path / "part.ngc").read_text()
    assert [line for line in blocks(program) if "M6" in line] == ["T1 M6", "T2 M6"]
    assert program.count("WARNING") == program.count("WARNING NOT MADE") == 1  # the sharp corners round the studs
