"""A user's script, written for release 0.1.0. It runs in a copy of this folder."""

import numpy as np

import cuspcam

assert "haas-umc750" in cuspcam.machines() and "marlin" in cuspcam.printers() and cuspcam.__version__

part: cuspcam.Part = cuspcam.load("dome.step")
assert (part.name, part.face_count, part.bounds.shape) == ("dome", 2, (2, 3))

stages = []
setup = dict(stock="margin:1", machine="linuxcnc", tolerance=0.02, fixtures=[(30, -5, 0, 40, 5, 3)])
rough = cuspcam.rough(part, tool={"tool": "1=flat:6", "rpm": 6000}, stepup=1, name="Clear", **setup)
finish = cuspcam.finish(part, tool="2=ball:6", scallop=0.1, slope=(0, 60), feed=900, after=[rough], map=200,
                        report=True, apt=True, progress=lambda stage, share: stages.append(stage), **setup)
assert isinstance(finish, cuspcam.Plan) and finish.holds and not finish.faults and finish.figures["minutes"] > 0
assert finish.summary and "<html" in finish.report and "GOTO" in finish.apt
assert all(isinstance(words, str) for words in [*finish.warnings, *stages])
assert finish.map.points.shape == finish.map.normals.shape == (len(finish.map.left), 3)
assert rough.toolpaths[0].rpm == 6000

path: cuspcam.Toolpath = finish.toolpaths[0]
count, cuts = len(path), path.motions == cuspcam.Motion.CUT
assert path.cutter == cuspcam.Cutter(2, 3, "ball:6") and path.coolant == "flood"
assert path.points.shape == path.axes.shape == (count + 1, 3) and path.turns.shape == (count + 1, 2)
assert path.lines.shape == path.arc_axes.shape == path.arc_sweeps.shape == (count,)
assert path.arc_centres.shape == (count, 3) and np.array_equal(path.frame, np.eye(3)) and path.feeds[cuts].max() == 900
# The ball's centre keeps 3 from the dome, whose radius is 6.
assert abs(np.linalg.norm(path.polyline(0.001) + [0, 0, 3], axis=1).min() - 9) < 0.03

program = cuspcam.post(rough, finish, name="dome", program_number=12, work_offset=2)
assert "G55" in program and program.index("T1 M6") < program.index("T2 M6")
finish.save("finish.ngc")
verdict: cuspcam.Verdict = cuspcam.verify(part, "finish.ngc", tool="2=ball:6", scallop=0.1, tolerance=0.02,
                                          slope=(0, 60))
assert verdict.holds and verdict.toolpaths, verdict.summary

sliced: cuspcam.Print = cuspcam.print(part, machine="klipper", layer_height=0.3, infill=100, skirt=0)
assert len(sliced.layers) == 20 and sliced.program and sliced.summary and sliced.figures["layers"] == 20
assert abs(sliced.volumes.sum() / (2 / 3 * np.pi * 6 ** 3) - 1) < 0.1
assert len(sliced.points) - 1 == len(sliced.axes) == len(sliced.feeds) and sliced.feature_names[sliced.features.max()]

assert {each.cutter.number for each in cuspcam.run("job.toml").toolpaths} == {1, 2}

for failure, change in ((cuspcam.InputError, {"scallop": -1}), (cuspcam.UnsafeError, {"rpm": 900000}),
                        (cuspcam.Cancelled, {"scallop": 0.0002, "tolerance": 0.001, "progress": lambda *_: False})):
    try:
        cuspcam.finish(part, **dict(tool="ball:6", scallop=0.2, tolerance=0.05, machine="haas-umc750") | change)
    except cuspcam.Error as error:
        assert isinstance(error, failure), error
    else:
        raise AssertionError(f"no {failure.__name__}")
print("done")
