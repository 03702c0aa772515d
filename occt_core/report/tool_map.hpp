#pragma once

#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "job/tool_choice.hpp"

namespace cusp {

/// Each choice with its tools in order. With `outlines`, it has each region's too, as lists of x, y, x, y ...
nlohmann::json tool_choices_json(const std::vector<ToolChoice>& choices, bool outlines);

}  // namespace cusp
