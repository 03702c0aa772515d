"""Each package runs the main job outside the checkout. `make package` comes first."""

import os
import re
import shutil
import sys
import xml.etree.ElementTree as xml
import zipfile

import pytest

from support import COMMAND, EXAMPLES, TOP, blocks, command_line, flags, run

LICENCE = (TOP / "LICENSE").read_text()
SETTINGS = dict(tool="ball:6", flute=25, scallop=0.1, tolerance=0.02, machine="haas-umc750")
IN_PYTHON = f"import cuspcam; print(cuspcam.__file__); cuspcam.finish('dome.step', **{SETTINGS}).save('module.nc')"
IN_FREECAD = f"""
import pathlib, sys
sys.path.append({str(TOP / "tests/freecad")!r})
import user
from cuspcam_freecad import core
job = user.open_step("dome.step").Document
user.add("Finish", scallop=0.1, tolerance=0.02)
user.post("haas-umc750", pathlib.Path("workbench.nc").absolute())
print("\\nfrom", pathlib.Path(core.__file__).resolve(), getattr(core.backend(), "__file__", core.backend()))
"""


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return command_line("finish", EXAMPLES / "dome.step", tmp_path_factory.mktemp("expected"), **SETTINGS)


@pytest.fixture(autouse=True)
def away(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("PYTHONPATH", "CUSPCAM"):
        monkeypatch.delenv(name, raising=False)
    shutil.copy(EXAMPLES / "dome.step", tmp_path)


@pytest.fixture
def usr(tmp_path):
    """The .deb, unpacked."""
    deb, = (TOP / "dist").glob("*.deb")
    run("dpkg-deb", "--extract", deb, tmp_path / "some where")
    return tmp_path / "some where/usr"


def check_command(command, expected):
    run(command, "finish", "dome.step", *flags(**SETTINGS), "-o", "own.nc")
    assert open("own.nc").read() == expected


def check_module(python, home, expected, **variables):
    assert run(python, "-c", IN_PYTHON, env=os.environ | variables).startswith(str(home))
    assert open("module.nc").read() == expected


def check_workbench(add_on, core, **variables):
    with open("job.py", "w") as script:
        script.write(IN_FREECAD)
    printed = run(TOP / "tools/run-in-freecad", "job.py", env=os.environ | variables | {"ADDON": str(add_on)})
    assert f"from {add_on}/cuspcam_freecad/core.py {core}" in printed
    assert len(blocks(open("workbench.nc").read())) > 100


def test_the_deb_holds_the_command_the_module_and_the_workbench(usr, expected):
    check_command(usr / "bin/cuspcam", expected)
    check_module(sys.executable, usr, expected, PYTHONPATH=str(usr / "lib/python3/dist-packages"))
    check_workbench(usr / "share/freecad/Mod/CuspCAM", usr / "bin/cuspcam")
    assert (usr / "share/doc/cuspcam/LICENSE").read_text() == LICENCE
    depends = run("dpkg-deb", "--field", *(TOP / "dist").glob("*.deb"), "Depends")
    assert all(name in depends for name in ("libocct-data-exchange", "libtbb", "python3-numpy"))


def test_the_add_on_runs_with_the_command_on_the_path(usr, tmp_path):
    zipfile.ZipFile(TOP / "dist/CuspCAM-workbench.zip").extractall(tmp_path / "Mod")
    add_on = tmp_path / "Mod/CuspCAM"
    fields = {element.tag.split("}")[1]: element.text for element in xml.parse(add_on / "package.xml").getroot()}
    assert {"name", "date", "description", "maintainer", "license", "content"} <= fields.keys()
    assert run(COMMAND, "--version").split()[1] == fields["version"] and (add_on / fields["icon"]).is_file()
    assert (add_on / "LICENSE").read_text() == LICENCE
    check_workbench(add_on, usr / "bin/cuspcam", PATH=f"{usr}/bin:{os.environ['PATH']}")


def test_pip_installs_the_module_and_the_command_from_git(tmp_path, expected):
    # A repository of the files as they stand, so that changes that are not committed are tested too.
    source = tmp_path / "source"
    shutil.copytree(TOP, source, ignore=shutil.ignore_patterns(".git", "build", "build-wheel", "dist"))
    run("git", "init", "-q", source)
    run("git", "-C", source, "add", ".")
    run("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Test")
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--system-site-packages", venv)
    run(venv / "bin/pip", "install", "--no-index", "--no-cache-dir", "--no-build-isolation", f"git+file://{source}")
    shutil.rmtree(source)
    check_command(venv / "bin/cuspcam", expected)
    check_module(venv / "bin/python", venv, expected)
    package, = venv.glob("lib/*/site-packages/cuspcam")
    assert (package / "py.typed").exists() and "def finish(" in (package / "operations.pyi").read_text()
    assert [file.read_text() for file in package.parent.glob("cuspcam-*.dist-info/**/LICENSE")] == [LICENCE]


def build_project(folder, prefix):
    shutil.copytree(TOP / folder, "project")
    run("cmake", "-S", "project", "-B", "project/build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert str(TOP) not in open("project/build/build.ninja").read()
    run("cmake", "--build", "project/build")


def test_find_package_finds_the_installed_library_after_it_has_moved(tmp_path, expected):
    run("cmake", "--install", TOP / "build", "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    build_project("examples/library", prefix)
    assert run("project/build/finish_part", "dome.step") == expected
    check_command(prefix / "bin/cuspcam", expected)


def test_the_paths_and_names_of_the_first_release_still_work(tmp_path):
    run("cmake", "--install", TOP / "build", "--component", "library", "--prefix", tmp_path / "prefix")
    build_project("tests/released", tmp_path / "prefix")
    run("project/build/released_names")


def test_only_compat_includes_compat():
    folders = [folder for folder in TOP.iterdir() if not folder.name.startswith((".", "build", "dist", "compat"))]
    sources = [file for folder in folders if folder.is_dir() for file in folder.rglob("*.[ch]pp")]
    assert sources and [file for file in sources if re.search(r'#include ["<].*compat/', file.read_text())] == []
