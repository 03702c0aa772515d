#include "simulation/gouge_check.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

/// The top of a 20 x 20 x 5 block is at zero.
class OnABlock : public testing::Test {
 protected:
  /// Passes along X, `step` apart, with the tip at `height`.
  static std::vector<Polyline> raster(double step, double height) {
    std::vector<Polyline> paths;
    for (int i = -1; (i - 1) * step < 20; ++i)
      paths.push_back({{-5, i * step, 3 + height}, {25, i * step, 3 + height}});
    return paths;
  }

  std::string gouge_refusal(const Vec3& from, const Move& move) {
    Toolpath toolpath;
    toolpath.start = from;
    toolpath.moves = {move};
    return refusal<UnsafeError>([&] { require_safe(task_, toolpath, progress_); });
  }

  Part part_ = mesh_part(box_mesh({0, 0, -5}, {20, 20, 0}));
  TriangleTree tree_{part_.mesh};
  Task task_{part_, ContactModel(tree_, {1, 3}, 0, -5), Region({0, 89.5}, {}), {0.02, 0.005}};
  Progress progress_;
};

TEST_F(OnABlock, TheSurveyOfAWideRasterMatchesTheClosedForm) {
  const Survey found = survey(task_, Sweep(raster(1, 0), {}, 3), {}, progress_);
  EXPECT_NEAR(found.reachable_area, 400, 2);
  EXPECT_NEAR(found.peak.left, std::hypot(3, 0.5) - 3, 0.0002);
  EXPECT_NEAR(found.held_share(), 2 * std::sqrt(square(3.025) - 9), 0.005);
  EXPECT_NEAR(found.bound, 400 / std::sqrt(8 * 0.02 * 3), 3);
  EXPECT_FALSE(found.holds(task_.finish));
  EXPECT_TRUE(found.unreachable.empty()) << "the underside does not count";
}

TEST_F(OnABlock, TheSurveyFindsOneSmallPeak) {
  std::vector<Polyline> paths = raster(0.69, 0);
  EXPECT_TRUE(survey(task_, Sweep(paths, {}, 3), {}, progress_).holds(task_.finish));
  const Vec3 end = paths[12].back();
  paths[12].back().x = 9.4;
  paths.push_back({{10.6, end.y, end.z}, end});
  const Survey found = survey(task_, Sweep(paths, {}, 3), {}, progress_);
  EXPECT_GT(found.held_share(), 0.998);
  EXPECT_NEAR(found.peak.left, std::hypot(3, 0.6059) - 3, 0.004);  // equally far from both ends and the next pass
  EXPECT_FALSE(found.holds(task_.finish));
}

TEST_F(OnABlock, GougesAreMeasuredOnFacesAndOnEdges) {
  EXPECT_NEAR(survey(task_, Sweep(raster(0.69, -0.03), {}, 3), {}, progress_).gouge.left, -0.03, 1e-4);
  Toolpath along_wall;
  along_wall.start = {-2.9, -9, -4};
  along_wall.moves = {{Motion::kCut, {-2.9, 30, -4}}};
  EXPECT_NEAR(gouges_of(task_, along_wall, progress_).at(0).depth, 0.1, 1e-9);
}

TEST_F(OnABlock, NoMoveMayGouge) {
  EXPECT_EQ(gouge_refusal({-9, 5, -0.004}, {Motion::kCut, {30, 5, -0.004}}), "");
  EXPECT_THAT(gouge_refusal({-9, 5, -0.006}, {Motion::kCut, {30, 5, -0.006}}), HasSubstr("Y5.000 Z-0.006"));
  EXPECT_NE(gouge_refusal({-9, 10, -2}, {Motion::kCut, {-9, 24, -2}, Arc{2, {-9, 17, -2}, kPi}}), "")
      << "an arc's bulge";
  EXPECT_EQ(gouge_refusal({-9, 10, -2}, {Motion::kCut, {-9, 24, -2}, Arc{2, {-9, 17, -2}, -kPi}}), "");
}

}  // namespace
}  // namespace cusp::test
