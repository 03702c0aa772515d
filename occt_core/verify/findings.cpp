#include "verify/findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace cusp {

void list_faults(const std::vector<Gouge>& faults, std::string_view what, std::vector<Remark>& remarks,
                 std::string_view remedy) {
  constexpr std::size_t kMostListed = 20;
  struct Stretch {
    int first, last;
    Gouge worst;
  };
  std::vector<Stretch> stretches;
  for (const Gouge& fault : faults) {
    if (stretches.empty() || fault.line > stretches.back().last + 2)
      stretches.push_back({fault.line, fault.line, fault});
    stretches.back().last = fault.line;
    if (fault.depth > stretches.back().worst.depth) stretches.back().worst = fault;
  }
  std::stable_sort(stretches.begin(), stretches.end(),
                   [](const auto& a, const auto& b) { return a.worst.depth > b.worst.depth; });
  for (std::size_t i = 0; i < std::min(stretches.size(), kMostListed); ++i) {
    const auto& [first, last, worst] = stretches[i];
    remarks.push_back(
        {worst.line,
         fmt::format("{}{} at {}{}{}{}", what, worst.depth > 0 ? fmt::format(" by {:.4f} mm", worst.depth) : "",
                     position_text(worst.point),
                     first < last ? fmt::format(", the worst of lines {} to {}", first, last) : "",
                     remedy.empty() ? "" : "; ", remedy)});
  }
  if (stretches.size() > kMostListed)
    remarks.push_back({0, fmt::format("{} in {} more places", what, stretches.size() - kMostListed)});
}

}  // namespace cusp
