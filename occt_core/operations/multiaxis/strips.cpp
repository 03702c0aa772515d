#include "operations/multiaxis/strips.hpp"

#include "base/parallel.hpp"
#include "verify/reach.hpp"

namespace cusp {

Grazing::Grazing(const Cutter& cutter, const Lean& lean) : corner_(cutter.corner()) {
  const Vec3 axis = lean.axis_for(kUp, pole_of(0));
  spoke_ = -cutter.flat * unit(across(kUp, axis));
  quarter_ = cross(axis, spoke_);
}

double Grazing::left_at(double aside, double above) const {
  // From the point to the rim, as seen along the feed. The rim's lowest point is one corner radius over the contact.
  const auto squared = [&](double angle) {
    const Vec3 rim = (std::cos(angle) - 1) * spoke_ + std::sin(angle) * quarter_;
    return square(rim.y - aside) + square(rim.z + corner_ - above);
  };
  double angle = 0, least = squared(0);
  for (double step = kPi / 4; step > 2e-4; step /= 2) {
    const double from = angle;
    for (const double tried : {from - step, from + step}) {
      if (const double value = squared(tried); value < least) std::tie(angle, least) = std::pair(tried, value);
    }
  }
  return std::sqrt(least) - corner_;
}

double Grazing::width(double scallop, double curvature) const {
  double width = 0;
  for (const double side : {-1, 1}) {
    Interval along{0, norm(spoke_) + 2 * corner_};
    while (along.high - along.low > 1e-5) {
      const double arc = (along.low + along.high) / 2, turn = arc * curvature;
      const double aside = std::abs(turn) < 1e-9 ? arc : std::sin(turn) / curvature;
      (left_at(side * aside, -aside * std::tan(turn / 2)) <= scallop ? along.low : along.high) = arc;
    }
    width += along.low;
  }
  return width;
}

Leads::Leads(const Part& part, const PosedTool& tool, const FaceSides& sides, double least, Progress& progress)
    : least_(least), reach_(std::max(tool.cutter().flat, tool.cutter().radius / 4)), grid_(reach_) {
  const Cutter& cutter = tool.cutter();
  const Surroundings& around = tool.surroundings();
  const std::vector<SurfaceSample> samples =
      surface_samples(part, std::min(pieces_of(area_of(part.mesh), square(reach_ / 4)), 2'000'000), progress);
  const auto normal_of = [&](const SurfaceSample& sample) {
    return dot(sample.normal, sides.outward(sample.triangle)) < 0 ? -sample.normal : sample.normal;
  };
  leads_ = parallel_map(samples.size(), 256, progress, [&](std::size_t i) {
    const Frame frame = frame_along(normal_of(samples[i]));
    // A point at a distance d that stands z above the tangent plane lets no ball over d² / 2z touch here.
    double curvature = 0;
    for (int k = 0; k < 24; ++k) {
      const Vec3 probe = (1 + k % 2) * reach_ * (turned(frame.x, frame.z, k * kPi / 12) + frame.z / 4);
      const Hit hit = nearest_to_point(*around.part, samples[i].point + probe, norm(probe));
      const Vec3 offset = hit.point - samples[i].point;
      if (hit.triangle >= 0 && norm(offset) > reach_ / 4)
        curvature = std::max(curvature, 2 * dot(offset, frame.z) / dot(offset, offset));
    }
    const double sine = cutter.flat * curvature / std::max(1e-9, 1 - (cutter.corner() + around.allowance) * curvature);
    return std::min(kSteepestLead, 1.04 * std::asin(std::min(sine, 1.0)) / kDegree + 0.4);
  });
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (leads_[i] > least) grid_.add(samples[i].point + around.allowance * normal_of(samples[i]), static_cast<int>(i));
  }
}

double Leads::at(const Vec3& point) const {
  double lead = least_;
  grid_.for_each_near(point, [&](int sample, double apart) {
    lead = std::max(lead, std::lerp(leads_[sample], least_, square(apart / reach_)));
  });
  return lead;
}

}  // namespace cusp
