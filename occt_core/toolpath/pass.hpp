// Passes: the cutter's way over the surface, before it is linked and turned into moves.
#pragma once

#include <span>
#include <vector>

#include "base/polyline.hpp"
#include "base/progress.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// A place of the cutter's centre, and the direction away from the part there.
struct Station {
  Vec3 centre, normal;
  Vec3 heel = {};  ///< from the centre to the point of the core that is nearest the part; a ball has none
};
using Stations = std::vector<Station>;

struct Pass {
  Stations stations;
  bool closed = false;                  ///< its last station repeats its first, and it may be entered anywhere
  bool reversible = false;              ///< cutting it backward does not change climb to conventional
  std::vector<std::size_t> after = {};  ///< the passes of the same list that must be cut before it
};

Polyline centres_of(std::span<const Station> stations);

/// The station the share `t` of the way from `a` to `b`, on the arc that their normals imply.
inline Station between(const Station& a, const Station& b, double t) {
  const Vec3 normal = unit(lerp(a.normal, b.normal, t));
  const double bulge = 0.5 * t * (1 - t) * dot(b.normal - a.normal, b.centre - a.centre);
  return {lerp(a.centre, b.centre, t) + bulge * normal, normal, lerp(a.heel, b.heel, t)};
}

/// Where a cutter with this corner radius touches the finished surface.
inline Vec3 touch_of(const Station& station, double corner) {
  return station.centre + station.heel - corner * station.normal;
}

/// The station in contact that is nearest to `centre`.
Station station_near(const Task& task, const Vec3& centre);

/// Appends stations after the last of `stations`, along the surface to `to`. Both must be in contact. The moves between
/// them keep to the chord error; where the surface does not lead there, they lift over what is in the way.
void lay_to(const Task& task, const Station& to, Stations& stations);

/// Stations in contact all along a curve that lies near the surface. Where it is as near as the mesh is, it is left as
/// it stands, so that a smooth curve does not take on the mesh's facets.
Stations lay_along(const Task& task, std::span<const Station> curve);

/// The same for whole passes, on all threads.
std::vector<Pass> lay_passes(const Task& task, std::vector<Pass> passes, Progress& progress);

/// A run of stations from one of several lists. Each piece begins with the station that ends the one before.
struct Piece {
  std::size_t list = 0;
  std::span<const Station> stations;
};
/// Appends pieces of a size that suits one thread.
void add_pieces(std::size_t list, const Stations& stations, std::vector<Piece>& pieces);

/// Appends the runs of a curve whose stations are `kept`. If all of a closed one is, it stays closed.
void add_runs(const Pass& curve, const std::vector<bool>& kept, std::vector<Pass>& runs);

/// The same closed curve, beginning and ending at station `first`.
Stations starting_at(const Stations& loop, std::size_t first);

}  // namespace cusp
