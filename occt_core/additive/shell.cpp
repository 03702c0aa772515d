#include "additive/shell.hpp"

#include <memory>

#include "additive/edges.hpp"
#include "additive/slicing.hpp"
#include "base/parallel.hpp"
#include "geometry/refining.hpp"

namespace cusp::additive {
namespace {

constexpr double kNothing = -1e4, kNever = 1e4;  // heights that are under and over everything
constexpr double kLeastPatch = 20;               // mm²

/// Nodes in plan, row by row.
struct Lattice {
  Vec3 corner;
  double cell = 0;
  int columns = 0, rows = 0;

  int size() const { return columns * rows; }
  Vec3 point(int node) const {
    const int row = node / columns;
    return corner + cell * Vec3{1.0 * (node % columns), 1.0 * row, 0};
  }
  int node_near(const Vec3& point) const {
    return static_cast<int>(std::lround((point.y - corner.y) / cell) * columns +
                            std::lround((point.x - corner.x) / cell));
  }
  /// Calls `visit(other, distance)` for each node up to `reach` rows and columns away.
  template <class Visit>
  void for_each_round(int node, int reach, Visit visit) const {
    const int column = node % columns, row = node / columns;
    for (int j = std::max(row - reach, 0); j <= std::min(row + reach, rows - 1); ++j) {
      for (int i = std::max(column - reach, 0); i <= std::min(column + reach, columns - 1); ++i)
        visit(j * columns + i, cell * std::sqrt(square(i - column) + square(j - row)));
    }
  }
  /// Bilinear, and level beyond the border.
  template <class Value>
  Value at(const std::vector<Value>& values, const Vec3& point) const {
    const double x = std::clamp((point.x - corner.x) / cell, 0.0, columns - 1.001);
    const double y = std::clamp((point.y - corner.y) / cell, 0.0, rows - 1.001);
    const int node = static_cast<int>(y) * columns + static_cast<int>(x);
    const double u = x - std::floor(x), v = y - std::floor(y);
    return (1 - v) * ((1 - u) * values[node] + u * values[node + 1]) +
           v * ((1 - u) * values[node + columns] + u * values[node + columns + 1]);
  }
  Mesh mesh() const {
    Mesh flat;
    for (int node = 0; node < size(); ++node) {
      flat.points.push_back(point(node));
      if (node % columns == 0 || node < columns) continue;
      flat.triangles.push_back({node - columns - 1, node - columns, node});
      flat.triangles.push_back({node - columns - 1, node, node - 1});
    }
    return flat;
  }
};

/// The part as seen from above.
struct Relief {
  Lattice lattice;
  std::vector<double> heights;
  std::vector<Vec3> normals;
};

/// A rib may be thin enough to pass between the nodes, so the sides of each triangle raise those that are far below.
void add_ribs(const Mesh& mesh, Relief& relief) {
  const Lattice& lattice = relief.lattice;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Triangle t = mesh.corners(i);
    const Vec3 normal = unit(area_normal(t));
    for (int side = 0; side < 3 && normal.z > 0.5; ++side) {
      const int pieces = pieces_of(distance_xy(t[side], t[(side + 1) % 3]), lattice.cell / 2);
      for (int k = 0; k < pieces; ++k) {
        const Vec3 point = lerp(t[side], t[(side + 1) % 3], 1.0 * k / pieces);
        const int node = lattice.node_near(point);
        if (point.z < relief.heights[node] + 2 * lattice.cell) continue;
        relief.heights[node] = point.z - dot(normal, across(lattice.point(node) - point, kUp)) / normal.z;
        relief.normals[node] = normal;
      }
    }
  }
}

Relief relief_of(const Mesh& mesh, const Polygons& within, double margin) {
  const Box box = mesh.bounds();
  const double cell = std::max(0.4, std::sqrt(box.size().x * box.size().y / 3e5));
  margin += 5 * cell;
  // The nodes are off round coordinates, on which a model's walls tend to lie.
  const Lattice lattice{{box.low.x - margin - 0.137 * cell, box.low.y - margin - 0.211 * cell, 0},
                        cell,
                        2 + pieces_of(box.size().x + 2 * margin, cell),
                        2 + pieces_of(box.size().y + 2 * margin, cell)};
  Relief relief{lattice, std::vector(lattice.size(), kNothing), std::vector(lattice.size(), kUp)};
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Triangle t = mesh.corners(i);
    const Vec3 normal = area_normal(t);
    if (normal.z < 1e-12) continue;
    Box own;
    for (const Vec3& corner : t) own.add(corner);
    const int first = lattice.node_near(own.low), last = lattice.node_near(own.high);
    for (int row = first / lattice.columns; row <= last / lattice.columns; ++row) {
      for (int column = first % lattice.columns; column <= last % lattice.columns; ++column) {
        const int node = row * lattice.columns + column;
        Vec3 weights;
        for (int k = 0; k < 3; ++k)
          weights[k] = area_normal({lattice.point(node), t[(k + 1) % 3], t[(k + 2) % 3]}).z / normal.z;
        if (std::min({weights.x, weights.y, weights.z}) < -1e-9 || blend(t, weights).z <= relief.heights[node])
          continue;
        relief.heights[node] = blend(t, weights).z;
        relief.normals[node] = unit(normal);
      }
    }
  }
  add_ribs(mesh, relief);
  const Edges edges(within);
  for (int node = 0; !within.empty() && node < lattice.size(); ++node) {
    if (!edges.contains(lattice.point(node))) relief.heights[node] = kNothing;
  }
  return relief;
}

/// The heights with a heap of the given slope round each.
std::vector<double> heaped(const Lattice& lattice, std::vector<double> heights, double slope) {
  const double fall = std::tan(slope);
  for (int step = 0; step < 2 * lattice.size(); ++step) {
    const int node = step < lattice.size() ? step : 2 * lattice.size() - 1 - step;
    lattice.for_each_round(node, 2, [&](int other, double apart) {
      heights[node] = std::max(heights[node], heights[other] - fall * apart);
    });
  }
  return heights;
}

/// The least height of the core: the surface itself where it is steep or shadowed, and a ramp down from
/// that.
std::vector<double> ramps_of(const Relief& relief, double steepest) {
  const Lattice& lattice = relief.lattice;
  const double gentle = std::min(50 * kDegree, steepest - 3 * kDegree);
  const std::vector<double> shadows = heaped(lattice, relief.heights, steepest);
  std::vector<double> fixed(lattice.size(), kNothing);
  for (int node = 0; node < lattice.size(); ++node) {
    const double height = relief.heights[node];
    if (height == kNothing) continue;
    if (relief.normals[node].z < std::cos(gentle) || shadows[node] > height + 0.05) fixed[node] = height;
  }
  return heaped(lattice, fixed, std::max(gentle - 10 * kDegree, gentle / 2));
}

/// Facets and the lattice leave the ramps ragged. They are drawn in a little, to a smooth line.
void fair(std::vector<double>& ramps, const Relief& relief, double shell) {
  const Lattice& lattice = relief.lattice;
  const double inset = 1.5 * lattice.cell;
  std::vector<double> depths;
  for (int node = 0; node < lattice.size(); ++node)
    depths.push_back(std::clamp(relief.heights[node] - ramps[node], 0.0, 2 * shell + 4 * inset));
  for (int round = 0; round < 8; ++round) {
    const std::vector<double> rough = depths;
    for (int node = 0; node < lattice.size(); ++node) {
      double sum = 0, count = 1e-9;
      lattice.for_each_round(node, 1, [&](int other, double) {
        // At the top of a cliff, as at the part's edge, the shell keeps its depth.
        if (relief.heights[other] > relief.heights[node] - 3 * lattice.cell) sum += rough[other], ++count;
      });
      depths[node] = sum / count;
    }
  }
  for (int node = 0; node < lattice.size(); ++node)
    ramps[node] = std::max(ramps[node], relief.heights[node] - depths[node] + 1.5 * inset);
}

/// The nodes of each patch, lowest first.
std::vector<std::vector<int>> patches_of(const Relief& relief, const std::vector<double>& ramps, double floor) {
  std::vector<bool> open(ramps.size());
  for (std::size_t i = 0; i < open.size(); ++i) open[i] = relief.heights[i] > std::max(ramps[i], floor) + 0.02;
  std::vector<std::vector<int>> patches;
  for (int seed = 0; seed < relief.lattice.size(); ++seed) {
    if (!open[seed]) continue;
    std::vector<int> patch{seed};
    open[seed] = false;
    for (std::size_t i = 0; i < patch.size(); ++i) {
      relief.lattice.for_each_round(patch[i], 1, [&](int other, double) {
        if (open[other]) patch.push_back(other), open[other] = false;
      });
    }
    if (static_cast<double>(patch.size()) * square(relief.lattice.cell) > kLeastPatch)
      patches.push_back(std::move(patch));
  }
  std::stable_sort(patches.begin(), patches.end(),
                   [&](const auto& a, const auto& b) { return relief.heights[a[0]] < relief.heights[b[0]]; });
  return patches;
}

struct Patch {
  Lattice lattice;
  std::vector<double> top, bottom;  // of the whole shell, carried on beyond the patch
  std::vector<double> core;         // the top of what is under it
  std::vector<Vec3> normals;
  double stretch = 1;  // of its chart, so that beads are as much too close on the flat as too far apart on slopes
};

/// The underside is as high as a ball of the shell's thickness can go while its centre stays under the top.
double underside_at(const Patch& patch, int node, double thickness) {
  const Lattice& lattice = patch.lattice;
  const Vec3 here = lattice.point(node);
  const auto under = [&](double height, double apart) {
    return apart < thickness ? height - std::sqrt(square(thickness) - square(apart)) : kNever;
  };
  Vec3 foot = here;
  for (int round = 0; round < 4; ++round) foot = here + thickness * across(lattice.at(patch.normals, foot), kUp);
  double lowest = under(lattice.at(patch.top, foot), distance(foot, here));
  lattice.for_each_round(node, static_cast<int>(thickness / lattice.cell),
                         [&](int other, double apart) { lowest = std::min(lowest, under(patch.top[other], apart)); });
  return lowest;
}

Patch patch_of(const Relief& relief, const std::vector<int>& nodes, const std::vector<double>& ramps, double floor,
               double thickness, Progress& progress) {
  const double cell = relief.lattice.cell;
  Box box;
  for (const int node : nodes) box.add(relief.lattice.point(node));
  const int margin = 4 + static_cast<int>(thickness / cell);
  const auto count = [&](double length) { return static_cast<int>(std::lround(length / cell)) + 1 + 2 * margin; };
  const Lattice lattice{box.low - margin * cell * Vec3{1, 1, 0}, cell, count(box.size().x), count(box.size().y)};
  const std::vector<double> unset(lattice.size(), kNever);
  Patch patch{lattice, unset, {}, unset, std::vector<Vec3>(lattice.size())};

  // Every node takes the tangent plane of about the nearest one that is in the patch.
  std::vector<int> sources(lattice.size(), -1), steps(lattice.size()), queue;
  for (const int node : nodes) sources[queue.emplace_back(lattice.node_near(relief.lattice.point(node)))] = node;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const int node = queue[i];
    const Vec3 here = lattice.point(node);
    lattice.for_each_round(node, 1, [&](int other, double) {
      if (sources[other] < 0) sources[other] = sources[node], steps[other] = steps[node] + 1, queue.push_back(other);
      if (distance(relief.lattice.point(sources[other]), here) < distance(relief.lattice.point(sources[node]), here))
        sources[node] = sources[other];
    });
    const Vec3 &normal = relief.normals[sources[node]], away = here - relief.lattice.point(sources[node]);
    patch.top[node] = relief.heights[sources[node]] - dot(normal, away) / normal.z;
    patch.normals[node] = normal;
    patch.stretch = std::max(patch.stretch, 1 / std::sqrt(normal.z));
  }
  for (int round = 0; round < 6; ++round) {  // the facets must not shake the bed
    const std::vector<Vec3> rough = patch.normals;
    for (int node = 0; node < lattice.size(); ++node) {
      Vec3 sum;
      lattice.for_each_round(node, 1, [&](int other, double) { sum += rough[other]; });
      patch.normals[node] = unit(sum);
    }
  }
  patch.bottom = parallel_map(lattice.size(), 1024, progress,
                              [&](std::size_t node) { return underside_at(patch, static_cast<int>(node), thickness); });
  for (int node = 0; node < lattice.size(); ++node) {
    const int whole = relief.lattice.node_near(lattice.point(node));
    if (steps[node] <= (relief.heights[whole] < patch.bottom[node] ? 3 : 1))
      patch.core[node] = std::max({patch.bottom[node], ramps[whole], floor});
  }
  return patch;
}

/// The part's outlines on the middle of each layer. Its walls are cut exactly, whatever the lattice.
std::vector<Polygons> outlines_of(Mesh mesh, const Patch& patch, const std::vector<double>& shares,
                                  Progress& progress) {
  const Lattice& lattice = patch.lattice;
  Box box;
  for (int node = 0; node < lattice.size(); ++node) {
    if (patch.core[node] == kNever) continue;
    for (const double z : {patch.bottom[node], patch.top[node]}) box.add(lattice.point(node) + z * kUp);
  }
  refine(mesh, [&](int a, int b) {
    const Vec3 middle = lerp(mesh.points[a], mesh.points[b], 0.5);
    const double beyond = box.distance_to(middle) - std::abs(mesh.points[a].z - middle.z);
    if (distance_xy(mesh.points[a], mesh.points[b]) < std::max(4 * lattice.cell, beyond)) return -1;
    mesh.points.push_back(middle);
    return static_cast<int>(mesh.points.size()) - 1;
  });
  std::vector<double> values;
  for (const Vec3& point : mesh.points) {
    const double bottom = lattice.at(patch.bottom, point);
    values.push_back((point.z - bottom) / (lattice.at(patch.top, point) - bottom));
  }
  return level_loops(mesh, values, shares, progress);
}

Stack stack_of(const Mesh& mesh, const std::shared_ptr<const Patch>& patch, const Polygons& within,
               const Recipe& recipe, Progress& progress) {
  const int count = pieces_of(recipe.layering.shell - 1e-6, recipe.layering.curved);
  const double thickness = recipe.layering.shell / count;
  std::vector<double> shares;
  for (int i = 0; i < count; ++i) shares.push_back((i + 0.5) / count);
  const std::vector<Polygons> outlines = outlines_of(mesh, *patch, shares, progress);
  const Mesh flat = patch->lattice.mesh();
  Stack stack{Shape::kShell, {}};
  for (int i = 0; i < count; ++i) {
    std::vector<double> over_core;
    for (std::size_t node = 0; node < flat.points.size(); ++node)
      over_core.push_back(std::lerp(patch->bottom[node], patch->top[node], shares[i]) - patch->core[node]);
    Slice plan{intersection(region_within(outlines[i], recipe.resolution),
                            region_within(level_loops(flat, over_core, {0}, progress)[0], recipe.resolution))};
    if (!within.empty()) plan.region = intersection(plan.region, within);
    Slice slice{
        {}, i * thickness, (i + 1) * thickness, {patch->stretch, patch->stretch, 0}, 0, [=](const Vec3& at) {
          const Vec3 point = at / patch->stretch, normal = unit(patch->lattice.at(patch->normals, point));
          const double bottom = patch->lattice.at(patch->bottom, point);
          const double rise = (patch->lattice.at(patch->top, point) - bottom) / count;
          return Site{point + (bottom + (i + 1) * rise) * kUp, normal, rise * normal.z, rise / square(patch->stretch)};
        }};
    slice.region = carried(plan.region, plan, slice);
    stack.slices.push_back(std::move(slice));
  }
  return stack;
}

void take_out(const Patch& patch, double resolution, std::vector<Slice>& core, Progress& progress) {
  std::vector<double> middles;
  for (const Slice& slice : core) middles.push_back((slice.bottom + slice.top) / 2);
  std::vector<Polygons> loops = level_loops(patch.lattice.mesh(), patch.core, middles, progress);
  for_chunks(core.size(), 1, progress, [&](std::size_t i, std::size_t) {
    if (loops[i].empty()) return;
    for (Polyline& loop : loops[i]) std::reverse(loop.begin(), loop.end());
    const Polygons above = region_within(std::move(loops[i]), resolution);
    core[i].reserved = united(core[i].reserved, above);
    core[i].shell = united(core[i].shell, intersection(core[i].region, above));
    core[i].region = difference(core[i].region, above);
  });
}

}  // namespace

std::vector<Stack> shell_stacks(const Mesh& mesh, const ShellRoom& room, const Recipe& recipe, std::vector<Slice>& core,
                                Progress& progress) {
  const Relief relief = relief_of(mesh, room.within, recipe.layering.shell);
  std::vector<double> ramps = ramps_of(relief, room.steepest);
  fair(ramps, relief, recipe.layering.shell);
  std::vector<Stack> stacks;
  for (const std::vector<int>& nodes : patches_of(relief, ramps, room.floor)) {
    // Across a hole or a gap, nothing is shadowed, yet the head must still clear all that is not this patch.
    std::vector<double> least = relief.heights;
    for (const int node : nodes) least[node] = kNothing;
    least = heaped(relief.lattice, std::move(least), room.steepest - 3 * kDegree);
    for (std::size_t i = 0; i < least.size(); ++i) least[i] = std::max(least[i], ramps[i]);
    const auto patch =
        std::make_shared<const Patch>(patch_of(relief, nodes, least, room.floor, recipe.layering.shell, progress));
    stacks.push_back(stack_of(mesh, patch, room.within, recipe, progress));
    take_out(*patch, recipe.resolution, core, progress);
  }
  return stacks;
}

}  // namespace cusp::additive
