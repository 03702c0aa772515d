#include "geometry/solid.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "base/errors.hpp"
#include "base/point_grid.hpp"
#include "base/text.hpp"
#include "geometry/refining.hpp"

namespace cusp {
namespace {

using Corners = std::array<int, 3>;

constexpr double kWeld = 0.01;                          // mm between the corners of triangles that should have met
constexpr double kFlatHole = 0.1, kCrookedHole = 0.02;  // the largest patch, as a share of the mesh's area

struct Side {
  std::uint64_t key;
  int triangle, from, to;
};

/// Calls `visit(first, last)` with the uses of each side.
template <class Visit>
void for_each_side(const Mesh& mesh, Visit visit) {
  std::vector<Side> sides;
  sides.reserve(3 * mesh.triangles.size());
  for (int i = 0; i < static_cast<int>(mesh.triangles.size()); ++i) {
    const Corners& corners = mesh.triangles[i];
    for (int k = 0; k < 3; ++k)
      sides.push_back({side_key(corners[k], corners[(k + 1) % 3]), i, corners[k], corners[(k + 1) % 3]});
  }
  std::stable_sort(sides.begin(), sides.end(), [](const Side& a, const Side& b) { return a.key < b.key; });
  for (auto first = sides.begin(), last = first; first != sides.end(); first = last) {
    while (last != sides.end() && last->key == first->key) ++last;
    visit(first, last);
  }
}

bool is_flattened(const Corners& c) { return c[0] == c[1] || c[1] == c[2] || c[2] == c[0]; }

/// Triangles that this flattens go, and so do copies.
void renumber(Mesh& mesh, const std::vector<int>& numbers) {
  for (Corners& corners : mesh.triangles) {
    for (int& corner : corners) corner = numbers[corner];
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  }
  std::erase_if(mesh.triangles, is_flattened);
  std::sort(mesh.triangles.begin(), mesh.triangles.end());
  mesh.triangles.erase(std::unique(mesh.triangles.begin(), mesh.triangles.end()), mesh.triangles.end());
}

/// Puts one of each point in `distinct`, and returns the number that each has there.
std::vector<int> number_points(const std::vector<Vec3>& points, std::vector<Vec3>& distinct) {
  std::vector<int> order(points.size()), numbers(order.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    const Vec3 &p = points[a], &q = points[b];
    return std::tie(p.x, p.y, p.z) < std::tie(q.x, q.y, q.z);
  });
  for (const int i : order) {
    if (distinct.empty() || distinct.back() != points[i]) distinct.push_back(points[i]);
    numbers[i] = static_cast<int>(distinct.size()) - 1;
  }
  return numbers;
}

/// Equal points become one, and then near ones on open sides.
Mesh welded(const Mesh& loose) {
  Mesh mesh{{}, loose.triangles};
  std::vector<int> numbers = number_points(loose.points, mesh.points);
  renumber(mesh, numbers);

  std::set<int> open;
  for_each_side(mesh, [&](auto first, auto last) {
    if ((last - first) % 2 == 1) open.insert({first->from, first->to});
  });
  if (open.empty()) return mesh;
  std::iota(numbers.begin(), numbers.end(), 0);
  PointGrid kept(kWeld);
  for (const int point : open) {
    double least = kInfinity;
    kept.for_each_near(mesh.points[point], [&](int other, double apart) {
      if (apart < least) least = apart, numbers[point] = other;
    });
    if (numbers[point] == point) kept.add(mesh.points[point], point);
  }
  renumber(mesh, numbers);
  return mesh;
}

void flip(Corners& corners) { std::swap(corners[1], corners[2]); }

/// Winds each sheet of joined triangles as most of its area is wound. Returns how many were turned.
int wind_alike(Mesh& mesh) {
  std::vector<std::vector<std::pair<int, bool>>> neighbours(mesh.triangles.size());  // and whether they disagree
  for_each_side(mesh, [&](auto first, auto last) {
    if (last - first != 2) return;
    neighbours[first[0].triangle].emplace_back(first[1].triangle, first[0].from == first[1].from);
    neighbours[first[1].triangle].emplace_back(first[0].triangle, first[0].from == first[1].from);
  });
  std::vector<int> senses(mesh.triangles.size());
  int turned = 0;
  for (int seed = 0; seed < static_cast<int>(senses.size()); ++seed) {
    if (senses[seed] != 0) continue;
    std::vector<int> sheet{seed};
    senses[seed] = 1;
    double vote = 0;
    for (std::size_t i = 0; i < sheet.size(); ++i) {
      const int triangle = sheet[i];
      vote += senses[triangle] * norm(area_normal(mesh.corners(triangle)));
      for (const auto& [next, disagrees] : neighbours[triangle]) {
        if (senses[next] != 0) continue;
        senses[next] = disagrees ? -senses[triangle] : senses[triangle];
        sheet.push_back(next);
      }
    }
    for (const int triangle : sheet) {
      if ((senses[triangle] < 0) == (vote < 0)) continue;
      flip(mesh.triangles[triangle]);
      ++turned;
    }
  }
  return turned;
}

/// The rim of each hole, in the direction that its patch must run.
std::vector<std::vector<int>> rims_of(const Mesh& mesh) {
  std::multimap<int, int> open;
  for_each_side(mesh, [&](auto first, auto last) {
    int net = 0;
    for (auto side = first; side != last; ++side) net += side->from == first->from ? 1 : -1;
    for (; net > 0; --net) open.emplace(first->to, first->from);
    for (; net < 0; ++net) open.emplace(first->from, first->to);
  });
  std::vector<std::vector<int>> rims;
  while (!open.empty()) {
    std::vector<int> walk{open.begin()->first};
    std::map<int, std::size_t> places{{walk[0], 0}};
    do {
      // Where holes meet, the sharpest turn back stays on the same crack.
      const Vec3& here = mesh.points[walk.back()];
      const Vec3 back = walk.size() > 1 ? unit(mesh.points[walk[walk.size() - 2]] - here) : Vec3{};
      const auto [first, last] = open.equal_range(walk.back());
      const auto best = std::max_element(first, last, [&](const auto& a, const auto& b) {
        return dot(unit(mesh.points[a.second] - here), back) < dot(unit(mesh.points[b.second] - here), back);
      });
      const int next = best->second;
      open.erase(best);
      const auto [place, is_new] = places.try_emplace(next, walk.size());
      if (is_new) {
        walk.push_back(next);
        continue;
      }
      const std::size_t start = place->second;
      rims.emplace_back(walk.begin() + static_cast<std::ptrdiff_t>(start), walk.end());
      for (; walk.size() > start + 1; walk.pop_back()) places.erase(walk.back());
    } while (walk.size() > 1);
  }
  return rims;
}

/// Cuts off the corner with the shortest diagonal again and again, which zips up a crack.
std::vector<Corners> patch_of(const Mesh& mesh, const std::vector<int>& rim) {
  const std::size_t count = rim.size();
  std::vector<std::size_t> before(count), after(count);
  for (std::size_t i = 0; i < count; ++i) before[(i + 1) % count] = i, after[i] = (i + 1) % count;
  const auto ear = [&](std::size_t i) {
    return std::pair(distance(mesh.points[rim[before[i]]], mesh.points[rim[after[i]]]), i);
  };
  std::set<std::pair<double, std::size_t>> ears;
  for (std::size_t i = 0; i < count; ++i) ears.insert(ear(i));
  std::vector<Corners> patch;
  while (ears.size() >= 3) {
    const std::size_t i = ears.begin()->second, a = before[i], b = after[i];
    patch.push_back({rim[a], rim[i], rim[b]});
    for (const std::size_t changed : {a, i, b}) ears.erase(ear(changed));
    after[a] = b, before[b] = a;
    ears.insert({ear(a), ear(b)});
  }
  return patch;
}

void patch_holes(Solid& solid) {
  Mesh& mesh = solid.mesh;
  const double whole = area_of(mesh);
  double largest = 0;
  int holes = 0;
  Vec3 place;
  for (const std::vector<int>& rim : rims_of(mesh)) {
    double area = 0, length = 0;
    Vec3 facing;
    Box box;
    for (const Corners& corners : patch_of(mesh, rim)) {
      mesh.triangles.push_back(corners);
      const Vec3 normal = area_normal(mesh.corners(mesh.triangles.size() - 1)) / 2;
      area += norm(normal);
      facing += normal;
    }
    for (std::size_t i = 0; i < rim.size(); ++i) {
      box.add(mesh.points[rim[i]]);
      length += distance(mesh.points[rim[i]], mesh.points[rim[(i + 1) % rim.size()]]);
    }
    if (area > (norm(facing) > 0.9 * area ? kFlatHole : kCrookedHole) * whole) {
      throw InputError(fmt::format(
          "the part is not closed: an opening of {:.1f} mm², {:.1f} mm across, is too large to patch. Its rim passes "
          "through {}. Close it in CAD, or give a surface a thickness",
          area, norm(box.size()), position_text(mesh.points[rim[0]])));
    }
    if (area < kWeld * length) continue;  // a crack
    ++holes;
    if (area > largest) largest = area, place = box.centre();
  }
  if (holes > 0) {
    solid.repairs.push_back(fmt::format("patched {} hole{} in the mesh; the largest has {:.3g} mm², at {}", holes,
                                        holes == 1 ? "" : "s", largest, position_text(place)));
  }
}

struct Body {
  std::vector<int> triangles;
  Box box;
  double volume = 0;
};

std::vector<Body> bodies_of(const Mesh& mesh) {
  std::vector<int> leaders(mesh.triangles.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](int i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  for_each_side(mesh, [&](auto first, auto last) {
    for (auto side = first + 1; side != last; ++side) leaders[leader(side->triangle)] = leader(first->triangle);
  });
  std::map<int, Body> found;
  for (int i = 0; i < static_cast<int>(leaders.size()); ++i) {
    Body& body = found[leader(i)];
    const Triangle corners = mesh.corners(i);
    body.triangles.push_back(i);
    for (const Vec3& corner : corners) body.box.add(corner);
    body.volume += dot(corners[0] - mesh.corners(body.triangles[0])[0], area_normal(corners)) / 6;
  }
  std::vector<Body> bodies;
  for (auto& entry : found) bodies.push_back(std::move(entry.second));
  std::stable_sort(bodies.begin(), bodies.end(),
                   [](const Body& a, const Body& b) { return std::abs(a.volume) > std::abs(b.volume); });
  return bodies;
}

/// By the solid angle that the body fills, as seen from a few points of the other.
bool encloses(const Mesh& mesh, const Body& body, const Body& other) {
  if (body.box.distance_to(other.box.low) > 0 || body.box.distance_to(other.box.high) > 0) return false;
  for (std::size_t sample = 0; sample < 3; ++sample) {
    const Vec3 eye = blend(mesh.corners(other.triangles[sample * other.triangles.size() / 3]), {0.3, 0.3, 0.4});
    double angle = 0;
    for (const int triangle : body.triangles) {
      const Triangle t = mesh.corners(triangle);
      const Vec3 a = unit(t[0] - eye), b = unit(t[1] - eye), c = unit(t[2] - eye);
      angle += 2 * std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
    if (std::abs(angle) < 3 * kPi) return false;
  }
  return true;
}

/// A body that is inside out is turned, together with the voids in it. Returns how many triangles were turned.
int face_outward(Mesh& mesh) {
  const std::vector<Body> bodies = bodies_of(mesh);
  if (std::all_of(bodies.begin(), bodies.end(), [](const Body& body) { return body.volume > -1e-9; })) return 0;
  std::vector<const Body*> outermost;
  int turned = 0;
  for (const Body& body : bodies) {
    const auto host = std::find_if(outermost.begin(), outermost.end(),
                                   [&](const Body* outer) { return encloses(mesh, *outer, body); });
    const Body& leader = host != outermost.end() ? **host : *outermost.emplace_back(&body);
    if (leader.volume > -1e-9) continue;
    for (const int triangle : body.triangles) flip(mesh.triangles[triangle]);
    turned += static_cast<int>(body.triangles.size());
  }
  return turned;
}

}  // namespace

Solid solid_of(const Mesh& mesh) {
  Solid solid{welded(mesh), {}};
  const int stray = wind_alike(solid.mesh);
  patch_holes(solid);
  if (const int turned = std::max(stray, face_outward(solid.mesh)); turned > 0)
    solid.repairs.push_back(fmt::format("turned {} triangle{} that faced inward", turned, turned == 1 ? "" : "s"));
  if (volume_of(solid.mesh) < 1e-9)
    throw InputError("the part encloses no volume; check its units, or give a surface a thickness");
  return solid;
}

void wind_as_neighbours(Mesh& mesh) {
  Mesh joined;
  const std::vector<int> numbers = number_points(mesh.points, joined.points);
  std::vector<Corners*> sources;
  for (Corners& corners : mesh.triangles) {
    const Corners shared{numbers[corners[0]], numbers[corners[1]], numbers[corners[2]]};
    if (is_flattened(shared)) continue;
    joined.triangles.push_back(shared);
    sources.push_back(&corners);
  }
  wind_alike(joined);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (joined.triangles[i][1] != numbers[(*sources[i])[1]]) flip(*sources[i]);
  }
}

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
    volume += dot(mesh.corners(i)[0] - mesh.points[0], area_normal(mesh.corners(i))) / 6;
  return volume;
}

Vec3 centre_of_mass(const Mesh& mesh) {
  const Vec3& apex = mesh.points[0];
  Vec3 moment;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Triangle t = mesh.corners(i);
    moment += dot(t[0] - apex, area_normal(t)) / 24 * (t[0] + t[1] + t[2] - 3 * apex);
  }
  return apex + moment / volume_of(mesh);
}

}  // namespace cusp
