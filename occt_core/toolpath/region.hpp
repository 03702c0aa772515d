#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "base/frame.hpp"

namespace cusp {

/// The part of the surface that is to be finished.
class Region {
 public:
  /// `slope` is in degrees from level. No `faces` means all of them.
  Region(const Interval& slope, std::vector<int> faces)
      : upright_{std::cos(slope.high * kDegree) - 1e-9, std::cos(slope.low * kDegree) + 1e-9},
        faces_(std::move(faces)) {
    std::sort(faces_.begin(), faces_.end());
  }

  bool has_face(int face) const { return faces_.empty() || std::binary_search(faces_.begin(), faces_.end(), face); }
  /// Whether any upward normal whose z lies in `upright` has a slope in range.
  bool has_slope(const Interval& upright) const { return upright.high >= upright_.low && upright.low <= upright_.high; }
  bool has_slope(const Vec3& normal) const {
    const double height = dot(normal, plumb_);
    return has_slope(Interval{normal.z, normal.z}) && height >= plumb_upright_.low && height <= plumb_upright_.high;
  }
  /// Whether a point of the surface is within all the limits on place, such as heights and a boundary in plan.
  bool has_place(const Vec3& point) const { return distance_to(point) < 1e-6; }
  /// No point that is nearer than this is within them.
  double distance_to(const Vec3& point) const {
    double outside = 0;
    for (const Places& places : places_) outside = std::max(outside, places(point));
    return outside;
  }

  /// How far a point is outside one such limit.
  using Places = std::function<double(const Vec3& point)>;
  void keep_to(Places places) { places_.push_back(std::move(places)); }
  /// The same, with only the slopes that are in this range too.
  Region with_slope(const Interval& slope) const {
    Region narrowed = *this;
    const Interval upright = Region(slope, {}).upright_;
    narrowed.upright_ = {std::max(upright_.low, upright.low), std::min(upright_.high, upright.high)};
    return narrowed;
  }
  /// For a tool that tilts, a range of slopes that ends at the walls goes on under the overhangs.
  Region with_overhangs() const {
    Region widened = *this;
    if (upright_.low < std::cos(89.49 * kDegree)) widened.upright_.low = -2;
    return widened;
  }
  /// The same surface in the coordinates of a tilted frame, as far as its slope in that frame is in range.
  Region seen_from(const Frame& frame, const Interval& slope) const {
    Region seen(slope, faces_);
    seen.plumb_ = frame.inward(kUp);
    seen.plumb_upright_ = upright_;
    for (const Places& places : places_)
      seen.keep_to([frame, places](const Vec3& point) { return places(frame.outward(point)); });
    return seen;
  }

 private:
  std::vector<Places> places_;
  Interval upright_;
  Vec3 plumb_ = kUp;  // the part's own Z, and the range of normals along it
  Interval plumb_upright_{-2, 2};
  std::vector<int> faces_;
};

}  // namespace cusp
