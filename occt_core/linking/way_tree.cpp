#include "linking/way_tree.hpp"

namespace cusp {

WayTree::WayTree(const std::vector<Stop>& stops, Vec3 Way::*end) : nodes_of_(stops.size()), shown_(stops.size()) {
  constexpr std::size_t kMostWays = 48;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    for (std::size_t way = 0; way < stops[stop].ways.size(); way += stride_for(stops[stop], kMostWays)) {
      nodes_.push_back({stops[stop].ways[way].*end, stop});
    }
  }
  build(0, nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) nodes_of_[nodes_[i].stop].push_back(i);
}

void WayTree::build(std::size_t first, std::size_t last) {
  if (first == last) return;
  Box box;
  for (std::size_t i = first; i < last; ++i) box.add(nodes_[i].point);
  const Vec3 size = box.size();
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
  const std::size_t middle = (first + last) / 2;
  std::nth_element(nodes_.data() + first, nodes_.data() + middle, nodes_.data() + last,
                   [&](const Node& a, const Node& b) { return a.point[axis] < b.point[axis]; });
  nodes_[middle].box = box;
  build(first, middle);
  build(middle + 1, last);
}

void WayTree::show(std::size_t stop, bool shown) {
  if (shown_[stop] == shown) return;
  shown_[stop] = shown;
  for (const std::size_t node : nodes_of_[stop]) {
    for (std::size_t first = 0, last = nodes_.size(); first <= node && node < last;) {
      const std::size_t middle = (first + last) / 2;
      nodes_[middle].shown_below += shown ? 1 : -1;
      node < middle ? last = middle : first = middle + 1;
    }
  }
}

void WayTree::search(std::size_t first, std::size_t last, const Vec3& place, std::size_t count, Found& found) const {
  if (first == last) return;
  const std::size_t middle = (first + last) / 2;
  const Node& node = nodes_[middle];
  if (node.shown_below == 0 || (found.size() == count && node.box.distance_to(place) >= found.back().first)) return;
  if (shown_[node.stop]) {
    const std::pair candidate(distance(place, node.point), node.stop);
    const auto same = std::find_if(found.begin(), found.end(), [&](auto& known) { return known.second == node.stop; });
    if (same == found.end() || candidate < *same) {
      if (same != found.end()) found.erase(same);
      found.insert(std::upper_bound(found.begin(), found.end(), candidate), candidate);
      if (found.size() > count) found.pop_back();
    }
  }
  const auto apart = [&](std::size_t a, std::size_t b) {
    return a < b ? nodes_[(a + b) / 2].box.distance_to(place) : kInfinity;
  };
  const bool low_first = apart(first, middle) <= apart(middle + 1, last);
  for (const bool low : {low_first, !low_first})
    search(low ? first : middle + 1, low ? middle : last, place, count, found);
}

std::vector<std::size_t> WayTree::nearest(const Vec3& place, std::size_t count) const {
  Found found;
  search(0, nodes_.size(), place, count, found);
  std::vector<std::size_t> stops;
  for (const auto& [apart, stop] : found) stops.push_back(stop);
  return stops;
}

std::size_t nearest_way(const Stop& stop, const Vec3& place) {
  std::size_t best = 0;
  double least = kInfinity;
  for (std::size_t way = 0; way < stop.ways.size(); ++way) {
    const Vec3 step = stop.ways[way].entry - place;
    if (dot(step, step) < least) std::tie(least, best) = std::pair(dot(step, step), way);
  }
  return best;
}

}  // namespace cusp
