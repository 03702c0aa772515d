#pragma once

#include <vector>

#include "toolpath/pass.hpp"
#include "verify/survey.hpp"

namespace cusp {

/// A short extra cut, and the spots that it finishes.
struct Stroke {
  Stations stations;
  std::vector<Spot> spots;
};

/// Each stroke has two ends in turn: its first station, and its last.
inline const Station& end_of(const std::vector<Stroke>& strokes, int end) {
  const Stations& stations = strokes[end / 2].stations;
  return end % 2 == 0 ? stations.front() : stations.back();
}

/// The step beside a stroke. On the level, a flat bottom adds its width.
double stride_of(const Task& task, const Stroke& stroke);

/// Strokes along the middle of a patch of spots, and then of whatever those leave, until all are finished.
std::vector<Stroke> strokes_through(const Task& task, std::vector<Spot> spots);

/// The most that the cutter may leave on a spot to finish it.
double finishing_gap(const Task& task, const Spot& spot);

}  // namespace cusp
