// The settings of moves that cut nothing, and of the choice and life of tools.
#pragma once

#include <vector>

namespace cusp {

struct Setting;

struct IdleSettings {
  double clearance = 0;
};

/// Their rows of the settings table.
std::vector<Setting> idle_settings();

}  // namespace cusp
