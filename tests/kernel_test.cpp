#include "cutter/kernel.hpp"

#include "tests/support.hpp"
#include "toolpath/clearance.hpp"

namespace cusp::test {
namespace {

/// Triangles of all sizes, with walls, level faces, needles and points among them.
Mesh soup(Random& random, int count) {
  Mesh mesh;
  for (int i = 0; i < count; ++i) {
    const Vec3 a = random.point(10);
    const double size = std::pow(10, random.between(-2, 1));
    Triangle t{a, a + random.point(size), a + random.point(size)};
    if (i % 7 == 1) t[1] = a + size * kUp;
    if (i % 7 == 2) t[1].z = t[2].z = a.z;
    if (i % 14 == 3) t[2] = lerp(t[0], t[1], 0.3);
    if (i % 28 == 4) t[2] = t[1] = a;
    mesh.add(t);
  }
  return mesh;
}

double distance_to_triangle(const Vec3& p, const Triangle& t) {
  const Vec3 normal = area_normal(t);
  bool over = norm(normal) > 1e-12;
  double least = kInfinity;
  for (int i = 0; i < 3; ++i) {
    over = over && dot(area_normal({p, t[i], t[(i + 1) % 3]}), normal) >= 0;
    least = std::min(least, distance_to_segment(p, t[i], t[(i + 1) % 3]));
  }
  return over ? std::abs(dot(p - t[0], unit(normal))) : least;
}

/// The distance to one triangle is convex along a line, so thirds close in on its least value.
double distance_to_axis(const Mesh& mesh, const Vec3& centre) {
  double least = kInfinity;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto at = [&](double rise) { return distance_to_triangle(centre + rise * kUp, mesh.corners(i)); };
    double low = 0, high = 100;
    while (high - low > 1e-8) {
      const double a = std::lerp(low, high, 1.0 / 3), b = std::lerp(low, high, 2.0 / 3);
      at(a) < at(b) ? high = b : low = a;
    }
    least = std::min(least, at(low));
  }
  return least;
}

class Kernel : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override { use_vector_instructions(GetParam()); }
  void TearDown() override { use_vector_instructions(true); }
};
INSTANTIATE_TEST_SUITE_P(ScalarAndVector, Kernel, testing::Bool());

TEST_P(Kernel, NearestAgreesWithBruteForce) {
  for (const int count : {1, 8, 9, 65, 600}) {
    Random random(count);
    const Mesh mesh = soup(random, count);
    const TriangleTree tree(mesh);
    for (int i = 0; i < 25; ++i) {
      const Vec3 point = random.point(13);
      double least = kInfinity;
      for (int k = 0; k < count; ++k) least = std::min(least, distance_to_triangle(point, mesh.corners(k)));
      EXPECT_NEAR(nearest_to_point(tree, point, 100).value, least, 1e-9);
      const double from_axis = distance_to_axis(mesh, point);
      EXPECT_NEAR(nearest_to_axis(tree, point, 100).value, from_axis, 1e-6);
      TreeView grazed(tree);
      grazed.is_grazed = true;
      EXPECT_NEAR(nearest_to_axis(grazed, point, from_axis + 1e-5).value, from_axis, 1e-6);
    }
  }
}

TEST_P(Kernel, RoundedBoxesHideNothingThatIsOnlyJustInReach) {
  Random random(7);
  for (const double far : {0.0, 300.0, 1e5}) {
    // A level or sloping plane of small triangles has boxes without thickness, and closed forms.
    const Frame plane = far == 300 ? Frame{} : frame_along(unit(random.point(0.6) + kUp));
    const Vec3 origin = random.point(far);
    const auto at = [&](double u, double v) { return origin + plane.outward({u, v, 0}); };
    Mesh mesh;
    for (int u = -20; u < 20; ++u) {
      for (int v = -20; v < 20; ++v) {
        mesh.add({at(u, v), at(u + 1, v), at(u + 1, v + 1)});
        mesh.add({at(u, v), at(u + 1, v + 1), at(u, v + 1)});
      }
    }
    const TriangleTree tree(mesh);
    TreeView grazed(tree);
    grazed.is_grazed = true;
    for (int i = 0; i < 400; ++i) {
      const double gap = std::pow(10, random.between(-3, 3)), hair = 1e-7;
      const Vec3 centre = at(random.between(-19, 19), random.between(-19, 19)) + gap * plane.z;
      for (const TreeView& view : {TreeView(tree), grazed}) {
        ASSERT_NEAR(nearest_to_point(view, centre, gap + hair).value, gap, hair / 2);
        ASSERT_NEAR(nearest_to_axis(view, centre, gap + hair).value, gap, hair / 2);
        ASSERT_NEAR(nearest_to_axis(view, centre, gap + 50).value, gap, hair / 2);
        ASSERT_LT(nearest_to_axis(view, centre, gap - hair).triangle, 0);
      }
      ASSERT_NEAR(drop_ball(tree, centre.x, centre.y, gap, centre.z - hair).value, centre.z, hair / 2);
      const Frame turned = frame_along(unit(plane.z + random.point(0.3)));
      const Vec3 seen = turned.inward(centre);
      ASSERT_NEAR(nearest_to_axis({tree, turned}, seen, gap + hair).value, gap, hair / 2);
      ASSERT_NEAR(drop_ball({tree, turned}, seen.x, seen.y, gap, seen.z - hair).value, seen.z, hair / 2);
    }
  }
}

TEST_P(Kernel, DroppedBallTouchesAndDoesNotEnter) {
  for (const int count : {1, 9, 65, 600}) {
    Random random(100 + count);
    const Mesh mesh = soup(random, count);
    const TriangleTree tree(mesh);
    for (int i = 0; i < 40; ++i) {
      Vec3 centre = random.point(11);
      const double radius = random.between(0.2, 6);
      const Hit hit = drop_ball(tree, centre.x, centre.y, radius, -40);
      centre.z = hit.value;
      EXPECT_GE(distance_to_axis(mesh, centre), radius - 1e-6);
      if (hit.triangle >= 0) {
        EXPECT_NEAR(distance_to_triangle(centre, mesh.corners(hit.triangle)), radius, 1e-6);
        EXPECT_NEAR(distance(centre, hit.point), radius, 1e-6);
      } else {
        EXPECT_EQ(hit.value, -40);
      }
    }
  }
}

TEST_P(Kernel, DroppedDiscRestsOnTheHighestPointUnderIt) {
  for (const int count : {1, 9, 200}) {
    Random random(200 + count);
    const Mesh mesh = soup(random, count);
    const TriangleTree tree(mesh);
    for (int i = 0; i < 40; ++i) {
      const Vec3 centre = random.point(11);
      const double radius = random.between(0.2, 8);
      const Hit hit = drop_disc(tree, centre.x, centre.y, radius, -40);
      if (hit.triangle >= 0) {
        EXPECT_LE(distance_xy(hit.point, centre), radius + 1e-6);
        EXPECT_LE(distance_to_triangle({hit.point.x, hit.point.y, hit.value}, mesh.corners(hit.triangle)), 1e-6);
      }
      double highest = -40;
      for (int k = 0; k < count * 31 * 31; ++k) {
        const int u = k % 31, v = k / 31 % 31;
        const Vec3 point = blend(mesh.corners(k / (31 * 31)), Vec3{1.0 * u, 1.0 * v, 30.0 - u - v} / 30);
        if (u + v <= 30 && distance_xy(point, centre) <= radius) highest = std::max(highest, point.z);
      }
      EXPECT_GE(hit.value, highest - 1e-9);
    }
  }
}

/// The least of a convex function from 0 to 1.
template <class Function>
double least_of(Function at) {
  double low = 0, high = 1;
  for (int i = 0; i < 26; ++i) {
    const double a = std::lerp(low, high, 0.499), b = std::lerp(low, high, 0.501);
    at(a) < at(b) ? high = b : low = a;
  }
  return at((low + high) / 2);
}

/// From the outline of a core in the plane through its axis; negative inside.
double outline_gap(const Core& core, const Vec3& point) {
  const Vec3 p{std::max(0.0, distance_xy(point, {}) - core.tip), 0, point.z},
      rim{core.slant(), 0, core.taper * core.slant()};
  const double gap = std::min(distance_to_segment(p, {}, rim), distance_to_segment(p, rim, rim + 1000 * kUp));
  return p.x < rim.x && p.z > core.taper * p.x ? -gap : gap;
}

double gap_to_mesh(const Mesh& mesh, const Core& core, const Vec3& centre) {
  double least = kInfinity;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Triangle t = mesh.corners(i);
    if (outline_gap(core, t[0] - centre) - distance(t[0], t[1]) - distance(t[0], t[2]) > least) continue;
    least = std::min(
        least, least_of([&](double u) {
          return least_of([&](double v) { return outline_gap(core, lerp(t[0], lerp(t[1], t[2], v), u) - centre); });
        }));
  }
  return least;
}

TEST_P(Kernel, CoresAgreeWithBruteForce) {
  for (const int count : {1, 9, 150}) {
    Random random(300 + count);
    Mesh mesh = soup(random, count);
    if (count == 1) mesh.add({{{-30, -30, -9}, {30, -30, 4}, {0, 40, 0}}});
    const TriangleTree tree(mesh);
    for (int i = 0; i < 45; ++i) {
      const Core core{random.between(0.2, 4), i % 3 == 0 ? random.between(0.2, 3) : 0, i % 9 < 1 ? 0.15 : 0};
      Vec3 centre = random.point(11);
      const double gap = gap_to_mesh(mesh, core, centre);
      EXPECT_NEAR(nearest_to_core(tree, core, centre, 100).value, gap, 2e-5);
      EXPECT_NEAR(core.gap_to(centre / 3), outline_gap(core, centre / 3), 1e-12);

      const double reach = i % 2 == 0 ? random.between(0.01, 2) : 1e-4;
      const Hit hit = drop_core(tree, centre.x, centre.y, core, reach, -40);
      centre.z = hit.value;
      EXPECT_GE(gap_to_mesh(mesh, core, centre), reach - 1e-5);
      if (hit.triangle < 0) continue;
      EXPECT_NEAR(outline_gap(core, hit.point - centre), reach, 1e-5);
      EXPECT_LT(distance_to_triangle(hit.point, mesh.corners(hit.triangle)), 1e-6);
    }
  }
}

TEST_P(Kernel, ASweptCoreIsAsNearAsItsNearestPlace) {
  Random random(400);
  const Mesh mesh = soup(random, 60);
  const TriangleTree tree(mesh);
  for (int i = 0; i < 200; ++i) {
    const Core core{random.between(0.2, 2), i % 3 == 0 ? random.between(0.2, 3) : 0, i % 9 < 1 ? 0.15 : 0};
    const Vec3 from = random.point(11), to = from + (i % 5 == 0 ? Vec3{3, 0, 0} : random.point(4));
    double least = kInfinity;
    for (int k = 0; k < 60; ++k) {
      const TriangleTree one(1, [&](std::size_t) { return mesh.corners(k); });
      least =
          std::min(least, least_of([&](double t) { return nearest_to_core(one, core, lerp(from, to, t), 100).value; }));
    }
    const Hit hit = nearest_to_sweep(tree, core, from, to, 100);
    EXPECT_NEAR(hit.value, least, 2e-4);
    EXPECT_LT(distance_to_triangle(hit.point, mesh.corners(hit.triangle)), 1e-6);
  }
}

TEST(Clearance, FindsANeedleUnderTheRimOfAFlatCutter) {
  Mesh needle;
  needle.add({{{0.0123, 0, 0}, {0.0123, 0, -9}, {0.0123, 0, -9}}});
  const TriangleTree tree(needle);
  const ContactModel contact(tree, parse_cutter("flat:6"), 0, -9);
  const auto passing = [&](double y, double z) {
    return find_gouge(contact, Span({-50, y, z}, {70, y, z}, {}), 0.002);
  };
  EXPECT_FALSE(passing(2.9, -0.0018));
  EXPECT_TRUE(passing(2.9, -0.0021));
  EXPECT_FALSE(passing(2.9982, -5));
  EXPECT_TRUE(passing(2.9979, -5));
}

TEST(Contact, RestsOnASlopeAtTheRadiusAndAllowance) {
  Mesh ramp;
  add_quad(ramp, {-20, -20, -15}, {20, -20, 15}, {20, 20, 15}, {-20, 20, -15});  // a 3-4-5 slope
  const TriangleTree tree(ramp);
  const ContactModel contact(tree, {1, 3}, 1, -15);
  EXPECT_NEAR(contact.drop(0, 0).centre.z, 5, 1e-12);
  EXPECT_LT(distance(contact.settle({-3, 0, 4}).centre, {-2.4, 0, 3.2}), 1e-5);
  EXPECT_EQ(contact.drop(50, 0).centre.z, -12);
}

TEST(Clearance, FindsANeedleBetweenTheEndsOfAMove) {
  Mesh needle;
  needle.add({{{0.0123, 0, 0}, {0.0123, 0, -9}, {0.0123, 0, -9}}});
  const TriangleTree tree(needle);
  const ContactModel contact(tree, {1, 3}, 0, -9);
  const auto passing = [&](double y, double z) {
    return find_gouge(contact, Span({-50, y, z}, {70, y, z}, {}), 0.002);
  };
  EXPECT_FALSE(passing(0, 2.9981));
  EXPECT_TRUE(passing(0, 2.9979));
  EXPECT_TRUE(passing(2.9979, -20)) << "the shank";
  EXPECT_THROW(find_gouge(contact, Span({}, kUp, {}), -0.01), std::invalid_argument);
}

}  // namespace
}  // namespace cusp::test
