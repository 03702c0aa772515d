// What has become of each face of the part.
#pragma once

#include <string>

#include "setup/collision_scene.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Faces that are left for one reason. The faces of a mesh have no numbers, and its groups stand for patches.
struct FaceGroup {
  std::vector<int> faces;
  std::string reason, remedy;
  Vec3 place;       ///< where the most is left
  double area = 0;  ///< of what is left on them, in mm²
};

/// Each face is made, left for another set-up or operation, or not made. One that is partly not made is not made.
struct FaceVerdict {
  int count = 0;          ///< of the part's faces; none for a mesh
  std::vector<int> made;  ///< those that are cut to the finish, or lie on the stock as it was supplied
  std::vector<FaceGroup> later, not_made;
  double made_area = 0, whole_area = 0;
  double limit = 0;  ///< the most that a face which is made may have on it

  struct Dot {
    Vec3 point, normal;
  };
  std::vector<Dot> missed;  ///< points of what is not made, for drawing
  double spacing = 0;       ///< of those
};

/// The limit is the highest peak that the finishing tools may leave, or `earlier_limit` if that is more.
FaceVerdict face_verdict(const Workpiece& workpiece, const CollisionScene& scene, std::span<const ToolUse> uses,
                         std::span<const Run> runs, double earlier_limit, Progress& progress);

/// "faces 7, 8: hole of 3.2 mm; no tool fits", with the place and the remedy.
std::string group_text(const FaceGroup& group);

}  // namespace cusp
