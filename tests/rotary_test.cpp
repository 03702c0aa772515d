// Rotary work: measured sections, the best axis, and whole jobs with a ball and a wheel.
#include <fmt/core.h>

#include <BRepPrimAPI_MakeBox.hxx>
#include "base/monotone_spline.hpp"

#include "examples/turned_shapes.hpp"
#include "geometry/model.hpp"
#include "operations/rotary/profile_study.hpp"
#include "tests/tilt_support.hpp"

namespace cusp::test {
namespace {

using Shape = std::function<Vec3(double angle, double z)>;

/// Closed sections from Z0 to Z12, with points that are unevenly spaced.
std::filesystem::path sections_of(const Shape& shape, int points = 90, int sections = 13) {
  std::string text;
  for (int k = 0; k < sections; ++k) {
    for (int i = 0; i < points; ++i) {
      const Vec3 point = shape(2 * kPi * (i + 0.3 * std::sin(2.1 * i + k)) / points, 12.0 * k / (sections - 1));
      text += fmt::format("{:.6f} {:.6f} {:.6f}\n", point.x, point.y, point.z);
    }
  }
  return written("sections.txt", text);
}

Vec3 lobe(double angle, double z) {
  return turned({12 + 2 * std::cos(angle) + std::cos(2 * angle) + square(z - 6) / 40, 0, z}, kUp, angle);
}

void expect_lobe_finished(const Result& result, const std::function<Vec3(const Vec3&)>& placed = std::identity()) {
  EXPECT_TRUE(result.holds());
  const TiltJudge judge(result);
  Random random(8);
  for (int i = 0; i < 200; ++i) {
    const double z = random.between(0, 12), left = judge.left_on(placed(lobe(random.between(0, 2 * kPi), z)));
    EXPECT_GE(left, -0.012);
    EXPECT_LE(left, z > 2.6 ? 0.063 : kInfinity) << z;
  }
}

TEST(MonotoneSpline, ItDoesNotOvershootAStep) {
  const MonotoneSpline spline({0, 1, 1.2, 3, 4}, {0, 0, 1, 1, 1.5});
  for (int i = 1; i <= 400; ++i) EXPECT_GE(spline.at(i / 100.0), spline.at((i - 1) / 100.0));
  EXPECT_EQ(spline.at(1.2), 1);
  EXPECT_EQ(spline.at(2), 1);
}

TEST(Rotary, RowsThatEndOnTheFloorAreLinked) {
  // Rounding puts the lowest row a hair under this floor.
  const auto plate = written("plate.stl", ascii_stl(box_mesh({-15, 1, 0}, {15, 3, 10})));
  EXPECT_TRUE(tilted(plate, {{"floor", "0.0003"}}, "rotary").holds());
}

TEST(Rotary, ChamfersNarrowerThanAStepAreFinishedAtBothEnds) {
  const Polyline outline{{0, 0, 0}, {9.7, 0, 0}, {10, 0, 0.2}, {10, 0, 5.8}, {9.7, 0, 6}, {0, 0, 6}};
  Mesh pin;
  for (int i = 0; i < 120; ++i) {
    const auto at = [&](int corner, int k) { return turned(outline[corner], kUp, kPi * ((i + k) % 120) / 60); };
    for (int k = 1; k < 6; ++k) add_quad(pin, at(k - 1, 0), at(k - 1, 1), at(k, 1), at(k, 0));
  }
  const Result result = tilted(written("pin.stl", ascii_stl(pin)), {{"floor", "-8"}}, "rotary");
  EXPECT_TRUE(result.holds());
  const TiltJudge judge(result);
  for (int degrees = 0; degrees < 360; degrees += 15) {
    for (const int corner : {1, 4}) {
      const double left = judge.left_on(turned(outline[corner], kUp, degrees * kDegree));
      EXPECT_THAT(left, testing::AllOf(testing::Ge(-0.012), testing::Le(0.063))) << degrees;
    }
  }
}

TEST(Rotary, EveryKindOfMachineFinishesALobeInOneHelix) {
  for (const char* machine : {"haas-umc750", "dmu50-heidenhain", "dmu50-sinumerik", "cxz-mill"}) {
    const Result result = tilted(sections_of(lobe), {{"machine", machine}}, "rotary");
    expect_lobe_finished(result);
    EXPECT_EQ(result.operations[0].summary.lengths.retracts, 1) << machine;
    for (const Move& move : result.operations[0].toolpaths.at(0).moves) {
      if (move.motion != Motion::kCut) continue;
      ASSERT_LT(norm(across(across(move.to, kUp), move.axis)), 0.003) << machine;
    }
  }
  // A fourth axis lies along X.
  expect_lobe_finished(
      tilted(sections_of(lobe), {{"machine", "linuxcnc-4axis"}, {"up", "-x"}, {"pattern", "one-way"}}, "rotary"),
      [](const Vec3& point) {
        return Vec3{point.z, point.y, -point.x};
      });
}

TEST(Rotary, AWheelGrindsALobeAndItsDressingErrorIsTheClosedForm) {
  for (const char* machine : {"cxz-grinder", "dmu50-sinumerik"})
    expect_lobe_finished(tilted(sections_of(lobe), {{"machine", machine}, {"tool", "wheel:30:2"}}, "rotary"));
  // The wheel's centre runs on a circle of radius 10 + 15 that is 2 off the axis, so sin γ is at most 2 / 25.
  const auto eccentric = sections_of([](double angle, double z) {
    return Vec3{2, 0, z} + turned({10, 0, 0}, kUp, angle);
  });
  const Result result =
      tilted(eccentric, {{"machine", "cxz-grinder"}, {"tool", "wheel:30:2"}, {"dress", "3"}}, "rotary");
  EXPECT_NEAR(figure_of(result, "dressing_error_mm"), 3 * (1 - std::sqrt(1 - square(2.0 / 25))), 0.0006);
  EXPECT_THAT(result.text, testing::Not(testing::ContainsRegex("\n[^(\n]*Y")));
}

TEST(Rotary, TheAxisSearchFindsAnOffCentreCircleAndMovesTheZeroOnlyIfAsked) {
  const auto circle = sections_of(
      [](double angle, double z) {
        return Vec3{1.234, -0.567, z} + turned({10, 0, 0}, kUp, angle);
      },
      24, 2);
  const Result kept = tilted(circle, {}, "rotary"), moved = tilted(circle, {{"accept-shift", "true"}}, "rotary");
  for (const Result* result : {&kept, &moved}) {
    EXPECT_NEAR(figure_of(*result, "shift_x_mm"), -1.234, 0.001);
    EXPECT_NEAR(figure_of(*result, "shift_y_mm"), 0.567, 0.001);
    EXPECT_NEAR(figure_of(*result, "pressure_range_before_degrees"),
                2 * std::asin(std::hypot(1.234, 0.567) / 10) / kDegree, 0.01);
    EXPECT_NEAR(figure_of(*result, "pressure_range_after_degrees"), 0, 0.01);
  }
  EXPECT_NEAR(kept.workpiece.part.bounds.centre().x, 1.234, 0.001);
  EXPECT_NEAR(moved.workpiece.part.bounds.centre().x, 0, 0.001);
  EXPECT_THAT(all_notes(moved), HasSubstr("must be moved by X-1.234 Y0.567"));
}

TEST(Rotary, TheAxisSearchMatchesBruteForceOnTheKnee) {
  Progress progress;
  const Part part = place(read_model(written("knee.txt", shapes::knee_sections()), {}, true), {}, 0, progress);
  const ProfileStudy study(part, TriangleTree(part.mesh), {{}, kUp, {1, 0, 0}, {}}, {0, 48}, 75, progress);
  Vec3 best;
  for (const double step : {0.5, 0.05}) {
    const Vec3 middle = best;
    double least = kInfinity;
    for (int i = 0; i < 41 * 41; ++i) {
      const int row = i / 41;
      const Vec3 shift = middle + step * Vec3{i % 41 - 20.0, row - 20.0, 0};
      if (const double range = study.pressure_range(shift); range < least)
        std::tie(least, best) = std::pair(range, shift);
    }
  }
  EXPECT_LT(distance(study.best_shift(), best), 0.15);
  EXPECT_LE(study.pressure_range(study.best_shift()), study.pressure_range(best) + 1e-3);
  EXPECT_LT(study.pressure_range(best), 0.6 * study.pressure_range({}));
}

TEST(Rotary, OpenSectionsAreCutBackAndForth) {
  const Result result =
      tilted(written("knee.txt", shapes::knee_sections()), {{"tool", "ball:10"}, {"machine", "cxz-mill"}}, "rotary");
  EXPECT_TRUE(result.holds());
  for (const Move& move : result.operations[0].toolpaths.at(0).moves)
    ASSERT_LT(std::abs(std::remainder(move.turns[0], 360)), 120);
}

TEST(Rotary, TheLargestToolIsTheSmallestHollow) {
  // r = 12 + 2 cos 3a is hollowest where r = 10 and r'' = 18, and the waist is a parabola.
  const auto clover = sections_of(
      [](double angle, double z) {
        return turned({12 + 2 * std::cos(3 * angle) + square(z - 6) / 40, 0, z}, kUp, angle);
      },
      720, 121);
  const Result result = tilted(clover, {{"machine", "cxz-grinder"}, {"tool", "wheel:30:2"}}, "rotary");
  EXPECT_NEAR(figure_of(result, "largest_radius_across_mm"), 100.0 / (18 - 10), 0.4);
  EXPECT_NEAR(figure_of(result, "largest_radius_along_mm"), 20, 1);
  EXPECT_THAT(all_notes(result), HasSubstr("too large for the hollow"));
}

TEST(Rotary, ALobeIsRoughedFromRoundBarWithLittleAirAndASteadierRate) {
  const Result result = tilted(
      sections_of(lobe),
      {{"stock", "cylinder:0,0,0,34,12"}, {"stepdown", "1"}, {"steady", "true"}, {"machine", "cxz-mill"}}, "rotary");
  expect_lobe_finished(result);
  const Toolpath& roughing = result.operations[0].toolpaths.at(0);
  double cutting = 0, air = 0;
  for (std::size_t i = 0; i < roughing.moves.size(); ++i) {
    const Move& move = roughing.moves[i];
    const bool is_in_bar = distance_xy(move.to, {}) < 17;
    ASSERT_FALSE(move.motion == Motion::kRapid && is_in_bar);
    if (move.motion == Motion::kCut) (is_in_bar ? cutting : air) += Span(roughing, i).length();
  }
  EXPECT_LT(air, 0.1 * cutting);
  EXPECT_LT(figure_of(result, "peak_rate_cm3_per_min"), 0.8 * figure_of(result, "peak_rate_before_cm3_per_min"));
}

TEST(Rotary, WhatCannotBeDoneIsNamed) {
  const auto why = [](const std::filesystem::path& file, const Changes& changes = {}) {
    return refusal([&] { tilted(file, changes, "rotary"); });
  };
  const auto hooked = sections_of([](double angle, double z) {
    return turned({10 + 3 * std::cos(angle), 0, z}, kUp, angle + (z > 7.5 ? 1.3 * std::sin(angle) : 0));
  });
  EXPECT_THAT(why(hooked), testing::ContainsRegex("section at 8 is not single-valued.*, at X-[0-9]"));
  EXPECT_THAT(why(written("one.txt", "1.5 0 0\n0 1 0\n-1 0 0\n0 -1 0\n")), HasSubstr("it has 1 of the 2 to"));
  EXPECT_THAT(why(sections_of(lobe), {{"machine", "grbl"}}), HasSubstr("no rotary axis"));
  EXPECT_THAT(why(sections_of(lobe), {{"tool", "flat:6"}}), HasSubstr("a ball or a wheel"));
  EXPECT_THAT(why(sections_of(lobe), {{"machine", "cxz-mill"}, {"tool", "wheel:30:2"}}), HasSubstr("must be parallel"));
  EXPECT_THAT(why(sections_of(lobe), {{"machine", "cxz-grinder"}}), HasSubstr("must point at the axis"));
  const Changes held{{"stock", "cylinder:0,0,0,60,12"}, {"stick-out", "15"}, {"holder", "8:40"}, {"floor", "-20"}};
  EXPECT_THAT(refusal<UnsafeError>([&] { tilted(sections_of(lobe), held, "rotary"); }),
              HasSubstr("holder of T1 could hit it"));
  const auto hook = written("hook.stl", ascii_stl(box_mesh({-5, -5, 0}, {5, 5, 8}, box_mesh({12, -5, 0}, {14, 5, 8}))));
  EXPECT_THAT(all_notes(tilted(hook, {}, "rotary")),
              testing::ContainsRegex("is not single-valued about the axis, so no radius reaches X(5|12).000"));
}

}  // namespace
}  // namespace cusp::test
