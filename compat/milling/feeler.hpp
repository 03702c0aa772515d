#pragma once

#include "compat/milling/centre_surface.hpp"
#include "operations/finishing/drop_cutter_sampler.hpp"

namespace cusp {

using Feeler = DropCutterSampler;

}  // namespace cusp
