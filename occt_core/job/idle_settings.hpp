// The settings of moves that cut nothing, of the choice and life of tools, and of height maps.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cusp {

struct ImageScale;
struct Setting;

struct IdleSettings {
  std::string clearance, order, image_high;
  std::optional<double> safety_gap, hop_gap, link_feed, tool_life, image_depth;
  std::vector<int> sister_tools;
  std::vector<double> image_size;
  bool choose_tools = false;
};

/// Their rows of the settings table.
std::vector<Setting> idle_settings();

ImageScale image_scale_of(const IdleSettings& settings);

}  // namespace cusp
