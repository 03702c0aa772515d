#pragma once

#include "compat/job/planning.hpp"
#include "operations/multiaxis/indexed.hpp"

namespace cusp {

using Index = IndexPosition;
using CutSide = CutWorkPlane;

}  // namespace cusp
