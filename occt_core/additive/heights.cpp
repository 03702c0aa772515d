#include "additive/heights.hpp"

#include <map>
#include <numeric>
#include <set>

namespace cusp::additive {
namespace {

constexpr double kMicron = 0.001;

int microns(double length) { return static_cast<int>(std::lround(length / kMicron)); }

struct Stretch {
  int from = 0, to = 0;
  double rise = 0;  // cos φ
  bool is_curved = false;
};

struct Profile {
  std::vector<double> rises;    // the greatest in each micron
  std::map<int, double> flats;  // the area at each height

  double rise_in(int from, int to) const {
    to = std::min(to, static_cast<int>(rises.size()));
    return from < to ? *std::max_element(rises.begin() + from, rises.begin() + to) : 0;
  }
};

Profile profile_of(const Part& part) {
  Profile profile{std::vector<double>(std::max(1, microns(part.bounds.high.z))), {}};
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < part.mesh.triangles.size(); ++i) {
    const Triangle corners = part.mesh.corners(i);
    const Vec3 normal = area_normal(corners);
    if (norm(normal) < 1e-9) continue;
    // The true surface behind a triangle is flattest at one of its corners. A pole has no normal.
    const double facet = std::abs(unit(normal).z);
    double rise = part.normals.empty() ? facet : 0;
    bool is_curved = false;
    for (int k = 0; k < 3 && !part.normals.empty(); ++k) {
      const Vec3& own = part.normals[part.mesh.triangles[i][k]];
      rise = std::max(rise, own == Vec3{} ? facet : std::abs(own.z));
      is_curved |= norm(cross(own, unit(normal))) > 1e-4;
    }
    const auto [low, high] = std::minmax({corners[0].z, corners[1].z, corners[2].z});
    if (high - low >= kMicron || is_curved) {
      stretches.push_back({microns(low), microns(high), rise, is_curved});
    } else if (facet > 1 - 1e-6) {
      profile.flats[microns(low)] += norm(normal) / 2;
    }
  }
  // In a hollow or on a crest, the true surface goes a little beyond the corners, but never beyond a flat face.
  for (Stretch& stretch : stretches) {
    const int bulge = stretch.is_curved ? microns(1.5 * part.mesh_error * stretch.rise) : 0;
    const auto above = profile.flats.lower_bound(stretch.to - 1), below = profile.flats.upper_bound(stretch.from + 1);
    stretch.to = std::min(stretch.to + bulge, above == profile.flats.end() ? stretch.to + bulge : above->first);
    stretch.from = std::max(stretch.from - bulge, below == profile.flats.begin() ? 0 : std::prev(below)->first);
  }
  // The flattest are painted first, and each skips what is painted.
  std::sort(stretches.begin(), stretches.end(), [](const Stretch& a, const Stretch& b) { return a.rise > b.rise; });
  const int count = static_cast<int>(profile.rises.size());
  std::vector<int> bare(count + 1);
  std::iota(bare.begin(), bare.end(), 0);
  const auto next_bare = [&](int i) {
    while (bare[i] != i) i = bare[i] = bare[bare[i]];
    return i;
  };
  for (const Stretch& stretch : stretches) {
    for (int i = next_bare(std::clamp(stretch.from, 0, count)); i < std::min(stretch.to, count); i = next_bare(i))
      profile.rises[i] = stretch.rise, bare[i] = i + 1;
  }
  return profile;
}

/// The heights at which a layer must end. Of two flats that are too near, the larger is kept.
std::set<int> stops_of(const Profile& profile, int first, int thinnest, std::vector<double>& missed) {
  constexpr double kLeastFlat = 0.05;  // mm², which is less than the nozzle covers
  const int top = static_cast<int>(profile.rises.size());
  std::vector<std::pair<int, double>> flats(profile.flats.begin(), profile.flats.end());
  std::stable_sort(flats.begin(), flats.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
  std::set<int> stops{0};
  const auto gap_to = [&](int height) {
    const auto above = stops.upper_bound(height);
    return std::min(height - *std::prev(above), above == stops.end() ? top + thinnest : *above - height);
  };
  for (const auto& [height, area] : flats) {
    if (area < kLeastFlat || height <= 0) continue;
    if (gap_to(height) >= thinnest) stops.insert(height);
    if (gap_to(height) > 2) missed.push_back(height * kMicron);
  }
  std::sort(missed.begin(), missed.end());
  for (const int height : {top, std::min(first, top)}) {
    if (gap_to(height) >= thinnest) stops.insert(height);
  }
  return stops;
}

/// Each layer as thick as the cusp and `thickest` allow, which gives the fewest. The last may be too thin.
std::vector<int> greedy_tops(const Profile& profile, int from, int to, int thinnest, int thickest, double cusp) {
  std::vector<int> tops;
  while (from < to) {
    int thickness = 0;
    for (double rise = 0; thickness < thickest && from + thickness < to; ++thickness) {
      rise = std::max(rise, profile.rises[from + thickness]);
      if (thickness >= thinnest && (thickness + 1) * kMicron * rise > cusp + 1e-9) break;
    }
    tops.push_back(from += thickness);
  }
  return tops;
}

/// The least whole number from `low` to `high` that passes, if `high` does.
template <class Passes>
int least_passing(int low, int high, Passes passes) {
  while (low < high) {
    const int middle = (low + high) / 2;
    passes(middle) ? high = middle : low = middle + 1;
  }
  return high;
}

std::vector<int> tops_between(const Profile& profile, int from, int to, int thinnest, int thickest, double cusp) {
  const auto count_with = [&](int cap, double step) {
    return static_cast<int>(greedy_tops(profile, from, to, thinnest, cap, step).size());
  };
  // Where there is no room for so many, the cusp gives way by the least that will do.
  if (const int room = (to - from) / thinnest; count_with(thickest, cusp) > room) {
    cusp = kMicron * least_passing(microns(cusp), thickest,
                                   [&](int step) { return count_with(thickest, step * kMicron) <= room; });
  }
  // What is to spare is taken from the thickest layers, and not from the last alone.
  const int count = count_with(thickest, cusp);
  const int cap = least_passing(thinnest, thickest, [&](int tried) { return count_with(tried, cusp) <= count; });
  std::vector<int> tops = greedy_tops(profile, from, to, thinnest, cap, cusp);
  for (int i = std::ssize(tops) - 2; i >= 0; --i) tops[i] = std::min(tops[i], tops[i + 1] - thinnest);
  // A narrow range of heights may not add up to this distance at all.
  while (tops.size() > 1 && tops[0] < from + thinnest) {
    tops.pop_back();
    for (int i = 0; i < std::ssize(tops); ++i)
      tops[i] = from + (i + 1) * std::min(thickest, (to - from) / static_cast<int>(tops.size()));
  }
  return tops;
}

}  // namespace

std::vector<double> constant_tops(double height, const Layering& layering) {
  const int step = microns(layering.heights.high);
  std::vector<double> tops;
  if (layering.first / 2 < height) tops.push_back(microns(layering.first) * kMicron);
  for (int top = microns(layering.first) + step; (top - step / 2.0) * kMicron < height - 1e-6; top += step)
    tops.push_back(top * kMicron);
  return tops;
}

AdaptiveLayers adaptive_layers(const Part& part, const Layering& layering) {
  const Profile profile = profile_of(part);
  const int thinnest = microns(layering.heights.low), thickest = microns(layering.heights.high);
  const int first = microns(layering.first);
  AdaptiveLayers found;
  int reached = 0;
  for (const int stop : stops_of(profile, first, thinnest, found.missed)) {
    if (stop == 0) continue;
    const bool is_first = reached == 0 && stop <= std::max(first, thickest);
    for (const int top :
         is_first ? std::vector{stop} : tops_between(profile, reached, stop, thinnest, thickest, layering.cusp)) {
      const double cusp = reached == 0 ? 0 : (top - reached) * kMicron * profile.rise_in(reached, top);
      if (top - reached > thinnest || cusp <= layering.cusp + 1e-9) {
        found.cusp = std::max(found.cusp, cusp);
      } else {
        ++found.thinnest;
      }
      found.tops.push_back((reached = top) * kMicron);
    }
    if (stop - reached > 2) found.missed.push_back(stop * kMicron);
  }
  const double flattest = std::max(profile.rise_in(first, reached), 1e-9);
  found.constant_height = std::clamp(std::floor(layering.cusp / flattest / kMicron + 1e-6) * kMicron,
                                     layering.heights.low, layering.heights.high);
  Layering constant = layering;
  constant.heights.high = found.constant_height;
  found.constant_count = static_cast<int>(constant_tops(part.bounds.high.z, constant).size());
  return found;
}

}  // namespace cusp::additive
