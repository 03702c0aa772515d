"""`cuspcam serve`, and through it the posting of FreeCAD's own commands."""

import json
import subprocess

import pytest

import cuspcam
from support import COMMAND, blocks, box_stl

START = "G0 Z10\nG0 X0 Y0\n"


def serve(text):
    done = subprocess.run([COMMAND, "serve"], input=text, capture_output=True, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def posted(commands, machine="linuxcnc", units="mm", **step):
    step = dict(name="Holes", commands=commands, stock_top=0, safe_height=10, tool=3, diameter=5, rpm=2000) | step
    return serve(json.dumps(dict(format=1, action="post", steps=[step],
                                 settings={"machine": machine, "output-units": units})))


def moves(commands, machine="linuxcnc", **options):
    """The blocks from the tool's arrival until the spindle stops."""
    lines = blocks(posted(START + commands, machine, **options)["program"])
    return " | ".join(lines[next(i for i, line in enumerate(lines) if "G43" in line) + 1:lines.index("M5")])


@pytest.mark.parametrize("text, words", [
    ("", "malformed"), ("[]", "malformed"), ('{"format": 2, "action": "describe"}', "format 2"),
    ('{"format": 1, "action": "dance"}', "unknown action"), ('{"format": 1, "action": "plan"}', "'type' not found"),
    ("[" * 1000, "nested")], ids=lambda value: value[:20])
def test_a_bad_request_is_answered_in_words(text, words):
    error = serve(text)["error"]
    assert error["kind"] == "input" and words in error["message"]


@pytest.mark.parametrize("cycle, expected", [
    ("G98\nG81 X5 Y0 Z-4 R2 F2", "G1 Z-4. F120. | G0 Z10."),
    ("G99\nG81 X5 Y0 Z-4 R2 F2", "G1 Z-4. F120. | G0 Z2."),
    ("G82 X5 Y0 Z-4 R2 F2 P0.5", "G1 Z-4. F120. | G4 P0.5 | G0 Z10."),
    ("G83 X5 Y0 Z-4 R2 F2 Q4", "G1 Z-2. F120. | G0 Z2. | Z-1.746 | G1 Z-4. | G0 Z10."),
    ("G73 X5 Y0 Z-4 R2 F2 Q4", "G1 Z-2. F120. | G0 Z-1.746 | G1 Z-4. | G0 Z10."),
    ("G85 X5 Y0 Z-4 R2 F2", "G1 Z-4. F120. | Z2. | G0 Z10.")])
def test_drilling_cycles_become_their_moves(cycle, expected):
    assert moves(cycle + "\nG80\n").endswith("X5. | Z2. | " + expected)


@pytest.mark.parametrize("commands, expected", [
    ("G0 Z1\nG81 X5 Y0 Z-4 R2 F2", "Z2. | X5. | G1 Z-4. F120. | G0 Z2."),
    ("G99\nG81 X5 Y0 Z-4 R2 F2\nG98\nG81 X9 Y0 Z-4 R2", "G0 Z2. | X9. | G1 Z-4. | G0 Z10."),
    ("G1 F2\nG0 Z5 F90\nG91\nG1 X3 Z-1 A0\nG1 X3 Y0", "Z5. | G1 X3. Z4. F120. | X6.")])
def test_modes_and_the_feed_last_from_one_command_to_the_next(commands, expected):
    assert expected in moves(commands + "\n")


@pytest.mark.parametrize("machine, dwell", [
    ("haas-umc750", "G4 P1.5"), ("fanuc", "G4 P1500"), ("linuxcnc", "G4 P1.5"), ("grbl", "G4 P1.5"),
    ("dmu50-sinumerik", "G4 F1.5"), ("dmu50-heidenhain", "CYCL DEF 9.1 DWELL 1.5")])
def test_each_dialect_runs_the_same_path_and_dwells_in_its_own_unit(machine, dwell, tmp_path):
    commands = START + "G1 Z1 F5\nG4 P1.5\nG3 X10 Y0 Z0.5 I5 J0\nG18\nG3 X14 Z0.5 I2 K-2\nG17\nG0 Z10\n"
    program = posted(commands, machine)["program"]
    assert dwell in blocks(program)
    plate = box_stl(tmp_path / "plate.stl", (0, -6, -2), (15, 1, -1))
    path = cuspcam.verify(plate, program, tool="3=ball:5", scallop=1).toolpaths[-1]
    tips = path.polyline(0.0001)
    low = tips[tips[:, 2] < 9]
    assert low.min(axis=0) == pytest.approx([0, -5, 0.5], abs=0.002)
    assert low.max(axis=0) == pytest.approx([14, 0, 8 ** 0.5 - 1.5], abs=0.002)


def test_inches_scale_lengths_and_feeds():
    assert moves("G1 Z-2.54 F2.54\n", units="inch").endswith("G1 Z-0.1 F6.")


def test_a_slanting_rapid_in_the_stock_is_a_feed_where_rapids_are_not_straight():
    commands = "G1 Z-3 F2\nG0 X10 Z-1\nG0 Z10\n"
    assert "G0 X10. Z-1." in moves(commands)
    assert " X10. Z-1. F" in moves(commands, "haas-umc750")


def test_the_spindle_and_coolant_start_again_after_a_stop():
    assert "M0 | S2000 M4 | M8 | G1 Z-1." in moves("M0\nG1 Z-1 F2\n", reverse=True, coolant="flood")


@pytest.mark.parametrize("commands, words", [
    ("G1 Z-1", "no feed"), ("G41\nG1 Z-1 F1", "offset the path"), ("G84 X0 Y0 Z-5 R2 F1", "tapping"),
    ("G0 A90", "three-axis"), ("M30", "M30"), ("G83 X0 Y0 Z-5 R2 F1", "peck"), ("G81 X0 Y0 Z5 R2 F1", "above"),
    ("G2 F1", "not on its circle"), ("G91\nG81 X0 Y0 Z-5 R2 F1", "only in G90"), ("G82 X0 Y0 Z-5 R2 F1", "seconds"),
    ("G1 Z-1 F1\nM6 T2\nM3 S100\nG1 X5", "below the top"), ("M5\nG1 Z-1 F1", "spindle stopped")])
def test_what_cannot_be_posted_as_it_is_meant_is_refused(commands, words):
    message = posted(START + commands)["error"]["message"]
    assert message.startswith("Holes: ") and words in message


def test_the_machines_limits_hold_and_what_is_unproved_is_named():
    assert posted(START + "G1 Y900 F5\n", "haas-umc750")["error"]["kind"] == "unsafe"
    assert posted(START + "G1 Y9 F5\n")["warnings"] == ["not checked against the part: Holes"]


@pytest.mark.parametrize("change, cause", [
    ({}, None),
    ({"commands": START + "G84 X0 Y0 Z-5 R2 F1"},
     "line 3: G84 cannot be posted: tapping needs the control's own cycle"),
    ({"cutter": "flat:0"}, "tool 'flat:0': its diameter must be a number from 0.05 to 200 mm")])
def test_an_earlier_operation_that_cannot_be_followed_is_warned_of(change, cause, tmp_path):
    step = dict(name="Holes", commands=START + "G1 X5 F5", stock_top=0, safe_height=10, tool=3, rpm=2000,
                cutter="3=flat:5") | change
    reply = serve(json.dumps(dict(
        format=1, action="plan", type="finish", part=str(box_stl(tmp_path / "box.stl", (0, 0, -9), (40, 30, 0))),
        tools=[{"settings": {"tool": "ball:6"}}], settings={"scallop": "0.1", "machine": "linuxcnc"}, earlier=[step])))
    assert reply["warnings"] == ([f"Holes: {cause}; that operation is taken to have cut nothing"] if cause else [])
