// Between two places of a ball, the cusp is (Δcentre · Δcontact) / 8r. With that as the square of a length, the step
// that holds the scallop is the same everywhere, on hills and in hollows.
#include "operations/finishing/scoring.hpp"

#include "operations/finishing/spacing.hpp"

namespace cusp {

Scorer::Scorer(const Task& task, const CentreSurface& surface) : step_(task.step()) {
  constexpr std::ptrdiff_t kVertices = 5000;
  const std::ptrdiff_t stride = std::count(surface.inside.begin(), surface.inside.end(), 1) / kVertices + 1;
  std::uint32_t lot = 1;
  for (int vertex = 0; vertex < static_cast<int>(surface.vertices.size()); ++vertex) {
    // By lot, since every so many would fall in rows that favour some angle.
    if (!surface.inside[vertex] || ((lot = lot * 1664525 + 1013904223) >> 8) % stride != 0) continue;
    for (const auto [to, left] : surface.spokes_of(vertex)) {
      if (!surface.inside[to] || !surface.inside[left]) continue;
      const Station &a = surface.vertices[vertex], &b = surface.vertices[to], &c = surface.vertices[left];
      const Vec3 u = b.centre - a.centre, v = c.centre - a.centre;
      const Vec3 p = u - task.contact.corner() * (b.normal - a.normal),
                 q = v - task.contact.corner() * (c.normal - a.normal);
      const Form length{dot(u, u), dot(u, v), dot(v, v)};
      // Where the ball only rolls over an edge, its contact stands still; a little of the plain length keeps this
      // finite.
      const Form cusp{dot(u, p) + 0.02 * length.uu, (dot(u, q) + dot(v, p)) / 2 + 0.02 * length.uv,
                      dot(v, q) + 0.02 * length.vv};
      const double area = norm(cross(u, v)) / 2;
      if (area < 1e-3 * square(surface.spacing) || cusp.uu <= 0 || cusp.uu * cusp.vv <= square(cusp.uv)) continue;
      samples_.push_back({{a.centre, b.centre, c.centre}, area * static_cast<double>(stride) / 3, length, cusp});
      bounds_.add(a.centre);
    }
  }
}

double Scorer::length_on(const Field& field) const {
  constexpr int kBands = 48;
  constexpr double kTurnCost = 5;  // steps, for slowing, crossing and starting again at the end of a pass
  std::vector<std::pair<double, Allowance>> pieces;
  Interval range{kInfinity, -kInfinity};
  for (const Sample& sample : samples_) {
    const double value = field.at(sample.centres[0]);
    const double u = field.difference(field.at(sample.centres[1]), value),
                 v = field.difference(field.at(sample.centres[2]), value);
    if (u == 0 && v == 0) continue;
    pieces.push_back({value, {sample.area * sample.length.steepness(u, v), step_ * sample.cusp.steepness(u, v)}});
    range = {std::min(range.low, value), std::max(range.high, value)};
  }
  const double width = (range.high - range.low) / kBands + 1e-9;
  std::array<std::vector<Allowance>, kBands> bands;
  for (const auto& [value, piece] : pieces)
    bands[static_cast<std::size_t>((value - range.low) / width)].push_back(piece);
  double length = 0;
  for (std::vector<Allowance>& band : bands) {
    if (band.empty()) continue;
    const StepChoice choice = cheapest_step(std::move(band));
    length += choice.cost + kTurnCost * step_ * width / choice.step;
  }
  return length;
}

}  // namespace cusp
