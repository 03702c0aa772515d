#include "compat/job/side.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "compat/adaptors/verified.hpp"
#include "stock/loads.hpp"

namespace cusp {
namespace {

void require_only_flutes_cut(const Toolpath& toolpath, const Loads& loads) {
  constexpr double kLeastRapid = 0.005;  // mm into the stock
  const auto refuse = [&](std::string_view what, const Vec3& tip) {
    throw UnsafeError(fmt::format("T{} ({}) would {} at {}", toolpath.cutter.number, cutter_text(toolpath.cutter), what,
                                  position_text(tip)));
  };
  if (loads.rapid.value > kLeastRapid) refuse("meet the stock in a rapid move", loads.rapid.tip);
  if (loads.holder) refuse("touch the stock with its shank or holder", *loads.holder);
  if (loads.shank) refuse(fmt::format("meet stock above its {:g} mm of flute", toolpath.cutter.flute), *loads.shank);
}

}  // namespace

OperationResult cut_side(const Operation& operation, const RouteSettings& route, const Side& side, const Share* share,
                         Magazine& magazine, Progress& progress) {
  HeightField before = side.is_roughed ? side.stock : HeightField();
  OperationResult done = cut_work_plane(operation, route,
                                        {side.workpiece, side.bench, side.tilt, side.stock, side.blank, side.is_roughed,
                                         side.smallest_radius, side.finishing},
                                        share, magazine, progress);
  for (const Toolpath& toolpath : done.toolpaths) {
    if (before.columns() > 0)
      require_only_flutes_cut(toolpath, simulate(toolpath, before, progress, route.machine.straight_rapids));
  }
  const Task task = side.bench.task_for(operation.settings, nullptr, side.tilt);
  const Place deepest = summarise_moves(task, done.toolpaths, progress).gouge;
  compat::note_cut(deepest.point, deepest.left, done);
  return done;
}

}  // namespace cusp
