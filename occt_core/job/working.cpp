#include "job/working.hpp"

#include "base/parallel.hpp"
#include "geometry/solid.hpp"
#include "job/setup.hpp"
#include "job/unit_doubts.hpp"

namespace cusp {

Result worked_out(const Job& job, const std::function<void(Result&)>& work) {
  Result result;
  result.job = job;
  try {
    with_threads(job.settings.threads, [&] { work(result); });
  } catch (const InputError& error) {
    throw with_unit_doubts(error, result.job, result.workpiece);
  }
  return result;
}

void set_up_for(Result& result, bool tilts, Progress& progress) {
  result.workpiece = set_up(result.job, progress);
  if (Part& part = result.workpiece.part; tilts && !part.shape) wind_as_neighbours(part.mesh);
  for (const std::string& text : unit_doubts(result.job, result.workpiece)) result.warnings.push_back({0, text});
}

}  // namespace cusp
