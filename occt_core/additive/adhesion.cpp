#include "additive/adhesion.hpp"

namespace cusp::additive {
namespace {

constexpr double kMargin = 3;  // of a raft round the part, and from the part to the skirt

Polygons without_holes(Polygons area) {
  std::erase_if(area, [](const Polyline& loop) { return area_of(loop) < 0; });
  return united(area);
}

bool is_on(const Bed& bed, const Polyline& line, double margin) {
  return std::all_of(line.begin(), line.end(), [&](const Vec3& point) { return bed.room_at(point) >= margin; });
}

/// Layers of the first layer's height, up to `top`.
Stack planar_raft(int count, double top, double thickness, const std::function<Polygons(int layer)>& region) {
  Stack raft;
  raft.is_raft = true;
  for (int i = 0; i < count; ++i)
    raft.slices.push_back({region(i), top - (count - i) * thickness, top - (count - i - 1) * thickness});
  return raft;
}

}  // namespace

Stack bed_raft(const Polygons& footprint, const Recipe& recipe) {
  const Polygons region = offset(footprint, kMargin, recipe.resolution);
  return planar_raft(recipe.raft, -recipe.support_gap / 2, recipe.layering.first,
                     [&](int) { return Polygons(region); });
}

Stack end_raft(const Vec3& axis, const Recipe& recipe) {
  const Layering& layering = recipe.layering;
  const int count = 1 + pieces_of(layering.core_radius - layering.mandrel_radius, layering.first);
  return planar_raft(count, 0, layering.first, [&](int layer) {
    Polyline disc =
        circle(std::lerp(layering.mandrel_radius, layering.core_radius, layer / (count - 1.0)), recipe.resolution);
    for (Vec3& point : disc) point += across(axis, kUp);
    return Polygons{disc};
  });
}

Stack sleeve_raft(const Growth& growth, double mandrel_radius, const Interval& heights) {
  Stack raft{Shape::kCylinder, {}};
  raft.is_raft = true;
  const int count = pieces_of(growth.core_radius - mandrel_radius - 1e-6, growth.thickness);
  const auto radius = [&](int i) { return std::lerp(mandrel_radius, growth.core_radius, 1.0 * i / count); };
  for (int i = 0; i < count; ++i) {
    Slice& slice = raft.slices.emplace_back(cylinder_slice(growth, radius(i), radius(i + 1)));
    slice.region = band_of(slice, heights);
  }
  return raft;
}

Polygons add_brim_and_skirt(const Polygons& footprint, const Bed& bed, const Recipe& recipe, Strands& strands) {
  if (footprint.empty()) return {};
  const auto add = [&](const Polygons& loops, Feature feature, int rank) {
    const std::size_t first = strands.size();
    add_loops(loops, feature, recipe.width, strands);
    for (std::size_t i = first; i < strands.size(); ++i) strands[i].rank = rank;
  };
  const Polygons outline = without_holes(footprint);
  const int brims = static_cast<int>(std::lround(recipe.brim / recipe.width));
  for (int i = 0; i < brims; ++i)
    add(offset(outline, (i + 0.5) * recipe.width, recipe.resolution), Feature::kBrim, -1 - i);
  const Polygons hull{convex_hull(outline)};
  Polygons taken = offset(outline, brims * recipe.width, recipe.resolution);
  for (int i = 0; i < recipe.skirt; ++i) {
    const Polygons loop = offset(hull, kMargin + (brims + i) * recipe.width, recipe.resolution);
    if (loop.empty() || !is_on(bed, loop[0], recipe.width)) break;
    add(taken = loop, Feature::kSkirt, -1 - brims - i);
  }
  return taken;
}

Polyline priming_line(const Box& taken, double gap, const Bed& bed, double width) {
  for (const double half : {30.0, 15.0, 8.0}) {
    for (const Vec3& out : {Vec3{0, -1, 0}, Vec3{-1, 0, 0}, Vec3{0, 1, 0}, Vec3{1, 0, 0}}) {
      const Vec3 middle = across(taken.centre(), kUp) + (std::abs(dot(taken.size(), out)) / 2 + gap) * out;
      const Vec3 along = half * cross(kUp, out), beside = width * out;
      Polyline line{middle + beside - along, middle + beside + along, middle + along, middle - along};
      if (is_on(bed, line, 1)) return line;
    }
  }
  return {};
}

}  // namespace cusp::additive
