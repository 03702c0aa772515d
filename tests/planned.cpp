// Every job of the tests passes through here, so that `verify` can be held to the planner's verdict on each.
#include <cstdlib>
#include <map>

#include "job/verify_job.hpp"
#include "report/summary_text.hpp"
#include "setup/tilting.hpp"
#include "setup/tooling.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

/// One operation for each tool, as a user would give them to `verify`. A tool that does several things is given the
/// least allowance and the widest tolerance of them.
Job job_to_verify(const Result& result) {
  std::map<int, Operation> tools;
  for (const OperationResult& done : result.operations) {
    for (const Toolpath& toolpath : done.toolpaths) {
      Operation operation = done.operation;
      Settings& settings = operation.settings;
      settings.tool = std::to_string(toolpath.cutter.number) + "=" + cutter_text(toolpath.cutter);
      settings.scallop = settings.scallop.value_or(toolpath.cutter.radius / 10);
      if (type_of(operation).turns_part) settings.contact_angle = steepest_of(settings);
      if (const auto before = tools.find(toolpath.cutter.number); before != tools.end()) {
        const Settings& other = before->second.settings;
        settings.allowance = std::min(settings.allowance, other.allowance);
        settings.tolerance = std::max(settings.tolerance, other.tolerance);
        settings.floor = std::min(settings.floor, other.floor);
      }
      tools.insert_or_assign(toolpath.cutter.number, operation);
    }
  }
  Job job = result.job;
  job.operations.clear();
  for (const auto& entry : tools) job.operations.push_back(entry.second);
  if (const Vec3& origin = result.workpiece.origin; result.workpiece.accepted_shift != Vec3{})
    job.settings.origin = std::to_string(origin.x) + "," + std::to_string(origin.y) + "," + std::to_string(origin.z);
  return job;
}

void expect_verify_agrees(const Result& result) {
  Progress progress;
  const Result verified = verify_program(job_to_verify(result), written("agreed.nc", result.text), progress);
  for (const Remark& fault : verified.faults) ADD_FAILURE() << "verify disagrees: " << remark_text(fault);
  // `verify` judges the finish of the last tool, so that must have promised one on all that it reaches.
  const OperationResult& last = result.operations.back();
  if (!last.summary.judges_finish || last.toolpaths.empty() || last.operation.settings.strategy == "pencil") return;
  EXPECT_EQ(verified.operations[0].summary.holds, last.summary.holds) << "verify disagrees:\n"
                                                                      << summary_text(verified);
}

}  // namespace

Result planned(const Job& job) {
  Progress progress;
  Result result = run_job(job, progress);
  if (std::getenv("CUSP_VERIFY_ALL") != nullptr) expect_verify_agrees(result);
  return result;
}

}  // namespace cusp::test
