#include <fmt/core.h>

#include <set>

#include "examples/shapes.hpp"
#include "operations/roughing/field.hpp"
#include "operations/roughing/runs.hpp"
#include "stock/loads.hpp"
#include "tests/stock_judge.hpp"

namespace cusp::test {
namespace {

constexpr double kAllowance = 0.3;

struct Roughed {
  Result result;
  StockJudge stock;
  Verdict verdict;

  const OperationResult& done() const { return result.operations.at(0); }
  const Toolpath& toolpath() const { return done().toolpaths.at(0); }
};

/// Roughs a part from a box, and checks what every roughing must keep to.
Roughed roughed(const std::filesystem::path& part, const std::string& tool, const Changes& changes) {
  Result result = result_of(part, {operation_of("rough", {tool}, changes)});
  StockJudge stock(result.workpiece.blank.box);
  const Verdict verdict = stock.cut(result.operations.at(0).toolpaths.at(0));
  EXPECT_EQ(verdict.by_rapids, 0);
  EXPECT_LE(verdict.steepest, result.operations[0].operation.settings.ramp_angle + 0.5);
  EXPECT_LE(verdict.conventional, 0.01 * verdict.volume);
  return {std::move(result), std::move(stock), verdict};
}

/// The heights at which cutting moves run.
std::set<double> levels_of(const Toolpath& toolpath) {
  std::set<double> levels;
  for (const Move& move : toolpath.moves) {
    if (move.motion == Motion::kCut) levels.insert(move.to.z);
  }
  return levels;
}

TEST(Polygons, OffsetsHaveTheClosedFormsLength) {
  const Polygons square{{{0, 0, 2}, {10, 0, 2}, {10, 10, 2}, {0, 10, 2}, {0, 0, 2}}};
  EXPECT_NEAR(length_of(offset(square, 2, 1e-4).at(0)), 40 + 4 * kPi, 1e-3);
  EXPECT_NEAR(length_of(offset(square, -2, 1e-4).at(0)), 24, 1e-4);
  EXPECT_EQ(offset(square, -2, 1e-4)[0][0].z, 2);
  EXPECT_TRUE(offset(square, -5.01, 1e-4).empty());
}

TEST(Polygons, TheDepthWithinARingIsTheDistanceToItsNearerCircle) {
  Polygons ring(2);
  for (int i = 0; i <= 720; ++i) {
    ring[0].push_back(turned({9, 0, 0}, kUp, i % 720 * kPi / 360));
    ring[1].push_back(turned({4, 0, 0}, kUp, -(i % 720) * kPi / 360));
  }
  const roughing::Field depth = roughing::depth_within(ring, 0.1, 1.5);
  Random random(3);
  for (int i = 0; i < 2000; ++i) {
    const Vec3 point = turned({random.between(3, 9.1), 0, 0}, kUp, random.between(0, 7));
    const double exact = std::min(9 - norm(point), norm(point) - 4);
    if (exact < 1.3) {
      ASSERT_NEAR(depth.at(point), exact, 0.002);
    }
  }
}

TEST(Runs, CoverExactlyWhatWasChosen) {
  Random random(5);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<bool> chosen(3 + trial % 20), covered(chosen.size());
    for (auto&& pick : chosen) pick = random.between(0, 1) < 0.6;
    for (const roughing::Run& run : roughing::runs_of(chosen.size(), 0, [&](std::size_t i) { return chosen[i]; })) {
      for (std::size_t i = run.closed ? 0 : 1; i + 1 < run.count; ++i) covered[(run.first + i) % chosen.size()] = true;
    }
    ASSERT_EQ(covered, chosen);
  }
}

TEST(Loads, ASideCutHasTheClosedFormsSection) {
  HeightField stock = HeightField::box({{0, 0, 0}, {40, 20, 10}}, 0.1);
  Toolpath path{parse_cutter("flat:8"), 0, "off", {-5, -1, 8}, {{Motion::kCut, {45, -1, 8}}}};
  Progress progress;
  const Loads loads = simulate(path, stock, progress);
  EXPECT_NEAR(loads.volume, 40 * 3 * 2, 0.5);
  EXPECT_NEAR(loads.section.value, 3 * 2, 0.2);
  EXPECT_NEAR(loads.width.value, 3, 0.1);
  EXPECT_EQ(loads.plunge.value + loads.rapid.value, 0);

  path.start = {20, 12, 11};
  path.moves = {{Motion::kPlunge, {20, 12, 9}}, {Motion::kRapid, {24, 12, 9}}};
  path.cutter.flute = 0.5;
  const Loads faults = simulate(path, stock, progress);
  EXPECT_NEAR(faults.plunge.value, 1, 1e-3);
  EXPECT_NEAR(faults.rapid.value, 1, 1e-3);
  EXPECT_TRUE(faults.shank.has_value());
}

TEST(Roughing, APocketIsEnteredOnAHelixAndLosesTheClosedFormsVolume) {
  const Roughed cut =
      roughed(boxes_file(pocketed({36, 30, 8}, {{4, 4, 2}, {32, 26, 8}})), "flat:6", {{"stepdown", "2"}});
  // The pocket less its allowance, and less the corners that a cutter of radius 3 leaves.
  const double volume = ((28 - 2 * kAllowance) * (22 - 2 * kAllowance) - (4 - kPi) * 9) * (6 - kAllowance);
  EXPECT_NEAR(cut.verdict.volume, volume, 0.015 * volume);
  EXPECT_NEAR(figure_of(cut.done(), "removed_mm3"), volume, 0.015 * volume);
  EXPECT_EQ(levels_of(cut.toolpath()).size(), 3);
  EXPECT_LE(cut.verdict.section, 1.2 * 2.4 * 2);
  EXPECT_LT(cut.verdict.through_air, 0.02 * cut.verdict.cutting);
  const auto is_helix = [](const Move& move) { return move.motion == Motion::kPlunge && move.arc; };
  EXPECT_TRUE(std::any_of(cut.toolpath().moves.begin(), cut.toolpath().moves.end(), is_helix));
}

TEST(Roughing, EngagementStaysNearTheStepoverInInsideCorners) {
  const auto ell = boxes_file({{{0, 0, 0}, {30, 30, 1}}, {{0, 0, 0}, {30, 8, 4}}, {{0, 0, 0}, {8, 30, 4}}});
  const auto pocket = [] { return boxes_file(pocketed({30, 26, 4}, {{3, 3, 1}, {27, 23, 4}})); };
  for (const auto& [stepover, closed] : {std::pair(15, false), std::pair(15, true), std::pair(40, true)}) {
    const Roughed cut = roughed(closed ? pocket() : ell, "flat:6", {{"stepover", std::to_string(stepover)}});
    const double percent = 100 * cut.verdict.widest / 6;
    EXPECT_GT(percent, 0.85 * stepover);
    EXPECT_LT(percent, 1.25 * stepover);
    EXPECT_NEAR(figure_of(cut.done(), "peak_engagement_percent"), percent, 0.15 * stepover);
  }
}

TEST(Roughing, FloorsBetweenLevelsAreReached) {
  const auto part =
      boxes_file({{{0, 0, -10}, {36, 14, -7.1}}, {{0, 0, -10}, {24, 14, -3.3}}, {{0, 0, -10}, {12, 14, 0}}});
  const Roughed cut = roughed(part, "flat:6", {{"stepdown", "2"}, {"rough-allowance", "0"}});
  for (const auto& [west, floor] : {std::pair(12.2, -3.3), std::pair(24.2, -7.1)}) {
    const Interval left = cut.stock.heights_in(west, 0, west + 11.5, 14);
    EXPECT_NEAR(left.low, floor, 0.002);
    EXPECT_NEAR(left.high, floor, 0.002);
  }
  EXPECT_LE(cut.verdict.section, 1.2 * 2.4 * 2);
}

TEST(Roughing, NoStudIsLeftAtAnyStepover) {
  const auto part = boxes_file(pocketed({13, 13, 3}, {{2, 2, 1}, {11, 11, 3}}));
  for (const char* stepover : {"50", "65", "80", "95"}) {
    const Roughed cut = roughed(part, "flat:3", {{"stepover", stepover}, {"rough-allowance", "0"}});
    EXPECT_NEAR(cut.stock.heights_in(2.7, 2.7, 10.3, 10.3).high, 1, 0.002) << stepover;
  }
}

TEST(Roughing, FacingComesInFromTheSide) {
  const Roughed cut = roughed(boxes_file({{{0, 0, 0}, {30, 20, 5}}}), "flat:10",
                              {{"stock", "0,0,0,30,20,7"}, {"rough-allowance", "0"}});
  EXPECT_NEAR(cut.verdict.volume, 30 * 20 * 2, 1);
  EXPECT_EQ(cut.verdict.steepest, 0);
}

TEST(Roughing, ABossOfTwentyLevelsNeedsAtMostTwoLifts) {
  const Roughed cut = roughed(boxes_file({{{0, 0, 0}, {20, 20, 1}}, {{4, 4, 0}, {16, 16, 11}}}), "flat:8",
                              {{"stepdown", "0.5"}, {"rough-allowance", "0"}});
  EXPECT_EQ(levels_of(cut.toolpath()).size(), 20);
  EXPECT_LE(lengths_of(cut.toolpath()).retracts, 2);
}

TEST(Roughing, QuickerLinksAndOrderDropNoLevel) {
  const auto dome = saved("dome.step", shapes::dome(20));
  const Roughed quick = roughed(dome, "flat:10", {{"stepdown", "5"}});
  const Roughed plain = roughed(dome, "flat:10", {{"stepdown", "5"}, {"order", "nearest"}, {"clearance", "plane"}});
  EXPECT_EQ(levels_of(quick.toolpath()), levels_of(plain.toolpath()));
  EXPECT_NEAR(quick.verdict.volume, plain.verdict.volume, 1);
  // The stock's corner goes down to the bottom, and the level at Z15 is cut up to the dome.
  EXPECT_LE(quick.stock.heights_in(16, 16, 20, 20).high, kAllowance + 0.01);
  EXPECT_LE(quick.stock.heights_in(14.2, -1, 16, 1).high, 15 + kAllowance + 0.01);
}

TEST(Roughing, TheAllowanceLiesAlongTheNormalAndStepsUpThinTheStairs) {
  const auto dome = saved("dome.step", shapes::dome(6));
  for (const char* tool : {"flat:6", "bull:6:1", "ball:6", "cone:6:90"}) {
    for (const auto& [stepup, stair] : {std::pair("2", 2.0), std::pair("0.5", 0.5)}) {
      SCOPED_TRACE(fmt::format("{} in steps of {}", tool, stepup));
      const Roughed cut = roughed(
          dome, tool, {{"stock", "margin:1"}, {"stepdown", "2"}, {"stepup", stepup}, {"rough-allowance", "0.5"}});
      Interval left{kInfinity, 0};
      for (const Vec3& top : cut.stock.tops()) {
        if (std::hypot(top.x, top.y) < 4.8)
          left = {std::min(left.low, norm(top) - 6), std::max(left.high, norm(top) - 6)};
      }
      EXPECT_GE(left.low, 0.5 - cut.done().summary.finish.tolerance);
      EXPECT_LE(left.low, 0.6);
      // A cutter without a flat bottom may also leave ridges of a quarter of the stepdown.
      EXPECT_LE(left.high, 0.5 + stair + (cut.toolpath().cutter.flat > 0 ? 0.15 : 0.6));
    }
  }
}

TEST(Roughing, ASlotTooNarrowForAHelixIsRamped) {
  const Roughed cut = roughed(boxes_file(pocketed({30, 13.2, 5}, {{3, 3, 1}, {27, 10.2, 5}})), "flat:6", {});
  EXPECT_NEAR(cut.stock.heights_in(7, 3.6, 23, 9.6).high, 1 + kAllowance, 0.002);
  EXPECT_GT(cut.verdict.steepest, 0);
}

TEST(Roughing, RandomBlocksAreClearedWhereverTheToolFitsAndNowhereElse) {
  for (unsigned seed = 1; seed <= 8; ++seed) {
    Random random(seed);
    std::vector<Box> boxes{{{0, 0, 0}, {30, 24, 1}}};
    for (int i = 0; i < 4; ++i) {
      const Vec3 corner{random.between(0, 22), random.between(0, 16), 0};
      boxes.push_back({corner, corner + Vec3{random.between(1, 8), random.between(1, 8), random.between(2, 6)}});
    }
    const double radius = random.between(1.5, 3), stepover = random.between(20, 70);
    SCOPED_TRACE(fmt::format("seed {}", seed));
    const Roughed cut = roughed(boxes_file(boxes), fmt::format("flat:{:.3f}", 2 * radius),
                                {{"stock", "0,0,0,30,24,7"}, {"stepover", fmt::format("{:.0f}", stepover)}});
    EXPECT_LT(cut.verdict.widest, 1.25 * stepover / 50 * radius);
    for (const Vec3& top : cut.stock.tops()) {
      double resting = 0, nearest = kInfinity;  // of a disc with room to spare, and to the part
      for (const Box& box : boxes) {
        nearest = std::min(nearest, box.distance_to(top));
        if (box.distance_to({top.x, top.y, 0}) < 1.3 * radius + kAllowance) resting = std::max(resting, box.high.z);
      }
      ASSERT_GE(nearest, kAllowance - cut.done().summary.finish.tolerance);
      ASSERT_LE(top.z, resting + kAllowance + 0.1) << top.x << " " << top.y;
    }
  }
}

TEST(Roughing, OnlyTheStockThatIsThereIsCut) {
  const auto part = boxes_file({{{-6, -6, 0}, {6, 6, 4}}});
  const auto removed = [&](const std::string& stock) {
    const Result result =
        result_of(part, {operation_of("rough", {"flat:6"}, {{"stock", stock}, {"rough-allowance", "0"}})});
    EXPECT_LT(figure_of(result.operations[0], "air_percent"), 5) << stock;
    return figure_of(result.operations[0], "removed_mm3");
  };
  // The grid may reach half a cell, or 0.1 mm, beyond each side of the stock.
  EXPECT_NEAR(removed("cylinder:0,0,0,30,5"), kPi * 225 * 5 - 576, 15);
  EXPECT_NEAR(removed("margin:2"), 16 * 16 * 6 - 576, 64 * 6 * 0.1);
  const auto casting =
      written("casting.stl", ascii_stl(box_mesh({-8, -8, 0}, {8, 8, 5}, box_mesh({0, -2, 0}, {30, 2, 2}))));
  EXPECT_NEAR(removed(casting.string()), 16 * 16 * 5 + 22 * 4 * 2 - 576, 64 * 5 * 0.1);
}

TEST(Roughing, TheProgramIsTheSameOnAnyNumberOfThreads) {
  const auto dome = saved("dome.step", shapes::dome(8));
  const auto program = [&](const char* threads) {
    return result_of(dome, {operation_of("rough", {"bull:6:1"}, {{"threads", threads}})}).text;
  };
  EXPECT_EQ(program("1"), program("2"));
}

}  // namespace
}  // namespace cusp::test
