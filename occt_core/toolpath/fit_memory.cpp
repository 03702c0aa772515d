#include "toolpath/fit_memory.hpp"

#include <string_view>

namespace cusp {
namespace {

std::size_t digest_of(std::span<const Station> stations) {
  static_assert(sizeof(Station) == 3 * sizeof(Vec3), "padding would be hashed");
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(stations.data()), stations.size_bytes()});
}

}  // namespace

void FitMemory::keep(std::span<const Station> stations, std::span<const Fit> fits) {
  for (const Fit& fit : fits) {
    entries_.emplace(digest_of(stations.first(2)), Entry{fit, digest_of(stations.first(fit.steps + 1))});
    stations = stations.subspan(fit.steps);
  }
}

const Fit* FitMemory::find(std::span<const Station> stations) const {
  if (entries_.empty() || stations.size() < 2) return nullptr;
  const Fit* longest = nullptr;
  for (auto [at, end] = entries_.equal_range(digest_of(stations.first(2))); at != end; ++at) {
    const auto& [fit, digest] = at->second;
    if (fit.steps >= stations.size() || (longest != nullptr && fit.steps <= longest->steps)) continue;
    if (digest == digest_of(stations.first(fit.steps + 1))) longest = &fit;
  }
  return longest;
}

}  // namespace cusp
