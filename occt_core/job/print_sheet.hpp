// The words that describe a print, for the summary, the program's comments and the report.
#pragma once

#include "job/print_job.hpp"
#include "verify/summary.hpp"

namespace cusp {

/// "1 h 05 min"
std::string duration_text(double minutes);

/// What the operator must fit.
std::string mandrel_text(const PrintResult& result);

/// Part, printer, material and the settings that matter.
std::vector<SheetRow> print_setup_rows(const PrintResult& result);
/// What was planned and measured.
std::vector<SheetRow> print_rows(const PrintResult& result);

std::vector<std::string> print_header(const PrintResult& result);

}  // namespace cusp
