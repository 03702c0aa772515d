#include "operations/finishing/levels.hpp"

#include <deque>
#include <unordered_set>

namespace cusp {

Levels::Levels(const Task& task, const CentreSurface& surface, Field field)
    : task_(task), surface_(surface), field_(std::move(field)), values_(surface.vertices.size()) {
  for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = field_.at(surface.vertices[i].centre);
  struct Fall {
    int vertex;
    double to;
  };
  std::vector<Fall> falls;
  for (int vertex = 0; vertex < static_cast<int>(values_.size()); ++vertex) {
    double fall = 0;
    for (const auto& spoke : surface.spokes_of(vertex)) {
      const Edge edge{vertex, spoke.to};
      const double step = field_.difference(values_[vertex], values_[spoke.to]);
      if (step <= fall) continue;
      const bool is_wanted = is_cliff(edge) ? crossing(edge, values_[vertex] - step / 2).has_value()
                                            : surface.inside[vertex] && surface.inside[spoke.to];
      if (is_wanted) fall = step;
    }
    if (fall == 0) continue;
    falls.push_back({vertex, values_[vertex] - fall});
    range_ = {std::min(range_.low, falls.back().to), std::max(range_.high, values_[vertex])};
  }
  if (falls.empty()) return;
  if (field_.is_angle) range_ = {-kPi, kPi};
  width_ = std::max(surface.spacing * field_.per_millimetre, (range_.high - range_.low) / 1e5);
  buckets_.resize(pieces_of(range_.high - range_.low, width_));
  for (const auto& [vertex, to] : falls) {
    for (std::size_t k = bucket_of(to); k <= bucket_of(values_[vertex]); ++k) buckets_[k].push_back(vertex);
    if (to >= range_.low) continue;
    for (std::size_t k = bucket_of(to + 2 * kPi); k < buckets_.size(); ++k) buckets_[k].push_back(vertex);
  }
}

bool Levels::is_cliff(const Edge& edge) const {
  return surface_.cliffs == Cliffs::kKept &&
         std::abs(surface_.vertices[edge.high].centre.z - surface_.vertices[edge.low].centre.z) > 2 * surface_.spacing;
}

std::size_t Levels::bucket_of(double level) const {
  return static_cast<std::size_t>(
      std::clamp((level - range_.low) / width_, 0.0, static_cast<double>(buckets_.size() - 1)));
}

/// None outside the region.
std::optional<Station> Levels::crossing(const Edge& edge, double level) const {
  const Station &high = surface_.vertices[edge.high], &low = surface_.vertices[edge.low];
  const double fall = field_.difference(values_[edge.high], values_[edge.low]);
  const double t = field_.difference(values_[edge.high], level) / fall;
  if (is_cliff(edge)) return station_on_cliff(task_, lerp(high.centre, low.centre, t), surface_.spacing);
  if (!surface_.inside[t < 0.5 ? edge.high : edge.low]) return std::nullopt;
  // The surface bulges between the vertices, and takes the station a little off the level.
  const double miss = field_.difference(field_.at(between(high, low, t).centre), level);
  return between(high, low, std::clamp(t + miss / fall, 0.0, 1.0));
}

/// The next edge that the level crosses.
std::optional<Levels::Edge> Levels::beside(const Edge& edge, bool ahead, double level) const {
  const int third = ahead ? surface_.left_of(edge.high, edge.low) : surface_.left_of(edge.low, edge.high);
  if (third < 0 || !is_used(third)) return std::nullopt;
  const Edge next = field_.difference(values_[third], level) > 0 ? Edge{third, edge.low} : Edge{edge.high, third};
  // At the centre, a spoke would run on into the opposite one.
  const double span = field_.difference(values_[next.high], level) - field_.difference(values_[next.low], level);
  return field_.is_angle && span > kPi / 2 ? std::nullopt : std::optional(next);
}

std::vector<Pass> Levels::at(double level) const {
  std::vector<Pass> passes;
  if (buckets_.empty()) return passes;
  std::unordered_set<std::uint64_t> crossed;
  const auto is_new = [&](const Edge& edge) {
    return crossed.insert(std::uint64_t{1} * edge.high << 32 | edge.low).second;
  };
  for (const int vertex : buckets_[bucket_of(level)]) {
    const double above = field_.difference(values_[vertex], level);
    if (above <= 0) continue;
    for (const auto& spoke : surface_.spokes_of(vertex)) {
      const double below = field_.difference(values_[spoke.to], level);
      const Edge first{vertex, spoke.to};
      if (below > 0 || (field_.is_angle && above - below > kPi / 2) || !is_used(spoke.to) || !is_new(first)) continue;
      std::deque<Edge> edges{first};
      std::optional<Edge> next;
      while ((next = beside(edges.back(), true, level)) && is_new(*next)) edges.push_back(*next);
      Pass curve{{}, next && next->high == first.high && next->low == first.low};
      if (curve.closed) edges.push_back(first);
      while (!curve.closed && (next = beside(edges.front(), false, level)) && is_new(*next)) edges.push_front(*next);
      std::vector<bool> kept;
      for (const Edge& edge : edges) {
        const std::optional<Station> station = crossing(edge, level);
        curve.stations.push_back(station.value_or(Station{}));
        kept.push_back(station.has_value());
      }
      add_runs(curve, kept, passes);
    }
  }
  std::erase_if(passes, [&](const Pass& pass) { return length_of(centres_of(pass.stations)) < task_.step() / 2; });
  return passes;
}

}  // namespace cusp
