"""The scripts that CI leans on: which sources clang-tidy is given, on a small repository, and the test shards."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import TOP, run

FILES = {
    ".gitignore": "/build/\n",
    ".clang-tidy": "Checks: '-*,modernize-use-nullptr'\nWarningsAsErrors: '*'\nHeaderFilterRegex: 'core/.*'\n",
    # Without a compiler's self-test, it configures at once.
    "CMakeLists.txt": """cmake_minimum_required(VERSION 3.25)
set(CMAKE_CXX_COMPILER_FORCED ON)
project(Small CXX)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
file(GLOB_RECURSE sources core/*.cpp)
add_library(core ${sources})
target_include_directories(core PUBLIC core spare build/generated)
configure_file(table.txt generated/table.inc COPYONLY)
""",
    "table.txt": "1, 2\n",
    "core/base/low.hpp": '#pragma once\n#include "high.hpp"\nint low();\n',
    "core/base/high.hpp": '#pragma once\n#include "low.hpp"\nint high();\n',
    "core/direct.cpp": '#include "base/low.hpp"\nint low() { return 1; }\n',
    "core/indirect.cpp": "#include <base/high.hpp>\nint high() { return 2; }\n",
    "core/alone.cpp": 'int table[] = {\n#include "table.inc"\n};\n',
    "example/unbuilt.cpp": '#include "base/high.hpp"\nint main() { return high(); }\n',
}
INCLUDERS = {"core/direct.cpp", "core/indirect.cpp", "example/unbuilt.cpp"}
ALL = INCLUDERS | {"core/alone.cpp"}


def write(name, text, mode="w"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    with open(name, mode) as file:
        file.write(text)


def commit():
    run("git", "add", ".")
    run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Change")
    return run("git", "rev-parse", "HEAD")


def tidy(*words, **variables):
    run("cmake", "-B", "build", "-G", "Ninja")
    return subprocess.run([sys.executable, TOP / "tools/tidy.py", *words], capture_output=True, text=True,
                          env=os.environ | variables)


def due(*words, **variables):
    done = tidy("--list", *words, **variables)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


@pytest.fixture(scope="module")
def linted(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("linted"))
        run("git", "init", "-q")
        for name, text in FILES.items():
            write(name, text)
        write(".ci/linted", commit())
        commit()
        return Path.cwd()


@pytest.fixture
def clone(linted, tmp_path, monkeypatch):
    run("git", "clone", "-q", linted, tmp_path / "a clone")
    monkeypatch.chdir(tmp_path / "a clone")
    monkeypatch.delenv("LINT_BASE", raising=False)


@pytest.mark.parametrize("name, added, expected", [
    ("CMakeLists.txt", "install(FILES table.txt DESTINATION share)\n", set()),
    ("core/alone.cpp", "int more;\n", {"core/alone.cpp"}),
    ("core/base/low.hpp", "int more();\n", INCLUDERS),
    ("table.txt", ", 3\n", {"core/alone.cpp"}),
    ("compat/old/new.cpp", "int more;\n", {"compat/old/new.cpp"}),
    (".clang-tidy", "FormatStyle: none\n", ALL),
    ("CMakeLists.txt", "target_compile_options(core PRIVATE -Wall)\n", ALL),
    (".ci/linted", "no such commit", ALL)])
def test_a_change_selects_the_sources_that_it_can_affect(clone, name, added, expected):
    write(name, added, "a")
    assert due() == expected


def test_moved_files_are_unchanged_until_an_include_breaks_or_leaves_the_header_filter(clone):
    run("git", "mv", "core/alone.cpp", "core/base/moved.cpp")
    assert due() == set()
    run("git", "mv", "core/base", "core/ground")
    assert due() == INCLUDERS
    for name in INCLUDERS:
        write(name, FILES[name].replace("base/", "ground/"))
    assert due() == set()
    os.remove("core/ground/moved.cpp")
    shutil.move("core/ground", "spare/ground")
    assert due() == INCLUDERS


def test_a_fresh_clone_checks_every_commit_since_the_recorded_one(clone, tmp_path, monkeypatch):
    for name in ("core/alone.cpp", "core/direct.cpp"):
        write(name, "int more;\n", "a")
        commit()
    run("git", "clone", "-q", ".", tmp_path / "fresh")
    monkeypatch.chdir(tmp_path / "fresh")
    assert due() == {"core/alone.cpp", "core/direct.cpp"}
    assert due(LINT_BASE="HEAD~") == {"core/direct.cpp"}
    assert due("--all") == ALL


def test_only_passes_are_remembered_and_only_a_clean_commit_is_recorded(clone):
    before = Path(".ci/linted").read_text()
    write("core/alone.cpp", "int* none = 0;\n", "a")
    write("core/direct.cpp", "int more;\n", "a")
    assert "commit every change" in tidy("--record").stderr
    commit()
    done = tidy("--record")
    assert done.returncode == 1 and "use nullptr" in done.stdout
    assert due() == {"core/alone.cpp"} and Path(".ci/linted").read_text() == before
    write("core/alone.cpp", "int* none = nullptr;\n")
    mended = commit()
    assert tidy("--record").stdout == "clang-tidy: checking 1 of 4 sources\n"
    assert Path(".ci/linted").read_text() == mended


@pytest.mark.parametrize("end, succeeds", [("true", True), ("exit $GTEST_SHARD_INDEX", False), ("kill $$", False)])
def test_every_shard_runs_and_one_failure_fails_the_whole(end, succeeds):
    done = subprocess.run([TOP / "tools/run-in-shards", "2", "sh", "-c",
                           f"echo shard $GTEST_SHARD_INDEX of $GTEST_TOTAL_SHARDS; {end}"], capture_output=True)
    assert b"shard 0 of 2" in done.stdout and b"shard 1 of 2" in done.stdout
    assert (done.returncode == 0) == succeeds
