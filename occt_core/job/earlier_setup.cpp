#include "job/earlier_setup.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "job/job_file.hpp"
#include "job/run_job.hpp"
#include "machine/rapids.hpp"

namespace cusp {
namespace {

constexpr int kMostSetups = 20;

/// With every job before it read as well.
std::shared_ptr<const Job> job_before(const Job& job, int count) {
  if (job.previous_setup || job.settings.previous_setup.empty()) return job.previous_setup;
  if (count == kMostSetups)
    throw InputError(
        fmt::format("previous-setup leads through over {} set-ups; does a job file name itself?", kMostSetups));
  Job before = read_job_file(job.settings.previous_setup).job;
  before.previous_setup = job_before(before, count + 1);
  return std::make_shared<const Job>(std::move(before));
}

Result result_before(const Job& before, Progress& progress) try {
  return run_job(before, progress);
} catch (const InputError& error) {
  throw InputError(fmt::format("in the set-up before: {}", error.what()));
} catch (const UnsafeError& error) {
  throw UnsafeError(fmt::format("in the set-up before: {}", error.what()));
}

/// Each `up` turns the model by right angles, so a box stays a box.
Blank turned_over(Blank blank, const Frame& turn, const Vec3& shift) {
  const bool is_mesh = !blank.mesh.triangles.empty();
  if (is_mesh && !blank.is_closed && turn.z != kUp)
    throw InputError(
        "the stock of the set-up before is an open surface, so it cannot be turned over; give it a closed model");
  if (blank.round && turn.z.z == 0) blank = {.box = blank.box, .mesh = mesh_of(blank), .is_closed = true};
  for (Vec3& point : blank.mesh.points) point = turn.outward(point) + shift;
  Box box;
  for (const Vec3& corner : {blank.box.low, blank.box.high}) box.add(turn.outward(corner) + shift);
  blank.box = box;
  blank.margin.reset();
  return blank;
}

}  // namespace

std::optional<CarriedStock> stock_carried_to(const Job& job, Progress& progress) {
  const std::shared_ptr<const Job> before = job_before(job, 0);
  if (!before) return std::nullopt;
  if (!job.settings.stock.empty())
    throw InputError("stock contradicts previous-setup, which takes the stock from the set-up before");
  if (before->settings.scale != job.settings.scale || before->settings.units != job.settings.units)
    throw InputError("the set-up before has another scale or unit");
  const Result result = result_before(*before, progress);
  const Workpiece& workpiece = result.workpiece;
  if (!workpiece.stock) throw InputError("the set-up before has no stock to hand on; give it one");

  // From the earlier program's coordinates back to the model's, and on to this job's turned model.
  const Placement was = turn_up(before->settings.up), now = turn_up(job.settings.up);
  const Frame turn{now.direction(was.x), now.direction(was.y), now.direction(was.z)};
  const Vec3 shift = turn.outward(workpiece.origin);
  CarriedStock carried{turned_over(workpiece.blank, turn, shift), workpiece.earlier, result.faces.limit};
  for (const OperationResult& done : result.operations) {
    for (const Toolpath& toolpath : done.toolpaths) carried.cuts.push_back(as_run(result.machine.value(), toolpath));
  }
  for (Toolpath& toolpath : carried.cuts) {
    Frame& frame = toolpath.frame;
    frame = {turn.outward(frame.x), turn.outward(frame.y), turn.outward(frame.z)};
    toolpath = shifted(std::move(toolpath), shift);
  }
  return carried;
}

}  // namespace cusp
