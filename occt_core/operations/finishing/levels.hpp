// Curves on a centre surface along which some measure of the place is constant: rasters, waterlines, rings and spokes.
#pragma once

#include <functional>
#include <vector>

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

struct Field {
  std::function<double(const Vec3& centre)> at;
  double per_millimetre = 1;  ///< its least rate of change across level ground, or down a wall
  bool is_angle = false;      ///< if so, it runs from -π to π

  double difference(double a, double b) const { return is_angle ? std::remainder(a - b, 2 * kPi) : a - b; }
};

class Levels {
 public:
  Levels(const Task& task, const CentreSurface& surface, Field field);

  const Field& field() const { return field_; }
  /// Of the field within the region; `low` is above `high` if that is empty.
  const Interval& range() const { return range_; }
  /// The curves within the region, with higher levels on their left.
  std::vector<Pass> at(double level) const;

 private:
  struct Edge {
    int high, low;
  };

  bool is_used(int vertex) const { return surface_.inside[vertex] || surface_.cliffs == Cliffs::kKept; }
  bool is_cliff(const Edge& edge) const;
  std::size_t bucket_of(double level) const;
  std::optional<Station> crossing(const Edge& edge, double level) const;
  std::optional<Edge> beside(const Edge& edge, bool ahead, double level) const;

  const Task& task_;
  const CentreSurface& surface_;
  Field field_;
  std::vector<double> values_;
  Interval range_{kInfinity, -kInfinity};
  double width_ = 1;
  std::vector<std::vector<int>> buckets_;  // by level: the vertices whose edges fall through it
};

}  // namespace cusp
