// The vertices of a centre surface: where the cutter rests, and whether it cuts the region there.
#pragma once

#include <vector>

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

struct Drop {
  Vec3 centre;  ///< against the mesh
  Station smooth;
  bool inside = false;
};

class DropCutterSampler {
 public:
  DropCutterSampler(const Task& task, double spacing) : task_(task), spacing_(spacing) {}

  /// The cutter is dropped over the place. One that tilts goes to the nearest contact instead.
  Drop at(const Vec3& place) const;
  /// The drops that the edge from `a` to `b` needs between its ends.
  void divide(const Drop& a, const Drop& b, std::vector<Drop>& drops) const;

 private:
  Contact centred(Contact contact) const;
  bool has_left_face(const SmoothContact& contact) const;
  bool is_within_reach(const Contact& contact) const;
  bool is_coarse(const Drop& a, const Drop& b) const;
  void bisect(const Drop& a, const Drop& b, std::vector<Drop>& drops) const;

  const Task& task_;
  double spacing_;
};

/// Whether a point of the part lies within the region's limits, and still needs cutting.
bool is_to_be_cut(const Task& task, const Vec3& point, const Vec3& normal);

}  // namespace cusp
