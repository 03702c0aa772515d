#include "additive/skins.hpp"

#include "base/parallel.hpp"

namespace cusp::additive {
namespace {

/// A slice is buried where all from `first` to `last` have material. The core beneath is -1.
struct Window {
  int slice = 0, first = 0, last = 0;
};

/// In groups, each of whose windows hold the last slice of its first one.
std::vector<std::vector<Window>> windows_of(const Stack& stack, double above, double below) {
  const std::vector<Slice>& slices = stack.slices;
  const int count = static_cast<int>(slices.size());
  std::vector<std::vector<Window>> groups;
  for (int i = 0; i < count; ++i) {
    Window window{i, i, i};
    while (window.last < count && slices[window.last].top - slices[i].top < above) ++window.last;
    while (window.first >= 0 && slices[i].bottom - slices[window.first].bottom < below) --window.first;
    if (window.last == count || (window.first < 0 && stack.grounded)) continue;
    if (groups.empty() || window.first > groups.back()[0].last) groups.emplace_back();
    groups.back().push_back(window);
  }
  return groups;
}

}  // namespace

std::vector<Polygons> buried_areas(const Stack& stack, const Recipe& recipe, Progress& progress) {
  std::vector<Polygons> buried(stack.slices.size());
  if (stack.is_raft || stack.shape == Shape::kShell) return buried;
  const bool only_top = recipe.is_solid() && stack.shape != Shape::kCylinder;
  const auto groups = windows_of(stack, (only_top ? std::min(recipe.top_skin, 0.01) : recipe.top_skin) - 1e-6,
                                 (recipe.is_solid() ? 0 : recipe.bottom_skin) - 1e-6);
  // Intersections run out both ways from the shared slice, so the work does not grow with the layers in a skin.
  for_chunks(groups.size(), 1, progress, [&](std::size_t index, std::size_t) {
    const std::vector<Window>& group = groups[index];
    const int shared = group[0].last;
    const Slice& chart = stack.slices[shared];
    const auto run = [&](int end, int step) {
      std::vector<Polygons> areas{chart.region};
      for (int i = shared; i != end;) {
        const Slice& slice = (i += step) < 0 ? stack.beneath : stack.slices[i];
        areas.push_back(intersection(areas.back(), carried(slice.region, slice, chart)));
      }
      return areas;
    };
    const std::vector<Polygons> down = run(group[0].first, -1), up = run(group.back().last, 1);
    for (const Window& window : group) {
      buried[window.slice] = carried(intersection(down[shared - window.first], up[window.last - shared]), chart,
                                     stack.slices[window.slice]);
    }
  });
  return buried;
}

}  // namespace cusp::additive
