// The patterns of finishing passes. A new one is a function like those below, and an entry in strategy.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "operations/finishing/centre_surface.hpp"
#include "operations/finishing/direction.hpp"

namespace cusp {

enum class Joining : std::uint8_t { kSpiral, kZigzag, kOneWay };

struct StrategySettings {
  Direction direction = Direction::kClimb;
  Joining joining = Joining::kSpiral;
  bool from_peak = false;
  std::vector<Polyline> start_edges;
  std::optional<double> angle;  ///< of a raster, in degrees
  std::optional<Vec3> centre;
  double steep_angle = 65, overlap = 0;  ///< degrees
  std::optional<double> fixed_stepover, fixed_z_step;
  /// The machine's time for passes that are in contact. `auto` needs it.
  std::function<double(std::vector<Pass>)> minutes;

  bool is_fixed() const { return fixed_stepover || fixed_z_step; }
};

struct Pattern {
  std::vector<Pass> passes;
  std::vector<std::string> notes = {};  ///< what was chosen, for the summary

  /// Keeps the precedence within each.
  void add(Pattern more);
};

/// Passes in contact, by the strategy's name. Unless a step is fixed they leave cusps of the task's scallop, with a
/// pencil pass along each crease; where passes meet from two sides they may leave gaps, which `mend` fills.
Pattern strategy_passes(std::string_view name, const Task& task, const StrategySettings& settings, Progress& progress);

/// What a strategy lays its passes on.
struct PassSurface {
  const Task& task;
  CentreSurface surface;
  std::vector<Pass> pencils;
  std::vector<int> crease_vertices;
};
PassSurface pass_surface_for(const Task& task, Cliffs cliffs, Direction direction, Progress& progress);

/// Each gives passes that lie near the surface, without the pencil passes.
using Strategy = Pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress);
Strategy scallop_pattern, raster_pattern, spiral_pattern, radial_pattern, waterline_pattern;

/// For a cutter that leans into the feed: the shortest of rasters at several angles.
Strategy strip_pattern;

/// Waterlines from `steep_angle` up, and scallop passes on the rest, with the pencil passes of both.
Pattern steep_shallow_pattern(const Task& task, const StrategySettings& settings, Progress& progress);

/// For each region, the pattern that takes the least machine time, with the pencil passes.
Pattern quickest_pattern(const Task& task, const StrategySettings& settings, Progress& progress);

}  // namespace cusp
