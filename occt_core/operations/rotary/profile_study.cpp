#include "operations/rotary/profile_study.hpp"

#include "base/parallel.hpp"
#include "verify/face_sides.hpp"
#include "verify/reach.hpp"

namespace cusp {
namespace {

constexpr int kAngles = 360, kSections = 61;

/// The lowest place of a function with one dip, by golden sections.
template <class Function>
double lowest_of(Function function, double reach) {
  constexpr double kShare = 2 - std::numbers::phi;
  double near = -reach, far = reach, inner = std::lerp(near, far, kShare), value = function(inner);
  while (std::abs(far - near) > 2e-5) {
    const double tried = std::lerp(inner, far, kShare), other = function(tried);
    if (other < value) {
      std::tie(near, inner, value) = std::tuple(inner, tried, other);
    } else {
      std::tie(far, near) = std::pair(double{near}, tried);
    }
  }
  return inner;
}

}  // namespace

ProfileStudy::ProfileStudy(const Part& part, const TriangleTree& tree, const RotaryFrame& rotary,
                           const Interval& heights, double steepest, Progress& progress)
    : rotary_(rotary) {
  samples_ = parallel_map(std::size_t{kAngles} * kSections, 256, progress, [&](std::size_t i) {
    const int section = static_cast<int>(i) / kAngles;
    const double angle = 360.0 * static_cast<double>(i % kAngles) / kAngles;
    const Hit hit = rotary.drop(tree, angle, std::lerp(heights.low, heights.high, (section + 0.5) / kSections),
                                part.sight_margin() / 4);
    if (hit.triangle < 0) return Sample{};
    const SmoothContact smooth = smooth_contact(part, hit.triangle, hit.point, rotary.radial(angle));
    const bool is_cut = dot(smooth.face_normal, rotary.radial(angle)) >= std::cos(steepest * kDegree);
    return Sample{smooth.point, is_cut ? smooth.face_normal : Vec3{}};
  });
  find_hidden(part, tree, heights, progress);
}

void ProfileStudy::find_hidden(const Part& part, const TriangleTree& tree, const Interval& heights,
                               Progress& progress) {
  const FaceSides sides(part, tree, progress);
  const double margin = part.sight_margin();
  for (const SurfaceSample& sample : surface_samples(part, 20000, progress)) {
    const double height = dot(sample.point, rotary_.along), angle = rotary_.angle_of(sample.point);
    const Vec3 outward = sides.outward(sample.triangle);
    const double facing = dot(outward == Vec3{} ? sample.normal : outward, rotary_.radial(angle));
    if (height < heights.low || height > heights.high || (outward == Vec3{} ? std::abs(facing) : facing) < 0.2)
      continue;
    if (rotary_.drop(tree, angle, height, margin / 4).value < rotary_.radius_of(sample.point) + 0.1 + 20 * margin)
      continue;
    hidden_ = sample.point;
    return;
  }
}

double ProfileStudy::tangent_at(const Sample& sample, const Vec3& shift) const {
  const Vec3 spoke = across(sample.point - rotary_.pivot - shift, rotary_.along);
  return dot(cross(sample.normal, spoke), rotary_.along) / std::max(dot(sample.normal, spoke), 1e-9);
}

std::vector<Interval> ProfileStudy::pressure_angles(const Vec3& shift) const {
  std::vector<Interval> bands(kAngles, {kInfinity, -kInfinity});
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    if (samples_[i].normal == Vec3{}) continue;
    const double degrees = std::atan(tangent_at(samples_[i], shift)) / kDegree;
    bands[i % kAngles] = {std::min(bands[i % kAngles].low, degrees), std::max(bands[i % kAngles].high, degrees)};
  }
  for (Interval& band : bands) band = band.low > band.high ? Interval{} : band;
  return bands;
}

double ProfileStudy::pressure_range(const Vec3& shift) const {
  Interval tangents{kInfinity, -kInfinity};
  for (const Sample& sample : samples_) {
    if (sample.normal == Vec3{}) continue;
    const double tangent = tangent_at(sample, shift);
    tangents = {std::min(tangents.low, tangent), std::max(tangents.high, tangent)};
  }
  return std::max(0.0, std::atan(tangents.high) - std::atan(tangents.low)) / kDegree;
}

Vec3 ProfileStudy::best_shift() const {
  // On an open arc the range would shrink for ever as the axis went far off, so it stays well within the part.
  double reach = 0;
  for (const Sample& sample : samples_)
    reach = std::max(reach, sample.normal == Vec3{} ? 0 : rotary_.radius_of(sample.point) / 2);
  const auto best_at = [&](double x) {
    const auto shift = [&](double y) { return x * rotary_.spoke + y * rotary_.radial(90); };
    return shift(lowest_of([&](double y) { return pressure_range(shift(y)); }, reach));
  };
  const Vec3 best = best_at(lowest_of([&](double x) { return pressure_range(best_at(x)); }, reach));
  return pressure_range(best) < pressure_range({}) ? best : Vec3{};
}

ProfileStudy::Hollow ProfileStudy::tightest(int round, int along, double slack) const {
  Hollow hollow;
  for (int i = 0; i < std::ssize(samples_); ++i) {
    const Sample& sample = samples_[i];
    const Vec3 flat =
        round > 0 ? rotary_.along : cross(rotary_.along, unit(across(sample.point - rotary_.pivot, rotary_.along)));
    const Vec3 normal = unit(across(sample.normal, flat));
    for (int k = -20; k <= 20 && normal != Vec3{}; ++k) {
      const int section = i / kAngles + k * along;
      if (section < 0 || section >= kSections) continue;
      const Sample& other = samples_[section * kAngles + (i + kAngles + k * round) % kAngles];
      // The circle that touches at one point and passes through another.
      const Vec3 offset = across(other.point - sample.point, flat);
      const double rise = dot(offset, normal) - slack;
      if (other.normal != Vec3{} && rise > 0 && dot(offset, offset) < 2 * rise * hollow.radius)
        hollow = {dot(offset, offset) / (2 * rise), sample.point};
    }
  }
  return hollow;
}

}  // namespace cusp
