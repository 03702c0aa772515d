#include "compat/job/rotary_planning.hpp"

#include "compat/adaptors/verified.hpp"
#include "operations/multiaxis/input.hpp"

namespace cusp {

OperationResult plan_rotary(const Operation& operation, const Workpiece& workpiece, const Bench& bench,
                            const Task& upright, const RouteSettings& route, Progress& progress) {
  InProcessStock stock(workpiece.blank, route.blank.cutter.radius);
  OperationResult done =
      plan_rotary({operation, workpiece, bench, upright, route, {}, workpiece.stock ? &stock : nullptr}, progress);
  CollisionScene scene(workpiece);  // the verifier would end the caller's task on `bench`
  compat::verify_planned(done, workpiece, scene, route.machine, progress);
  return done;
}

}  // namespace cusp
