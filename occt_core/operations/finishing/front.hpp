#pragma once

#include <functional>
#include <vector>

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

/// The border of what is still uncut on a centre surface. It starts as the border of the region.
class Front {
 public:
  /// How far a station is from the last curves. Up to 1, the front passes over it. It should be about linear.
  using Gauge = std::function<double(const Station&)>;

  explicit Front(const CentreSurface& surface);

  /// Moves on to where the gauge reads 1, and also opens outward from any of `seeds` that read less.
  void advance(const Gauge& gauge, const std::vector<int>& seeds = {});
  /// Closed curves, with the uncut side on their left. Each repeats its first station.
  std::vector<Stations> loops() const;
  /// The same without the parts that run along the region's border.
  std::vector<Pass> curves() const;
  /// The share of the region that has been passed over.
  double done() const { return 1 - static_cast<double>(remaining_) / static_cast<double>(total_); }

 private:
  /// Calls `visit(stations, inner)` for each loop; `inner` tells the stations that are not on the region's border.
  template <class Visit>
  void for_each_loop(Visit visit) const;
  bool is_on_border(int vertex) const;
  void place_crossings(int vertex, const Gauge& gauge);

  const CentreSurface& surface_;
  std::vector<std::uint8_t> uncut_;
  std::vector<float> reading_;   // of each vertex
  std::vector<int> read_in_;     // the round of that reading
  std::vector<float> crossing_;  // the share of each spoke that is uncut
  std::vector<int> border_;      // uncut vertices with a cut neighbour
  std::size_t total_ = 0, remaining_ = 0;
  int round_ = 0;
};

}  // namespace cusp
