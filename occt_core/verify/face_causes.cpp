#include "verify/face_causes.hpp"

#include <algorithm>

#include "setup/tilting.hpp"
#include "setup/tooling.hpp"
#include "verify/runs.hpp"

namespace cusp {
namespace {

constexpr double kGrazing = 0.002;  // the sine of the draft up to which a wall counts as upright

/// Of each face, square to its first normal and the one that differs most from that.
std::vector<Vec3> face_axes_of(const Part& part) {
  std::vector<Vec3> first, axes;
  for (int i = 0; part.shape && i < std::ssize(part.mesh.triangles); ++i) {
    const std::size_t face = part.face_of(i);
    first.resize(std::max(first.size(), face + 1));
    axes.resize(first.size());
    const Vec3& normal = part.normals[part.mesh.triangles[i][0]];
    if (first[face] == Vec3{}) first[face] = normal;
    if (const Vec3 axis = cross(first[face], normal); dot(axis, axis) > dot(axes[face], axes[face])) axes[face] = axis;
  }
  for (Vec3& axis : axes) axis = unit(axis);
  return axes;
}

}  // namespace

FaceCauses::FaceCauses(const Workpiece& workpiece, const CollisionScene& scene, std::span<const ToolUse> uses,
                       std::span<const Run> runs, Progress& progress)
    : part_(workpiece.part), scene_(scene), face_axes_(face_axes_of(part_)) {
  if (part_.shape) sides_.emplace(part_, scene.part(), progress);
  for (const ToolUse& use : uses) {
    std::vector<Vec3> axes = cutting_axes(runs, use, 0.2);
    axes.insert(axes.end(), use.allowed_axes.begin(), use.allowed_axes.end());
    // A wheel comes in square to its own axis.
    if (use.cutter.is_wheel) axes.clear();
    for (int i = 0; use.cutter.is_wheel && i < 36; ++i) axes.push_back(turned(pole_of(0), kUp, i * kPi / 18));
    if (axes.empty()) axes.push_back(kUp);
    const bool tilts = axes.size() > 1 || axes[0].z < 1 - 1e-9;
    const Region region = region_of(use.settings, part_);
    Surroundings around = surroundings_of(workpiece, scene, use.settings, use.up);
    const PosedTool tool(use.cutter, around);
    around.fixtures = nullptr;
    const double steepest = tilts && use.finishes == Finishes::kSurface ? contact_of(use.settings, 0).high : 90;
    finishers_.push_back({use.settings.allowance > 0 ? Finishes::kNothing : use.finishes,
                          tilts ? region.with_overhangs() : region,
                          std::move(axes),
                          std::cos(steepest * kDegree) - kGrazing,
                          use.settings.floor.value_or(-kInfinity),
                          tool,
                          {use.cutter, around}});
    widest_ = std::max(widest_, use.cutter.radius);
  }
}

bool FaceCauses::is_open(const TriangleTree& tree, const Vec3& point, const Vec3& normal, const Vec3& direction,
                         double thickness) const {
  // At its full thickness the ray cannot slip through the mesh's cracks. It begins just clear of the mesh.
  const double radius = thickness * part_.sight_margin() / 4, lift = 1.1 * radius + part_.mesh_error;
  const Frame frame = frame_along(direction);
  return tree.nodes().empty() ||
         nearest_to_axis({tree, frame}, frame.inward(point + lift * normal), radius, radius).triangle < 0;
}

bool FaceCauses::is_open_at_all(const Vec3& point, const Vec3& normal, const Vec3& along) const {
  const auto opens = [&](const Vec3& direction) {
    return direction != Vec3{} && dot(direction, normal) > -kGrazing &&
           is_open(scene_.part(), point, normal, direction, 0.1);
  };
  if (opens(normal) || opens(along) || opens(-1 * along)) return true;
  for (int i = 0; i < 27; ++i) {
    const std::array steps{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
    if (opens(unit({1.0 * steps[0], 1.0 * steps[1], 1.0 * steps[2]}))) return true;
  }
  const Frame level = frame_along(normal);
  for (int i = 0; i < 72; ++i) {
    if (opens(unit(turned(level.x, normal, i * kPi / 12) + (i < 24 ? 0 : (i < 48 ? 0.3 : 1.5)) * normal))) return true;
  }
  return false;
}

std::vector<Vec3> FaceCauses::open_axes(const Finisher& finisher, const Vec3& point, const Vec3& normal) const {
  constexpr std::size_t kMostTried = 24, kMostKept = 4;
  std::vector<Vec3> axes, open;
  std::copy_if(finisher.axes.begin(), finisher.axes.end(), std::back_inserter(axes),
               [&](const Vec3& axis) { return dot(axis, normal) >= finisher.least_upright; });
  std::stable_sort(axes.begin(), axes.end(),
                   [&](const Vec3& a, const Vec3& b) { return dot(a, normal) > dot(b, normal); });
  for (std::size_t i = 0; i < axes.size() && open.size() < kMostKept; i += 1 + axes.size() / kMostTried) {
    if (is_open(scene_.part(), point, normal, axes[i])) open.push_back(axes[i]);
  }
  return open;
}

Cause FaceCauses::cause_for(const Finisher& finisher, const FaceSample& sample, const Vec3& normal,
                            std::span<const Vec3> axes) const {
  const bool is_flat = std::abs(normal.z) < 0.01 || normal.z > 0.9999;
  const bool is_asked = finisher.finishes != Finishes::kNothing &&
                        finisher.region.has_face(part_.face_of(sample.triangle)) &&
                        finisher.region.has_place(sample.point) &&
                        (finisher.finishes == Finishes::kFlats ? is_flat : finisher.region.has_slope(normal));
  if (!is_asked || sample.point.z < finisher.stated_floor) return Cause::kNotAsked;
  const PosedTool& tool = finisher.tool;
  const Surroundings& around = tool.surroundings();
  const double depth = 2 * fitting_depth(part_);
  Cause best = Cause::kTight;
  for (const Vec3& direction : axes) {
    const Stance stance = tool.touching(sample.point, normal, tool.cutter().is_wheel ? kUp : direction);
    if (tool.nearest(stance, -depth).triangle >= 0) continue;
    Cause cause = Cause::kUncut;
    if (dot(stance.centre, around.up) - tool.cutter().corner() < around.floor - depth) {
      cause = Cause::kFloor;
    } else if (tool.room_at(stance, depth, {-1e-3, 0}).margin < -1e-3) {
      cause = finisher.without_fixtures.room_at(stance, depth, {-1e-3, 0}).margin < -1e-3 ? Cause::kHolder
                                                                                          : Cause::kFixture;
    }
    best = std::min(best, cause);
  }
  return best;
}

Hit FaceCauses::largest_ball(const Vec3& point, const Vec3& normal) const {
  const double slack = fitting_depth(part_) + 0.005;
  Hit ball{4 * widest_, point};
  // Each new ball touches here, and has the nearest point within the last one just that slack inside it.
  for (int i = 0; i < 30; ++i) {
    const Hit hit = nearest_to_point(scene_.part(), point + ball.value * normal, ball.value - 1.1 * slack);
    const Vec3 chord = hit.point - point;
    if (hit.triangle < 0 || dot(chord, normal) <= slack) break;
    ball = {(dot(chord, chord) - square(slack)) / (2 * (dot(chord, normal) - slack)), hit.point, hit.triangle};
  }
  return ball;
}

double FaceCauses::tightest_near(Vec3 point, Vec3 normal) const {
  double least = kInfinity;
  for (int i = 0; i < 12; ++i) {
    const Hit ball = largest_ball(point, normal);
    least = std::min(least, ball.value);
    if (ball.triangle < 0) break;
    // The surface nearest to the middle of the two touches lies further into the corner.
    const Vec3 middle = lerp(point, ball.point, 0.5);
    const Hit next = nearest_to_point(scene_.part(), middle, 2 * ball.value);
    if (next.triangle < 0 || next.value < 1e-6) break;
    const SmoothContact smooth = smooth_contact(part_, next.triangle, next.point, unit(middle - next.point));
    std::tie(point, normal) = std::tie(smooth.point, smooth.normal);
  }
  return least;
}

double FaceCauses::hole_diameter(const FaceSample& sample, const Vec3& normal, SurfaceProbe& probe) const {
  const SurfacePoint exact = probe.at(sample.triangle, sample.weights);
  const double side = dot(exact.normal, normal) > 0 ? 1 : -1, hollow = -std::min(side * exact.k1, side * exact.k2);
  if (!part_.shape || hollow < 1e-4 || std::abs(exact.k1 * exact.k2) > 1e-4 * square(hollow)) return 0;
  // A cylinder is a hole if it goes right round.
  const Vec3 inward = side * exact.normal, middle = exact.point + inward / hollow;
  const Vec3 along = face_axes_[part_.face_of(sample.triangle)];
  for (const Vec3& spoke : {inward, cross(along, inward), cross(inward, along)}) {
    if (nearest_to_point(scene_.part(), middle + spoke / hollow, 2 * fitting_depth(part_)).triangle < 0) return 0;
  }
  return 2 / hollow;
}

Diagnosis FaceCauses::of(const FaceSample& sample, SurfaceProbe& probe) const {
  const double side = sides_ ? dot(sides_->outward(sample.triangle), sample.normal) : 0;
  std::vector<Vec3> normals;
  if (side >= 0) normals.push_back(sample.normal);
  if (side <= 0) normals.push_back(-1 * sample.normal);
  for (const Vec3& normal : normals) {
    std::optional<Cause> best;
    for (const Finisher& finisher : finishers_) {
      const std::vector<Vec3> axes = open_axes(finisher, sample.point, normal);
      if (axes.empty()) continue;
      const auto is_uncovered = [&](const Vec3& axis) {
        return is_open(scene_.fixtures(), sample.point, normal, axis);
      };
      const Cause cause = std::any_of(axes.begin(), axes.end(), is_uncovered)
                              ? cause_for(finisher, sample, normal, axes)
                              : Cause::kFixture;
      // Of the tools that were asked for it, the one that came nearest says why.
      if (!best || *best == Cause::kNotAsked || (cause != Cause::kNotAsked && cause < *best)) best = cause;
    }
    if (!best) continue;
    // Walls are outside the usual slopes, but no later pass of these tools would make a hole that they have left.
    const auto could_ask = [&](const Finisher& one) {
      return one.finishes != Finishes::kNothing && one.region.has_face(part_.face_of(sample.triangle)) &&
             one.region.has_place(sample.point) &&
             one.region.has_slope(Vec3{std::sin(89 * kDegree), 0, std::cos(89 * kDegree)});
    };
    const bool may_be_hole =
        *best == Cause::kTight || *best == Cause::kUncut ||
        (*best == Cause::kNotAsked && std::any_of(finishers_.begin(), finishers_.end(), could_ask));
    const double hole = may_be_hole ? hole_diameter(sample, normal, probe) : 0;
    if (hole > 0 && hole <= (*best == Cause::kNotAsked ? 2 : 4) * widest_)
      return {Cause::kHole, normal, hole, face_axes_[part_.face_of(sample.triangle)]};
    return {*best, normal};
  }
  const Vec3 along = face_axes_.empty() ? Vec3{} : face_axes_[part_.face_of(sample.triangle)];
  for (const Vec3& normal : normals) {
    if (is_open(scene_.part(), sample.point, normal, normal)) return {Cause::kFacesAway, normal};
  }
  // The side of a very narrow face may have been mistaken.
  for (const Vec3& normal : {normals[0], -1 * normals[0]}) {
    if (is_open_at_all(sample.point, normal, along)) return {Cause::kFacesAway, normal};
  }
  return {Cause::kEnclosed, normals[0]};
}

}  // namespace cusp
