"""Five axes in the workbench."""

from pivy import coin

import user


def test_the_panel_shows_the_tools_axis_and_only_our_posts_run_it(dome, tmp_path):
    user.click_tool("Finish")
    user.fill(machine="haas-umc750", axes="5", scallop=0.3, tolerance=0.05)
    user.click("plan")
    plot = user.field("angles")
    assert list(plot.angles) == ["B", "C"] and abs(plot.angles["B"]).max() > 10
    assert len({plot.grab().toImage().pixel(plot.width() // 2, y) for y in range(plot.height())}) > 1
    assert coin.SoNode.getByName("CuspCAMToolAxes").getNumChildren() == 5
    user.close_panel()
    assert "G234 H1" in user.post("haas-umc750", tmp_path / "dome.nc")
    names = [command.Name for command in dome.Document.Finish.Path.Commands]
    assert names.index("M2") < names.index("G1")


def test_rotary_takes_a_bull_nose_bit_for_a_wheel(dome, tmp_path):
    user.add("Rotary", machine="cxz-grinder", tool=dict(shape="bull", diameter=40, corner=6), scallop=0.5,
             tolerance=0.1)
    assert "GRINDING WHEEL, DIAMETER 40 MM, RIM RADIUS 6 MM" in user.post("cxz-grinder", tmp_path / "dome.ngc")
