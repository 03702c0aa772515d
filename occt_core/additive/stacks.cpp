#include "additive/stacks.hpp"

#include <fmt/core.h>

#include "additive/head.hpp"
#include "additive/shell.hpp"
#include "base/errors.hpp"
#include "base/parallel.hpp"

namespace cusp::additive {
namespace {

constexpr double kBase = 0.6;  // mm that are planar on a bed, so that a leaning nozzle's rim clears it

double top_from(const std::vector<Slice>& slices, double height) {
  for (const Slice& slice : slices) {
    if (slice.top > height - 1e-6) return slice.top;
  }
  return height;
}

Polygons disc(const Vec3& centre, double radius, double resolution) {
  Polyline loop = circle(radius, resolution / 4);
  for (Vec3& point : loop) point += across(centre, kUp);
  return {loop};
}

bool is_empty(const Stack& stack) {
  return std::all_of(stack.slices.begin(), stack.slices.end(), [](const Slice& slice) { return slice.region.empty(); });
}

/// Above the floor, the core is a cylinder, with half a sphere on it if there are spherical layers.
void keep_core(std::vector<Slice>& slices, const Vec3& centre, double floor, const Recipe& recipe, Progress& progress) {
  const Layering& layering = recipe.layering;
  for_chunks(slices.size(), 1, progress, [&](std::size_t i, std::size_t) {
    const double middle = (slices[i].bottom + slices[i].top) / 2;
    if (middle < floor) return;
    const double squared =
        square(layering.core_radius) - (layering.spherical ? square(std::max(0.0, middle - centre.z)) : 0);
    slices[i].region =
        squared > 0 ? intersection(slices[i].region, disc(centre, std::sqrt(squared), recipe.resolution)) : Polygons{};
  });
}

void add_grown(const Mesh& solid, const Vec3& axis, const Recipe& recipe, Stacks& stacks, Progress& progress) {
  const Layering& layering = recipe.layering;
  const double height = solid.bounds().high.z;
  const Vec3 centre{axis.x, axis.y, layering.sphere_height};
  const bool on_bed = !layering.cylindrical || layering.mandrel_height == 0.0;
  double floor = on_bed ? kBase : 0;
  if (!layering.cylindrical) floor = std::max(floor, centre.z);
  if (floor > 0 && !layering.core_is_mandrel) floor = top_from(stacks.core.slices, floor);
  stacks.growth = {centre,
                   layering.core_radius,
                   layering.curved,
                   {floor > 0 ? floor : -1, layering.spherical ? centre.z : height + 1},
                   recipe.resolution};
  const auto require_some = [&](const Stack& stack, const char* shape, const char* remedy) {
    if (!is_empty(stack)) return;
    throw InputError(fmt::format("nothing is left for {} layers outside a core of diameter {:g}; {}", shape,
                                 2 * layering.core_radius, remedy));
  };
  if (layering.cylindrical) {
    if (stacks.growth.heights.high > std::max(floor, 0.0))
      stacks.cylinders = cylinder_stack(solid, stacks.growth, progress);
    require_some(stacks.cylinders, "cylindrical",
                 layering.spherical ? "they end at sphere-height, so raise that or narrow the core"
                                    : "make core-diameter smaller");
    stacks.cylinders.grounded = layering.core_is_mandrel;
  }
  if (layering.spherical) {
    Growth growth = stacks.growth;
    growth.heights = {std::max(floor, centre.z), height};
    stacks.spheres = sphere_stack(solid, growth, progress);
    require_some(stacks.spheres, "spherical", "make core-diameter or sphere-height smaller");
  }
  keep_core(stacks.core.slices, centre, layering.core_is_mandrel ? 0 : floor, recipe, progress);
  if (layering.core_is_mandrel) {
    double lost = 0, rim = 0;
    for (const Slice& slice : stacks.core.slices) {
      lost += area_of(slice.region) * slice.thickness();
      rim += 2 * kPi * layering.core_radius * 2 * recipe.resolution * slice.thickness();
    }
    if (lost > rim)
      stacks.warnings.push_back(
          fmt::format("the mandrel takes the place of {:.0f} mm³ of the part, which is not printed", lost));
    stacks.core.slices.clear();
  } else if (is_empty(stacks.core)) {
    throw InputError(fmt::format(
        "the part has no material within a core of diameter {:g}, so curved layers would have nothing to lie on; widen "
        "it, give core-axis, or for cylinders set core to mandrel",
        2 * layering.core_radius));
  }
}

}  // namespace

Stacks stacks_of(const Part& part, const Mesh& solid, const Vec3& axis, const Printer& printer, const Recipe& recipe,
                 Progress& progress) {
  const Layering& layering = recipe.layering;
  Stacks stacks;
  if (layering.adaptive) stacks.adaptive = adaptive_layers(part, layering);
  Planes planes =
      planar_slices(solid, stacks.adaptive ? stacks.adaptive->tops : constant_tops(part.bounds.high.z, layering),
                    recipe.resolution, progress);
  stacks.core.slices = std::move(planes.slices);
  stacks.overlap = planes.overlap;
  if (layering.cylindrical || layering.spherical) add_grown(solid, axis, recipe, stacks, progress);
  if (layering.conformal) {
    ShellRoom room{top_from(stacks.core.slices, kBase), Head(printer).free_slope() - 2 * kDegree};
    if (layering.cylindrical) room.within = disc(axis, layering.core_radius, recipe.resolution);
    stacks.shells = shell_stacks(solid, room, recipe, stacks.core.slices, progress);
    if (std::all_of(stacks.shells.begin(), stacks.shells.end(), is_empty))
      throw InputError(
          "no upper surface is gentle, high and open enough for conformal layers; turn the part, or use planar ones");
  }
  while (!stacks.core.slices.empty() && stacks.core.slices.back().region.empty() &&
         stacks.core.slices.back().shell.empty())
    stacks.core.slices.pop_back();
  return stacks;
}

}  // namespace cusp::additive
