// From files and settings to a part, its stock and its fixtures, in the program's coordinates.
#pragma once

#include <optional>

#include "cutter/guard.hpp"
#include "geometry/model.hpp"
#include "job/blank.hpp"
#include "toolpath/task.hpp"

namespace cusp {

struct Workpiece {
  struct Named {
    std::string name;
    Box box;
  };

  Part part;
  std::optional<Box> stock;  ///< the bounds of `blank`, if the job states one or roughs
  Blank blank;
  Mesh fixtures;
  std::vector<Named> fixture_boxes;
  Vec3 origin;          ///< the program's zero, in the model once it is scaled and turned
  Vec3 accepted_shift;  ///< of that, to the best place for a rotary axis

  /// Of part, stock and fixtures.
  double top() const;
};

/// The scale and the turn of a model from `file`, which is in `units`. Throws InputError if it states its own as well.
Placement placement_of(const Model& model, const Settings& settings, const std::string& units,
                       const std::filesystem::path& file);

/// Scales, turns, meshes and shifts as the job says. What can be refused without the mesh is refused first.
Workpiece set_up(const Job& job, Progress& progress);

/// The same workpiece with `origin` as the program's zero.
Workpiece with_origin(Workpiece workpiece, const Vec3& origin);

/// The same workpiece in the coordinates of a frame.
Workpiece seen_from(const Frame& frame, Workpiece workpiece);

/// What bounds three-axis work in a tilted frame, in the part's own coordinates.
struct Tilt {
  Frame frame;
  Region region;
  double floor = 0, table = 0;
};

/// A workpiece, made ready for contact queries.
class Bench {
 public:
  explicit Bench(const Workpiece& workpiece)
      : workpiece_(workpiece), part_(workpiece.part.mesh), fixtures_(workpiece.fixtures) {}

  /// The task of an operation. It is valid until the next one is asked for. A shank or a holder also keeps its gap
  /// from the `stock`, if one is given. With a `tilt`, the workpiece must be seen from its frame.
  Task task_for(const Settings& settings, const Stock* stock = nullptr, const Tilt* tilt = nullptr);

  const TriangleTree& part() const { return part_; }
  const TriangleTree& fixtures() const { return fixtures_; }

 private:
  const Workpiece& workpiece_;
  TriangleTree part_, fixtures_;
  std::optional<TriangleTree> part_and_stock_, fixtures_and_floor_;
  std::optional<Guard> guard_;
};

}  // namespace cusp
