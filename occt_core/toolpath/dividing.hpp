// Dividing a move that is already proved clear, without moving it.
#pragma once

#include <optional>
#include <utility>

#include "toolpath/toolpath.hpp"

namespace cusp {

/// A point that a program with this resolution can hold, within `error` of the curve and not close to its ends. It is
/// the nearest such to the share `t` of the way; there may be none within `reach` mm of that.
std::optional<Vec3> round_point_on(const Span& span, double t, double reach, double resolution, double error);

/// The moves up to and after a point of a move.
std::pair<Move, Move> divided(const Vec3& from, const Move& move, const Vec3& point);

}  // namespace cusp
