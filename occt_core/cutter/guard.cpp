#include "cutter/guard.hpp"

#include "cutter/kernel.hpp"

namespace cusp {

double Guard::lowest(const Vec3& centre, double gap) const {
  double height =
      drop_core(fixtures_, centre.x, centre.y, cutter_.core(), std::max(0.0, cutter_.corner() + gap), centre.z).value;
  for (const Collar& collar : cutter_.collars) {
    const double above_centre = collar.height - gap - cutter_.corner();
    for (const TriangleTree* tree : {&part_, &fixtures_}) {
      const Hit hit =
          drop_disc(*tree, centre.x, centre.y, std::max(0.0, collar.radius + gap), height + above_centre + 1e-9);
      if (hit.triangle >= 0) height = hit.value - above_centre;
    }
  }
  return height;
}

}  // namespace cusp
