#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <gp_Circ.hxx>
#include <set>

#include "examples/shapes.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

using Changes = std::vector<std::pair<std::string, std::string>>;
using testing::AllOf;
using testing::Ge;
using testing::Le;

constexpr Finish kFinish{0.02, 0.005};

double hills(double x, double y) { return 10 + 1.5 * std::sin(x / 4) * std::cos(y / 5); }
Vec3 on_hills(double u, double v) { return {24 * u - 12, 18 * v - 9, hills(24 * u - 12, 18 * v - 9)}; }

FinishResult finished_hills(Changes changes) {
  changes.emplace_back("floor", "0");
  return finished(saved("hills.step", shapes::sheet(24, 18, hills)), settings_with(changes));
}

FinishResult finished_dome(Changes changes) {
  changes.emplace_back("floor", "-4");
  return finished(saved("dome.step", shapes::dome(8)), settings_with(changes));
}

Vec3 on_dome(double u, double v) {
  const double z = 0.01 + 0.99 * v, ring = std::sqrt(1 - z * z);
  return 8 * Vec3{ring * std::cos(2 * kPi * u), ring * std::sin(2 * kPi * u), z};
}

/// The cutting moves, as short chords.
std::vector<std::pair<Vec3, Vec3>> cuts_of(const Toolpath& toolpath) {
  std::vector<std::pair<Vec3, Vec3>> cuts;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    if (toolpath.moves[i].motion != Motion::kCut) continue;
    const Span span(toolpath, i);
    const int pieces = pieces_of(span.length(), 0.2);
    for (int k = 0; k < pieces; ++k) cuts.emplace_back(span.at(1.0 * k / pieces), span.at((k + 1.0) / pieces));
  }
  return cuts;
}

/// The share of the cut length for whose middle and direction `holds` is true.
template <class Holds>
double share_where(const Toolpath& toolpath, Holds holds) {
  double all = 0, some = 0;
  for (const auto& [a, b] : cuts_of(toolpath)) {
    all += distance(a, b);
    some += holds(lerp(a, b, 0.5), unit(b - a)) ? distance(a, b) : 0;
  }
  return some / all;
}

/// Where the cuts cross the plane x = `x`, in order of y.
Polyline crossings(const Toolpath& toolpath, double x = 0) {
  Polyline found;
  for (const auto& [a, b] : cuts_of(toolpath)) {
    if ((a.x < x) != (b.x < x)) found.push_back(lerp(a, b, (a.x - x) / (a.x - b.x)));
  }
  std::sort(found.begin(), found.end(), [](const Vec3& a, const Vec3& b) { return a.y < b.y; });
  return found;
}

std::string notes_of(const Summary& summary) {
  std::string text;
  for (const SheetRow& row : summary.notes) text += row.text + "\n";
  return text;
}

std::filesystem::path ramp() {
  Mesh mesh;
  add_quad(mesh, {-20, -5.15, 0}, {20, -5.15, 0}, {20, 5.15, 4}, {-20, 5.15, 4});
  return written("ramp.stl", ascii_stl(mesh));
}

class EachStrategy : public testing::TestWithParam<const char*> {};

TEST_P(EachStrategy, KeepsThePromiseOnHillsWithABallAndOnADomeWithABullNose) {
  const FinishResult ball = finished_hills({{"strategy", GetParam()}});
  EXPECT_TRUE(ball.summary.holds);
  Judge(ball.toolpath).expect_promise(on_hills, kFinish);
  const FinishResult bull = finished_dome({{"strategy", GetParam()}, {"tool", "bull:6:2"}, {"scallop", "0.05"}});
  EXPECT_TRUE(bull.summary.holds);
  Judge(bull.toolpath).expect_promise(on_dome, {0.05, 0.005});
}

INSTANTIATE_TEST_SUITE_P(Strategies, EachStrategy,
                         testing::Values("scallop", "raster", "waterline", "steep-shallow", "spiral", "radial"));

TEST(Raster, RunsAlongTheBestAngleWithAStepThatFollowsTheSlope) {
  // Passes that cross a ridge lie in the plane of its curve, and so are evenly spaced on it.
  const auto ridge = [](double x, double y) { return 10 - square(0.5 * x + std::sqrt(0.75) * y) / 30; };
  const std::filesystem::path file = saved("ridge.step", shapes::sheet(30, 30, ridge));
  const auto length = [&](const char* angle) {
    return finished(file, settings_with({{"strategy", "raster"}, {"floor", "-20"}, {"raster-angle", angle}}))
        .summary.lengths.feed;
  };
  const FinishResult best = finished(file, settings_with({{"strategy", "raster"}, {"floor", "-20"}}));
  EXPECT_THAT(notes_of(best.summary), HasSubstr("raster at"));
  for (const char* angle : {"0", "60", "105", "150"}) EXPECT_LT(best.summary.lengths.feed, 1.02 * length(angle));

  const auto hump = [](double, double y) { return 10 - y * y / 16; };
  const FinishResult along = finished(saved("hump.step", shapes::sheet(20, 20, hump)),
                                      settings_with({{"strategy", "raster"}, {"floor", "-9"}, {"raster-angle", "0"}}));
  const Polyline passes = crossings(along.toolpath);
  const std::size_t top = passes.size() / 2;
  // On the top the radius is 8, and the centres' step is the formula's, grown by 11/8.
  EXPECT_NEAR(passes[top].y - passes[top - 1].y, std::sqrt(8 * 0.02 * 3 * 11 / 8), 0.03);
  EXPECT_LT(passes[2].y - passes[1].y, 0.55);
}

TEST(Raster, OneWayPassesAllRunTheSameWay) {
  const auto forward = [](const char* pattern) {
    return share_where(
        finished(ramp(),
                 settings_with({{"strategy", "raster"}, {"raster-angle", "0"}, {"floor", "-5"}, {"pattern", pattern}}))
            .toolpath,
        [](const Vec3&, const Vec3& way) { return way.x > 0; });
  };
  EXPECT_LT(forward("one-way"), 0.03) << "climbing, the slope that rises to +Y is on the right of a pass to -X";
  EXPECT_NEAR(forward("zigzag"), 0.5, 0.07);
}

TEST(Raster, AFixedStepoverEndsWithAPartStepAndTellsItsCusp) {
  const FinishResult result = finished(
      ramp(), settings_with({{"strategy", "raster"}, {"raster-angle", "0"}, {"fixed-stepover", "1"}, {"floor", "-5"}}));
  const Polyline passes = crossings(result.toolpath);
  ASSERT_EQ(passes.size(), 12);
  int whole = 0;
  for (std::size_t i = 1; i < passes.size(); ++i) whole += std::abs(passes[i].y - passes[i - 1].y - 1) < 0.01 ? 1 : 0;
  EXPECT_EQ(whole, 10);
  const Judge judge(result.toolpath);
  for (const Vec3& edge : {Vec3{3, -5.15, 0}, Vec3{3, 5.15, 4}}) EXPECT_LE(judge.left_on(edge), 0.005);
  EXPECT_NEAR(result.summary.cusp, 3 - std::sqrt(9 - (1 + square(4 / 10.3)) / 4), 0.003);
  EXPECT_FALSE(result.summary.holds);
}

TEST(Waterline, GoesRoundABoxWithAnyTool) {
  const std::filesystem::path file = written("box.stl", ascii_stl(box_mesh({-20, -15, 0}, {20, 15, 10})));
  for (const std::string tool : {"flat:3", "ball:6", "flat:12"}) {
    const FinishResult result = finished(file, settings_with({{"strategy", "waterline"},
                                                              {"tool", tool},
                                                              {"fixed-z-step", "2"},
                                                              {"slope", "0:90"},
                                                              {"pattern", "one-way"}}));
    const Judge judge(result.toolpath);
    for (const Vec3& wall : {Vec3{20, 3, 5}, Vec3{-20, -9, 4}, Vec3{7, 15, 6}, Vec3{0, -15, 9}, Vec3{20, 15, 5}})
      EXPECT_NEAR(judge.left_on(wall), 0, 0.005) << tool;
    std::set<long> levels;
    for (const Vec3& crossing : crossings(result.toolpath)) levels.insert(std::lround(crossing.z * 100));
    EXPECT_EQ(levels.size(), tool == "ball:6" ? 4 : 6) << tool << ": a ball has none where it rolls over the edge";
  }
  EXPECT_THAT(notes_of(finished(file, settings_with({{"strategy", "waterline"}})).summary), HasSubstr("slope 0:90"));
  EXPECT_THAT(refusal([&] {
                finished(file, settings_with({{"strategy", "waterline"}, {"fixed-z-step", "2"}}));
              }),
              HasSubstr("slope 0:90"));
}

TEST(Waterline, FollowsOpenNotchesAtEveryLevel) {
  TopoDS_Shape plate = BRepPrimAPI_MakeBox(40, 20, 6).Shape();
  for (const gp_Pnt& corner : {gp_Pnt(6, -1, -1), gp_Pnt(24, 13, -1)})
    plate = BRepAlgoAPI_Cut(plate, BRepPrimAPI_MakeBox(corner, 10, 8, 8).Shape()).Shape();
  const Toolpath toolpath = finished(saved("notched.step", plate), settings_with({{"strategy", "waterline"},
                                                                                  {"tool", "flat:4"},
                                                                                  {"fixed-z-step", "2"},
                                                                                  {"slope", "0:90"},
                                                                                  {"pattern", "one-way"}}))
                                .toolpath;
  for (const auto& [x, y] : {std::pair(11.0, 5.0), {29.0, 15.0}, {20.0, -2.0}}) {
    Polyline passes = crossings(toolpath, x);
    std::erase_if(passes, [y = y](const Vec3& tip) { return std::abs(tip.y - y) > 0.01; });
    EXPECT_EQ(passes.size(), 4) << x;
  }
}

TEST(Waterline, VariesItsStepAndWindsDownWithoutALift) {
  const FinishResult result = finished_dome({{"strategy", "waterline"}, {"slope", "20:89"}});
  EXPECT_EQ(result.summary.lengths.retracts, 1);
  EXPECT_LT(result.summary.lengths.feed / result.summary.bound, 1.12);
  EXPECT_GT(share_where(result.toolpath, [](const Vec3&, const Vec3& way) { return way.z < 0.01; }), 0.99);
  EXPECT_GT(share_where(result.toolpath, [](const Vec3& at, const Vec3& way) { return cross(at, way).z < 0; }), 0.99);
  Polyline passes = crossings(result.toolpath);
  std::erase_if(passes, [](const Vec3& tip) { return tip.y < 0; });
  const double step = std::sqrt(8 * 0.02 * 3 * 11 / 8);
  for (const std::size_t i : {std::size_t{3}, passes.size() - 4})
    EXPECT_NEAR(passes[i].z - passes[i + 1].z, step * (passes[i].y + passes[i + 1].y) / 22, 0.05);
}

TEST(SteepShallow, CutsWaterlinesFromTheSteepAngleDown) {
  const FinishResult result = finished_dome({{"strategy", "steep-shallow"},
                                             {"fixed-stepover", "0.5"},
                                             {"fixed-z-step", "0.5"},
                                             {"raster-angle", "0"},
                                             {"overlap", "10"},
                                             {"pattern", "one-way"}});
  Interval raster{90, 0}, waterlines{90, 0};
  for (const auto& [a, b] : cuts_of(result.toolpath)) {
    const double slope = std::acos((a.z + 3) / 11) / kDegree;
    const Vec3 way = unit(b - a);
    Interval* range = way.z > 0.5 && std::abs(way.y) < 0.01 ? &raster : nullptr;
    if (std::abs(way.y) > 0.9 && a.z == b.z) range = &waterlines;
    if (range != nullptr) *range = {std::min(range->low, slope), std::max(range->high, slope)};
  }
  EXPECT_NEAR(raster.high, 70, 1.5);
  EXPECT_NEAR(waterlines.low, 60, 1.5);
}

TEST(Spiral, FindsTheCentreOfAHillThatIsOffCentre) {
  const auto hill = [](double x, double y) { return 10 - (square(x - 4) + square(y + 2)) / 22; };
  const FinishResult result = finished(saved("hill.step", shapes::sheet(24, 24, hill)),
                                       settings_with({{"strategy", "spiral"}, {"floor", "-20"}}));
  EXPECT_GT(share_where(result.toolpath,
                        [](const Vec3& at, const Vec3& way) {
                          return std::abs(dot(way, unit({at.x - 4, at.y + 2, 0}))) < 0.2;
                        }),
            0.85);
}

TEST(Radial, PassesPointAtTheCentre) {
  const FinishResult result = finished_hills({{"strategy", "radial"}, {"centre", "2,1"}});
  EXPECT_GT(share_where(result.toolpath,
                        [](const Vec3& at, const Vec3& way) {
                          return std::abs(cross(way, unit({at.x - 2, at.y - 1, 0})).z) < 0.05;
                        }),
            0.85);
}

TEST(Scallop, StartsFromAnEdgeOrFromThePeak) {
  const std::filesystem::path file = saved("plate.step", shapes::sheet(30, 12, [](double, double) { return 0; }));
  std::vector<double> along_x;
  for (const char* edge : {"1", "2"}) {
    const FinishResult result = finished(file, settings_with({{"start-edges", edge}}));
    EXPECT_TRUE(result.summary.holds);
    along_x.push_back(
        share_where(result.toolpath, [](const Vec3&, const Vec3& way) { return std::abs(way.x) > 0.99; }));
  }
  EXPECT_THAT(along_x, testing::UnorderedElementsAre(Ge(0.9), Le(0.1)));
  const FinishResult rings = finished(file, settings_with({{"start", "peak"}}));
  EXPECT_TRUE(rings.summary.holds);
  EXPECT_GT(
      share_where(rings.toolpath, [](const Vec3& at, const Vec3& way) { return std::abs(dot(way, unit(at))) < 0.2; }),
      0.8);
  EXPECT_THAT(refusal([&] { finished(file, settings_with({{"start-edges", "5"}})); }), HasSubstr("edges are 1 to 4"));
}

std::filesystem::path groove() {
  Mesh mesh;
  for (const double side : {-1, 1}) add_quad(mesh, {-15, 0, 0}, {15, 0, 0}, {15, 8 * side, 8}, {-15, 8 * side, 8});
  return written("groove.stl", ascii_stl(mesh));
}

TEST(Pencil, CutsOnlyTheCreaseOrSaysThatThereIsNone) {
  const Polyline passes = crossings(finished(groove(), settings_with({{"strategy", "pencil"}})).toolpath);
  ASSERT_EQ(passes.size(), 1);
  EXPECT_LT(distance(passes[0], {0, 0, 3 * std::sqrt(2) - 3}), 0.01);
  EXPECT_THAT(refusal([] { finished_dome({{"strategy", "pencil"}}); }), HasSubstr("no crease"));
}

TEST(Auto, IsAsQuickAsTheQuickestAndShowsTheScores) {
  const FinishResult chosen = finished_hills({{"strategy", "auto"}, {"scallop", "0.05"}});
  EXPECT_TRUE(chosen.summary.holds);
  for (const char* strategy : {"scallop", "raster", "spiral", "radial", "steep-shallow"}) {
    EXPECT_LT(chosen.summary.minutes,
              1.05 * finished_hills({{"strategy", strategy}, {"scallop", "0.05"}}).summary.minutes);
    EXPECT_THAT(notes_of(chosen.summary), HasSubstr(std::string("min  ") + strategy));
  }
}

TEST(Cutters, AVBitOverAPyramidOfItsOwnSlopeHasNoSpike) {
  Mesh pyramid;
  const std::array<Vec3, 4> base{{{-6, -6, 0}, {6, -6, 0}, {6, 6, 0}, {-6, 6, 0}}};
  for (int i = 0; i < 4; ++i) pyramid.add({base[i], base[(i + 1) % 4], {0, 0, 6}});
  const FinishResult result =
      finished(written("pyramid.stl", ascii_stl(pyramid)), settings_with({{"tool", "cone:6:90"}, {"scallop", "0.05"}}));
  for (const auto& [a, b] : cuts_of(result.toolpath))
    ASSERT_NEAR(a.z, std::max(0.0, 6 - std::max(std::abs(a.x), std::abs(a.y))), 0.02);
  Judge(result.toolpath)
      .expect_promise(
          [](double u, double v) {
            return Vec3{6 * v * (2 * u - 1), 6 * v, 6 - 6 * v};
          },
          {0.05, 0.005});
}

TEST(Cutters, ABullNoseCrossesAPlaneByTheWidthOfItsFlat) {
  const std::filesystem::path file = written("plate.stl", ascii_stl(box_mesh({-30, -20, -5}, {30, 20, 0})));
  const FinishResult result = finished(file, settings_with({{"tool", "bull:8:2"}}));
  Judge(result.toolpath).expect_promise([](double u, double v) { return Vec3{60 * u - 30, 40 * v - 20, 0}; }, kFinish);
  EXPECT_LT(result.summary.lengths.feed, 1.4 * 60 * 40 / (4 + kFinish.step(2)));
  const Polyline passes = crossings(result.toolpath);
  EXPECT_NEAR(passes[2].y - passes[1].y, 4 + kFinish.step(2), 0.02);
}

TEST(Rest, ASmallerBallCutsOnlyWhatTheLargerLeft) {
  Job job = single_operation(groove(), settings_with());
  job.operations.push_back({"small", "", settings_with({{"tool", "2=ball:2"}, {"rest", "true"}})});
  job.operations.push_back({"again", "", job.operations[1].settings});
  const Result result = planned(job);
  const Toolpath& small = result.operations[1].toolpaths.at(0);
  // The large ball touches 3 mm up each side, and the small one 1 mm.
  for (const Vec3& tip : crossings(small)) EXPECT_LT(std::abs(tip.y), 2 / std::sqrt(2));
  const Judge first(result.operations[0].toolpaths[0]), second(small);
  for (int i = 0; i <= 60; ++i) {
    const Vec3 point = (1 + i / 20.0) * unit({0, 1, 1});
    EXPECT_LE(std::min(first.left_on(point), second.left_on(point)), kFinish.held_limit());
  }
  EXPECT_TRUE(result.holds());
  EXPECT_TRUE(result.operations[2].toolpaths.empty());
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_THAT(result.warnings[0].text, HasSubstr("again: nothing is cut"));
}

TEST(Region, AZRangeBoundsTheSurfaceThatIsCut) {
  const FinishResult result = finished_dome({{"lowest", "3"}, {"highest", "6"}});
  EXPECT_NEAR(result.summary.reachable_area, 2 * kPi * 8 * 3, 2);
  for (const auto& [a, b] : cuts_of(result.toolpath)) ASSERT_THAT((a.z + 3) * 8 / 11, AllOf(Ge(2.9), Le(6.1)));
  EXPECT_TRUE(result.summary.holds);
}

TEST(Region, ABoundaryMayBeASketchOrRowsOfCorners) {
  const std::filesystem::path plate = written("plate.stl", ascii_stl(box_mesh({-15, -15, -5}, {15, 15, 0})));
  const auto within = [&](const std::filesystem::path& file) {
    return finished(plate, settings_with({{"boundary", file.string()}}));
  };
  const TopoDS_Shape circle = BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({2, 1, 30}, {0, 0, 1}), 6)).Shape();
  for (const char* name : {"circle.brep", "circle.step"}) {
    const FinishResult disc = within(saved(name, circle));
    EXPECT_NEAR(disc.summary.reachable_area, kPi * 36, 1);
    for (const auto& [a, b] : cuts_of(disc.toolpath)) ASSERT_LT(distance_xy(a, {2, 1, 0}), 6.05);
  }
  const FinishResult frame = within(written("frame.txt", "0 0\n10 0\n10 10\n0 10\n0 0\n3 3\n7 3\n7 7\n3 7\n"));
  EXPECT_NEAR(frame.summary.reachable_area, 100 - 16, 1);
  EXPECT_GT(Judge(frame.toolpath).left_on({5, 5, 0}), 0.1);

  const auto moves = [&](const std::string& text) {
    return flatten(within(written("corners.csv", text)).toolpath, 0.01);
  };
  const Polyline clean = moves("0.5 0.5\n9.5 0.5\n4.5 8.5\n");
  for (const char* text : {"Outline\r\nX;Y\r\n0,5;0,5\r\n9,5;0,5\r\n\r\n4,5;8,5\r\n", "0,5 0,5\n9,5 0,5\n4,5 8,5",
                           "y,x\n0.5,0.5\n0.5,9.5\n8.5,4.5\n", "0.5\t0.5\t7\n9.5\t0.5\t7\n4.5\t8.5\t7\n"})
    EXPECT_TRUE(moves(text) == clean) << text;
  EXPECT_THAT(refusal([&] { moves("x,y\nn/a,0\n9,0\n9,9\n0,9\n"); }), HasSubstr("line 2: 'n/a,0' may be"));
  EXPECT_THAT(refusal([&] { moves("0 0\n5 5\n"); }), HasSubstr("fewer than three corners"));
  const TopoDS_Shape line = BRepBuilderAPI_MakeEdge(gp_Pnt(0, 0, 0), gp_Pnt(5, 0, 0)).Shape();
  EXPECT_THAT(refusal([&] { within(saved("open.brep", line)); }), HasSubstr("open at X0.000 Y0.000"));
}

TEST(Strategies, ASettingOfAnotherStrategyIsRefused) {
  EXPECT_THAT(refusal([] { finished_dome({{"fixed-z-step", "1"}}); }), HasSubstr("is for strategy waterline"));
}

}  // namespace
}  // namespace cusp::test
