// Curved layers, judged from the program's text.
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>

#include "additive/head.hpp"
#include "examples/shapes.hpp"
#include "tests/print_judge.hpp"

namespace cusp::test {
namespace {

std::filesystem::path drum() { return saved("drum.step", BRepPrimAPI_MakeCylinder(8, 6).Shape()); }

Changes on_five_axes(const std::string& layers, Changes more) {
  more.insert(more.begin(), {{"machine", "open5x"}, {"layers", layers}, {"infill", "100"}, {"curved-speed", "15"}});
  return more;
}

bool is_tilted(const Stroke& stroke) { return stroke.is_part() && stroke.axis.z < 0.9999; }

double radius_of(const Vec3& point) { return distance_xy(point, {}); }

TEST(Cylinders, HaveTheirVolumeARadialNozzleAndASteadySpeedOnBothPrinters) {
  for (const char* machine : {"open5x", "stereotech-520"}) {
    const Printout printout =
        printed(drum(), on_five_axes("cylindrical", {{"core-diameter", "12"}, {"machine", machine}}));
    EXPECT_NEAR(printout.volume(is_tilted) / (kPi * (64 - 36) * 6), 1, 0.01);
    EXPECT_NEAR(printout.volume() / (kPi * 64 * 6), 1, 0.01);
    for (const Stroke& stroke : printout.strokes) {
      if (!is_tilted(stroke)) continue;
      ASSERT_NEAR(radius_of(stroke.middle), 6 + 0.2 * (stroke.layer - 29), 0.003) << machine;
      ASSERT_LT(distance(stroke.axis, unit(across(stroke.to, kUp))), 1e-3);
      if (stroke.length() > 0.1) {
        ASSERT_NEAR(stroke.length() / stroke.seconds, 15, 0.2);
      }
    }
    EXPECT_EQ(printout.result.print.mandrel_top, 23) << "the head's radius, its gap, and 1 over the bed";
    EXPECT_THAT(printout.warnings(), HasSubstr("needs a mandrel: diameter 12 mm"));
    EXPECT_LE(deepest_strike(printout, 100), 0);
  }
}

TEST(Cylinders, HaveNoSeamWhereTheAngleWraps) {
  for (const char* fill : {"grid", "axial", "rings", "helical"}) {
    const Printout printout = printed(
        drum(), on_five_axes("cylindrical", {{"core-diameter", "12"}, {"infill", "40"}, {"cylinder-fill", fill}}));
    const double bottom = printout.result.print.lift;
    double infill = 0, wall_turn = 0;
    int wall_starts = 0;
    Vec3 start;
    for (std::size_t i = 1; i + 1 < printout.strokes.size(); ++i) {
      const Stroke& stroke = printout.strokes[i];
      if (stroke.layer != 32 || stroke.volume == 0) continue;
      const bool starts = printout.strokes[i - 1].volume == 0;
      if (starts) start = stroke.from;
      if (stroke.type == "External perimeter") wall_turn += stroke.length() / 6.6, wall_starts += starts ? 1 : 0;
      if (stroke.type != "Internal infill") continue;
      infill += stroke.volume;
      // A line ends on a wall, or where it began.
      if (printout.strokes[i + 1].volume == 0 && distance(stroke.to, start) > 0.01) {
        EXPECT_NEAR(std::abs(stroke.to.z - bottom - 3), 2.1, 0.01) << fill;
      }
    }
    EXPECT_EQ(wall_starts, 2);
    EXPECT_NEAR(wall_turn, 4 * kPi, 0.01);
    EXPECT_NEAR(infill / (2 * kPi * 6.5 * 4.2 * 0.2), 0.4, 0.06) << fill;
  }
}

TEST(Cylinders, CarryAnArmThatCrossesTheWrapWithoutSupport) {
  const Mesh arm = brick({-14, -2, 4}, {14, 2, 7}, brick({-5, -5, 0}, {5, 5, 8}));
  for (const char* height : {"30", "0"}) {
    const Printout printout =
        printed(arm, on_five_axes("cylindrical", {{"core-diameter", "9"}, {"mandrel-height", height}}));
    EXPECT_NEAR(printout.volume() / (800 + 18 * 12), 1, 0.02);
    EXPECT_LT(printout.result.print.unsupported.area, 0.1);
    EXPECT_LE(deepest_strike(printout, 200), 0);
    EXPECT_EQ(printout.result.print.most_lean > 20, height[0] == '0');
  }
  EXPECT_GT(printed(arm).result.print.unsupported.area, 60);
}

TEST(Cylinders, StartFromAMandrelWithARaftWhereItIsThinner) {
  const auto is_raft = [](const Stroke& stroke) { return stroke.type == "Support material"; };
  const Printout sleeve = printed(
      drum(),
      on_five_axes("cylindrical", {{"core-diameter", "14"}, {"core", "mandrel"}, {"mandrel-diameter", "13.2"}}));
  EXPECT_NEAR(sleeve.volume() / (kPi * (64 - 49) * 6), 1, 0.02);
  EXPECT_NEAR(sleeve.volume(is_raft) / (kPi * (49 - square(6.6)) * 6), 1, 0.04);
  EXPECT_THAT(sleeve.warnings(), HasSubstr("takes the place of 92"));
  const Printout cone =
      printed(drum(), on_five_axes("cylindrical", {{"core-diameter", "14"}, {"mandrel-diameter", "8"}}));
  for (const Stroke& stroke : cone.strokes) {
    if (is_raft(stroke) && stroke.volume > 0) {
      ASSERT_LE(radius_of(stroke.to), 4 + stroke.to.z - cone.result.print.mandrel_top);
    }
  }
  EXPECT_NEAR(cone.tops().front(), cone.result.print.mandrel_top + 3.4, 1e-3);
}

TEST(Spheres, AreNormalWhereTheBedAllowsAndLeanNearIt) {
  const Printout printout =
      printed(saved("dome.step", shapes::dome(10)), on_five_axes("spherical", {{"core-diameter", "17.2"}}));
  EXPECT_NEAR(printout.volume() / (2000 * kPi / 3), 1, 0.015);
  for (const Stroke& stroke : printout.strokes) {
    if (!is_tilted(stroke)) continue;
    ASSERT_NEAR(std::remainder(norm(stroke.middle), 0.2), 0, 0.015);
    if (stroke.to.z > 6.5 && stroke.to.z < 8) {
      ASSERT_LT(distance(stroke.axis, unit(stroke.to)), 0.01);
    }
  }
  EXPECT_GT(printout.result.print.most_lean, 25);
  EXPECT_LE(deepest_strike(printout, 200), 0);
}

TEST(Spheres, CapCylindersInOneJob) {
  const TopoDS_Shape bullet = BRepAlgoAPI_Fuse(BRepPrimAPI_MakeCylinder(6, 4).Shape(),
                                               BRepPrimAPI_MakeSphere(gp_Pnt(0, 0, 4), 6, 0, kPi / 2).Shape())
                                  .Shape();
  const Changes changes =
      on_five_axes("adaptive+cylindrical+spherical", {{"core-diameter", "10"}, {"sphere-height", "4"}});
  const Printout printout = printed(saved("bullet.step", bullet), changes);
  EXPECT_NEAR(printout.volume() / (kPi * (36 * 4 + 144)), 1, 0.02);
  EXPECT_NEAR(printout.volume(is_tilted) / (kPi * (11 * 4 + 2 * (216 - 125) / 3.0)), 1, 0.03);
  EXPECT_LE(deepest_strike(printout, 200), 0);
  Changes alone = changes;
  alone.emplace_back("threads", "1");
  EXPECT_TRUE(printed(scratch("bullet.step"), alone).result.posted.text == printout.result.posted.text);
}

TEST(Shell, HasItsThicknessAndFlowOnAWedge) {
  for (const double slope : {5 * kDegree, 35 * kDegree}) {
    const Mesh wedge = prism_mesh({{-8, 0}, {8, 0}, {8, 3 + 16 * std::tan(slope)}, {-8, 3}}, 10);
    const Printout printout = printed(wedge, on_five_axes("conformal", {{"shell", "1"}}));
    const Vec3 normal{-std::sin(slope), 0, std::cos(slope)};
    const int count = printout.strokes.back().layer + 1;
    for (int layer = count - 5; layer < count; ++layer) {
      const auto is_in = [&](const Stroke& stroke) { return stroke.layer == layer && stroke.volume > 0; };
      EXPECT_NEAR(printout.volume(is_in) / (0.2 * 160 / std::cos(slope)), 1, 0.02);
    }
    for (const Stroke& stroke : printout.strokes) {
      if (stroke.layer < count - 5 || stroke.volume == 0) continue;
      ASSERT_NEAR(dot(stroke.middle - Vec3{-8, 0, 3}, normal), 0.2 * (stroke.layer + 1 - count), 0.005);
      ASSERT_LT(distance(stroke.axis, normal), 1e-3);
    }
    EXPECT_NEAR(printout.volume() / (160 * (3 + 8 * std::tan(slope))), 1, 0.01);
  }
}

TEST(Shell, KeepsItsDepthToTheEdgeOfAStep) {
  const Mesh step = prism_mesh({{0, 0}, {12, 0}, {12, 2}, {8, 2}, {8, 9}, {0, 9}}, 8);
  const Printout printout = printed(step, on_five_axes("conformal", {}));
  const int count = printout.strokes.back().layer + 1;
  EXPECT_EQ(count, 40 + 5);
  EXPECT_NEAR(printout.volume([&](const Stroke& stroke) { return stroke.layer >= count - 5; }), 64, 1);
}

TEST(Shell, TakesInARibThatIsThinnerThanItsLattice) {
  for (const double y : {3.0, 3.1, 3.2, 3.3}) {
    const Printout printout =
        printed(brick({8, y, 0}, {14, y + 0.15, 5}, brick({0, 0, 0}, {8, 8, 5})), on_five_axes("conformal", {}));
    EXPECT_EQ(printout.strokes.back().layer + 1, 20 + 5) << y;
  }
}

TEST(Shell, KeepsTheHeadOffRandomTowersAndRidges) {
  Random random(3);
  for (int trial = 0; trial < 3; ++trial) {
    std::vector<std::pair<double, double>> outline{{0, 0}, {30, 0}};
    for (int x = 30; x >= 0; x -= 10) outline.emplace_back(x, random.between(2, 8));
    const Vec3 foot{random.between(0, 25), random.between(0, 10), 0};
    const Mesh part = brick(foot, foot + Vec3{4, 4, 14}, prism_mesh(outline, 14));
    const Printout printout = printed(part, on_five_axes("conformal", {}));
    EXPECT_GT(printout.volume(is_tilted), 20);
    EXPECT_NEAR(printout.volume() / printed(part, {{"infill", "100"}}).volume(), 1, 0.015);
    EXPECT_LE(deepest_strike(printout, 400), 0);
  }
}

TEST(CurvedLayers, RefuseWhatTheHeadOrTheAxesCannotDo) {
  const auto unsafe = [](const std::string& profile, const char* height) {
    const std::string file = written("mine.toml", "format = 1\nextends = 'open5x'\n" + profile).string();
    return refusal<UnsafeError>([&] {
      printed(drum(),
              on_five_axes("cylindrical", {{"core-diameter", "12"}, {"machine", file}, {"mandrel-height", height}}));
    });
  };
  EXPECT_THAT(unsafe("head = [[0.5, 0], [2, 2], [15, 2]]\n", "0"), HasSubstr("the head would strike"));
  EXPECT_THAT(unsafe("[axes.X]\ntravel = [-35, 35]\n", "40"), HasSubstr("X would be at"));
  EXPECT_THAT(refusal([] {
                printed(drum(), on_five_axes("cylindrical", {{"core-diameter", "17"}}));
              }),
              HasSubstr("nothing is left"));
}

TEST(CurvedLayers, FollowMeasuredPivots) {
  const std::string file =
      written("mine.toml", "format = 1\nextends = 'open5x'\n[axes.B]\npivot = [0.5, 0, -12]\n").string();
  const Printout printout =
      printed(drum(), on_five_axes("cylindrical", {{"core-diameter", "15.6"}, {"machine", file}}));
  // The judge turns about the origin. At B = ±90 the pivot puts the tip 12 nearer the axis, give or take 0.5.
  EXPECT_GT(printout.volume(is_tilted), 50);
  for (const Stroke& stroke : printout.strokes) {
    if (is_tilted(stroke)) {
      ASSERT_NEAR(std::abs(dot(stroke.to, stroke.axis) - (8 - 12)), 0.5, 0.002);
    }
  }
}

TEST(Obstacles, TouchTheHeadJustWhenBruteForceSays) {
  const additive::Head head(load_printer("open5x"));
  Random random(11);
  additive::Obstacles obstacles({{-30, -30, -30}, {30, 30, 30}});
  Polyline points;
  for (int i = 0; i < 12; ++i) obstacles.add(points.emplace_back(random.point(30)));
  int touching = 0;
  for (int i = 0; i < 3000; ++i) {
    const Vec3 tip = random.point(30), axis = unit(random.point(1));
    double deepest = -kInfinity;
    for (const Vec3& point : points) {
      const double height = dot(point - tip, axis);
      deepest = std::max(deepest, std::min(height, head.radius_at(height) - norm(across(point - tip, axis))));
    }
    if (std::abs(deepest) > 0.05) {
      ASSERT_EQ(obstacles.touch(head, tip, axis), deepest > 0);
    }
    touching += deepest > 0 ? 1 : 0;
  }
  EXPECT_GT(touching, 300);
  EXPECT_LT(touching, 2700);
}

}  // namespace
}  // namespace cusp::test
