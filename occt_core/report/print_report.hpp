// A print, layer by layer and coloured by feature.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "job/print_job.hpp"

namespace cusp {

/// One line through every layer, as typed arrays in base 64: `points` of three floats, and for the move to each point
/// but the first its `features`, and if `in_full` its `volumes`, `feeds` and `axes`. Each of `layers` says where it
/// ends.
nlohmann::json layers_json(const PrintResult& result, bool in_full);

/// One HTML file that needs no network.
std::string print_report_html(const PrintResult& result, Progress& progress);

/// A PNG from above and in front.
std::string print_picture_png(const PrintResult& result);

}  // namespace cusp
