// A print for the terminal, and for other programs.
#pragma once

#include "job/print_job.hpp"

namespace cusp {

std::string print_summary_text(const PrintResult& result);
std::string print_summary_json(const PrintResult& result);

}  // namespace cusp
