// The ridges that cones leave: how they are measured, and how passes are spaced for them.
#include "tests/support.hpp"

namespace cusp::test {
namespace {

constexpr Finish kFinish{0.05, 0.01};

double cot(double degrees) { return 1 / std::tan(degrees * kDegree); }

/// A plane through the origin that rises along Y.
struct Slope {
  double degrees;

  Vec3 at(double x, double uphill) const {
    return {x, uphill * std::cos(degrees * kDegree), uphill * std::sin(degrees * kDegree)};
  }
  Vec3 normal() const { return cross({1, 0, 0}, at(0, 1)); }
  Mesh square(double half) const {
    Mesh mesh;
    add_quad(mesh, at(-half, -half), at(half, -half), at(half, half), at(-half, half));
    return mesh;
  }
};

/// Of level passes that are `step` apart on the slope.
Survey survey_of(const char* tool, const Slope& slope, double step) {
  const Part part = mesh_part(slope.square(1));
  const TriangleTree tree(part.mesh);
  const Task task{part, ContactModel(tree, parse_cutter(tool), 0, -100), Region({0, 89.5}, {}), kFinish};
  const Vec3 offset = task.contact.offset_for(slope.normal());
  std::vector<Polyline> paths;
  for (int i = -40; i <= 40; ++i) paths.push_back({slope.at(-5, i * step) + offset, slope.at(5, i * step) + offset});
  Progress progress;
  return survey(task, Sweep(paths, task.contact.core(), 0), {}, progress);
}

/// The height over the slope of the material that stands above a point of it, from every move.
double ridge_over(const Vec3& point, const Slope& slope, const Cutter& cutter, const Polyline& tips) {
  double lowest = kInfinity;
  for (std::size_t i = 1; i < tips.size(); ++i) {
    const Vec3 &a = tips[i - 1], &b = tips[i];
    if (distance_to_segment(across(point, kUp), across(a, kUp), across(b, kUp)) > cutter.radius) continue;
    // The underside is convex along a move, and stays so when the cutter's side is taken as very steep.
    const auto underside = [&](double t) {
      const Vec3 tip = lerp(a, b, t);
      const double out = distance_xy(tip, point);
      return tip.z + cutter.taper * std::max(0.0, out - cutter.flat) + 1e6 * std::max(0.0, out - cutter.radius);
    };
    Interval t{0, 1};
    while (t.high - t.low > 1e-6) {
      const double near = std::lerp(t.low, t.high, 0.45), far = std::lerp(t.low, t.high, 0.55);
      t = underside(near) > underside(far) ? Interval{near, t.high} : Interval{t.low, far};
    }
    lowest = std::min({lowest, underside(t.low), underside(t.high)});
  }
  return (lowest - point.z) * slope.normal().z;
}

TEST(Cone, TheSurveyOfALevelPlaneMatchesTheClosedForm) {
  const Survey found = survey_of("cone:3.175:30:0.1", {0}, 0.183);
  EXPECT_NEAR(found.peak.left, (0.183 - 0.1) / 2 * cot(15), 0.001);
  EXPECT_FALSE(found.holds(kFinish));
  EXPECT_NEAR(survey_of("cone:3.175:30:0.1", {0}, 0.2).held_share(), (0.1 + 2 * 0.06 / cot(15)) / 0.2, 0.01);
  EXPECT_TRUE(survey_of("cone:3.175:30:0.1", {0}, 0.131).holds(kFinish));
  EXPECT_FALSE(survey_of("cone:3.175:30:0.1", {0}, 0.134).holds(kFinish));
}

TEST(Cone, ARidgeOnASlopeIsTheTriangleBetweenTwoFlanks) {
  // The flanks of this cone rise at 75°, so from a slope of 15° the ridge leans over the next pass.
  for (const double slope : {10.0, 45.0}) {
    EXPECT_NEAR(survey_of("cone:6:30", {slope}, 0.1).peak.left, 0.1 / (cot(75 - slope) + cot(75 + slope)), 0.001)
        << slope;
  }
}

TEST(Cone, WhereTheRimLeadsARidgeLiesBetweenTheSideAndTheFlank) {
  for (const double slope : {30.0, 50.0, 80.0}) {
    EXPECT_NEAR(survey_of("cone:6:150", {slope}, 0.3).peak.left, 0.3 / (cot(90 - slope) + cot(slope - 15)), 0.001)
        << slope;
  }
}

TEST(Cone, ATiltedConeIsMeasuredAlongTheNormalToo) {
  Toolpath pass;
  pass.cutter = parse_cutter("cone:6:30");
  pass.start = {-5, 0, 0};
  pass.moves = {{Motion::kCut, {5, 0, 0}}};
  pass.frame = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
  for (const bool swivels : {false, true}) {
    pass.swivels = swivels;
    const Sweep sweep({&pass, 1}, 1e-4);
    EXPECT_NEAR(sweep.left_on({0, 0, 0.04}, pass.frame.z, 1), 0.04 * cot(15), 2e-4) << swivels;
    EXPECT_NEAR(sweep.left_on({0, 0, 0.04}, 1), 0.04 * std::cos(15 * kDegree), 2e-4) << swivels;
  }
}

TEST(Cone, ARasterStepsByTheTipAndTheFlanks) {
  const auto plate = written("plate.stl", ascii_stl(box_mesh({-4, -3, -2}, {4, 3, 0})));
  for (const auto& [tool, step] : {std::pair("cone:3.175:30:0.1", 0.1 + 0.1 / cot(15)),
                                   {"cone:6:60:0.5", 0.5 + 0.1 / cot(30)},
                                   {"cone:6:90", 0.1}}) {
    const FinishResult result = finished(plate, settings_with({{"tool", tool},
                                                               {"scallop", "0.05"},
                                                               {"tolerance", "0.01"},
                                                               {"strategy", "raster"},
                                                               {"raster-angle", "0"}}));
    const Polyline tips = flatten(result.toolpath, 1e-4);
    std::vector<double> rows;
    for (std::size_t i = 1; i < tips.size(); ++i) {
      if (tips[i].z < 1e-3 && std::abs(tips[i].y) < 2 && tips[i - 1].x * tips[i].x < 0) rows.push_back(tips[i].y);
    }
    std::ranges::sort(rows);
    ASSERT_GT(rows.size(), 5) << tool;
    for (std::size_t i = 1; i < rows.size(); ++i)
      EXPECT_THAT(rows[i] - rows[i - 1], testing::AllOf(testing::Gt(0.97 * step), testing::Lt(step + 0.002))) << tool;
  }
}

TEST(Cone, TheLimitOnAJobsSizeCountsItsTrueStep) {
  const auto plate = written("plate.stl", ascii_stl(box_mesh({0, 0, -2}, {200, 200, 0})));
  // 2 x 0.05 x tan 2.5°
  EXPECT_THAT(refusal([&] {
                finished(plate, settings_with({{"tool", "cone:3:5"}, {"scallop", "0.05"}}));
              }),
              HasSubstr("at a step of 0.0044 mm"));
}

TEST(Cone, EveryStrategyHoldsTheScallopOnSlopes) {
  for (const auto& [tool, slope] :
       {std::pair("cone:3.175:30:0.1", Slope{3}), {"cone:3:60", {40}}, {"cone:3:120", {55}}}) {
    for (const char* strategy : {"scallop", "raster", "spiral", "radial", "waterline"}) {
      SCOPED_TRACE(std::string(tool) + " " + strategy);
      const FinishResult result = finished(
          written("slope.stl", ascii_stl(slope.square(2))),
          settings_with(
              {{"tool", tool}, {"scallop", "0.05"}, {"tolerance", "0.01"}, {"strategy", strategy}, {"floor", "-9"}}));
      EXPECT_TRUE(result.summary.holds);
      const Polyline tips = flatten(result.toolpath, 1e-4);
      Random random(4);
      std::vector<double> ridges;
      for (int i = 0; i < 400; ++i) {
        const Vec3 point = random.point(1.8);
        ridges.push_back(ridge_over(slope.at(point.x, point.y), slope, result.toolpath.cutter, tips));
      }
      std::ranges::sort(ridges, std::greater());
      EXPECT_LE(ridges[0], kFinish.peak_limit());
      EXPECT_LE(ridges[2], kFinish.held_limit());
      // Spokes converge, so only their ends are a whole step apart.
      EXPECT_GT(ridges[2], (std::string_view(strategy) == "radial" ? 0.3 : 0.7) * kFinish.scallop);
    }
  }
}

}  // namespace
}  // namespace cusp::test
