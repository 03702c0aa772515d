#include "operations/finishing/fairing.hpp"

namespace cusp {
namespace {

/// About the sum of its turns, in radians.
double turning_of(const Polyline& line) {
  double turning = 0;
  for (std::size_t i = 2; i < line.size(); ++i)
    turning += distance(unit(line[i] - line[i - 1]), unit(line[i - 1] - line[i - 2]));
  return turning;
}

}  // namespace

Stations faired(const Task& task, const Stations& loop) {
  constexpr int kRounds = 24;  // a blur of a little over one step
  const double step = task.step();
  const Polyline rough = resampled(centres_of(loop), step / 3);
  if (rough.size() < kRounds) return loop;
  const std::size_t last = rough.size() - 1;
  Polyline line = smoothed(rough, kRounds, true), forward(rough.size()), corners(rough.size());
  for (std::size_t i = 0; i <= last; ++i) {
    const Vec3 heading = line[i == last ? 1 : i + 1] - line[i == 0 ? last - 1 : i - 1];
    forward[i] = unit(cross(station_near(task, rough[i]).normal, heading));
    corners[i].x = norm(across(line[i] - rough[i], unit(heading))) > 0.25 * step ? 12 : 0;
  }
  corners = blurred(corners, kRounds, true);
  // Hold the line back where it has gained ground, and smooth it again, until it rests against the rough one.
  for (const int rounds : {kRounds, kRounds, kRounds, kRounds, kRounds / 2, kRounds / 4, 1}) {
    for (std::size_t i = 0; i <= last; ++i) {
      const double gain = dot(line[i] - rough[i], forward[i]);
      line[i] -= (rounds == 1 ? 1 : 2) * std::max(gain, 0.0) * forward[i];
      line[i] = lerp(line[i], rough[i], std::min(1.0, corners[i].x));
    }
    line = smoothed(line, rounds, true);
  }
  if (turning_of(line) > 0.75 * turning_of(rough)) return loop;
  Stations stations;
  for (const Vec3& point : line) stations.push_back(station_near(task, point));
  return stations;
}

}  // namespace cusp
