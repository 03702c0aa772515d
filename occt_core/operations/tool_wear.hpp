// The cutters of a job, and how worn each is.
#pragma once

#include <map>

#include "linking/route_settings.hpp"
#include "operations/operation.hpp"

namespace cusp {

class ToolWear {
 public:
  /// Throws InputError if a sister's number is taken, or a tool has sisters but no life.
  ToolWear(const Job& job, const Machine& machine);

  /// Of the cutter with which an operation would begin.
  Life life_of(const Settings& settings) const;

  /// Shares the toolpaths of an operation among its tool, the tool's sisters and then new cutters, proves what that
  /// changed, and says so in the summary. `route.stock` is as the operation finds it.
  void share_out(OperationResult& done, const Task& task, RouteSettings route, Progress& progress);

 private:
  struct Family {
    std::vector<int> numbers;  ///< the tool's own, and then its sisters'
    std::size_t current = 0;
    double used = 0;
  };

  void add_family(const Settings& settings);
  void follow(const Toolpath& earlier);

  const Machine& machine_;
  std::map<int, Family> families_;
};

}  // namespace cusp
