#include "job/settings.hpp"

namespace cusp {

std::vector<Setting> idle_settings() {
  using S = Settings;
  using enum Scope;
  // clang-format off
  return {
      {.name = "clearance", .member = &S::clearance, .unit = "mm", .initial = "3", .range = {0.1, 1000},
       .plans_only = true, .help = "How far rapid moves keep from the part; more than any stock that is left on it"},
  };
  // clang-format on
}

}  // namespace cusp
