#include "verify/summary.hpp"

#include "base/clusters.hpp"

namespace cusp {
namespace {

constexpr std::size_t kPlacesShown = 5;
constexpr int kHistogramBins = 40;

int line_nearest(const Vec3& point, std::span<const Toolpath> toolpaths) {
  int line = 0;
  double least = kInfinity;
  for (const Toolpath& path : toolpaths) {
    const Vec3 seen = path.frame.inward(point);
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
      const Span span = Span(path, i).shifted(path.cutter.corner() * path.moves[i].axis);
      const double apart = distance(span.at(span.share_at(seen)), seen) - path.cutter.radius;
      if (apart < least) std::tie(least, line) = std::tie(apart, path.moves[i].line);
    }
  }
  return line;
}

/// Its places are the patches with more than the task allows, the most material first.
Leftover leftover_of(const Task& task, const std::vector<Spot>& spots, std::span<const Toolpath> toolpaths) {
  Leftover leftover;
  Polyline points;
  std::vector<const Spot*> over;
  for (const Spot& spot : spots) {
    leftover.area += spot.area;
    if (spot.left <= task.finish.held_limit()) continue;
    points.push_back(spot.point);
    over.push_back(&spot);
  }
  std::vector<Place>& places = leftover.places;
  for (const std::vector<int>& members : clusters_of(points, task.step())) {
    Place& place = places.emplace_back();
    for (const int member : members) {
      place.area += over[member]->area;
      if (over[member]->left > place.left)
        std::tie(place.point, place.left) = std::tie(over[member]->point, over[member]->left);
    }
  }
  std::stable_sort(places.begin(), places.end(), [](const Place& a, const Place& b) {
    return std::pair(a.area * a.left, a.left) > std::pair(b.area * b.left, b.left);
  });
  places.resize(std::min(places.size(), kPlacesShown));
  for (Place& place : places) place.line = line_nearest(place.point, toolpaths);
  return leftover;
}

/// How far the part stands above the tip, along the tool's axis.
double depth_of(const Task& task, const Toolpath& toolpath) {
  const TriangleTree& tree = task.contact.tree();
  double depth = 0, top = toolpath.frame.is_upright() ? task.part.bounds.high.z : height_along(tree, toolpath.frame.z);
  if (!toolpath.swivels) {
    for (const Vec3& tip : flatten(toolpath, task.finish.tolerance)) depth = std::max(depth, top - tip.z);
    return depth;
  }
  Vec3 axis = kUp;
  for (const Move& move : toolpath.moves) {
    if (distance(move.axis, axis) > kDegree) top = height_along(tree, axis = move.axis);
    depth = std::max(depth, top - dot(move.to, axis));
  }
  return depth;
}

Summary summary_of_lengths(const Task& task, std::span<const Toolpath> toolpaths) {
  Summary summary;
  summary.finish = task.finish;
  summary.stick_out = task.radius();
  for (const Toolpath& toolpath : toolpaths) {
    const PathLengths lengths = lengths_of(toolpath);
    summary.lengths = {summary.lengths.feed + lengths.feed, summary.lengths.rapid + lengths.rapid,
                       summary.lengths.retracts + lengths.retracts};
    summary.moves += toolpath.moves.size();
    summary.stick_out = std::max(summary.stick_out, depth_of(task, toolpath) + task.contact.allowance());
  }
  return summary;
}

}  // namespace

Summary summarise(const Task& task, const Survey& survey, std::span<const Toolpath> toolpaths) {
  Summary summary = summary_of_lengths(task, toolpaths);
  summary.holds = survey.holds(task.finish);
  summary.held_percent = 100 * survey.held_share();
  summary.cusp = survey.cusp;
  summary.gouge = {survey.gouge.point, std::abs(survey.gouge.left), 0, line_nearest(survey.gouge.point, toolpaths)};
  summary.peak = {survey.peak.point, survey.peak.left, 0, line_nearest(survey.peak.point, toolpaths)};
  summary.reachable_area = survey.reachable_area;
  if (!summary.holds) summary.shortfall = leftover_of(task, survey.shortfalls, toolpaths);
  summary.shortfall.area = survey.short_area;
  summary.unreachable = leftover_of(task, survey.unreachable, toolpaths);
  summary.guarded = leftover_of(task, survey.guarded, toolpaths);
  summary.histogram.resize(kHistogramBins + 1);
  for (int bin = 0; bin <= Survey::kBins; ++bin)
    summary.histogram[bin * kHistogramBins / Survey::kBins] += survey.areas[bin];
  summary.bound = survey.bound;
  summary.tilts = task.tilting != nullptr;
  return summary;
}

Summary summarise_lengths(const Task& task, std::span<const Toolpath> toolpaths) {
  Summary summary = summary_of_lengths(task, toolpaths);
  summary.judges_finish = false;
  summary.holds = true;
  return summary;
}

}  // namespace cusp
