// A part that turns on one axis, under a tool that moves in and out and along it.
#pragma once

#include <optional>

#include "geometry/part.hpp"
#include "machine/swivel.hpp"

namespace cusp {

/// Angles are the rotary axis's own, in degrees. Heights are along it, in the program's coordinates.
struct RotaryFrame {
  Vec3 pivot;  ///< the point of the axis at height zero
  Vec3 along;
  Vec3 spoke;         ///< towards the tool at the angle zero
  RotaryAngles rest;  ///< of the machine at that angle

  Vec3 radial(double degrees) const { return turned(spoke, along, degrees * kDegree); }
  Vec3 place(double degrees, double radius, double height) const {
    return pivot + radius * radial(degrees) + height * along;
  }
  double radius_of(const Vec3& point) const { return norm(across(point - pivot, along)); }
  double angle_of(const Vec3& point) const {
    return std::atan2(dot(point - pivot, cross(along, spoke)), dot(point - pivot, spoke)) / kDegree;
  }
  RotaryAngles turns_at(double degrees) const { return {degrees, rest[1]}; }
  /// Its Z is radial, and its Y along the axis.
  Frame frame_at(double degrees) const { return {cross(along, radial(degrees)), along, radial(degrees)}; }
  /// With their middle on the axis, so that links go round it and the tool never leaves its radius.
  Surroundings about_axis(Surroundings around) const {
    around.size += radius_of(around.middle);
    around.middle = place(0, 0, dot(around.middle, along));
    return around;
  }
  Interval heights_of(const Mesh& mesh) const;

  /// Where a ball that comes in along a radius first touches the mesh. The value is the radius of its centre.
  Hit drop(const TriangleTree& tree, double degrees, double height, double ball) const;
};

/// For a ball mill with a radial axis, or a wheel whose axis is parallel to the part's. Throws InputError if the
/// machine cannot turn the part, or hold the tool so.
RotaryFrame rotary_frame_of(const Machine& machine, const Mounting& mounting, const Cutter& cutter);

}  // namespace cusp
