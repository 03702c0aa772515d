// A brute-force judge of roughing. It stamps the tool into a grid of its own, and uses none of the product's queries.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "tests/support.hpp"

namespace cusp::test {

/// What one toolpath did to the block.
struct Verdict {
  double volume = 0;
  double by_rapids = 0;  ///< the volume that rapid moves removed
  double steepest = 0;   ///< in degrees, of the falling moves that end over a twentieth of the radius into the stock
  double widest = 0, section = 0;       ///< of a cutting move, over one radius of travel
  double conventional = 0;              ///< the volume of those stretches that had most of their stock on the left
  double cutting = 0, through_air = 0;  ///< lengths of cutting moves
};

class StockJudge {
 public:
  explicit StockJudge(const Box& block);

  Verdict cut(const Toolpath& toolpath);
  /// The lowest and the highest that is left in a rectangle.
  Interval heights_in(double west, double south, double east, double north) const;
  /// The top of each column.
  Polyline tops() const;

 private:
  struct Chip {
    double volume = 0, on_left = 0, area = 0;
  };
  Vec3 top_of(int column, int row) const;
  template <class Visit>
  void for_columns_under(const Cutter& cutter, const Vec3& tip, Visit visit);
  double bite_at(const Cutter& cutter, const Vec3& tip);
  void stamp(const Cutter& cutter, const Vec3& tip, const Vec3& heading, Chip& chip);

  Box block_;
  int columns_, rows_;
  std::vector<double> heights_;
};

using Changes = std::vector<std::pair<std::string, std::string>>;

/// An STL file of boxes, which may overlap.
std::filesystem::path boxes_file(const std::vector<Box>& boxes);
/// A plate from the origin to `corner`, with a rectangular pocket that is open at the top.
std::vector<Box> pocketed(const Vec3& corner, const Box& pocket);

/// An operation of this type with each of the tools, on the settings of `settings_with`.
Operation operation_of(const std::string& type, const std::vector<std::string>& tools, const Changes& changes = {});
/// The job's own settings are those of the first operation.
Result result_of(const std::filesystem::path& part, const std::vector<Operation>& operations);

/// Throws std::out_of_range if the summary has no such figure.
double figure_of(const OperationResult& done, const std::string& key);
/// All of them, one to a line.
std::string warnings_of(const Result& result);

}  // namespace cusp::test
