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
  Vec3 origin;  ///< the program's zero, in the model once it is scaled and turned

  /// Of part, stock and fixtures.
  double top() const;
};

/// Scales, turns, meshes and shifts as the job says. What can be refused without the mesh is refused first.
Workpiece set_up(const Job& job, Progress& progress);

/// A workpiece, made ready for contact queries.
class Bench {
 public:
  explicit Bench(const Workpiece& workpiece)
      : workpiece_(workpiece), part_(workpiece.part.mesh), fixtures_(workpiece.fixtures) {}

  /// The task of an operation. It is valid until the next one is asked for. A shank or a holder also keeps its gap
  /// from the `stock`, if one is given.
  Task task_for(const Settings& settings, const Stock* stock = nullptr);

 private:
  const Workpiece& workpiece_;
  TriangleTree part_, fixtures_;
  std::optional<TriangleTree> part_and_stock_;
  std::optional<Guard> guard_;
};

}  // namespace cusp
