"""For pip: CMake builds the module, its stub and the command, and they go into the package."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

TOP = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        build = TOP / "build-wheel"  # as deep as build/, so that the two share ccache's entries
        os.environ["CCACHE_BASEDIR"] = str(TOP)
        os.environ.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        subprocess.run(["cmake", "--fresh", "-S", TOP, "-B", build, "-G", "Ninja", "-DCUSP_TESTS=OFF",
                        f"-DPython_EXECUTABLE={sys.executable}"], check=True)
        subprocess.run(["cmake", "--build", build], check=True)
        package = Path(self.get_ext_fullpath(extension.name)).parent
        shutil.copytree(build / "python" / "cuspcam", package, dirs_exist_ok=True)
        (package / "bin").mkdir(exist_ok=True)
        shutil.copy(build / "bin" / "cuspcam", package / "bin")


setup(
    version=re.findall(r"project\(CuspCAM VERSION (\S+)", (TOP / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("cuspcam._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
