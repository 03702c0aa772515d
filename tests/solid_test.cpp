// 3MF, and closing meshes.
#include "geometry/solid.hpp"

#include <fmt/core.h>
#include <zip.h>

#include "examples/shapes.hpp"
#include "geometry/package_reader.hpp"
#include "geometry/seamless.hpp"
#include "tests/print_judge.hpp"

namespace cusp::test {
namespace {

using testing::ElementsAre;

std::string package(const std::string& attributes, const std::string& resources, const std::string& items,
                    const std::string& other = "") {
  const std::vector<std::pair<const char*, std::string>> parts{
      {"_rels/.rels", "<Relationships><Relationship Target='/3D/Main.model' Type='http://x/3dmodel'/></Relationships>"},
      {"3D/main.model",
       fmt::format("<model {}><resources>{}</resources><build>{}</build></model>", attributes, resources, items)},
      {"3D/other.model", "<model><resources>" + other + "</resources></model>"}};
  zip_t* archive = zip_open(scratch("part.3mf").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts)
    zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
  zip_close(archive);
  return contents(scratch("part.3mf"));
}

std::string unit_cube() {
  const Mesh mesh = brick({}, {1, 1, 1});
  std::string text = "<object id='1'><mesh><vertices>";
  for (const Vec3& p : mesh.points) text += fmt::format("<vertex x='{}' y='{}' z='{}'/>", p.x, p.y, p.z);
  text += "</vertices><triangles>";
  for (const auto& t : mesh.triangles) text += fmt::format("<triangle v1='{}' v2='{}' v3='{}'/>", t[0], t[1], t[2]);
  return text + "</triangles></mesh></object>";
}

/// Objects 2 to `last`, each of some copies of the one before.
std::string nest(int last, int copies) {
  std::string text = unit_cube();
  for (int id = 2; id <= last; ++id) {
    text += fmt::format("<object id='{}'><components>", id);
    for (int i = 0; i < copies; ++i) text += fmt::format("<component objectid='{}'/>", id - 1);
    text += "</components></object>";
  }
  return text;
}

Mesh ball() {
  Progress progress;
  return place_seamless(read_model(saved("dome.step", shapes::dome(10))), {}, 0.02, progress).mesh;
}

TEST(Package, ItsUnitAppliesToTranslationsToo) {
  package("unit='inch'", unit_cube(), "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 3 0 0'/>");
  const Box box = read_model(scratch("part.3mf")).bounds;
  EXPECT_LT(distance(box.low, {76.2, 0, 0}) + distance(box.high, {101.6, 25.4, 25.4}), 1e-9);
}

TEST(Package, ComponentsAreTransformedInnermostFirstAndMayMirrorOrLieElsewhere) {
  const Mesh mesh = parse_3mf(package("xmlns:p='http://x/production/2015/06' requiredextensions='p'",
                                      "<object id='1'><components><component p:path='/3D/other.model' objectid='1' "
                                      "transform='-2 0 0 0 3 0 0 0 4 10 0 0'/></components></object>",
                                      "<item objectid='1' transform='0 1 0 -1 0 0 0 0 1 0 0 5'/>", unit_cube()));
  EXPECT_LT(distance(mesh.bounds().low, {-3, 8, 5}) + distance(mesh.bounds().high, {0, 10, 9}), 1e-9);
  EXPECT_NEAR(volume_of(mesh), 24, 1e-9);
}

TEST(Package, RefusesDamageLoopsAndBombs) {
  const auto why = [](const std::string& bytes) { return refusal([&] { parse_3mf(bytes); }); };
  const std::string item = "<item objectid='1'/>", good = package("", unit_cube(), item);
  EXPECT_THAT(why(good.substr(0, good.size() / 2)), HasSubstr("truncated"));
  EXPECT_THAT(why(package("unit='furlong'", unit_cube(), item)), HasSubstr("'furlong', is unknown"));
  EXPECT_THAT(why(package("", replaced(unit_cube(), "v1='3'", "v1='99'"), item)), HasSubstr("vertex 99, of 36"));
  EXPECT_THAT(why(package("", unit_cube(), "<item objectid='7'/>")), HasSubstr("no object 7"));
  EXPECT_THAT(why(package("xmlns:b='http://x/beamlattice/' requiredextensions='b'", unit_cube(), item)),
              HasSubstr("beamlattice"));
  EXPECT_THAT(why(package("", "<object id='1'><components><component objectid='1'/></components></object>", item)),
              HasSubstr("contains itself"));
  EXPECT_EQ(parse_3mf(package("", nest(60, 1), "<item objectid='60'/>")).triangles.size(), 12);
  EXPECT_THAT(why(package("", nest(5000, 1), "<item objectid='5000'/>")), HasSubstr("nest over 64 deep"));
  EXPECT_THAT(why(package("", nest(12, 10), "<item objectid='12'/>")), HasSubstr("limit of 20000000 triangles"));
  EXPECT_THAT(why(package("", replaced(nest(3, 1), "objectid='1'", "objectid='3'"), "<item objectid='3'/>")),
              HasSubstr("object 3 contains itself"));
  EXPECT_THAT(why(package("", unit_cube() + std::string(17 << 20, ' '), item)), HasSubstr("100 times its size"));
  std::string swollen = good;  // the directory, at the end, claims 2 GB for the model
  swollen[swollen.rfind("3D/main.model") - 19] = '\x7f';
  EXPECT_THAT(why(swollen), HasSubstr("limit of 1024 MB"));
}

TEST(Solid, AFilletedStepPartClosesWithItsVolume) {
  Progress progress;
  const Part part = place_seamless(read_model(saved("rim.step", shapes::rimmed_box(20, 14, 8, 3))), {}, 0.01, progress);
  const Solid solid = solid_of(part.mesh);
  EXPECT_THAT(solid.repairs, ElementsAre());
  // Less four fillets, and with their four mitres counted once.
  EXPECT_NEAR(volume_of(solid.mesh), 2240 - 68 * 9 * (1 - kPi / 4) + 4 * 27 * (5.0 / 3 - kPi / 2), 2);
}

TEST(Solid, RandomDamageIsMendedAndTold) {
  const Mesh whole = ball();
  Random random(2);
  Mesh damaged;
  for (std::size_t i = 0; i < whole.triangles.size(); ++i) {
    Triangle corners = whole.corners(i);
    for (Vec3& corner : corners) corner += random.point(1e-4);
    const double fate = random.between(0, 1);
    if (fate < 0.05) std::swap(corners[0], corners[1]);
    if (fate < 0.99 || corners[0].z < 1) damaged.add(corners);
    if (fate > 0.5 && fate < 0.51) damaged.add(corners);
  }
  const Solid solid = solid_of(damaged);
  EXPECT_NEAR(volume_of(solid.mesh), volume_of(whole), 0.5);
  EXPECT_THAT(solid.repairs, ElementsAre(HasSubstr("holes in the mesh; the largest"), HasSubstr("faced inward")));
}

TEST(Solid, WindsABoxOfWhichJustHalfFacesInward) {
  EXPECT_NEAR(volume_of(solid_of(box_mesh({}, {2, 3, 4})).mesh), 24, 1e-9);
}

TEST(Solid, KeepsVoidsAndTurnsBodiesThatAreInsideOut) {
  const auto inverted = [](Mesh mesh) {
    for (auto& corners : mesh.triangles) std::swap(corners[0], corners[1]);
    return mesh;
  };
  const Mesh hollow = brick({}, {10, 10, 10}, inverted(brick({2, 2, 2}, {6, 6, 6})));
  EXPECT_THAT(solid_of(hollow).repairs, ElementsAre());
  EXPECT_NEAR(volume_of(solid_of(inverted(hollow)).mesh), 1000 - 64, 1e-9);
  EXPECT_NEAR(printed(hollow, {{"infill", "100"}}).volume(), 1000 - 64, 8);
  const Printout overlapping =
      printed(brick({}, {10, 10, 2}, inverted(brick({5, 5, 1}, {15, 15, 2}))), {{"infill", "100"}});
  EXPECT_NEAR(overlapping.volume(), 200 + 75, 3);
  EXPECT_THAT(overlapping.warnings(), HasSubstr("bodies overlap, first at Z1.10"));
}

TEST(Solid, RefusesALargeOpeningWithItsPlace) {
  Mesh open = brick({}, {10, 10, 10});
  std::erase_if(open.triangles,
                [&](const auto& t) { return open.points[t[0]].z + open.points[t[1]].z + open.points[t[2]].z == 30; });
  EXPECT_THAT(refusal([&] { solid_of(open); }), testing::ContainsRegex("opening of 100.0 mm².*Z10.000"));
}

}  // namespace
}  // namespace cusp::test
