// Measured sections that lie closer together than one section may be uneven.
#include "geometry/sections.hpp"

#include "tests/support.hpp"

namespace cusp::test {
namespace {

double radius_at(double z) { return 30 + z / 4; }

/// Adds points on a cone, from one angle to another in degrees. Their heights are off by up to `noise`.
void add_section(std::vector<Vec3>& points, double z, double from, double to, double noise = 0) {
  for (int i = 0; i <= 70; ++i)
    points.push_back(
        turned({radius_at(z), 0, z + noise * std::sin(2.4 * i)}, kUp, std::lerp(from, to, i / 70.0) * kDegree));
}

void expect_cone(const std::vector<Vec3>& points, double length) {
  Box box;
  for (const Vec3& point : loft_sections(points).mesh.points) {
    ASSERT_NEAR(distance_xy(point, {}), radius_at(point.z), 1e-4);
    box.add(point);
  }
  EXPECT_NEAR(box.size().z, length, 1e-4);
}

TEST(Sections, CloseOnesAreToldApart) {
  for (const double noise : {0.0, 0.003}) {
    std::vector<Vec3> closed, back_and_forth, pair;
    for (int k = 0; k <= 50; ++k) {
      add_section(closed, 0.02 * k, 0, 355, noise);
      add_section(back_and_forth, 0.02 * k, k % 2 * 140, 140 - k % 2 * 140, noise);
    }
    expect_cone(closed, 1);
    expect_cone(back_and_forth, 1);
    for (const double z : {0.0, 0.02}) add_section(pair, z, 0, 355, noise);
    expect_cone(pair, 0.02);
  }
}

TEST(Sections, OneClosePairMayLieAmongWideGaps) {
  std::vector<Vec3> points;
  for (const double z : {0.0, 10.0, 10.02, 20.0}) add_section(points, z, 0, 355);
  expect_cone(points, 20);
}

TEST(Sections, OneThatTurnsBackAmongCloseOnesIsNamed) {
  std::vector<Vec3> points;
  for (int k = 0; k < 10; ++k) add_section(points, 0.02 * k, 0, 355);
  std::swap(points[7 * 71 + 30], points[7 * 71 + 31]);
  EXPECT_THAT(refusal([&] { loft_sections(points); }), testing::ContainsRegex("section at 0.14 .* it turns back"));
}

TEST(Sections, OneThatTurnsBackAndIsAskewIsNotTakenForTwo) {
  std::vector<Vec3> points;
  add_section(points, 0, 0, 140);
  add_section(points, 0, 138, 0);
  for (std::size_t i = 0; i < points.size(); ++i) points[i].z += 1e-4 * static_cast<double>(i);
  add_section(points, 10, 0, 140);
  EXPECT_THAT(refusal([&] { loft_sections(points); }), HasSubstr("it turns back"));
}

TEST(Sections, OneThatIsMeasuredTwiceIsRefused) {
  std::vector<Vec3> points;
  for (const double z : {0.0, 10.0, 0.002}) add_section(points, z, 0, 355, 0.005);
  EXPECT_THAT(refusal([&] { loft_sections(points); }), HasSubstr("is given twice"));
}

}  // namespace
}  // namespace cusp::test
