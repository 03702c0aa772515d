#include "verify/gouge_check.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "toolpath/clearance.hpp"

namespace cusp {
namespace {

/// The deepest cut along one span of the centre, if it is deeper than `least`.
Gouge deepest_cut(const Task& task, const Span& span, double least, SurfaceProbe& probe) {
  const ContactModel& contact = task.contact;
  const double spacing = contact.safe_spacing(std::min(task.finish.tolerance / 20, 0.0002)), length = span.length();
  Gouge found{{}, least};
  for (double along = 0, last = -1, seen = 0; last < length;) {
    const Vec3 centre = span.at(length > 0 ? along / length : 0);
    const Hit hit = contact.nearest(centre, task.part.mesh_error + spacing / 50 + std::min(8 * seen, length - along));
    seen = std::max(0.0, hit.value);
    last = std::exchange(along, std::min(length, along + std::max(spacing, hit.value)));
    if (hit.triangle < 0 || task.part.mesh_error - hit.value <= found.depth) continue;
    const Vec3 point = probe.at(hit.triangle, weights_of(task.part.mesh.corners(hit.triangle), hit.point)).point;
    for (const Vec3& at : {centre, span.at(span.share_at(point))}) {
      const double depth = contact.reach() - distance(point, {at.x, at.y, std::max(at.z, point.z)});
      if (depth > found.depth) found = {point, depth};
    }
  }
  return found;
}

/// The gap to a point is convex along a line, so thirds close in on its least value.
double least_gap(const ContactModel& contact, const Vec3& point, const Span& span, Interval piece) {
  const auto gap = [&](double t) { return contact.gap_to(point, span.at(t)); };
  for (int i = 0; i < 36; ++i) {
    const double third = (piece.high - piece.low) / 3;
    gap(piece.low + third) < gap(piece.high - third) ? piece.high -= third : piece.low += third;
  }
  return gap(piece.low);
}

/// The same for any cutter but a ball.
Gouge deepest_swept_cut(const Task& task, const Span& span, double least, SurfaceProbe& probe) {
  const ContactModel& contact = task.contact;
  const int pieces = std::max(pieces_of(span.length(), contact.radius()),
                              pieces_of(std::sqrt(span.sag(1)), std::sqrt(task.finish.tolerance / 10)));
  Gouge found{{}, least};
  for (int i = 0; i < pieces; ++i) {
    const Interval piece{1.0 * i / pieces, (i + 1.0) / pieces};
    const Hit hit = contact.nearest_along(span.at(piece.low), span.at(piece.high), task.part.mesh_error - found.depth);
    if (hit.triangle < 0) continue;
    const Vec3 point = probe.at(hit.triangle, weights_of(task.part.mesh.corners(hit.triangle), hit.point)).point;
    const double depth = contact.allowance() - least_gap(contact, point, span, piece);
    if (depth > found.depth) found = {point, depth};
  }
  return found;
}

std::vector<Gouge> collisions_within(const Task& task, const Toolpath& toolpath, double share, Progress& progress) {
  const Vec3 lift = task.contact.lift();
  return parallel_collect<Gouge>(toolpath.moves.size(), 64, progress, [&](std::size_t i, std::vector<Gouge>& found) {
    if (const auto centre = find_collision(task.contact, Span(toolpath, i).shifted(lift), share)) {
      found.push_back({*centre - lift, 0, toolpath.moves[i].line});
    }
  });
}

void require_none(const std::vector<Gouge>& faults, std::string_view what) {
  if (faults.empty()) return;
  throw UnsafeError(fmt::format("{} of the moves could {}, the first with its tip at {}", faults.size(), what,
                                position_text(faults.front().point)));
}

}  // namespace

void require_safe(const Task& task, const Toolpath& toolpath, Progress& progress) {
  const Vec3 lift = task.contact.lift();
  const double depth = task.finish.tolerance - task.part.mesh_error;
  const auto check = [&](std::size_t i, std::vector<Gouge>& found) {
    if (const auto centre = find_gouge(task.contact, Span(toolpath, i).shifted(lift), depth))
      found.push_back({*centre - lift});
  };
  require_none(parallel_collect<Gouge>(toolpath.moves.size(), 64, progress, check),
               "cut into the part by more than the tolerance");
  require_none(collisions_within(task, toolpath, 0.35, progress),
               "bring the holder too near the part, or the tool too near a fixture");
}

std::vector<Gouge> gouges_of(const Task& task, const Toolpath& toolpath, Progress& progress) {
  constexpr std::size_t kChunk = 128;
  const std::size_t count = toolpath.moves.size();
  return parallel_collect<Gouge>(
      (count + kChunk - 1) / kChunk, 1, progress, [&](std::size_t chunk, std::vector<Gouge>& found) {
        SurfaceProbe probe(task.part);
        Gouge deepest;
        for (std::size_t i = chunk * kChunk; i < std::min(count, (chunk + 1) * kChunk); ++i) {
          Gouge cut = (task.contact.is_ball() ? deepest_cut : deepest_swept_cut)(
              task, Span(toolpath, i).shifted(task.contact.lift()), std::min(deepest.depth, task.finish.tolerance),
              probe);
          cut.line = toolpath.moves[i].line;
          if (cut.depth > task.finish.tolerance) found.push_back(cut);
          if (cut.depth > deepest.depth) deepest = cut;
        }
        if (found.empty() && deepest.depth > 0) found.push_back(deepest);
      });
}

std::vector<Gouge> collisions_of(const Task& task, const Toolpath& toolpath, Progress& progress) {
  return collisions_within(task, toolpath, 0, progress);
}

}  // namespace cusp
