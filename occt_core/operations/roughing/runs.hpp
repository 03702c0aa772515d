// Stretches of a closed line.
#pragma once

#include <vector>

namespace cusp::roughing {

/// `count` points of a loop, from `first`, which may run on past its end. Unless it is the whole loop, it begins and
/// ends with a point that was not chosen.
struct Run {
  std::size_t first = 0, count = 0;
  bool closed = false;
};

/// The runs of the points, of a loop of `size`, that `chosen` picks. Runs at most `bridge` points apart are joined.
template <class Chosen>
std::vector<Run> runs_of(std::size_t size, std::size_t bridge, Chosen chosen) {
  std::vector<Run> runs;
  std::size_t first = size, last = 0;
  for (std::size_t i = 0; i < size; ++i) {
    if (!chosen(i)) continue;
    if (runs.empty() || i - last > bridge + 1) runs.push_back({(i + size - 1) % size, 2});
    runs.back().count += runs.back().count == 2 ? 1 : i - last;
    first = std::min(first, last = i);
  }
  if (runs.empty() || first + size - last > bridge + 1) return runs;
  if (runs.size() == 1) return {{0, size + 1, true}};
  runs.back().count += first + size - last + runs.front().count - 3;
  runs.erase(runs.begin());
  return runs;
}

}  // namespace cusp::roughing
