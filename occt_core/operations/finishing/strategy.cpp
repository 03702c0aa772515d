#include "operations/finishing/strategy.hpp"

#include <map>

#include "operations/finishing/creases.hpp"
#include "operations/finishing/offset_surface.hpp"

namespace cusp {
namespace {

/// Waterlines hold the scallop down to this slope; on a level floor there are none.
constexpr double kFlattestWaterline = 12;

Pattern with_pencils(Strategy* strategy, const Task& task, Cliffs cliffs, const StrategySettings& settings,
                     Progress& progress) {
  PassSurface ground = pass_surface_for(task, cliffs, settings.direction, progress);
  const bool is_plain =
      strategy == waterline_pattern ? settings.fixed_z_step.has_value() : settings.fixed_stepover.has_value();
  Pattern pattern = strategy(ground, settings, progress);
  if (!is_plain) pattern.add({std::move(ground.pencils)});
  return pattern;
}

Task with_slope(Task task, const Interval& slope) {
  task.region = task.region.with_slope(slope);
  return task;
}

Pattern pattern_named(std::string_view name, const Task& task, StrategySettings settings, Progress& progress) {
  // Strips get no pencil passes: the ball that stands in for them finds creases where the cutter has none.
  if (task.cuts_strips() && (name == "scallop" || name == "auto"))
    return strip_pattern(pass_surface_for(task, Cliffs::kLeftOut, settings.direction, progress), settings, progress);
  if (name == "auto") return quickest_pattern(task, settings, progress);
  if (name == "pencil") return {pass_surface_for(task, Cliffs::kLeftOut, settings.direction, progress).pencils};
  if (name == "waterline") {
    if (settings.fixed_z_step) return with_pencils(waterline_pattern, task, Cliffs::kKept, settings, progress);
    std::tie(settings.steep_angle, settings.overlap) = std::pair(kFlattestWaterline, 0.0);
  }
  if (name == "waterline" || name == "steep-shallow") return steep_shallow_pattern(task, settings, progress);
  static const std::map<std::string_view, Strategy*> strategies{
      {"scallop", scallop_pattern}, {"raster", raster_pattern}, {"spiral", spiral_pattern}, {"radial", radial_pattern}};
  return with_pencils(strategies.at(name), task, Cliffs::kLeftOut, settings, progress);
}

}  // namespace

void Pattern::add(Pattern more) {
  const std::size_t first = passes.size();
  for (Pass& pass : more.passes) {
    for (std::size_t& earlier : pass.after) earlier += first;
    passes.push_back(std::move(pass));
  }
  notes.insert(notes.end(), more.notes.begin(), more.notes.end());
}

PassSurface pass_surface_for(const Task& task, Cliffs cliffs, Direction direction, Progress& progress) {
  progress.begin("feeling the surface");
  PassSurface ground{
      task, task.tilting ? offset_surface(task, progress) : centre_surface(task, cliffs, progress), {}, {}};
  progress.begin("spacing passes");
  Creases creases = find_creases(ground.surface, task.rounding(), task.step());
  for (Pass& pencil : creases.passes) ground.pencils.push_back(directed(std::move(pencil), direction));
  ground.crease_vertices = std::move(creases.vertices);
  return ground;
}

Pattern steep_shallow_pattern(const Task& task, const StrategySettings& settings, Progress& progress) {
  const Task steep = with_slope(task, {settings.steep_angle - settings.overlap / 2, task.tilting ? 180.0 : 90.0});
  const Task shallow = with_slope(task, {0, settings.steep_angle + settings.overlap / 2});
  Pattern pattern = with_pencils(waterline_pattern, steep, Cliffs::kKept, settings, progress);
  pattern.add(with_pencils(settings.fixed_stepover ? raster_pattern : scallop_pattern, shallow, Cliffs::kLeftOut,
                           settings, progress));
  return pattern;
}

Pattern strategy_passes(std::string_view name, const Task& task, const StrategySettings& settings, Progress& progress) {
  Pattern pattern = pattern_named(name, task, settings, progress);
  pattern.passes = lay_passes(task, std::move(pattern.passes), progress);
  return pattern;
}

}  // namespace cusp
