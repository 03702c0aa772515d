// What a tool could mill, before any path is planned.
#pragma once

#include <optional>
#include <vector>

#include "base/polyline.hpp"
#include "base/progress.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// A point of the exact surface, and the area that it stands for.
struct SurfaceSample {
  Vec3 point, normal;
  int face = 0;
  double area = 0;
  int triangle = 0;

  bool is_level() const { return normal.z > 1 - 1e-7; }
  bool is_wall() const { return normal.z < 0.009; }
};

/// Spread evenly over the whole surface, hidden or not.
std::vector<SurfaceSample> surface_samples(const Part& part, std::size_t count, Progress& progress);

/// The point that is seen from above at a place, if the part is there.
std::optional<SurfaceSample> sample_under(const Task& task, const Vec3& place, SurfaceProbe& probe);

/// Whether the tool can come down where it leaves at most `left` on a speck, with all else clear.
bool can_mill(const Task& task, const SurfaceSample& sample, double left);

/// Square cells in plan, row by row from the front left.
struct Raster {
  Raster(const Box& box, int most_cells);

  std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
  Vec3 middle(std::size_t index) const;

  Vec3 corner;
  double cell;
  int columns, rows;
};

/// Closed lines round the cells that have this label, with those cells on their left.
std::vector<Polyline> outlines_of(const Raster& raster, const std::vector<int>& labels, int label);

/// The lowest surface that the tool could leave over each cell, with its tip over any of them.
std::vector<float> envelope_of(const Task& task, const Cutter& cutter, const Raster& raster, Progress& progress);

/// Where water would stand on a surface, so that a tool cannot come in from the side.
struct Basin {
  std::vector<int> cells;
  double brim = 0;
};
std::vector<Basin> basins_of(const Raster& raster, const std::vector<float>& heights);

}  // namespace cusp
