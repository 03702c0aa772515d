// Point grids, clouds and height maps.
#include <fmt/core.h>
#include <png.h>

#include "geometry/height_mesh.hpp"
#include "geometry/model.hpp"
#include "geometry/point_reader.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

using testing::ElementsAre;

double plan_area(const Mesh& mesh) {
  double area = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) area += std::abs(area_normal(mesh.corners(i)).z) / 2;
  return area;
}

template <class Sample>
std::string png_of(png_uint_32 format, png_uint_32 width, png_uint_32 height, const std::vector<Sample>& samples) {
  png_image image{};
  std::tie(image.version, image.width, image.height, image.format) =
      std::tuple(PNG_IMAGE_VERSION, width, height, format);
  std::string bytes(1000 + 2 * sizeof(Sample) * samples.size(), '\0');
  png_alloc_size_t size = bytes.size();
  EXPECT_TRUE(png_image_write_to_memory(&image, bytes.data(), &size, 0, samples.data(), 0, nullptr));
  return bytes.substr(0, size);
}

TEST(Points, ReadTheSameHoweverTheyAreSaved) {
  for (const char* text : {
           "1.5 -2 0.25\n3 4 5\n",
           "Scan 7 of 9, left half\n\n  1.5\t-2 \t0.25\n\n3\t4\t5",
           "x,y,z\n1.5,-2,0.25,\n,,,\n3,4,5,\n",
           "1.5, -2, 0.25\n3, 4, 5\n",
           "sep=;\nX (mm);Y (mm);Z (mm)\n1,5;-2;0,25\n3;4;5\n",
           "1,5 -2 0,25\n3 4 5\n",
           "1,5\t-2\t0,25\n3\t4\t5\n",
           "\"1,5\",\"-2\",\"0,25\"\n\"3\",\"4\",\"5\"\n",
           "2\n+1.5e0 \u22122 .25 0 0 1\n# a remark\n3 4 5 0 0 1\n",
           "#####\n# z y x\n#\n0.25 -2 1.5\n//\n5 4 3\n",
           "name,Z,Y,X\nP1,0.25,-2,1.5\nP2,5,4,3\n",
           "//id x [mm] y [mm] z [mm]\n1 1.5 -2 0.25\n2 3 4 5\n",
       }) {
    EXPECT_THAT(parse_points(text), ElementsAre(Vec3{1.5, -2, 0.25}, Vec3{3, 4, 5})) << text;
  }
}

TEST(Points, ThatAreAmbiguousOrBrokenAreRefusedByLine) {
  for (const auto& [text, message] : std::vector<std::pair<const char*, const char*>>{
           {"title\n1,5,2,5,0,25\n3,5,4,5,5,5\n", "line 2: its 6 whole numbers may be x, y and z with decimal commas"},
           {"1,2,3\n1,5,2,3\n", "line 2: it has 4 values, but line 1 has 3"},
           {"0 0 0\n1,250 2 3\n", "line 2: the comma in '1,250' may be"},
           {"1,5;2;3\n\n1.250;2;3\n", "line 3: '1.250' and '1,5' on line 1 differ"},
           {"1;2;3\n1.250,5;2;3\n", "line 2: x must be a number"},
           {"1 0.5 0 0\n2 0.5 1 0\n3 1 1 1\n", "line 1: the first column may be x or may number"},
           {"1 2 3o\n1 2 3\n", "line 1: z must be a number"},
           {"1 2 3\n1 2 nan\n", "line 2: z must be a number"},
           {"1,2,3\n#N/A,2,3\n", "line 2: x must be a number"},
           {"1;2;3\n1;;3\n", "line 2: y must be a number"},
           {"1 2 3\n4 5", "line 2: it has 2 of the three"},
           {"only words\n", "no row of three numbers"},
       }) {
    EXPECT_THAT(refusal([text = text] { parse_points(text); }), HasSubstr(message));
  }
  EXPECT_THAT(refusal([] { cloud_mesh({{0, 0, 0}, {1, 1, 5}, {2, 2, 0}}); }), HasSubstr("on one line"));
  EXPECT_THAT(refusal([] { cloud_mesh({{0, 0, 0}}); }), HasSubstr("on one line"));
}

TEST(Points, OnAGridInAnyOrderGiveTwoTrianglesToACell) {
  std::string text = "0 0 -7\r\n";  // under another
  for (int i = 0; i < 35; ++i) text += fmt::format("{} {} {}\r\n", square(i * 11 % 35 % 7), i * 11 % 35 / 7, i);
  const Model model = read_model(written("GRID.XYZ", as_utf16(text)));
  EXPECT_EQ(model.mesh.triangles.size(), 2 * 6 * 4);
  EXPECT_DOUBLE_EQ(plan_area(model.mesh), 36 * 4);
  EXPECT_EQ(model.bounds.low.z, 0);
}

TEST(Points, InACloudGiveDelaunayTrianglesWithoutHoles) {
  Random random(4);
  std::vector<Vec3> points;
  for (int i = 0; i < 300; ++i) points.push_back(random.point(9.5));
  for (int i = 0; i < 80; ++i) {
    const auto [side, along] = std::div(i, 20);
    const Vec3 place = turned({10, along - 10.0, 0}, kUp, side * kPi / 2);
    points.push_back({std::round(place.x), std::round(place.y), 0});
  }
  const Mesh mesh = cloud_mesh(points);
  EXPECT_NEAR(plan_area(mesh), 400, 1e-9);
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    for (const Vec3& point : points) {
      // Lifted onto a paraboloid, no point is under the plane of a Delaunay triangle.
      Triangle lifted = mesh.corners(i);
      for (Vec3& corner : lifted) corner.z = square(distance_xy(corner, point));
      const Vec3 normal = area_normal(lifted);
      ASSERT_GE(dot(normal, Vec3{point.x, point.y, 0} - lifted[0]) / normal.z, -1e-5);
    }
  }
}

TEST(Points, AlongAnUnevenBorderRaiseNoFins) {
  Random random(5);
  const auto height = [](double x) { return 5 * std::sin(x / 4); };
  std::vector<Vec3> points;
  for (int i = 0; i < 60 * 20; ++i) {
    const auto [row, column] = std::div(i, 60);
    Vec3& point = points.emplace_back(Vec3{1.0 * column, 1.0 * row, 0} + random.point(0.05));
    point.z = height(point.x);
  }
  const Mesh mesh = cloud_mesh(points);
  EXPECT_NEAR(plan_area(mesh), 59 * 19, 5);
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Vec3 middle = blend(mesh.corners(i), Vec3{1, 1, 1} / 3);
    ASSERT_NEAR(middle.z, height(middle.x), 0.3);
  }
}

TEST(HeightMap, HasItsTopRowAtTheBackAndWhiteAtZero) {
  const auto file = written("map.png", png_of<png_byte>(PNG_FORMAT_GRAY, 3, 2, {255, 51, 0, 0, 0, 102}));
  const Mesh mesh = read_model(file, {{20}, 5}).mesh;
  EXPECT_THAT(mesh.points, ElementsAre(Vec3{0, 0, -5}, Vec3{10, 0, -5}, Vec3{20, 0, -3}, Vec3{0, 10, 0},
                                       Vec3{10, 10, -4}, Vec3{20, 10, -5}));
  EXPECT_EQ(read_model(file, {{20, 7}, 5, true}).mesh.points[3], (Vec3{0, 7, -5}));
}

TEST(HeightMap, KeepsAllSixteenBitsAndTakesGreyInAnyForm) {
  const auto height = [](const std::string& bytes) {
    return read_model(written("map.png", bytes), {{1}, 65.535}).mesh.points.back().z;
  };
  EXPECT_NEAR(height(png_of<png_uint_16>(PNG_FORMAT_LINEAR_Y, 2, 2, {0, 65534, 0, 0})), -0.001, 1e-12);
  EXPECT_NEAR(height(png_of(PNG_FORMAT_RGB, 2, 2, std::vector<png_byte>(12, 204))), -65.535 / 5, 1e-12);
  EXPECT_EQ(height(png_of<png_byte>(PNG_FORMAT_GA, 2, 2, {9, 255, 255, 0, 9, 255, 9, 255})), -65.535) << "transparent";
}

TEST(HeightMap, IsFinishedLikeAnyOtherPart) {
  const auto file = written("ramp.png", png_of<png_byte>(PNG_FORMAT_GRAY, 2, 2, {0, 255, 0, 255}));
  const FinishResult result = finished(file, settings_with({{"image-size", "20"}, {"image-depth", "4"}}));
  const auto ramp = [](double u, double v) { return Vec3{2 + 18 * u, 20 * v, 0.2 * (2 + 18 * u) - 4}; };
  Judge(result.toolpath).expect_promise(ramp, result.summary.finish);
}

TEST(HeightMap, IsRefusedWithItsCause) {
  const auto refused = [](const std::string& bytes, const ImageScale& scale = {{10}, 1}) {
    return refusal([&] { read_model(written("bad.png", bytes), scale); });
  };
  const std::string good = png_of(PNG_FORMAT_GRAY, 4, 4, std::vector<png_byte>(16, 7));
  EXPECT_THAT(refused(good, {}), HasSubstr("needs image-size"));
  EXPECT_THAT(refused(good.substr(0, good.size() - 20)), HasSubstr("ends too soon"));
  EXPECT_THAT(refused("GIF89a and so on"), HasSubstr("not a PNG"));
  EXPECT_THAT(refused(png_of<png_byte>(PNG_FORMAT_GRAY, 1, 2, {0, 0})), HasSubstr("1 x 2 pixels"));
  EXPECT_THAT(refused(png_of(PNG_FORMAT_GRAY, 4000, 2501, std::vector<png_byte>(4000 * 2501))),
              HasSubstr("at most 10000000 in all"));
  EXPECT_THAT(refused(png_of<png_byte>(PNG_FORMAT_RGB, 2, 2, {0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 0})),
              HasSubstr("column 2, row 1 is coloured"));
}

}  // namespace
}  // namespace cusp::test
