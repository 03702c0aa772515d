#include "compat/job/swivel_planning.hpp"

#include "compat/adaptors/sampled_stock.hpp"
#include "compat/adaptors/verified.hpp"
#include "compat/job/tilting.hpp"
#include "machine/rapids.hpp"
#include "operations/multiaxis/simultaneous.hpp"

namespace cusp {

OperationResult plan_swivelling(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                const RouteSettings& route, std::span<const Toolpath> earlier,
                                const std::function<bool(const Vec3&)>& is_stock, Progress& progress) {
  const Cutter& cutter = route.blank.cutter;
  const PosedTool tool(cutter, surroundings);
  const std::optional<StockModel> stock = compat::sampled_stock(is_stock, tool, progress);
  const StockObstacle obstacle =
      stock && !cutter.collars.empty() ? StockObstacle(*stock, surroundings, progress) : StockObstacle();
  OperationResult done = plan_simultaneous(operation, upright, obstacle.added_to(surroundings), route, earlier,
                                           stock ? &*stock : nullptr, stock.has_value(), progress);
  for (const Toolpath& toolpath : done.toolpaths) {
    const Spot deepest =
        require_swivels_safe(upright.part, tool, as_run(route.machine, toolpath), upright.finish.tolerance, progress);
    compat::note_cut(deepest.point, -deepest.left, done);
  }
  return done;
}

}  // namespace cusp
