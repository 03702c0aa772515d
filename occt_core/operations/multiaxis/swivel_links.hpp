#pragma once

#include "operations/multiaxis/swivel_fitting.hpp"

namespace cusp {

/// Each cut begins as few whole turns from the end of the last as it can. One that would run out of travel is parted
/// there, so that the axis winds back in the air.
std::vector<Cut> wound(const Swivel& swivel, std::vector<Cut> cuts);

/// One toolpath through at least one cut, in order. Between cuts the tool backs out along its axis, or a wheel along
/// X, only as far as it must to cross and turn. Every move is proved; if no way is, UnsafeError is thrown.
Toolpath link_cuts(const MultiaxisContext& context, const std::vector<Cut>& cuts, Progress& progress);

}  // namespace cusp
