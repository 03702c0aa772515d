"""Four and five axes."""

import numpy as np

import cuspcam
from support import EXAMPLES, blocks, command_line

BULB = EXAMPLES / "bulb.step"
COARSE = dict(tool="ball:10", scallop=0.4, tolerance=0.05, floor=30, machine="haas-umc750")


def test_axes_and_turns_agree_and_the_centre_rides_on_the_bulb():
    for axes in ("5", "3+2"):
        plan = cuspcam.finish(BULB, axes=axes, **COARSE)
        assert plan.holds and plan.rotary_axes == ("C", "B")
        for path in plan.toolpaths:
            c, b = np.radians(path.turns.T)
            along = path.axes @ path.frame
            assert np.allclose(along, np.column_stack([np.sin(b) * np.cos(c), np.sin(b) * np.sin(c), np.cos(b)]))
            centres = (path.points @ path.frame + 5 * along)[1:][path.motions == cuspcam.Motion.CUT]
            assert abs(np.median(np.linalg.norm(centres - [0, 0, 48], axis=1)) - 23) < 0.1
        assert blocks(cuspcam.post(plan)) == blocks(plan.program)


def test_rotary_gives_the_command_lines_program_and_it_verifies(tmp_path):
    settings = dict(tool="ball:10", scallop=0.2, tolerance=0.03, machine="cxz-mill")
    plan = cuspcam.rotary(EXAMPLES / "knee.txt", **settings)
    assert blocks(plan.program) == blocks(command_line("rotary", EXAMPLES / "knee.txt", tmp_path, **settings))
    assert blocks(cuspcam.post(plan)) == blocks(plan.program)
    assert cuspcam.verify(EXAMPLES / "knee.txt", plan, sections=True, contact_angle=75, **settings).holds
