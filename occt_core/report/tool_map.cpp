#include "report/tool_map.hpp"

#include <nlohmann/json.hpp>

namespace cusp {
namespace {

using nlohmann::json;

json outlines_json(const std::vector<Polyline>& outlines) {
  json list = json::array();
  for (const Polyline& outline : outlines) {
    json& numbers = list.emplace_back();
    for (const Vec3& point : outline) {
      for (const double value : {point.x, point.y}) numbers.push_back(std::round(1000 * value) / 1000);
    }
  }
  return list;
}

}  // namespace

json tool_choices_json(const std::vector<ToolChoice>& choices, bool outlines) {
  json list = json::array();
  for (const ToolChoice& choice : choices) {
    json& entry = list.emplace_back(json{{"text", choice_text(choice)},
                                         {"area_mm2", choice.area},
                                         {"estimated_minutes", choice.minutes},
                                         {"estimated_minutes_with_all", choice.minutes_with_all}});
    if (outlines) entry["unmilled"] = outlines_json(choice.unmilled);
    for (const ToolChoice::Tool& tool : choice.tools) {
      json& row = entry["tools"].emplace_back(json{{"number", tool.number},
                                                   {"description", tool.words},
                                                   {"chosen", tool.chosen},
                                                   {"reaches_mm2", tool.could_finish},
                                                   {"finishes_mm2", tool.finishes},
                                                   {"estimated_minutes", tool.minutes}});
      if (outlines) row["outlines"] = outlines_json(tool.outlines);
    }
  }
  return list;
}

}  // namespace cusp
