// Generated parts for four and five axes.
#pragma once

#include <TopoDS_Shape.hxx>
#include <string>

namespace cusp::shapes {

/// A ball of this radius, whose centre is at this height on a neck that stands on the origin.
TopoDS_Shape bulb(double radius, double neck_radius, double height);

/// Something like the femoral part of a knee implant, as a probe would measure it: unevenly spaced points on open
/// sections that are square to Z, with two condyles and a groove between them. Its model's origin is off its best axis.
std::string knee_sections();

}  // namespace cusp::shapes
