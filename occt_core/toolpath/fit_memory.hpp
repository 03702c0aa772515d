// Mending changes a path in few places, so most of its moves need not be fitted and proved again.
#pragma once

#include <span>
#include <unordered_map>

#include "toolpath/pass.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// A move that stands for `steps` + 1 stations.
struct Fit {
  Vec3 from;
  Move move;
  std::size_t steps = 0;
};

/// Fits by their stations. It serves one cutter, part and finish.
class FitMemory {
 public:
  /// `fits` follow one another from the first of the stations.
  void keep(std::span<const Station> stations, std::span<const Fit> fits);
  /// One that was made of the stations with which these begin, or null.
  const Fit* find(std::span<const Station> stations) const;

 private:
  struct Entry {
    Fit fit;
    std::size_t digest;  // of all its stations
  };
  std::unordered_multimap<std::size_t, Entry> entries_;  // by the digest of the first two
};

}  // namespace cusp
