// Gauges: distances across the surface, in units of the most that the scallop allows. Material left grows as the square
// of the distance from a pass, so a gauge is its root, and reads 1 where one scallop is left. Under a
// cone it grows in proportion to that distance, and no root is taken.
#pragma once

#include <vector>

#include "cutter/triangle_tree.hpp"
#include "toolpath/pass.hpp"

namespace cusp {

/// Gauges read no more than this.
inline constexpr double kFullGauge = 6;

/// What passes finish.
class Coverage {
 public:
  Coverage(const Task& task, const std::vector<Stations>& passes);
  /// Of the point that the cutter touches at a station.
  double gauge(const Station& station) const;

 private:
  const Task& task_;
  std::vector<Vec3> normals_;  // for a tool that cuts strips: of each segment, whose ends are where it touches
  TriangleTree tree_;          // of the centres upside down, as in a sweep
};

/// The points that the cutter touches at some stations, which the next pass must finish.
class CuspLines {
 public:
  CuspLines(const Task& task, const std::vector<Stations>& lines);
  /// Of the nearest of them, from the cutter at a station.
  double gauge(const Station& station) const;

 private:
  const Task& task_;
  TriangleTree tree_;
};

std::vector<Stations> stations_of(const std::vector<Pass>& passes);

}  // namespace cusp
