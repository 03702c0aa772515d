#include "tests/support.hpp"
#include "verify/cells.hpp"
#include "verify/gouge_check.hpp"
#include "verify/proofs.hpp"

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

TEST_F(OnABlock, TheSurveyFindsAPeakAmongTrianglesFinerThanItsCells) {
  Mesh fine;
  for (int row = 0; row < 200; ++row) {
    for (int column = 0; column < 200; ++column) {
      const Vec3 corner{0.1 * column, 0.1 * row, 0}, opposite = corner + Vec3{0.1, 0.1, 0};
      fine.add({corner, corner + Vec3{0.1, 0, 0}, opposite});
      fine.add({corner, opposite, corner + Vec3{0, 0.1, 0}});
    }
  }
  fine.add({{{0, 0, -5}, {20, 0, -5}, {20, 20, -5}}});
  const Part part = mesh_part(std::move(fine));
  const TriangleTree tree(part.mesh);
  const Task task{part, ContactModel(tree, {1, 3}, 0, -5), task_.region, task_.finish};
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<Polyline> paths = raster(0.69, 0);
    const Vec3 end = paths[4 + 2 * trial].back();
    const double gap = paths[4 + 2 * trial].back().x = random.between(2, 17);
    paths.push_back({{gap + 1.15, end.y, end.z}, end});
    const Survey found = survey(task, Sweep(paths, {}, 3), {.seed = trial, .cells = 1000}, progress_);
    EXPECT_GT(found.peak.left, task.finish.peak_limit()) << "the peak is 0.056";
    EXPECT_NEAR(found.reachable_area, 400, 6);
    EXPECT_TRUE(found.unreachable.empty());
  }
}

TEST(Proofs, ACellIsCoveredOnlyIfAllOfItLiesInTheCuts) {
  Random random(8);
  int covered = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Proofs proofs(1);
    const Triangle centres{random.point(0.6), random.point(0.6), random.point(0.6)};
    for (const Vec3& centre : centres) proofs.add_cut(centre, 1);
    const Proofs::Quad quad{random.point(0.9), random.point(0.9), random.point(0.9), random.point(0.9)};
    if (!proofs.cover(quad)) continue;
    ++covered;
    for (int i = 0; i < 50; ++i) {
      const Vec3 point = Cell{quad}.at(random.between(0, 1), random.between(0, 1));
      ASSERT_LT(std::min({distance(point, centres[0]), distance(point, centres[1]), distance(point, centres[2])}), 1);
    }
  }
  EXPECT_GT(covered, 100);
}

TEST(Proofs, RoundingNeverWidensACut) {
  Random random(9);
  for (int trial = 0; trial < 500; ++trial) {
    Proofs proofs(1);
    const Vec3 centre = random.point(1e4), way = unit(random.point(1));
    proofs.add_cut(centre, 3);
    proofs.add_cut(centre + 100 * unit(random.point(1)), 3);
    EXPECT_TRUE(proofs.cover_at_once({centre, centre - way, centre + 2.999 * way}));
    EXPECT_FALSE(proofs.cover_at_once({centre, centre - way, centre + (3 + 1e-9) * way}));
  }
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
