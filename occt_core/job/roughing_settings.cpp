#include "job/settings.hpp"

namespace cusp {

std::vector<Setting> roughing_settings() {
  using S = Settings;
  using enum Scope;
  // clang-format off
  return {
      {.name = "stock", .member = &S::stock, .scope = kJob, .unit = "X0,Y0,Z0,X1,Y1,Z1", .range = {-1e6, 1e6},
       .help = "A box round the part, which rapid moves stay above; by default the part's own box, already roughed"},
  };
  // clang-format on
}

}  // namespace cusp
