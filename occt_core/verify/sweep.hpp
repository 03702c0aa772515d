#pragma once

#include <span>
#include <vector>

#include "toolpath/toolpath.hpp"
#include "verify/swept_stances.hpp"

namespace cusp {

/// At the start and after each move of a toolpath that swivels, in the part's frame.
std::vector<Stance> stances_of(const Toolpath& toolpath);

/// The volume that cutters and their shanks swept.
class Sweep {
 public:
  /// `paths` are those of the cutter's centre.
  Sweep(std::vector<Polyline> paths, const Core& core, double corner);
  /// Arcs are followed to within `error`. A toolpath that swivels must be as the machine runs it.
  Sweep(std::span<const Toolpath> toolpaths, double error);

  struct Nearness {
    double left;       ///< the distance to the swept volume; negative inside it
    int segment = -1;  ///< among those that the nearest cutter followed
    /// Of a ball within that volume, which touches its border there. None is known of a swivelled bull nose.
    Vec3 centre = {};
    double radius = -kInfinity;
    double growth = 0;  ///< if `left` is a thickness under a cone: the most that it grows for each mm along the surface
  };

  /// Nothing is sought beyond `limit`.
  Nearness nearest(const Vec3& point, double limit) const;
  double left_on(const Vec3& point, double limit) const { return nearest(point, limit).left; }
  /// What is left on a point of a surface. Under a cone that is the thickness along the normal, which may be several
  /// times the distance.
  Nearness nearest(const Vec3& point, const Vec3& normal, double limit) const;
  double left_on(const Vec3& point, const Vec3& normal, double limit) const {
    return nearest(point, normal, limit).left;
  }
  bool empty() const { return tracks_.empty() && swivelled_.empty(); }

 private:
  struct Track {
    Core core;
    double corner;
    Frame frame;
    TriangleTree tree;
  };

  void add(std::vector<Polyline> paths, const Core& core, double corner, Frame frame);
  /// Without a normal, cones too are measured by their distance.
  Nearness measure(const Vec3& point, const Vec3* normal, double limit) const;

  std::vector<Track> tracks_;  // one for each shape and direction
  std::vector<SweptStances> swivelled_;
};

}  // namespace cusp
