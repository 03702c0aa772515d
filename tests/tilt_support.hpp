// For the tests of four and five axes: whole jobs, and a brute-force judge of tools that tilt.
#pragma once

#include "machine/swivel.hpp"
#include "tests/support.hpp"

namespace cusp::test {

using Changes = std::vector<std::pair<std::string, std::string>>;

/// With a 4 mm ball, a scallop of 0.05 and a tolerance of 0.01 on the Haas, unless they are changed.
Result tilted(const std::filesystem::path& file, const Changes& changes, const std::string& type = "finish");

/// A ball of radius 6, whose centre is 14 up on a neck of radius 2.5.
std::filesystem::path small_bulb();

/// The toolpaths that a result's program gives when it is read back. Nothing in it may be doubtful.
std::vector<Toolpath> read_back(const Result& result);

std::string all_notes(const Result& result);
double figure_of(const Result& result, const std::string& key);

/// Follows the program's text closely, with none of the planner's queries.
class TiltJudge {
 public:
  explicit TiltJudge(const Result& result);

  /// Of the cutter, all along the program.
  const std::vector<Stance>& stances() const { return stances_; }
  /// Negative in a gouge, by the cutter or its shank.
  double left_on(const Vec3& point) const;

 private:
  Cutter cutter_;
  std::vector<Stance> stances_;
};

}  // namespace cusp::test
