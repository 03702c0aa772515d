// What the sections of a part say of the best place for its axis, and of the tools that fit it.
#pragma once

#include <optional>
#include <vector>

#include "base/progress.hpp"
#include "operations/rotary/rotary_frame.hpp"

namespace cusp {

class ProfileStudy {
 public:
  /// Of the outermost surface within these heights, where its normal is at most `steepest` degrees from the radius.
  ProfileStudy(const Part& part, const TriangleTree& tree, const RotaryFrame& rotary, const Interval& heights,
               double steepest, Progress& progress);

  /// The pressure angle lies between the radius and the section's normal. This is its least and most over the
  /// sections, in degrees, at each degree round the part, with the axis moved by `shift`.
  std::vector<Interval> pressure_angles(const Vec3& shift) const;
  /// From the least of all those to the most.
  double pressure_range(const Vec3& shift) const;
  /// The move of the axis that makes that range least.
  Vec3 best_shift() const;

  struct Hollow {
    double radius = kInfinity;
    Vec3 point;
  };
  /// The smallest concave radius within the sections, or along the axis. What a tool would leave counts only beyond
  /// `slack`.
  Hollow tightest_across(double slack) const { return tightest(1, 0, slack); }
  Hollow tightest_along(double slack) const { return tightest(0, 1, slack); }

  /// A point that lies radially behind an outer layer of the part, and yet faces outward.
  const std::optional<Vec3>& hidden_point() const { return hidden_; }

 private:
  struct Sample {
    Vec3 point, normal;  // no normal if there is nothing to cut
  };

  double tangent_at(const Sample& sample, const Vec3& shift) const;
  Hollow tightest(int round, int along, double slack) const;
  void find_hidden(const Part& part, const TriangleTree& tree, const Interval& heights, Progress& progress);

  RotaryFrame rotary_;
  std::vector<Sample> samples_;  // section by section
  std::optional<Vec3> hidden_;
};

}  // namespace cusp
