#include "additive/wrapping.hpp"

#include <map>

namespace cusp::additive {
namespace {

constexpr double kCut = 0.00137;  // where the period starts: off zero, on which a model's edges tend to lie
constexpr double kMatch = 0.05;

void add_pieces(const Strand& strand, const Interval& room, Strands& pieces) {
  const std::size_t first = pieces.size();
  const auto add = [&](const Vec3& from, const Vec3& to, double width) {
    if (pieces.size() == first || pieces.back().points.back() != from)
      pieces.push_back({strand.feature, {from}, {}, false, strand.island, strand.rank});
    pieces.back().points.push_back(to);
    pieces.back().widths.push_back(width);
  };
  for (std::size_t i = 1; i < strand.points.size(); ++i) {
    const Vec3 &a = strand.points[i - 1], &b = strand.points[i];
    if (std::max(a.x, b.x) <= room.low || std::min(a.x, b.x) >= room.high) continue;
    const auto within = [&](const Vec3& end) {
      const double x = std::clamp(end.x, room.low, room.high);
      return x == end.x ? end : Vec3{x, std::lerp(a.y, b.y, (x - a.x) / (b.x - a.x)), 0};
    };
    const Vec3 from = within(a), to = within(b);
    if (strand.widths[i - 1] > 0 || (from == a && to == b)) add(from, to, strand.widths[i - 1]);
  }
  if (!strand.closed || pieces.size() == first || pieces.back().points.back() != pieces[first].points.front()) return;
  if (pieces.size() == first + 1) {
    pieces.back().closed = true;
    return;
  }
  Strand& last = pieces.back();
  last.points.insert(last.points.end(), pieces[first].points.begin() + 1, pieces[first].points.end());
  last.widths.insert(last.widths.end(), pieces[first].widths.begin(), pieces[first].widths.end());
  pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(first));
}

/// For each end, twice its piece's index and one more for the last point, the end that it meets; or -1.
std::vector<int> mates_of(const Strands& pieces, const Interval& room) {
  const auto point = [&](int end) {
    return end % 2 == 0 ? pieces[end / 2].points.front() : pieces[end / 2].points.back();
  };
  std::vector<int> mates(2 * pieces.size(), -1);
  std::multimap<double, int> starts;
  for (int end = 0; end < std::ssize(mates); ++end) {
    if (point(end).x == room.low) starts.emplace(point(end).y, end);
  }
  for (int end = 0; end < std::ssize(mates); ++end) {
    if (point(end).x != room.high) continue;
    const double y = point(end).y;
    auto best = starts.end();
    for (auto each = starts.lower_bound(y - kMatch); each != starts.end() && each->first < y + kMatch; ++each) {
      if (pieces[each->second / 2].feature != pieces[end / 2].feature) continue;
      if (best == starts.end() || std::abs(each->first - y) < std::abs(best->first - y)) best = each;
    }
    if (best == starts.end()) continue;
    mates[end] = best->second, mates[best->second] = end;
    starts.erase(best);
  }
  return mates;
}

}  // namespace

Strands one_turn(const Strands& strands, double period) {
  const Interval room{kCut, kCut + period};
  Strands pieces, joined;
  for (const Strand& strand : strands) add_pieces(strand, room, pieces);
  const std::vector<int> mates = mates_of(pieces, room);
  std::map<int, int> merged;
  const auto island_of = [&](int island) {
    while (merged.contains(island)) island = merged[island];
    return island;
  };
  std::vector<bool> used(pieces.size());
  const auto follow = [&](int first) {
    Strand& whole = joined.emplace_back();
    int end = first;
    for (; end >= 0 && !used[end / 2]; end = mates[end ^ 1]) {
      used[end / 2] = true;
      Strand& piece = pieces[end / 2];
      if (end % 2 == 1) piece.reverse();
      if (end == first) {
        whole = std::move(piece);
        continue;
      }
      const Vec3 shift{whole.points.back().x - piece.points.front().x, 0, 0};
      for (std::size_t i = 1; i < piece.points.size(); ++i) whole.points.push_back(piece.points[i] + shift);
      whole.widths.insert(whole.widths.end(), piece.widths.begin(), piece.widths.end());
      if (island_of(piece.island) != island_of(whole.island)) merged[island_of(piece.island)] = island_of(whole.island);
    }
    if (end == first) whole.closed = true, whole.points.back().y = whole.points.front().y;
  };
  // Chains are followed from a free end, and what is left are loops.
  for (const bool loops : {false, true}) {
    for (int end = 0; end < std::ssize(mates); ++end) {
      if (!used[end / 2] && (loops || mates[end] < 0)) follow(end);
    }
  }
  for (Strand& strand : joined) strand.island = island_of(strand.island);
  return joined;
}

}  // namespace cusp::additive
