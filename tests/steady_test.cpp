#include "stock/steady.hpp"

#include "examples/shapes.hpp"
#include "tests/support.hpp"
#include "toolpath/dividing.hpp"

namespace cusp::test {
namespace {

double feed_at(const Toolpath& toolpath, double x) {
  return std::find_if(toolpath.moves.begin(), toolpath.moves.end(), [&](const Move& move) { return move.to.x > x; })
      ->feed;
}

double figure_of(const Summary& summary, const std::string& key) {
  for (const Figure& figure : summary.figures) {
    if (figure.key == key) return figure.value;
  }
  return std::nan("");
}

TEST(Steady, TheFeedIsInverseToTheDepthOfASlot) {
  // One move crosses 60 mm of a depth of 2, then 20 mm each of 3, of 8 and of air.
  Mesh steps = box_mesh({0, -5, -1}, {60, 5, 2});
  steps = box_mesh({80, -5, -1}, {100, 5, 8}, box_mesh({60, -5, -1}, {80, 5, 3}, steps));
  HeightField stock = HeightField::under(box_mesh({-100, -5, -1}, {0, 5, 2}, steps), 0.05);
  Toolpath slot{parse_cutter("flat:4"), 1000, "off", {-103, 0, 0}, {{Motion::kCut, {120, 0, 0}, {}, 600}}};
  Progress progress;
  const std::vector<Bite> bites = steady(slot, stock, {{0.5, 1.5}, 850, 0.001, 1e-4}, progress);
  EXPECT_NEAR(feed_at(slot, 30), 600, 30);
  EXPECT_NEAR(feed_at(slot, 70), 400, 30);
  EXPECT_EQ(feed_at(slot, 90), 300) << "the least that is allowed";
  EXPECT_EQ(feed_at(slot, 115), 850) << "the machine's most";
  EXPECT_LE(feed_at(slot, 78), 320) << "it has slowed when its edge meets the step";
  EXPECT_LT(slot.moves.size(), 14);
  EXPECT_EQ(slot.moves.back().to, (Vec3{120, 0, 0}));
  double volume = 0;
  for (const Bite& bite : bites) volume += bite.section * bite.length;
  EXPECT_NEAR(volume, 4 * (160 * 2 + 20 * 3 + 20 * 8), 40);
}

TEST(Steady, DividingALineOrAHelixDoesNotMoveIt) {
  Random random(3);
  int found = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Vec3 from = random.point(20), centre = from + Vec3{random.between(2, 9), 0, 0};
    Move move{Motion::kCut, random.point(20)};
    if (trial % 2 == 0) {
      const double sweep = random.between(0.5, 3) * (trial % 4 - 1);
      move.arc = Arc{2, centre, sweep};
      move.to = centre + (from.x - centre.x) * Vec3{std::cos(sweep), std::sin(sweep), 0.1};
    }
    const Span whole(from, move.to, move.arc);
    const std::optional<Vec3> point = round_point_on(whole, random.between(0.2, 0.8), 0.4, 0.001, 7e-5);
    if (!point) continue;
    ++found;
    for (int axis = 0; axis < 3; ++axis) ASSERT_NEAR(std::remainder((*point)[axis], 0.001), 0, 1e-9);
    const auto [first, second] = divided(from, move, *point);
    for (const Span& half : {Span(from, first.to, first.arc), Span(*point, second.to, second.arc)}) {
      for (const double t : {0.3, 0.7, 1.0})
        ASSERT_LT(distance(half.at(t), whole.at(whole.share_at(half.at(t)))), 1e-4);
    }
    EXPECT_NEAR(Span(from, first.to, first.arc).length() + Span(*point, second.to, second.arc).length(), whole.length(),
                1e-3);
  }
  EXPECT_GT(found, 190);
}

TEST(Steady, LevelsTheRateOfFinishingOverTerracesWithinItsRange) {
  const Settings settings = settings_with({{"stock", "-10,-10,0,10,10,9"},
                                           {"stepdown", "1"},
                                           {"scallop", "0.05"},
                                           {"feed", "1000"},
                                           {"feed-range", "40:200"}});
  Job job = single_operation(saved("dome.step", shapes::dome(8)), settings, "rough");
  job.operations.push_back({"finish", "", settings});
  job.operations[1].settings.steady = true;
  const OperationResult done = planned(job).operations[1];
  EXPECT_LT(figure_of(done.summary, "peak_rate_cm3_per_min"),
            0.7 * figure_of(done.summary, "peak_rate_before_cm3_per_min"));
  EXPECT_LT(figure_of(done.summary, "rate_variation_percent"),
            0.7 * figure_of(done.summary, "rate_variation_before_percent"));
  for (const Move& move : done.toolpaths.at(0).moves) {
    if (move.motion != Motion::kCut) continue;
    ASSERT_THAT(move.feed, testing::AllOf(testing::Ge(400), testing::Le(2000)));
  }
  Judge(done.toolpaths[0])
      .expect_promise(
          [](double u, double v) {
            const double z = 0.3 + 0.7 * v, ring = std::sqrt(1 - z * z);
            return 8 * Vec3{ring * std::cos(2 * kPi * u), ring * std::sin(2 * kPi * u), z};
          },
          {0.05, 0.005});
}

}  // namespace
}  // namespace cusp::test
