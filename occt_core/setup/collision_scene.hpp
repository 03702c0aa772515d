// All that the tool must not hit.
#pragma once

#include "cutter/guard.hpp"
#include "cutter/posed_tool.hpp"
#include "setup/workpiece.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// What bounds three-axis work in a tilted frame, in the part's own coordinates.
struct TiltedPlane {
  Frame frame;
  Region region;
  double floor = 0, table = 0;
};

/// A workpiece, made ready for contact queries.
class CollisionScene {
 public:
  explicit CollisionScene(const Workpiece& workpiece)
      : workpiece_(workpiece), part_(workpiece.part.mesh), fixtures_(workpiece.fixtures) {}

  /// The task of an operation. It is valid until the next one is asked for. A shank or a holder also keeps its gap
  /// from the `stock`, if one is given. With a `tilt`, the workpiece must be seen from its frame.
  Task task_for(const Settings& settings, const HeightField* stock = nullptr, const TiltedPlane* tilt = nullptr);

  const TriangleTree& part() const { return part_; }
  const TriangleTree& fixtures() const { return fixtures_; }

 private:
  const Workpiece& workpiece_;
  TriangleTree part_, fixtures_;
  std::optional<TriangleTree> part_and_stock_, fixtures_and_floor_;
  std::optional<Guard> guard_;
};

/// The heights along `up` that bound the cutter and the holder are the part's own bottom, and the stock's.
Surroundings surroundings_of(const Workpiece& workpiece, const CollisionScene& scene, const Settings& settings,
                             const Vec3& up = kUp);

/// The stock that stands off the part, as something that the holder of a tool that tilts must go round.
class StockObstacle {
 public:
  StockObstacle() = default;
  StockObstacle(const StockModel& stock, const Surroundings& around, Progress& progress);

  /// The result is valid for as long as this is.
  Surroundings added_to(Surroundings around) const;

 private:
  std::optional<TriangleTree> tree_;
  double spacing_ = 0;
};

}  // namespace cusp
