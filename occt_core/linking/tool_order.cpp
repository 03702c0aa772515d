#include "linking/tool_order.hpp"

#include <numeric>
#include <set>

#include "base/parallel.hpp"
#include "base/vec3.hpp"

namespace cusp {
namespace {

constexpr std::size_t kMostOrders = 2000;

bool uses(const ToolOrder& order, std::size_t tool) { return std::count(order.begin(), order.end(), tool) > 0; }

/// The shortest first. It stops soon after there are too many.
std::vector<ToolOrder> all_orders(const std::vector<int>& ranks) {
  std::vector<ToolOrder> orders{{}};
  for (std::size_t i = 0; i < orders.size() && orders.size() <= kMostOrders; ++i) {
    for (std::size_t tool = 0; tool < ranks.size(); ++tool) {
      ToolOrder longer = orders[i];
      if (uses(longer, tool) || (!longer.empty() && ranks[longer.back()] > ranks[tool])) continue;
      longer.push_back(tool);
      orders.push_back(std::move(longer));
    }
  }
  return {orders.begin() + 1, orders.end()};
}

/// With up to `most_dropped` tools taken out and, if it `adds`, up to one put in anywhere.
std::vector<ToolOrder> neighbours_of(const ToolOrder& order, const std::vector<int>& ranks, std::size_t most_dropped,
                                     bool adds) {
  std::set<ToolOrder> found{order};
  for (std::size_t round = 0; round < most_dropped; ++round) {
    for (const ToolOrder& longer : std::set(found)) {
      for (const std::size_t tool : longer) {
        ToolOrder shorter = longer;
        std::erase(shorter, tool);
        found.insert(std::move(shorter));
      }
    }
  }
  for (const ToolOrder& shorter : adds ? found : std::set<ToolOrder>{}) {
    for (std::size_t tool = 0; tool < ranks.size(); ++tool) {
      for (std::ptrdiff_t at = 0; at <= std::ssize(shorter) && !uses(shorter, tool); ++at) {
        ToolOrder longer = shorter;
        longer.insert(longer.begin() + at, tool);
        if (std::is_sorted(longer.begin(), longer.end(), [&](auto a, auto b) { return ranks[a] < ranks[b]; }))
          found.insert(std::move(longer));
      }
    }
  }
  found.erase(ToolOrder{});
  return {found.begin(), found.end()};
}

}  // namespace

ToolOrder quickest_tools(const std::vector<int>& ranks, const std::function<double(const ToolOrder&)>& seconds,
                         Progress& progress) {
  ToolOrder best(ranks.size());
  std::iota(best.begin(), best.end(), 0);
  double least = seconds(best);
  std::set<ToolOrder> tried;
  const auto gains = [&](std::vector<ToolOrder> orders) {
    std::erase_if(orders, [&](const ToolOrder& order) { return !tried.insert(order).second; });
    const std::vector<double> costs =
        parallel_map(orders.size(), 8, progress, [&](std::size_t i) { return seconds(orders[i]); });
    bool gained = false;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      // Of two that are as quick, the one with fewer tools.
      if (costs[i] < least - 1e-9 || (costs[i] < least + 1e-9 && orders[i].size() < best.size()))
        std::tie(least, best, gained) = std::tuple(costs[i], orders[i], true);
    }
    return gained;
  };
  if (std::vector<ToolOrder> orders = all_orders(ranks); orders.size() < kMostOrders) {
    gains(std::move(orders));
    return best;
  }
  while (gains(neighbours_of(best, ranks, 1, false)) || gains(neighbours_of(best, ranks, 1, true)) ||
         gains(neighbours_of(best, ranks, 2, true))) {
  }
  return best;
}

}  // namespace cusp
