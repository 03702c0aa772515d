// Queries in turned frames, the tool in any orientation, and the strip of a leaning bull nose.
#include "cutter/posed_tool.hpp"

#include "cutter/contact.hpp"
#include "operations/multiaxis/strips.hpp"
#include "tests/support.hpp"
#include "verify/swept_stances.hpp"

namespace cusp::test {
namespace {

Mesh soup(Random& random, int count) {
  Mesh mesh;
  for (int i = 0; i < count; ++i) {
    const Vec3 place = random.point(15);
    mesh.add({place + random.point(3), place + random.point(3), place + random.point(3)});
  }
  return mesh;
}

TEST(TurnedView, AnswersAsATreeOfTurnedTrianglesDoes) {
  Random random(1);
  const Mesh mesh = soup(random, 300);
  const TriangleTree tree(mesh);
  for (int i = 0; i < 40; ++i) {
    const Frame frame = frame_along(unit(random.point(1)));
    Mesh seen = mesh;
    for (Vec3& point : seen.points) point = frame.inward(point);
    const TriangleTree turned(seen);
    const Vec3 at = random.point(12) + 22 * kUp;
    for (const Core& core : {Core{}, Core{2.5}, Core{3, 1}, Core{4, 0, 0, true}})
      EXPECT_NEAR(nearest_to_core({tree, frame}, core, at, 50).value, nearest_to_core(turned, core, at, 50).value,
                  1e-6);
    EXPECT_NEAR(drop_ball({tree, frame}, at.x, at.y, 2, -50).value, drop_ball(turned, at.x, at.y, 2, -50).value, 1e-9);
  }
}

TEST(Wheel, ItsDiscIsAsNearAsBruteForceFinds) {
  Random random(2);
  const Core disc{5, 0, 0, true};
  for (int i = 0; i < 60; ++i) {
    const Mesh mesh = soup(random, 12);
    const Vec3 centre = random.point(12);
    double least = kInfinity;
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      for (int u = 0; u <= 100; ++u) {
        for (int v = 0; u + v <= 100; ++v) {
          const Vec3 point = blend(mesh.corners(k), Vec3{1.0 * u, 1.0 * v, 100.0 - u - v} / 100) - centre;
          least = std::min(least, std::hypot(std::max(0.0, std::hypot(point.x, point.y) - 5), point.z));
        }
      }
    }
    const double found = nearest_to_core(TriangleTree(mesh), disc, centre, 100).value;
    EXPECT_LE(found, least + 1e-6);
    EXPECT_GE(found, least - 0.05);
  }
}

TEST(Settling, AFlatCutterLeavesAWallSideways) {
  const TriangleTree tree(box_mesh({0, 0, 0}, {24, 20, 6}, box_mesh({0, 0, 0}, {40, 13, 6})));
  const ContactModel contact(tree, parse_cutter("flat:4"), 0, 0);
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    const Vec3 guess = Vec3{26, 15, 4} + across(random.point(0.05), kUp);
    EXPECT_LT(distance(contact.settle(guess).centre, guess), 0.08);
  }
}

TEST(PosedTool, TheProofSeesWhatLiesBetweenClearEnds) {
  // A thin post stands 30 up the shank, half-way through a swing.
  const TriangleTree post(box_mesh({-0.05, -5, 30}, {0.05, 5, 30.1})), none{Mesh{}};
  const auto swing = [](double from, double to) {
    return std::array{Stance{{}, turned(kUp, pole_of(1), from * kDegree)},
                      Stance{{}, turned(kUp, pole_of(1), to * kDegree)}};
  };
  const PosedTool tool(parse_cutter("ball:2"), {&post, &none, {0, 0, 30}, 6});
  EXPECT_EQ(tool.clash_along(swing(-5, 5), 0.001, 0.5), Clash::kPart);
  EXPECT_EQ(tool.clash_along(swing(2.1, 8), 0.001, 0.5), std::nullopt);
  EXPECT_EQ(tool.clash_along(swing(1.9, 8), 0.001, 0.5), Clash::kPart);
  // At 2.1° the shank passes 0.05 mm off, which a lag of 0.1° would use up.
  const PosedTool swaying(parse_cutter("ball:2"),
                          {.part = &post, .fixtures = &none, .middle = {}, .size = 31, .sways = true});
  EXPECT_EQ(swaying.clash_along(swing(2.1, 8), 0.001, 0.5), Clash::kPart);
  EXPECT_EQ(swaying.clash_along(swing(2.3, 8), 0.001, 0.5), std::nullopt);

  Cutter held = parse_cutter("ball:2");
  held.collars = {{10, 20}};
  EXPECT_EQ(PosedTool(held, {&post, &none, {0, 0, 30}, 6}).clash_along(swing(10, 12), 0.001, 0.5), Clash::kHolder);
  EXPECT_EQ(PosedTool(held, {&none, &post, {0, 0, 30}, 6}).clash_along(swing(10, 12), 0.001, 0.5), Clash::kFixture);
  // The holder's rim is 19 cos a − 10 sin a above the centre.
  const PosedTool over_table(held, {.part = &none, .fixtures = &none, .middle = {}, .floor = -5, .table = 0});
  EXPECT_EQ(over_table.clash_along(swing(60, 62), 0.001, 0.5), std::nullopt);
  EXPECT_EQ(over_table.clash_along(swing(60, 63), 0.001, 0.5), Clash::kFloor);
}

/// The width over which a torus that is moved along X leaves at most `scallop` on a cylinder, from points all over it.
double swept_width(const Cutter& cutter, const Lean& lean, double scallop, double radius) {
  constexpr int kBins = 4000;
  const double half = cutter.radius;
  const Frame frame = frame_along(lean.axis_for(kUp, pole_of(0)));
  const Vec3 centre = cutter.corner() * kUp + cutter.flat * unit(across(kUp, frame.z));
  std::vector<double> lowest(kBins, kInfinity);
  for (int i = 0; i < 12000; ++i) {
    const Vec3 spoke = turned(frame.x, frame.z, 2 * kPi * i / 12000);
    for (int k = -40; k <= 160; ++k) {
      const Vec3 point = centre + cutter.flat * spoke +
                         cutter.corner() * (std::sin(k * 0.005) * spoke - std::cos(k * 0.005) * frame.z);
      const double arc = radius * std::atan(point.y / (radius + point.z));
      const double left = std::copysign(std::hypot(point.y, radius + point.z), radius) - radius;
      const int bin = static_cast<int>((arc + half) / (2 * half) * kBins);
      if (bin >= 0 && bin < kBins) lowest[bin] = std::min(lowest[bin], left);
    }
  }
  return 2 * half / kBins *
         static_cast<double>(std::count_if(lowest.begin(), lowest.end(), [&](double left) { return left <= scallop; }));
}

TEST(Grazing, AStripIsAsWideAsABruteForceSweepMakesIt) {
  const Cutter cutter = parse_cutter("bull:20:5");
  for (const Lean& lean : {Lean{2, 0}, {5, 0}, {15, 0}, {35, 0}, {10, 6}}) {
    for (const double radius : {1e6, 30.0, -400.0}) {
      const double swept = swept_width(cutter, lean, 0.02, radius);
      EXPECT_NEAR(Grazing(cutter, lean).width(0.02, 1 / radius) / swept, 1, 0.02) << lean.lead << " " << radius;
    }
  }
}

TEST(SweptStances, TheGapIsTheLeastOverEveryStance) {
  Random random(4);
  const Cutter cutter = parse_cutter("bull:10:2");
  std::vector<Stance> way;
  for (int i = 0; i < 60; ++i)
    way.push_back({{0.5 * i, 3 * std::sin(0.2 * i), std::cos(0.1 * i)}, unit({0.2 * std::sin(0.15 * i), 0.1, 1})});
  const SweptStances swept(cutter, {way});
  for (int i = 0; i < 100; ++i) {
    const Vec3 point{random.between(0, 30), random.between(-8, 8), random.between(-5, -3.5)};
    double least = kInfinity;
    for (int k = 0; k < 59 * 100; ++k) {
      const Stance stance = between(way[k / 100], way[k / 100 + 1], k % 100 / 99.0);
      least = std::min(least, cutter.gap_to(frame_along(stance.axis).inward(point - stance.centre) + cutter.lift()));
    }
    EXPECT_NEAR(swept.left_on(point, 50), least, 2e-4);
  }
}

}  // namespace
}  // namespace cusp::test
