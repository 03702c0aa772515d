#pragma once

#include "compat/cutter/contact.hpp"
#include "compat/linking/route_settings.hpp"
#include "linking/clearance_zone.hpp"

namespace cusp {

using Airspace = ClearanceZone;

}  // namespace cusp
