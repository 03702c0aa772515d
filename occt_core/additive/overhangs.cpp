#include "additive/overhangs.hpp"

#include "additive/edges.hpp"
#include "additive/hatch.hpp"
#include "additive/slicing.hpp"
#include "base/parallel.hpp"

namespace cusp::additive {
namespace {

Polygons body_of(const Slice& slice) { return slice.shell.empty() ? slice.region : united(slice.region, slice.shell); }

/// How far a layer may stand out over the one before.
double reach_of(const Slice& slice, const Recipe& recipe) {
  return slice.thickness() * std::tan(recipe.overhang) + 2 * recipe.resolution;
}

struct Span {
  double angle = 0;
  double share = -1;  // of the lines' length that is held at both ends
  double length = 0;  // of the mean line
};

Span best_span(const Polygons& gap, const Edges& held, const Recipe& recipe) {
  std::vector<double> angles;
  for (int i = 0; i < 12; ++i) angles.push_back(i * kPi / 12);
  // Between two piers, only lines along the free sides reach both.
  std::vector<Edges::Edge> sides = Edges(gap).all();
  std::stable_sort(sides.begin(), sides.end(),
                   [](const auto& a, const auto& b) { return distance(a.from, a.to) > distance(b.from, b.to); });
  sides.resize(std::min<std::size_t>(sides.size(), 4));
  for (const Edges::Edge& side : sides) angles.push_back(std::atan2(side.to.y - side.from.y, side.to.x - side.from.x));
  const double spacing = std::max(recipe.width / 2, std::sqrt(area_of(gap)) / 30);
  Span best;
  for (const double angle : angles) {
    double all = 0, spanned = 0, count = 0;
    for (const auto& line : hatch_lines(gap, wave_of({}, angle, spacing, false))) {
      for (const auto& [a, b] : line) {
        const double length = distance(a, b);
        const Vec3 beyond = 0.05 * unit(b - a);
        all += length, ++count;
        if (length <= recipe.longest_bridge && held.contains(a - beyond) && held.contains(b + beyond))
          spanned += length;
      }
    }
    if (all == 0) continue;
    const Span span{angle, spanned / all, all / count};
    if (span.share > best.share + 0.01 || (span.share > best.share - 0.01 && span.length < best.length)) best = span;
  }
  return best;
}

Footing footing_of(const Slice& slice, const Slice& below, const Recipe& recipe) {
  Footing footing;
  const double reach = reach_of(slice, recipe), width = recipe.width;
  const Polygons held = mitred(carried(body_of(below), below, slice), reach);
  const Polygons air = difference(body_of(slice), held);
  if (air.empty()) return footing;
  const Edges edges(held);
  for (const Polygons& gap : islands_of(air)) {
    if (area_of(gap) < square(width) / 8) continue;
    if (!mitred(gap, -width / 2).empty()) {
      const Span span = best_span(gap, edges, recipe);
      footing.bridges.push_back({mitred(gap, reach + 3 * width), span.angle});
      if (span.share > 0.9) continue;
    }
    footing.loose.insert(footing.loose.end(), gap.begin(), gap.end());
  }
  return footing;
}

/// Columns go down from the overhangs until they meet the part or the first layer.
void add_supports(const Stack& stack, const Recipe& recipe, std::vector<Footing>& footings, Progress& progress) {
  constexpr double kRoof = 0.5, kBeside = 0.6, kCoarse = 0.1, kHair = 1e-6;
  const std::vector<Slice>& slices = stack.slices;
  const int count = static_cast<int>(slices.size());
  // The overhangs of a slope are narrow steps, which must run together.
  const std::vector<Polygons> loads = parallel_map(slices.size(), 1, progress, [&](std::size_t i) {
    return intersection(mitred(footings[i].loose, reach_of(slices[i], recipe) + recipe.width), body_of(slices[i]));
  });
  const auto gap_between = [&](int lower, int upper) { return slices[upper].bottom - slices[lower].top + kHair; };
  Polygons columns;
  for (int i = count - 2, next = count - 1; i >= 0; --i) {
    progress.check();
    columns = carried(std::move(columns), slices[i + 1], slices[i]);
    for (; next > i && gap_between(i, next) >= recipe.support_gap; --next) {
      if (!loads[next].empty()) columns = united(columns, carried(loads[next], slices[next], slices[i]));
    }
    if (columns.empty()) continue;
    footings[i].support = columns = region_within(difference(columns, body_of(slices[i])), recipe.resolution);
  }
  for_chunks(slices.size(), 1, progress, [&](std::size_t index, std::size_t) {
    const int i = static_cast<int>(index);
    Footing& footing = footings[i];
    if (footing.support.empty()) return;
    Polygons kept_clear = united(mitred(body_of(slices[i]), kBeside), slices[i].reserved), roofed;
    const auto add = [&](Polygons& area, const Polygons& more, int j) {
      for (Polyline& loop : carried(more, slices[j], slices[i])) area.push_back(std::move(loop));
    };
    for (int j = i - 1; j >= 0 && gap_between(j, i) < recipe.support_gap; --j) add(kept_clear, body_of(slices[j]), j);
    for (int j = i + 1; j < count && gap_between(i, j) < recipe.support_gap + kRoof; ++j) {
      if (gap_between(i, j) < recipe.support_gap) add(kept_clear, body_of(slices[j]), j);
      add(roofed, loads[j], j);
    }
    footing.support = without_slivers(region_within(difference(footing.support, kept_clear), kCoarse), recipe.width);
    footing.roof = without_slivers(intersection(footing.support, roofed), 4 * recipe.width);
  });
}

}  // namespace

std::vector<Footing> footings_of(const Stack& stack, const Recipe& recipe, Progress& progress) {
  const std::vector<Slice>& slices = stack.slices;
  if (stack.is_raft || stack.shape == Shape::kShell) return std::vector<Footing>(slices.size());
  std::vector<Footing> footings = parallel_map(slices.size(), 1, progress, [&](std::size_t i) {
    return i == 0 && stack.grounded ? Footing{} : footing_of(slices[i], i == 0 ? stack.beneath : slices[i - 1], recipe);
  });
  if (recipe.supports) add_supports(stack, recipe, footings, progress);
  return footings;
}

}  // namespace cusp::additive
