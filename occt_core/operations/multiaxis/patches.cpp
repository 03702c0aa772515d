#include "operations/multiaxis/patches.hpp"

#include "base/parallel.hpp"
#include "verify/reach.hpp"

namespace cusp {
namespace {

constexpr std::size_t kMostDirections = 16;
constexpr double kSquarely = 0.5;  // the cosine of the contact angle

/// The specks of the region, on the finished surface and facing the air. A sheet gives both its sides.
std::vector<SurfaceSample> open_specks(const Task& task, std::size_t count, Progress& progress) {
  std::vector<SurfaceSample> open;
  for (const SurfaceSample& sample : surface_samples(task.part, count, progress)) {
    if (!task.region.has_face(sample.face) || !task.region.has_place(sample.point)) continue;
    for (const Vec3& normal : {sample.normal, -sample.normal}) {
      if (dot(normal, task.tilting->outward(sample.triangle)) >= 0 && task.region.has_slope(normal))
        open.push_back({sample.point + task.contact.allowance() * normal, normal, sample.face, sample.area});
    }
  }
  return open;
}

}  // namespace

std::vector<std::size_t> choose_directions(const Task& task, const Approach& approach,
                                           const std::vector<Vec3>& candidates, bool has_first, Progress& progress) {
  constexpr std::size_t kSamples = 3000;
  std::vector<SurfaceSample> samples = open_specks(task, kSamples, progress);
  // A small region needs a closer look.
  if (samples.size() < kSamples / 4)
    samples = open_specks(task, kSamples * kSamples / (2 * samples.size() + 10), progress);
  const double size = norm(task.part.bounds.size());
  // What each candidate is worth to each speck: nothing if it does not reach.
  const std::vector<std::vector<double>> worths = parallel_map(candidates.size(), 1, progress, [&](std::size_t k) {
    const Vec3& axis = candidates[k];
    const double top = height_along(task.contact.tree(), axis);
    std::vector<double> worth;
    for (const SurfaceSample& sample : samples) {
      const double value =
          1 + (dot(axis, sample.normal) > 0.3 ? 0.2 : 0) - 0.2 * (top - dot(sample.point, axis)) / size + 0.1 * axis.z;
      worth.push_back(approach.reaches_along(axis, sample.point, sample.normal, false) ? value : 0);
    }
    return worth;
  });
  std::vector<std::size_t> chosen;
  std::vector<int> reached(samples.size());
  const auto gain_of = [&](std::size_t k, int others) {
    double gain = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) gain += reached[i] == others ? worths[k][i] : 0;
    return gain;
  };
  const auto count = [&](std::size_t k, int change) {
    for (std::size_t i = 0; i < samples.size(); ++i) reached[i] += worths[k][i] > 0 ? change : 0;
  };
  const auto best_of = [&] {
    std::pair<double, std::size_t> best{0, 0};
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      if (const double gain = gain_of(k, 0); gain > best.first + 1e-9) best = {gain, k};
    }
    return best;
  };
  if (has_first && !candidates.empty()) count(0, 1);
  for (auto best = best_of(); best.first > 0 && chosen.size() < kMostDirections; best = best_of()) {
    chosen.push_back(best.second);
    count(best.second, 1);
  }
  // An early choice may no longer be needed.
  for (std::size_t place = chosen.size(); place-- > 0;) {
    count(chosen[place], -1);
    if (gain_of(chosen[place], 0) == 0) {
      chosen.erase(chosen.begin() + static_cast<std::ptrdiff_t>(place));
    } else {
      count(chosen[place], 1);
    }
  }
  return chosen;
}

Patches::Patches(const Task& task, const Approach& approach, const std::vector<Vec3>& directions, Progress& progress) {
  const double area = area_of(task.part.mesh);
  spacing_ = std::max(task.step() / 3, std::sqrt(area / 4e6));
  const std::vector<SurfaceSample> samples = open_specks(task, pieces_of(area, square(spacing_)), progress);
  const std::vector<int> owners = parallel_map(samples.size(), 512, progress, [&](std::size_t i) {
    int owner = -1;
    double best = 0;
    for (int k = 0; k < std::ssize(directions) && best < kSquarely; ++k) {
      const double upright = dot(directions[k], samples[i].normal);
      if (upright > best && approach.reaches_along(directions[k], samples[i].point, samples[i].normal, false))
        std::tie(owner, best) = std::pair(k, upright);
    }
    return owner;
  });
  for (int k = 0; k < std::ssize(directions); ++k) {
    Polyline points;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (owners[i] == k) points.push_back(samples[i].point - task.contact.allowance() * samples[i].normal);
    }
    trees_.emplace_back(points.size(), [&](std::size_t i) { return Triangle{points[i], points[i], points[i]}; });
  }
}

double Patches::outside(std::size_t direction, const Vec3& point) const {
  // Each speck stands for a disc, so that no hole is left between them.
  const double disc = 1.6 * spacing_;
  return std::max(0.0, nearest_to_point(trees_[direction], point, 1e3, disc).value - disc);
}

}  // namespace cusp
