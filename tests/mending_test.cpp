#include "operations/finishing/planning.hpp"
#include "operations/finishing/trips.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

double cut_length_of(const Toolpath& toolpath) {
  double length = 0;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i)
    length += toolpath.moves[i].motion == Motion::kCut ? Span(toolpath, i).length() : 0;
  return length;
}

TEST(Mending, ARimNarrowerThanAStepIsCutOnceAlongItsMiddle) {
  const auto on_rim = [](double u, double v) { return turned({15 + 0.55 * v, 0, 0}, kUp, 2 * kPi * u); };
  Mesh rim;
  for (int i = 0; i < 180; ++i) {
    const double from = i / 180.0, to = (i + 1) / 180.0;
    add_quad(rim, on_rim(from, 0), on_rim(from, 1), on_rim(to, 1), on_rim(to, 0));
  }
  for (const char* strategy : {"scallop", "auto"}) {
    const FinishResult result =
        finished(written("rim.stl", ascii_stl(rim)), settings_with({{"floor", "-5"}, {"strategy", strategy}}));
    EXPECT_NEAR(cut_length_of(result.toolpath), 2 * kPi * 15.275, 5) << strategy;
    Judge(result.toolpath).expect_promise(on_rim, {0.02, 0.005});
  }
}

TEST(Mending, FairingLeavesThePassesOnAFlatFaceStraight) {
  const FinishResult result = finished(written("pad.stl", ascii_stl(box_mesh({0, 0, 0}, {26, 10, 4}))));
  const Toolpath& toolpath = result.toolpath;
  int whole_sides = 0;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i)
    whole_sides += toolpath.moves[i].motion == Motion::kCut && Span(toolpath, i).length() > 15 ? 1 : 0;
  EXPECT_GE(whole_sides, 7) << "each of the seven loops has a long side without a seam";
  EXPECT_TRUE(result.summary.holds);
}

TEST(Mending, GoesOnLongerForALateSpeckThanForAWideShortfall) {
  const auto rounds_for = [](double short_area, double peak) {
    Survey found;
    std::tie(found.reachable_area, found.short_area, found.peak.left) = std::tuple(1000.0, short_area, peak);
    int round = 1;
    while (!is_last_round(round, found, {0.05, 0.01})) ++round;
    return round;
  };
  EXPECT_EQ(rounds_for(0.4, 0.08), 1);
  EXPECT_EQ(rounds_for(0.8, 0.08), 6);
  EXPECT_EQ(rounds_for(30, 0.17), 6);
  EXPECT_EQ(rounds_for(0.4, 0.17), 12);
}

/// One pass runs along Y = 10, on a block whose top is at zero. The step is 0.69.
class BesideAPass : public testing::Test {
 protected:
  static Stroke stroke_of(const Polyline& points) {
    Stroke stroke;
    for (const Vec3& point : points) {
      stroke.stations.push_back({point + 3 * kUp, kUp});
      stroke.spots.push_back({point, point + 3 * kUp, 1, 1});
    }
    return stroke;
  }

  std::vector<Spur> trips_of(const std::vector<Stroke>& strokes) {
    return trips_through(task_, strokes, roots_of(task_, {{pass_}}, strokes, progress_), progress_);
  }

  Part part_ = mesh_part(box_mesh({0, 0, -5}, {40, 20, 0}));
  TriangleTree tree_{part_.mesh};
  Task task_{part_, ContactModel(tree_, {1, 3}, 0, -5), Region({0, 89.5}, {}), {0.02, 0.005}};
  Stations pass_ = stroke_of(resampled({{0, 10, 0}, {40, 10, 0}}, 0.1)).stations;
  Progress progress_;
};

TEST_F(BesideAPass, ARowOfSpecksIsOnePassUnlessSpursAreShorter) {
  const auto row_at = [](double y) {
    std::vector<Stroke> specks;
    for (int i = 0; i < 20; ++i) specks.push_back(stroke_of({{10.0 + i * 7 % 20, y, 0}}));
    return specks;
  };
  const std::vector<Spur> far = trips_of(row_at(11.5));
  ASSERT_EQ(far.size(), 1);
  EXPECT_FALSE(far[0].root.is_found());
  EXPECT_NEAR(length_of(centres_of(far[0].stroke.stations)), 19, 1e-6);
  EXPECT_EQ(far[0].stroke.spots.size(), 20);

  const std::vector<Spur> near = trips_of(row_at(10.5));
  ASSERT_EQ(near.size(), 20);
  for (const Spur& spur : near) EXPECT_NEAR(distance(spur.root.centre, spur.stroke.stations[0].centre), 0.5, 1e-6);
}

TEST_F(BesideAPass, ABentSpurComesStraightBack) {
  const std::vector<Spur> trips = trips_of({stroke_of({{20, 11.2, 0}}), stroke_of({{20.8, 11.6, 0}})});
  ASSERT_EQ(trips.size(), 1);
  ASSERT_TRUE(trips[0].root.is_found());
  const Polyline mended = centres_of(with_spurs(task_, pass_, trips));
  EXPECT_LE(length_of(mended), 40 + 1.2 + std::hypot(0.8, 0.4) + std::hypot(0.8, 1.6));
  const Sweep sweep({mended}, {}, 3);
  for (const Spot& spot : trips[0].stroke.spots) EXPECT_LE(sweep.left_on(spot.point, 1), 0.02);
  for (int i = 0; i <= 400; ++i) ASSERT_LE(sweep.left_on({i / 10.0, 10, 0}, 1), 1e-3);
}

}  // namespace
}  // namespace cusp::test
