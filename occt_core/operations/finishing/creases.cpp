#include "operations/finishing/creases.hpp"

namespace cusp {
namespace {

class Tracer {
 public:
  Tracer(const CentreSurface& surface, double radius, double step)
      : surface_(surface), radius_(radius), step_(step), crossed_(surface.spokes.size()) {}

  /// How much further the contact moves along an edge than the centre does.
  double jump(int from, int to) const {
    if (!surface_.inside[to] || !surface_.inside[from]) return 0;
    const Station &a = surface_.vertices[from], &b = surface_.vertices[to];
    return std::sqrt(std::max(0.0, square(distance(a.centre - radius_ * a.normal, b.centre - radius_ * b.normal)) -
                                       square(distance(a.centre, b.centre))));
  }
  bool is_crossed(int from, int to) const { return crossed_[surface_.spoke(from, to)]; }

  /// Crosses the edge, and goes on from triangle to triangle while the jump lasts.
  Stations walk(int left, int right, std::vector<int>& vertices) {
    Stations stations;
    for (bool first = true;; first = false) {
      const Station &a = surface_.vertices[left], &b = surface_.vertices[right];
      // Only the lattice's own edges have been narrowed down to the crease.
      if (distance(a.centre, b.centre) < surface_.spacing / 3) stations.push_back(between(a, b, 0.5));
      if (!first && is_crossed(left, right)) break;
      crossed_[surface_.spoke(left, right)] = crossed_[surface_.spoke(right, left)] = true;
      vertices.insert(vertices.end(), {left, right});
      const int ahead = surface_.spokes[surface_.spoke(left, right)].left;
      const double to_left = jump(left, ahead), to_right = jump(ahead, right);
      if (std::max(to_left, to_right) < 0.7 * step_) break;
      (to_left > to_right ? right : left) = ahead;
    }
    return stations;
  }

 private:
  const CentreSurface& surface_;
  double radius_, step_;
  std::vector<bool> crossed_;
};

}  // namespace

Creases find_creases(const CentreSurface& surface, double radius, double step) {
  Creases creases;
  Tracer tracer(surface, radius, step);
  for (int from = 0; from < static_cast<int>(surface.vertices.size()); ++from) {
    for (const auto [to, left] : surface.spokes_of(from)) {
      if (to < from || tracer.jump(from, to) < 1.2 * step || tracer.is_crossed(from, to)) continue;
      if (distance(surface.vertices[from].centre, surface.vertices[to].centre) >= surface.spacing / 3) continue;
      std::vector<int> vertices;
      Pass pass{tracer.walk(from, to, vertices)};
      pass.closed =
          pass.stations.size() > 3 && distance(pass.stations.front().centre, pass.stations.back().centre) < 1e-9;
      if (!pass.closed) {
        const Stations behind = tracer.walk(to, from, vertices);
        pass.stations.insert(pass.stations.begin(), behind.rbegin(), behind.rend() - 1);
      }
      if (length_of(centres_of(pass.stations)) < 3 * step) continue;  // not worth a pass of its own
      creases.passes.push_back(std::move(pass));
      creases.vertices.insert(creases.vertices.end(), vertices.begin(), vertices.end());
    }
  }
  return creases;
}

}  // namespace cusp
