#include "stock/stock_model.hpp"

#include "setup/in_process_stock.hpp"
#include "stock/stock_pieces.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

const Box kBlock{{0, 0, 0}, {30, 20, 10}};
const Vec3 kEast{1, 0, 0};

class SolidStock : public testing::Test {
 protected:
  /// The volume that one move takes away.
  double removed(const std::string& tool, const ToolMove& move) {
    const double before = stock.volume();
    stock.cut(parse_cutter(tool), {&move, 1}, progress);
    return before - stock.volume();
  }
  std::vector<StockContact> contacts(const Cutter& cutter, const ToolMove& move) {
    return stock.cut_and_check(cutter, {&move, 1}, progress);
  }

  Progress progress;
  StockModel stock = StockModel::box(kBlock, 0.2, progress);
};

TEST_F(SolidStock, BlanksHaveTheirVolumes) {
  EXPECT_NEAR(stock.volume(), 6000, 30);
  EXPECT_NEAR(StockModel::cylinder({{-8, -8, 0}, {8, 8, 10}}, 0.2, progress).volume(), 640 * kPi, 15);
  // A table on one leg: closed, it is what it encloses, and open, all that is under it.
  const Mesh table = box_mesh({0, 0, 8}, {20, 10, 10}, box_mesh({0, 0, 0}, {4, 10, 8}));
  EXPECT_NEAR(StockModel::of_mesh(table, false, 0.2, progress).volume(), 2000, 20);
}

TEST_F(SolidStock, GroovesHaveTheirVolumes) {
  EXPECT_NEAR(removed("ball:6", {{-5, 5, 10}, {35, 5, 10}}), 30 * 4.5 * kPi, 4);
  EXPECT_NEAR(removed("flat:4", {{-5, 14, 7}, {35, 14, 7}}), 30 * 4 * 3, 4);
}

TEST_F(SolidStock, AHoleFromTheSideLeavesAnOverhang) {
  EXPECT_NEAR(removed("flat:6", {{35, 10, 5}, {18, 10, 5}, kEast}), 12 * 9 * kPi, 4);
  EXPECT_FALSE(stock.holds({24, 10, 5}));
  EXPECT_TRUE(stock.holds({24, 10, 9}));
  EXPECT_NEAR(stock.cast({24, 10, 5}, kUp, 20), 3, 0.03);
  EXPECT_NEAR(stock.cast({40, 10, 5}, -1 * kEast, 40), 22, 0.03);
}

TEST_F(SolidStock, ASlantedBallSweepsACapsule) {
  Random random(3);
  const Vec3 from{8, 6, 7}, to{20, 13, 5}, axis = unit({1, -1, 2});
  removed("ball:5", {from, to, axis});
  for (int i = 0; i < 3000; ++i) {
    const Vec3 point{random.between(1, 29), random.between(1, 19), random.between(1, 9)};
    double gap = kInfinity;
    for (int k = 0; k <= 400; ++k)
      gap = std::min(
          gap, distance_to_segment(point, lerp(from, to, k / 400.0), lerp(from, to, k / 400.0) + 100 * axis) - 2.5);
    ASSERT_TRUE(std::abs(gap) < 0.05 || stock.holds(point) == (gap > 0)) << gap;
  }
}

TEST_F(SolidStock, ContactsNameThePartOfTheTool) {
  Cutter cutter = parse_cutter("flat:6");
  EXPECT_TRUE(contacts(cutter, {{-5, 10, 10.01}, {35, 10, 10.01}, kUp, 0, false}).empty());
  const std::vector<StockContact> rapid = contacts(cutter, {{-5, 3, 9.7}, {35, 3, 9.7}, kUp, 0, false});
  ASSERT_EQ(rapid.size(), 1);
  EXPECT_EQ(rapid[0].part, ToolPart::kCutter);
  EXPECT_NEAR(rapid[0].depth, 0.3, 0.03);

  cutter.flute = 2;
  EXPECT_TRUE(contacts(cutter, {{-5, 10, 8.2}, {35, 10, 8.2}}).empty());
  EXPECT_EQ(contacts(cutter, {{-5, 17, 7}, {35, 17, 7}}).at(0).part, ToolPart::kShank);
}

TEST_F(SolidStock, AThinPostIsFoundUnderTheHoldersFace) {
  stock = StockModel::box({{18, -1, 0}, {20, 1, 25}}, 0.2, progress);
  Cutter cutter = parse_cutter("ball:4");
  cutter.collars = {{30, 18}};
  EXPECT_TRUE(contacts(cutter, {{0, 0, 20}, {0, 0, 9.1}}).empty());
  const std::vector<StockContact> found = contacts(cutter, {{0, 0, 20}, {0, 0, 8}});
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].part, ToolPart::kHolder);
  EXPECT_NEAR(found[0].depth, 1, 0.1);
}

TEST_F(SolidStock, ASlotRightThroughMakesTwoPieces) {
  removed("flat:4", {{10, -5, 0.5}, {10, 25, 0.5}});
  EXPECT_EQ(StockPieces(stock).all().size(), 1);
  removed("flat:4", {{10, -5, 0}, {10, 25, 0}});
  const StockPieces pieces(stock);
  ASSERT_EQ(pieces.all().size(), 2);
  EXPECT_NEAR(pieces.all()[pieces.at({4, 10, 5})].volume, 8 * 200, 50);
  EXPECT_NEAR(pieces.all()[pieces.at({20, 10, 5})].volume, 18 * 200, 80);
}

TEST(InProcessStock, EachViewShowsTheCutsFromTheOthers) {
  Progress progress;
  const Blank blank{kBlock};
  InProcessStock stock(blank, 2);
  const Frame side = frame_along(kEast);
  Toolpath step{.cutter = parse_cutter("flat:8"),
                .start = side.inward(Vec3{25, -6, 10}),
                .moves = {{Motion::kCut, side.inward(Vec3{25, 26, 10})}},
                .frame = side};
  stock.cut(step);
  EXPECT_NEAR(stock.view_from({}, progress).height_at({27, 10, 0}), 6, 0.03);
  EXPECT_NEAR(stock.view_from({}, progress).height_at({23, 10, 0}), 10, 1e-6);
  EXPECT_NEAR(stock.view_from(side, progress).height_at(side.inward(Vec3{0, 10, 8})), 25, 1e-5);
  EXPECT_NEAR(stock.solid(progress).volume(), 6000 - 5 * 4 * 20, 30);
}

}  // namespace
}  // namespace cusp::test
