"""What the workbench adds to the command line's time on the wave. `make bench` runs it in FreeCAD's window."""

import os
import subprocess
import sys
import time
from pathlib import Path

import FreeCAD
import FreeCADGui

TOP = Path(__file__).resolve().parents[1]
sys.path.append(str(TOP / "tests" / "freecad"))
import user  # noqa: E402
from cuspcam_freecad import core, operation, shapes  # noqa: E402

COMMAND, WAVE, PROGRAM = TOP / "build/bin/cuspcam", TOP / "build/examples/wave.step", Path.home() / "wave.nc"
RUNS = 3


def workbench(executable: str) -> tuple[float, str]:
    """The seconds from Plan until the path and the map are drawn, and from Save program until it is saved."""
    os.environ["CUSPCAM"] = executable
    core.backend.cache_clear()
    operation._recent.clear()
    shapes.digest.cache_clear()
    core.parsed.cache_clear()
    PROGRAM.unlink(missing_ok=True)
    document = user.open_step(WAVE).Document
    user.click_tool("Finish")
    user.fill(scallop=0.02, tolerance=0.002, machine="haas-umc750")
    user.settle(0.5)
    start = time.perf_counter()
    user.click("plan")
    FreeCADGui.ActiveDocument.ActiveView.redraw()
    FreeCADGui.updateGui()
    seconds = time.perf_counter() - start
    user.close_panel()
    user.click_tool("Post")
    user.fill(file=PROGRAM)
    start = time.perf_counter()
    user.click("save")
    seconds += time.perf_counter() - start
    assert user.message().startswith("Saved"), user.message()
    user.close_panel("Close")
    stock = shapes.box_text(document.Job.Stock.Shape)
    FreeCAD.closeDocument(document.Name)
    return seconds, str(stock)


def command_line(stock: str) -> float:
    start = time.perf_counter()
    subprocess.run([COMMAND, "finish", WAVE, "--tool=ball:6", "--flute=25", "--scallop=0.02", "--tolerance=0.002",
                    "--machine=haas-umc750", "--stock=" + stock, "-o", PROGRAM], check=True, capture_output=True)
    return time.perf_counter() - start


times: dict[str, list[float]] = {"command line": [], "workbench, module": [], "workbench, executable": []}
for _ in range(RUNS):
    for name, executable in (("workbench, module", ""), ("workbench, executable", str(COMMAND))):
        seconds, stock = workbench(executable)
        times[name].append(seconds)
    times["command line"].append(command_line(stock))
print(f"\nFinishing the wave with ball:6, scallop 0.02 and tolerance 0.002; the best of {RUNS} runs\n")
for name, each in times.items():
    print(f"{name:24}{min(each):7.2f} s{min(each) / min(times['command line']) - 1:+8.0%}")
