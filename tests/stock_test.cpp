#include "stock/height_field.hpp"

#include "support.hpp"

namespace cusp::test {
namespace {

const std::vector<std::string> kShapes{"flat:6", "ball:6", "bull:6:1", "cone:6:90"};

Span line(const Vec3& from, const Vec3& to) { return {from, to, {}}; }

TEST(Stock, HasTheVolumeOfItsShape) {
  EXPECT_NEAR(HeightField::box({{0, 0, -2}, {20, 10, 3}}, 0.1).volume(), 1000, 1e-3);
  EXPECT_NEAR(HeightField::cylinder({3, 4, 5}, 10, 2, 0.1).volume(), 200 * kPi, 0.5);
  Mesh wedge;
  add_quad(wedge, {0, 0, 0}, {10, 0, 6}, {10, 8, 6}, {0, 8, 0});
  EXPECT_NEAR(HeightField::under(wedge, 0.1).volume(), 240, 1e-3);
  EXPECT_NEAR(HeightField::under(wedge, 0.1).coarsened(20).volume(), 240, 3);
  EXPECT_EQ(HeightField().lowest(parse_cutter("flat:6"), 1, {}), -kInfinity);
}

TEST(Stock, TellsWhatASlotRemoves) {
  HeightField stock = HeightField::box({{0, -10, 0}, {20, 10, 10}}, 0.05);
  Cutter flat = parse_cutter("flat:6");
  flat.flute = 3;
  const Removal slot = stock.cut(flat, line({-5, 0, 8}, {25, 0, 8}));
  EXPECT_NEAR(slot.volume, 240, 0.01);
  EXPECT_DOUBLE_EQ(slot.depth, 2);
  EXPECT_FALSE(slot.above_flute);
  EXPECT_EQ(stock.cut(flat, line({-5, 0, 8}, {25, 0, 8})).volume, 0);
  EXPECT_FALSE(stock.cut(flat, line({-5, 0, 6}, {25, 0, 6})).above_flute);
  EXPECT_TRUE(stock.cut(flat, line({-5, 0.5, 6}, {25, 0.5, 6})).above_flute);
  EXPECT_NEAR(stock.cut(parse_cutter("ball:4"), line({-5, -7, 8}, {25, -7, 8})).volume, 40 * kPi, 0.2);
}

TEST(Stock, CutsAsManyStillCuttersDo) {
  Random random(1);
  for (const std::string& shape : kShapes) {
    const Cutter cutter = parse_cutter(shape);
    for (int trial = 0; trial < 6; ++trial) {
      HeightField stock = HeightField::box({{-8, -8, -9}, {8, 8, 9}}, 0.5);
      const Vec3 from = random.point(5), to = trial == 0 ? from - kUp : random.point(5);
      stock.cut(cutter, line(from, to));
      for (int i = 0; i < stock.rows() * stock.columns(); ++i) {
        const Vec3 sample = stock.sample(i % stock.columns(), i / stock.columns());
        double height = 9;
        for (int k = 0; k <= 2000; ++k) {
          const Vec3 tip = lerp(from, to, k / 2000.0);
          if (const double rho = distance_xy(tip, sample); rho < 3)
            height = std::min(height, tip.z + cutter.height_at(rho));
        }
        ASSERT_NEAR(sample.z, height, 0.006) << shape;
      }
    }
  }
}

TEST(Stock, RisesAboveADiscOnlyIfASampleWithinItDoes) {
  Random random(4);
  HeightField stock = HeightField::box({{-9, -7, -3}, {9, 7, 3}}, 0.13);
  for (int i = 0; i < 12; ++i) stock.cut(parse_cutter("ball:6"), line(random.point(7), random.point(7)));
  for (int trial = 0; trial < 300; ++trial) {
    const Vec3 centre = random.point(11);
    const double radius = std::pow(10, random.between(-1.5, 1.3));
    double highest = -100;
    for (int i = 0; i < stock.rows() * stock.columns(); ++i) {
      const Vec3 sample = stock.sample(i % stock.columns(), i / stock.columns());
      if (distance_xy(sample, centre) <= radius) highest = std::max(highest, sample.z);
    }
    EXPECT_FALSE(stock.rises_above({centre.x, centre.y, highest}, radius));
    EXPECT_EQ(stock.rises_above({centre.x, centre.y, highest - 1e-4}, radius), highest > -100);
  }
}

TEST(Stock, KeepsTheGapFromTheWholeTool) {
  Random random(2);
  HeightField stock = HeightField::box({{-20, -20, -9}, {20, 20, 9}}, 0.4);
  for (int i = 0; i < 25; ++i) {
    const auto end = [&] { return Vec3{random.between(-20, 20), random.between(-20, 20), random.between(-8, 2)}; };
    stock.cut(parse_cutter("bull:12:2"), line(end(), end()));
  }
  for (int trial = 0; trial < 40; ++trial) {
    Cutter cutter = parse_cutter(kShapes[trial % 4]);
    cutter.collars = {{6, 5}};
    const Vec3 a = random.point(20), b = a + random.point(6);
    const auto brute = [&](double gap, double wider) {
      double height = -kInfinity;
      for (int i = 0; i < stock.rows() * stock.columns(); ++i) {
        const Vec3 top = stock.sample(i % stock.columns(), i / stock.columns());
        const double rho = std::max(0.0, distance_to_segment({top.x, top.y, 0}, {a.x, a.y, 0}, {b.x, b.y, 0}) - wider);
        if (rho <= 6) height = std::max(height, top.z + gap - (rho <= 3 ? cutter.height_at(rho) : 5));
      }
      return height;
    };
    const double lowest = stock.lowest_along(cutter, 0.5, a, b);
    EXPECT_NEAR(lowest, brute(0.5, 0.5 + stock.slack()), 1e-6);
    Box box;
    for (const Vec3& end : {a, b}) box.add(end);
    EXPECT_GE(stock.lowest_within(cutter, 0.5, box), lowest);
    EXPECT_LE(stock.lowest(cutter, 0.5, a), lowest);
    EXPECT_TRUE(stock.is_clear(cutter, 0.5, line({a.x, a.y, lowest}, {b.x, b.y, lowest + 1})));
    EXPECT_FALSE(stock.is_clear(cutter, 0.5, line({a.x, a.y, lowest - 0.1}, {b.x, b.y, lowest - 0.2})));
  }
}

}  // namespace
}  // namespace cusp::test
