// Whole jobs on 3+2 and five axes, judged from their programs.
#include "examples/shapes.hpp"
#include "job/verify_job.hpp"
#include "readback/reading.hpp"
#include "tests/tilt_support.hpp"

namespace cusp::test {
namespace {

const Vec3 kBulb{0, 0, 14};

/// On the small bulb, down to 35 degrees under its equator. Nothing may gouge the neck either.
void expect_bulb_finished(const Result& result) {
  EXPECT_TRUE(result.holds());
  const TiltJudge judge(result);
  Random random(5);
  for (int i = 0; i < 250; ++i) {
    const Vec3 normal = unit(random.point(1));
    const double left = judge.left_on(normal.z > -0.88 ? kBulb + 6 * normal
                                                       : 2.5 * unit(across(normal, kUp)) + random.between(0, 8) * kUp);
    EXPECT_GE(left, -0.01);
    EXPECT_LE(left, normal.z > -0.57 ? 0.062 : kInfinity) << normal.z;
  }
}

TEST(FiveAxes, ABallFinishesAnUndercutInOnePassAndSparesItsTip) {
  const Result result = tilted(small_bulb(), {{"axes", "5"}, {"floor", "7"}});
  expect_bulb_finished(result);
  const Summary& summary = result.operations[0].summary;
  EXPECT_LT(summary.lengths.feed / summary.bound, 1.2);
  const Toolpath& toolpath = result.operations[0].toolpaths.at(0);
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    EXPECT_LE(largest_turn(waypoint_before(toolpath, i).turns, move.turns), 5.01);
    EXPECT_GE((move.to + 2 * move.axis).z - 2, 7 - 0.01);
    if (move.motion != Motion::kCut) continue;
    EXPECT_GT(angle_between(move.axis, unit(move.to + 2 * move.axis - kBulb)), 7 * kDegree);
  }
}

TEST(FiveAxes, AMeshWithFlippedTrianglesHasItsUndercutFinishedAndJudged) {
  Progress progress;
  const Changes changes{{"axes", "5"}, {"floor", "7"}, {"scallop", "0.2"}, {"tolerance", "0.03"}};
  const double area = tilted(small_bulb(), changes).operations[0].summary.reachable_area;
  Polyline outline{{0, 0, 0}, {2.5, 0, 0}};
  for (int i = 30; i >= 0; --i)
    outline.push_back(kBulb + turned(6 * kUp, {0, 1, 0}, (kPi - std::asin(2.5 / 6)) * i / 30));
  Mesh flipped;
  for (std::size_t i = 1; i < outline.size(); ++i) {
    const auto at = [&](std::size_t row, int column) { return turned(outline[row], kUp, column % 60 * kPi / 30); };
    for (int k = 0; k < 60; ++k) {
      flipped.add({at(i - 1, k), at(i - 1, k + 1), at(i, k)});
      flipped.add({at(i - 1, k + 1), at(i, k), at(i, k + 1)});  // against the first
    }
  }
  const Result result = tilted(written("flipped.stl", binary_stl(flipped)), changes);
  for (const Result& each : {result, verify_program(result.job, written("flipped.nc", result.text), progress)}) {
    EXPECT_TRUE(each.holds());
    EXPECT_NEAR(each.operations[0].summary.reachable_area, area, 0.02 * area);
  }
}

TEST(FiveAxes, TheOutputIsTheSameOnAnyNumberOfThreads) {
  const auto program = [](const char* threads) {
    return tilted(small_bulb(), {{"axes", "5"}, {"threads", threads}}).text;
  };
  EXPECT_TRUE(program("1") == program("3"));
}

TEST(FiveAxes, LeadAndSideAreMeasuredFromTheNormalAndTheFeed) {
  const auto slope = saved("slope.step", shapes::sheet(16, 12, [](double x, double) { return 0.5 * x; }));
  const Result result = tilted(slope, {{"axes", "5"},
                                       {"lead", "20"},
                                       {"side", "-10"},
                                       {"strategy", "raster"},
                                       {"pattern", "one-way"},
                                       {"raster-angle", "90"},
                                       {"slope", "0:40"},
                                       {"floor", "-9"}});
  const Toolpath& toolpath = result.operations[0].toolpaths.at(0);
  const Vec3 normal = unit({-0.5, 0, 1});
  int checked = 0;
  for (std::size_t i = 1; i + 1 < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    if (move.motion != Motion::kCut || Span(toolpath, i).length() < 5) continue;
    const Vec3 feed = Span(toolpath, i).tangent(0);
    EXPECT_NEAR(std::atan2(dot(move.axis, feed), dot(move.axis, normal)) / kDegree, 20, 2.1);
    EXPECT_NEAR(std::atan2(dot(move.axis, cross(normal, feed)), dot(move.axis, normal)) / kDegree, -10, 2.1);
    ++checked;
  }
  EXPECT_GT(checked, 15);
}

TEST(FiveAxes, TheHolderKeepsOffThePartAClampAndTheTable) {
  const Result result =
      tilted(small_bulb(), {{"axes", "5"}, {"stick-out", "12"}, {"holder", "14:40"}, {"fixture", "9,-4,0,13,4,9"}});
  EXPECT_TRUE(result.holds());
  EXPECT_GT(result.operations[0].summary.guarded.area, 0);
  const Box clamp{{9, -4, 0}, {13, 4, 9}};
  const TiltJudge judge(result);
  for (std::size_t i = 0; i < judge.stances().size(); i += 10) {
    const auto& [centre, axis] = judge.stances()[i];
    const Frame frame = frame_along(axis);
    for (int k = 0; k < 24; ++k) {
      const Vec3 rim = centre + (k < 12 ? 10 : 16) * axis + 7 * turned(frame.x, axis, k * kPi / 6);
      ASSERT_GT(
          std::min({rim.z, distance(rim, kBulb) - 6, clamp.distance_to(rim), clamp.distance_to(centre + k * axis) - 2}),
          0.2);
    }
  }
}

TEST(FiveAxes, AnAxisThatRunsOutOfTravelWindsBackInTheAir) {
  const auto profile = written("short.toml", "format = 1\nextends = 'haas-umc750'\naxes.C.travel = [-200, 200]\n");
  const Result result = tilted(small_bulb(), {{"axes", "5"}, {"floor", "7"}, {"machine", profile.string()}});
  expect_bulb_finished(result);
  EXPECT_GT(result.operations[0].summary.lengths.retracts, 3);
  for (const Move& move : result.operations[0].toolpaths.at(0).moves) ASSERT_LE(std::abs(move.turns[0]), 200);
}

TEST(FiveAxes, ALeaningBullNoseCutsWideStripsWithoutGougingAHollow) {
  const auto height = [](double x, double y) { return (x * x + 0.5 * y * y) / 120; };
  const auto dish = saved("dish.step", shapes::sheet(40, 30, height));
  const Changes usual{{"axes", "5"}, {"slope", "0:45"}, {"floor", "-9"}};
  Changes bull = usual, ball = usual;
  bull.emplace_back("tool", "bull:12:2");
  ball.emplace_back("tool", "ball:12");
  const Result result = tilted(dish, bull);
  EXPECT_TRUE(result.holds());
  EXPECT_LT(result.operations[0].summary.lengths.feed, 0.7 * tilted(dish, ball).operations[0].summary.lengths.feed);
  const TiltJudge judge(result);
  Random random(6);
  for (int i = 0; i < 300; ++i) {
    const double x = random.between(-20, 20), y = random.between(-15, 15);
    EXPECT_THAT(judge.left_on({x, y, height(x, y)}), testing::AllOf(testing::Ge(-0.01), testing::Le(0.07)));
  }
}

TEST(FiveAxes, ASheetIsFinishedOnItsUpperSideAlone) {
  const auto ramp = saved("ramp.step", shapes::sheet(30, 20, [](double x, double) { return 0.3 * x; }));
  const Result result = tilted(ramp, {{"axes", "5"}, {"floor", "-20"}});
  EXPECT_TRUE(result.holds());
  for (const Move& move : result.operations[0].toolpaths.at(0).moves) {
    const Vec3 centre = move.to + 2 * move.axis;
    ASSERT_TRUE(move.motion != Motion::kCut || centre.z > 0.3 * centre.x);
  }
}

TEST(FiveAxes, ABullNoseComesBackWithTheSameLeanUnlessItMustLead) {
  const auto slope = saved("ramp.step", shapes::sheet(30, 20, [](double x, double) { return 0.3 * x; }));
  const Vec3 normal = unit({-0.3, 0, 1});
  struct Lengths {
    double feed_north = 0, feed_south = 0, lean_north = 0, lean_south = 0, trailing = 0;
  };
  const auto cut_with = [&](Changes changes) {
    changes.insert(
        changes.end(),
        {{"axes", "5"}, {"tool", "bull:12:2"}, {"floor", "-20"}, {"strategy", "raster"}, {"raster-angle", "90"}});
    const Result result = tilted(slope, changes);
    EXPECT_TRUE(result.holds());
    const Toolpath& toolpath = result.operations[0].toolpaths.at(0);
    Lengths found;
    for (std::size_t i = 1; i < toolpath.moves.size(); ++i) {
      const Move& move = toolpath.moves[i];
      const double north = move.to.y - toolpath.moves[i - 1].to.y, lean = across(move.axis, normal).y;
      if (move.motion != Motion::kCut) continue;
      (north > 0 ? found.feed_north : found.feed_south) += std::abs(north);
      (lean > 0 ? found.lean_north : found.lean_south) += std::abs(north);
      if (north * lean < 0) found.trailing += std::abs(north);
    }
    return found;
  };
  const Lengths usual = cut_with({}), leading = cut_with({{"lead", "2"}}), one_way = cut_with({{"pattern", "one-way"}});
  EXPECT_GT(std::min(usual.feed_north, usual.feed_south), 30);
  EXPECT_LT(std::min(usual.lean_north, usual.lean_south), 5);
  EXPECT_GT(std::min(leading.lean_north, leading.lean_south), 30);
  EXPECT_LT(leading.trailing, 5);
  EXPECT_LT(std::min(one_way.feed_north, one_way.feed_south), 5);
  EXPECT_LT(one_way.trailing, 5);
}

TEST(Indexed, AFewDirectionsShareAnUndercut) {
  const Result result = tilted(small_bulb(), {{"axes", "3+2"}, {"floor", "7"}});
  expect_bulb_finished(result);
  EXPECT_LE(figure_of(result, "directions"), 7);
  // Were each direction to cut all that it reaches, the path would be over twice the bound.
  const Summary& summary = result.operations[0].summary;
  EXPECT_LT(summary.lengths.feed / summary.bound, 1.8);
}

TEST(Indexed, AShortToolIsTiltedAwayFromAWall) {
  const auto step = written("step.stl", ascii_stl(box_mesh({0, 0, 0}, {6, 14, 30}, box_mesh({0, 0, 0}, {22, 14, 10}))));
  Changes held{{"stick-out", "14"}, {"holder", "12:50"}, {"highest", "10.1"}, {"slope", "0:5"}};
  const double upright = tilted(step, held).operations[0].summary.reachable_area;
  held.emplace_back("axes", "3+2");
  const Result result = tilted(step, held);
  EXPECT_TRUE(result.holds());
  EXPECT_NEAR(upright, 9 * 14, 8);
  EXPECT_NEAR(result.operations[0].summary.reachable_area, 14 * 14, 8);
}

TEST(Indexed, RoughingClearsUnderAnOverhangForTheFinish) {
  const Changes stock{{"stock", "-7,-7,0,7,7,21"}, {"floor", "5"}, {"axes", "5"}, {"stepdown", "2"}};
  const Result result = tilted(small_bulb(), stock, "mill");
  expect_bulb_finished(result);
  // This is hidden from above, and further from the part than finishing goes.
  EXPECT_LT(TiltJudge(result).left_on({4.9, 0, 7}), 0);
  EXPECT_LE(figure_of(result, "b_travel_degrees"), 2000);

  Job job = single_operation(small_bulb(), result.job.operations.back().settings);
  job.operations.insert(job.operations.begin(), result.job.operations.front())->settings.axes = "3";
  Progress progress;
  EXPECT_THAT(refusal<UnsafeError>([&] { run_job(job, progress); }), HasSubstr("rough there first, with axes 3+2"));
}

TEST(FiveAxes, TheShankIsNotSwungThroughStockThatRoughingLeft) {
  // Only a well round the dome is roughed, and the tool must lean far over.
  const auto dome = saved("welled.step", shapes::dome(6));
  Settings settings =
      settings_with({{"tool", "ball:4"}, {"scallop", "0.2"}, {"tolerance", "0.02"}, {"stock", "-30,-30,0,30,30,25"}});
  Job job = single_operation(dome, settings, "rough");
  job.operations[0].settings.boundary = written("well.txt", "-10 -10\n10 -10\n10 10\n-10 10\n").string();
  job.operations[0].settings.stepup = 0.5;
  std::tie(settings.axes, settings.tilt, settings.lowest) = std::tuple("5", Interval{60, 90}, 4);
  job.operations.push_back({"finish", "", settings});
  Progress progress;
  EXPECT_THAT(refusal<UnsafeError>([&] { run_job(job, progress); }), HasSubstr("would meet stock"));
}

TEST(Tilting, WhatCannotBeDoneIsNamed) {
  const auto why = [](const Changes& changes) { return refusal([&] { tilted(small_bulb(), changes); }); };
  EXPECT_THAT(why({{"axes", "5"}, {"machine", "fanuc"}}), HasSubstr("has three axes"));
  EXPECT_THAT(why({{"axes", "3+2"}, {"machine", "linuxcnc-4axis"}, {"directions", "40,0"}}),
              HasSubstr("cannot point the tool along"));
  EXPECT_THAT(why({{"axes", "3+2"}, {"directions", "0,0;120,0"}}), HasSubstr("below the table"));
  EXPECT_THAT(why({{"axes", "3+2"}, {"directions", "45"}}), HasSubstr("TILT,TURN"));
  EXPECT_THAT(why({{"directions", "45,0"}}), HasSubstr("needs axes 3+2"));
  EXPECT_THAT(why({{"axes", "5"}, {"tool", "flat:4"}}), HasSubstr("ball or a bull nose"));
  EXPECT_THAT(why({{"axes", "5"}, {"lead", "3"}}), HasSubstr("dead-centre"));
  EXPECT_THAT(why({{"machine", "cxz-mill"}}), HasSubstr("no Y axis"));
  EXPECT_THAT(why({{"tool", "wheel:40:3"}}), HasSubstr("only for rotary"));

  // Within 20 degrees of upright, the ball gets no further than that under the equator.
  const Summary summary = tilted(small_bulb(), {{"axes", "5"}, {"tilt", "0:20"}, {"floor", "5"}}).operations[0].summary;
  EXPECT_NEAR(summary.reachable_area, 2 * kPi * 36 * (1 + std::sin(15.5 * kDegree)), 5);
  EXPECT_LT(summary.guarded.places.at(0).point.z, 13);
}

TEST(Tilting, VerifyJudgesTheProgramAndSeesAWrongAngle) {
  for (const char* axes : {"5", "3+2"}) {
    const Result planned = tilted(small_bulb(), {{"axes", axes}, {"floor", "7"}});
    const auto verified = [&](const std::string& text) {
      Settings settings =
          settings_with({{"tool", "ball:4"}, {"scallop", "0.05"}, {"tolerance", "0.01"}, {"floor", "7"}});
      Progress progress;
      return verify_program(single_operation(small_bulb(), settings), written("tilted.nc", text), progress);
    };
    const Result result = verified(planned.text);
    EXPECT_TRUE(result.holds()) << axes;
    EXPECT_NEAR(result.minutes / planned.minutes, 1, 0.1);
    EXPECT_NEAR(result.operations[0].summary.reachable_area / planned.operations[0].summary.reachable_area, 1, 0.02);
    EXPECT_THAT(read_program(planned.text).unread.at(0).text, HasSubstr("name the machine"));
    const std::size_t last = planned.text.rfind("B90.");
    EXPECT_THAT(verified(std::string(planned.text).replace(last, 4, "B70.")).faults.at(0).text,
                HasSubstr("cuts into the part"));
  }
}

}  // namespace
}  // namespace cusp::test
