#pragma once

#include <filesystem>
#include <vector>

#include "setup/job.hpp"

namespace cusp {

/// Where a job's results go; an empty path means none.
struct Outputs {
  std::filesystem::path program, report, apt, picture;
};

struct JobFile {
  Job job;
  Outputs outputs;
  std::vector<std::filesystem::path> inputs;  ///< the files of tools, which no output may replace
};

/// Paths in the file are relative to its folder. Throws InputError, naming the line.
JobFile read_job_file(const std::filesystem::path& file);

}  // namespace cusp
