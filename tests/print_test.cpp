// Planar printing, judged from the program's text.
#include <fmt/core.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <map>

#include "base/polygons.hpp"
#include "examples/shapes.hpp"
#include "tests/print_judge.hpp"

namespace cusp::test {
namespace {

using testing::Contains;
using testing::DoubleNear;

const Mesh& block() {
  static const Mesh mesh = brick({0, 0, 0}, {20, 16, 4});
  return mesh;
}

auto of_type(const std::string& type) {
  return [=](const Stroke& stroke) { return stroke.type == type; };
}

Box bounds_where(const Printout& printout, const std::function<bool(const Stroke&)>& passes) {
  Box box;
  for (const Stroke& stroke : printout.strokes) {
    if (stroke.volume > 0 && passes(stroke)) box.add(stroke.from), box.add(stroke.to);
  }
  return box;
}

/// Two piers with a deck between them, 12 apart along X, and a shelf that sticks out by `shelf`.
Mesh table(double shelf) {
  return prism_mesh(
      {{0, 0}, {4, 0}, {4, 3}, {16, 3}, {16, 0}, {20, 0}, {20, 3}, {20.001 + shelf, 3}, {20.001 + shelf, 5}, {0, 5}},
      8);
}

TEST(Print, SolidPartsGetTheirVolumeInEveryPattern) {
  Random random(1);
  for (const char* pattern : {"lines", "grid", "concentric"}) {
    for (int trial = 0; trial < 3; ++trial) {
      Polyline star;
      std::vector<std::pair<double, double>> outline;
      for (int i = 0; i < 11; ++i) {
        star.push_back(turned({random.between(2, 14), 0, 0}, kUp, 2 * kPi * i / 11));
        outline.emplace_back(star.back().x, star.back().y);
      }
      const Printout printout =
          printed(prism_mesh(outline, 1), {{"up", "y"}, {"infill", "100"}, {"infill-pattern", pattern}});
      EXPECT_NEAR(printout.volume() / area_of(star), 1, 0.02) << pattern << trial;
    }
  }
}

TEST(Print, WallsLieHalfABeadInsideAndInfillHasItsDensity) {
  for (const char* pattern : {"lines", "grid", "concentric"}) {
    const Printout printout =
        printed(brick({0, 0, 0}, {60, 50, 2.4}), {{"infill", "25"}, {"infill-pattern", pattern}, {"walls", "3"}});
    const Box outer = bounds_where(printout, of_type("External perimeter"));
    EXPECT_LT(distance(outer.low, {80.225, 85.225, 0.2}) + distance(outer.high, {139.775, 134.775, 2.4}), 0.003);
    const double inside = (60 - 2.7) * (50 - 2.7);
    EXPECT_NEAR(printout.volume(of_type("Internal infill")) / (inside * 0.8), 0.25, 0.01) << pattern;
    EXPECT_NEAR(printout.volume(of_type("Solid infill")) / (inside * 1.6), 1, 0.01);
  }
}

TEST(Print, ThinWallsGetOneBeadOfTheirWidth) {
  for (const double thickness : {0.3, 0.5, 0.8, 1.2}) {
    const Printout printout = printed(brick({0, 0, 0}, {20, thickness, 1}), {{"rotate", "0,0,20"}});
    EXPECT_NEAR(printout.volume() / (20 * thickness), 1, 0.03) << thickness;
  }
}

TEST(Print, BodiesAHairApartArePrintedAsOne) {
  const Printout printout = printed(brick({10.02, 0, 0}, {20, 10, 1}, brick({0, 0, 0}, {10, 10, 1})));
  EXPECT_NEAR(printout.volume(of_type("External perimeter")), 2 * (19.55 + 9.55) * 0.45, 0.02);
}

TEST(Print, TheTopSkinKeepsItsThicknessOnThinLayers) {
  const Mesh roof = prism_mesh({{0, 0}, {40, 0}, {40, 3}, {20, 4}, {0, 3}}, 10);
  const Printout printout = printed(
      roof, {{"layers", "adaptive"}, {"top-skin", "1"}, {"infill", "0"}, {"position", "model"}, {"move", "50,50"}});
  const auto in_column = [](const Stroke& s) { return s.is_part() && s.to.z > 1.5; };
  for (const double x : {56.0, 63.0, 70.0}) {
    double volume = 0;  // over a patch of 4 x 4
    for (const Stroke& stroke : printout.strokes) {
      for (int i = 0; i < 200 && in_column(stroke); ++i) {
        const Vec3 point = lerp(stroke.from, stroke.to, (i + 0.5) / 200);
        if (std::abs(point.x - x) < 2 && std::abs(point.y - 55) < 2) volume += stroke.volume / 200;
      }
    }
    EXPECT_GT(volume / 16, 0.99) << x;
    EXPECT_LT(volume / 16, 1.35) << x;
  }
}

TEST(Print, AGapIsBridgedFromPierToPierAndAShelfIsReported) {
  const Printout printout = printed(table(0), {{"rotate", "0,0,37"}, {"material", "petg"}});
  EXPECT_EQ(printout.result.print.unsupported.area, 0);
  EXPECT_GT(printout.volume(of_type("Bridge infill")), 12 * 6.2 * 0.2);
  for (const Stroke& stroke : printout.strokes) {
    if (stroke.type != "Bridge infill" || stroke.volume == 0) continue;
    EXPECT_NEAR(std::abs(dot(unit(stroke.to - stroke.from), turned({1, 0, 0}, kUp, 37 * kDegree))), 1, 1e-4);
    EXPECT_NEAR(stroke.fan, 0.8, 0.01);
  }
  const double reach = 0.2 * std::tan(50 * kDegree) + 0.02;
  EXPECT_NEAR(printed(table(6)).result.print.unsupported.area, (6 - reach) * 8, 0.1);
  EXPECT_THAT(printed(table(0), {{"longest-bridge", "10"}}).warnings(), HasSubstr("92 mm² of overhang is unsupported"));
}

TEST(Print, SupportsStandUnderTheShelfAloneAndKeepTheirGaps) {
  const Printout printout = printed(table(6), {{"supports", "true"}, {"position", "model"}, {"move", "50,50"}});
  const Box support = bounds_where(printout, of_type("Support material"));
  EXPECT_LT(distance(support.low, {70.825, 50.225, 0.2}) + distance(support.high, {75.775, 57.775, 2.8}), 0.02);
  EXPECT_EQ(printout.warnings(), "");
}

TEST(Print, SkirtBrimAndRaftSurroundThePart) {
  const Printout brimmed = printed(block(), {{"brim", "4.5"}, {"skirt", "0"}});
  EXPECT_NEAR(brimmed.volume(of_type("Skirt/Brim")), (72 * 4.5 + kPi * square(4.5)) * 0.2, 0.2);
  EXPECT_NEAR(bounds_where(printed(block(), {{"skirt", "2"}}), of_type("Skirt/Brim")).size().x, 20 + 2 * 3.45, 0.01);
  const Printout rafted = printed(block(), {{"raft", "3"}});
  const Box raft = bounds_where(rafted, of_type("Support material"));
  EXPECT_NEAR(raft.size().x, 26 - 0.45, 0.01);
  EXPECT_NEAR(raft.high.z, 0.6, 1e-9);
  EXPECT_NEAR(rafted.tops().front(), 0.9, 1e-9);
}

TEST(Print, TravelThatIsNotRetractedStaysInsideThePart) {
  const Mesh fork = prism_mesh({{0, 0}, {13, 0}, {13, 9}, {8, 9}, {8, 4}, {5, 4}, {5, 9}, {0, 9}}, 3);
  const Printout printout = printed(brick({20, -3, 0}, {25, 0, 9}, fork),
                                    {{"up", "y"}, {"position", "model"}, {"move", "50,50"}, {"z-hop", "0.4"}});
  int dry = 0;
  for (const Stroke& stroke : printout.strokes) {
    if (stroke.volume > 0 || stroke.type == "CUSTOM" || distance_xy(stroke.from, stroke.to) == 0) continue;
    const double top = 0.2 * (stroke.layer + 1);
    EXPECT_GE(stroke.to.z, top + (stroke.retracted ? 0.4 : 0) - 1e-6);
    if (stroke.retracted || stroke.layer == 0) continue;
    dry += stroke.length() > 2 ? 1 : 0;
    for (int i = 0; i <= 20; ++i) {
      const Vec3 point = lerp(stroke.from, stroke.to, i / 20.0);
      const double x = point.x - 50, z = 50 - point.y;
      EXPECT_FALSE((x > 5 && x < 8 && z > 4) || (x > 13 && x < 20)) << x << " " << z;
    }
  }
  EXPECT_GT(dry, 10);
}

TEST(Print, SeamsHideInAnInsideCornerOrGoWhereAsked) {
  const Mesh angle = prism_mesh({{0, 0}, {12, 0}, {12, 5}, {5, 5}, {5, 12}, {0, 12}}, 3);
  const auto starts = [&](const char* seam) {
    std::set<std::pair<double, double>> places;
    int layer = -1;
    for (const Stroke& stroke : printed(angle, {{"up", "y"}, {"seam", seam}}).strokes) {
      if (stroke.type == "External perimeter" && stroke.volume > 0 &&
          std::exchange(layer, stroke.layer) != stroke.layer)
        places.emplace(stroke.from.x, stroke.from.y);
    }
    return places;
  };
  EXPECT_THAT(starts("corner"), testing::ElementsAre(std::pair(108.775, 111.225)));
  EXPECT_THAT(starts("rear"), testing::ElementsAre(std::pair(115.775, 115.775)));
  EXPECT_GT(starts("random").size(), 3);
}

TEST(Print, LayersTakeTheLeastTimeAndBeadsKeepToTheFlowLimit) {
  for (const double side : {3.0, 14.0}) {
    std::map<int, double> seconds;
    for (const Stroke& stroke : printed(brick({0, 0, 0}, {side, side, 3}), {{"layer-time", "9"}}).strokes)
      seconds[stroke.layer] += stroke.seconds;
    for (int layer = 5; layer < 10; ++layer)
      EXPECT_THAT(seconds[layer], testing::AllOf(testing::Ge(9), testing::Lt(9.5))) << "with 0.4 to lift and return";
  }
  double most = 0;
  for (const Stroke& stroke : printed(block(), {{"flow-limit", "3"}, {"print-speed", "150"}}).strokes) {
    if (stroke.length() > 1) most = std::max(most, stroke.volume / stroke.seconds);
  }
  EXPECT_NEAR(most, 3, 0.01);
}

TEST(Print, EachFirmwareHeatsPrimesAndEnds) {
  for (const char* machine : {"marlin", "klipper", "reprapfirmware"}) {
    const Printout printout = printed(block(), {{"machine", machine}, {"material", "abs"}});
    const std::string& text = printout.result.posted.text;
    EXPECT_THAT(text, testing::ContainsRegex(
                          "\nM190 S100\nG28\nG90\nM83\n[^E]*M109 S250\n;LAYER:0\n;LAYER_CHANGE\n[^E]*;TYPE:CUSTOM\n"));
    EXPECT_THAT(text, testing::EndsWith("M104 S0\nM140 S0\nM107\nM84\n"));
    EXPECT_GT(printout.volume(of_type("CUSTOM")), 2 * 60 * 0.9 * 0.2);
    for (const Stroke& stroke : printout.strokes) {
      if (stroke.volume > 0) {
        ASSERT_NEAR(stroke.fan, stroke.layer == 0 ? 0 : 0.15, 0.003);
      }
    }
    const double all = printout.volume([](const Stroke&) { return true; });
    EXPECT_NEAR(printout.result.grams, all * 1.04e-3, 1e-6);
    EXPECT_NEAR(printout.result.metres, all / 2405.28, 1e-5);
    double unhurried = 0;
    for (const Stroke& stroke : printout.strokes) unhurried += stroke.seconds / 60;
    EXPECT_GT(printout.result.minutes, unhurried);
    EXPECT_LT(printout.result.minutes, 1.5 * unhurried);
  }
}

TEST(Print, MovesRotatesAndScales) {
  const Printout printout = printed(block(), {{"scale", "0.5"}, {"rotate", "90,0,90"}, {"move", "-30,12"}});
  const Box box = bounds_where(printout, &Stroke::is_part);
  EXPECT_LT(distance(box.size(), {2 - 0.45, 10 - 0.45, 7.8}) + distance_xy(box.centre(), {80, 122, 0}), 0.003);
}

TEST(Print, RefusesWhatCannotBePrintedAndSaysWhy) {
  const auto unsafe = [](const Changes& changes) { return refusal<UnsafeError>([&] { printed(block(), changes); }); };
  const auto bad = [](const Changes& changes) { return refusal([&] { printed(block(), changes); }); };
  EXPECT_THAT(unsafe({{"scale", "12"}}), HasSubstr("does not fit: it leaves the bed at X-10.000"));
  EXPECT_THAT(unsafe({{"scale", "13"}, {"up", "x"}}), HasSubstr("too tall"));
  EXPECT_THAT(unsafe({{"units", "m"}}), HasSubstr("far too large"));
  EXPECT_THAT(unsafe({{"move", "98,0"}, {"brim", "5"}}), HasSubstr("the brim would leave the bed"));
  EXPECT_THAT(unsafe({{"nozzle-temperature", "300"}}), HasSubstr("over its limit of 260"));
  EXPECT_THAT(bad({{"scale", "0.001"}}), HasSubstr("Check its units"));
  EXPECT_THAT(bad({{"layers", "conformal"}}), HasSubstr("need five axes"));
  EXPECT_THAT(bad({{"machine", "grbl"}}), HasSubstr("is a mill"));
  EXPECT_THAT(bad({{"layer-height", "0.5"}}), HasSubstr("outside the 0.04 to 0.32"));
  EXPECT_THAT(bad({{"layer-height", "0,2"}}), HasSubstr("decimal points"));
  EXPECT_THAT(bad({{"layer-height", "0.1:0.2"}}), HasSubstr("for adaptive layers"));
  EXPECT_THAT(bad({{"core-diameter", "9"}}), HasSubstr("only for cylindrical or spherical"));
  EXPECT_THAT(bad({{"machine", "open5x"}, {"layers", "spherical"}}), HasSubstr("need core-diameter"));
  EXPECT_THAT(refusal([] {
                finished(written("b.stl", binary_stl(block())), settings_with({{"machine", "marlin"}}));
              }),
              HasSubstr("is a printer"));
}

TEST(Print, AJobFileGivesTheCommandsProgramAndNamesStayComments) {
  written("a\nM112 b.stl", binary_stl(block()));
  written("block.stl", binary_stl(block()));
  const auto job = [](const std::string& rest) {
    return shell(fmt::format(
        "{} run {}", CUSP_PROGRAM,
        written("block.toml", "format = 1\npart = 'block.stl'\nmachine = 'klipper'\noutput = 'job.gcode'\n" + rest)
            .string()));
  };
  const auto command = [](const std::string& part) {
    return shell(
        fmt::format("{} print '{}' --machine klipper --layers adaptive --layer-height 0.1:0.3 --threads 1 -o {}",
                    CUSP_PROGRAM, scratch(part).string(), scratch("flags.gcode").string()));
  };
  EXPECT_THAT(job("[print]\nlayers = 'adaptive'\nlayer-height = [0.1, 0.3]\n").output,
              testing::ContainsRegex("Filament +0\\.[0-9]+ m, 1\\.. g"));
  EXPECT_EQ(command("block.stl").status, 0);
  EXPECT_EQ(contents(scratch("job.gcode")), contents(scratch("flags.gcode")));
  EXPECT_THAT(job("walls = 3\n[print]\n").output, HasSubstr("line 5: walls belongs in [print]"));
  EXPECT_EQ(command("a\nM112 b.stl").status, 0);
  EXPECT_THAT(contents(scratch("flags.gcode")), HasSubstr("; part a?M112 b,"));
}

TEST(AdaptiveLayers, EndOnEveryFlatFace) {
  const Mesh stairs =
      prism_mesh({{0, 0}, {15, 0}, {15, 2.13}, {10, 2.13}, {10, 5.07}, {5, 5.07}, {5, 8.31}, {0, 8.31}}, 5);
  const std::vector<double> tops = printed(stairs, {{"layers", "adaptive"}}).tops();
  for (const double flat : {2.13, 5.07, 8.31}) EXPECT_THAT(tops, Contains(DoubleNear(flat, 1e-9)));
  EXPECT_EQ(tops.size(), 1 + 7 + 10 + 11);
  const Mesh ledge = prism_mesh({{0, 0}, {15, 0}, {15, 2}, {10, 2}, {10, 2.02}, {0, 2.02}}, 5);
  EXPECT_THAT(printed(ledge, {{"layers", "adaptive"}}).warnings(), HasSubstr("flat faces, the first at Z2.000"));
}

TEST(AdaptiveLayers, AreAsFewAsBruteForceFinds) {
  Random random(5);
  for (int trial = 0; trial < 6; ++trial) {
    std::vector<std::pair<double, double>> outline{{0, 0}, {20, 0}};
    std::vector<double> rises;  // of each micron
    for (int i = 0; i < 6; ++i) {
      const int height = static_cast<int>(random.between(100, 900));
      const double run = random.between(-0.8, 0.8) * height / 1000;
      rises.insert(rises.end(), height, std::abs(run) / std::hypot(run, height / 1000.0));
      outline.emplace_back(outline.back().first + run, static_cast<double>(rises.size()) / 1000);
    }
    outline.emplace_back(0, outline.back().second);
    const int top = static_cast<int>(rises.size());
    const auto holds = [&](int from, int to) {
      return to - from >= 50 && to - from <= 300 &&
             (to - from) * *std::max_element(rises.begin() + from, rises.begin() + to) <= 60.01;
    };
    std::vector<int> fewest(top + 1, 9999);
    fewest[200] = 1;
    for (int to = 250; to <= top; ++to) {
      for (int from = to - 50; from >= 200 && holds(from, to); --from)
        fewest[to] = std::min(fewest[to], fewest[from] + 1);
    }
    const std::vector<double> tops = printed(prism_mesh(outline, 3), {{"layers", "adaptive"}, {"cusp", "0.06"}}).tops();
    EXPECT_EQ(tops.size(), fewest[top]);
    for (std::size_t i = 1; i < tops.size(); ++i)
      EXPECT_TRUE(holds(std::lround(1000 * tops[i - 1]), std::lround(1000 * tops[i])));
  }
}

TEST(AdaptiveLayers, HoldTheCuspOnTheTrueSphere) {
  const Printout printout = printed(saved("dome.step", shapes::dome(12)), {{"layers", "adaptive"}});
  const std::vector<double> tops = printout.tops();
  for (std::size_t i = 1; i < tops.size(); ++i) EXPECT_LE((tops[i] - tops[i - 1]) * tops[i] / 12, 0.0505) << tops[i];
  // A layer may be 0.05 / cos φ thick. It looks up to one triangle ahead, which spans √(8e / R) of the sphere.
  double most = 1;
  for (int micron = 200; micron < 12000; ++micron) {
    const double ahead = std::min(kPi / 2, std::asin(micron / 12000.0) + std::sqrt(8 * 0.01 / 12));
    most += 0.001 / std::min(0.3, 0.05 / std::sin(ahead));
  }
  EXPECT_LT(static_cast<double>(tops.size()), most);
  EXPECT_EQ(printout.result.print.adaptive.value_or(additive::AdaptiveLayers{}).constant_count, 1 + 236);
}

TEST(AdaptiveLayers, AreThinFromTheTrueBottomOfAHollow) {
  // The sphere's poles are level with its centre, so no corner of the mesh need lie at its lowest point, Z3.
  const TopoDS_Shape ball =
      BRepPrimAPI_MakeSphere(gp_Ax2(gp_Pnt(8, 8, 23), gp_Dir(1, 0.3, 0), gp_Dir(-0.3, 1, 0.4)), 20).Shape();
  const TopoDS_Shape dish = BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(16, 16, 4).Shape(), ball).Shape();
  const std::vector<double> tops = printed(saved("dish.step", dish), {{"layers", "adaptive"}}).tops();
  const auto over = std::upper_bound(tops.begin(), tops.end(), 3.0);
  EXPECT_LE(*over - over[-1], 0.0501);
}

TEST(AdaptiveLayers, KeepToTheLimitsOfTheExtruderInUse) {
  const auto extruder = [](double most) {
    return fmt::format(
        "[[extruders]]\nnozzle = 0.4\nfilament = 1.75\nhottest = 260\nretraction = 1\nretraction-speed = "
        "2000\nlayer-heights = [0.05, {}]\n",
        most);
  };
  const std::string profile =
      written("two.toml", "format = 1\nextends = 'marlin'\n" + extruder(0.3) + extruder(0.2)).string();
  const Printout printout =
      printed(block(), {{"machine", profile}, {"extruder", "2"}, {"layers", "adaptive"}, {"layer-height", "0.05:0.3"}});
  const std::vector<double> tops = printout.tops();
  for (std::size_t i = 1; i < tops.size(); ++i) EXPECT_NEAR(tops[i] - tops[i - 1], 0.2, 1e-9);
  EXPECT_THAT(printout.result.posted.text, HasSubstr("\nT1\n"));
  EXPECT_THAT(printout.warnings(), HasSubstr("extruder 2 limits the layers to 0.05 to 0.2"));
}

}  // namespace
}  // namespace cusp::test
