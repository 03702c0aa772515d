"""What worked in release 0.1.0 still does. The samples are in tests/released."""

import inspect
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cuspcam
from released.moves import cutting_moves
from support import COMMAND, TOP, run

RELEASED = TOP / "tests/released"


def sample(name):
    return json.loads((RELEASED / name).read_text())


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "released"))


def serve(request):
    return json.loads(run(COMMAND, "serve", input=json.dumps(request)).splitlines()[-1])


def lost(form, value, place="reply"):
    """The places where a value lacks a key of the released form, or has another type. It may have more keys."""
    if isinstance(form, dict) and isinstance(value, dict):
        return [found for key in form for found in
                (lost(form[key], value[key], f"{place}.{key}") if key in value else [f"{place}.{key}"])]
    if isinstance(form, list) and isinstance(value, list):
        if not form or (not value and place.endswith(("_places", ".arcs"))):  # another path may have none of these
            return []
        return min((lost(form[0], item, place + "[]") for item in value), key=len, default=[place])
    kind = {bool: "flag", str: "text", int: "number", float: "number"}.get(type(value), "other")
    return [] if form in (None, kind) else [place]


@pytest.mark.parametrize("command", [name for name, flags in sample("flags.json").items() if flags])
def test_every_flag_is_accepted_with_each_of_its_choices(command):
    # Values are read before unknown flags are refused, so one such flag stops the command short of any work.
    values = sample("flag_values.json")
    flags = sample("flags.json")[command].split()
    files = {"run": ["job.toml"], "verify": ["dome.step", "plans/three_axis.posted.txt"]}.get(command, ["dome.step"])
    for turn in range(max(2, *(len(values[flag]) for flag in flags))):
        words = []
        for flag in flags:
            if flag != ("-o", "--output")[turn % 2]:
                value = values[flag][turn % len(values[flag])] if values[flag] else None
                words += [flag] if value is None else [flag, value] if flag == "-o" else [f"{flag}={value}"]
        done = subprocess.run([COMMAND, command, *files, *words, "--no-such-flag"], capture_output=True, text=True)
        assert done.returncode == 2 and re.search(r"not expected: --no-such-flag$", done.stderr, re.M), done.stderr


def test_the_commands_without_flags_still_answer():
    assert all(name in run(COMMAND, "machines") for name in sample("signatures.json") if name != "router.toml")
    assert "X: 0 to 1250 mm" in run(COMMAND, "machines", "router.toml")
    assert "`scallop`" in run(COMMAND, "settings")
    assert run(COMMAND, "--version").split() == ["cuspcam", cuspcam.__version__]


@pytest.mark.parametrize("line", (RELEASED / "commands.txt").read_text().splitlines(), ids=lambda line: line.split()[0])
def test_a_command_line_writes_what_it_names(line):
    words = line.split()
    assert json.loads(run(COMMAND, *words, "--json"))["minutes"] > 0
    for file in (Path(word) for word in words if word.startswith("out.")):
        assert file.stat().st_size > 1000
        assert file.suffix != ".nc" or len(cutting_moves(file.read_text())) > 30


def test_a_job_file_runs_on_a_users_profile():
    run(COMMAND, "run", "job.toml")
    program = Path("tray.ngc").read_text()
    moves = cutting_moves(program)
    assert "M64 P1" in program and "Dimple" in Path("tray.html").read_text()
    assert {(move["T"], move["S"]) for move in moves} == {(1, 18000), (2, 20000)}
    # The origin is on top of the stock, 3 above the pocket's floor, which is 5 left of it.
    assert any(move["Z"] == pytest.approx(-3, abs=0.02) and abs(move["X"] + 5) < 3 for move in moves)


def test_a_script_runs_to_its_end():
    assert run(sys.executable, "-B", "script.py") == "done\n"


@pytest.mark.parametrize("name, released", sample("keywords.json").items(), ids=sample("keywords.json"))
def test_a_function_keeps_its_parameters_and_needs_no_more(name, released):
    parameters = inspect.signature(getattr(cuspcam, name)).parameters
    assert set(released.split()) <= parameters.keys()
    assert all(each.default is not each.empty for key, each in parameters.items() if key not in released.split())


@pytest.mark.parametrize("name", sample("requests.json"))
def test_a_reply_has_the_released_keys(name):
    stored = sample("requests.json")[name]
    reply = serve(stored["request"])
    assert reply.get("error") is None or name == "error"
    assert lost(stored["reply"], reply) == []
    assert name != "save" or Path("saved.nc").read_text() == stored["request"]["text"]


@pytest.mark.parametrize("name", ["three_axis", "indexed", "user_profile"])
def test_a_stored_plan_posts_to_the_same_cutting_moves(name):
    plan = sample(f"plans/{name}.json")
    reply = serve(dict(format=1, action="post", settings=plan["settings"], steps=[plan]))
    assert reply.get("error") is None
    moves = cutting_moves(reply["program"])
    assert moves == cutting_moves(Path(f"plans/{name}.posted.txt").read_text())
    assert len(moves) >= sum(motion != 0 for section in plan["sections"] for motion in section["toolpath"]["motions"])


def test_every_machine_keeps_its_signature():
    released = sample("signatures.json")
    assert {name: serve(dict(format=1, action="machine", machine=name))["signature"] for name in released} == released
