#pragma once

#include "compat/job/result.hpp"
#include "compat/roughing/roughing.hpp"
#include "operations/roughing/planning.hpp"

namespace cusp {

inline Levelling levelling_of(const Settings& settings, const Cutter& cutter) {
  return z_level_settings(settings, cutter);
}

}  // namespace cusp
