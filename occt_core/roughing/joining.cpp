#include "roughing/joining.hpp"

#include <map>
#include <set>
#include <utility>

#include "toolpath/clearance.hpp"

namespace cusp::roughing {
namespace {

/// For each cut, the earlier ones that it counts on: those that came near the cutter, or near the holder and above it.
std::vector<std::set<std::size_t>> precedence_of(const std::vector<Cut>& cuts, const Cutter& cutter, double gap) {
  const double side = cutter.radius / 2;
  using Tile = std::pair<std::int64_t, std::int64_t>;
  std::map<Tile, std::vector<std::size_t>> passed;
  std::vector<std::set<std::size_t>> after(cuts.size());
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    std::set<Tile> tiles;
    Vec3 from = cuts[i].start;
    for (const Move& move : cuts[i].moves) {
      const Span span(std::exchange(from, move.to), move.to, move.arc);
      const int pieces = pieces_of(span.length(), side / 2);
      for (int k = 0; k <= pieces; ++k) {
        const Vec3 at = span.at(1.0 * k / pieces) / side;
        tiles.emplace(std::floor(at.x), std::floor(at.y));
      }
    }
    const auto wait_for = [&](double reach, double above) {
      const int most = pieces_of(reach + cutter.radius + side / 2, side);
      for (const auto& [x, y] : tiles) {
        for (std::int64_t column = x - most; column <= x + most; ++column) {
          for (auto at = passed.lower_bound({column, y - most});
               at != passed.end() && at->first <= Tile(column, y + most); ++at) {
            // Cuts through one tile wait for each other, so the last stands for them all.
            const auto last = std::find_if(at->second.rbegin(), at->second.rend(),
                                           [&](std::size_t k) { return cuts[k].moves.back().to.z >= above; });
            if (last != at->second.rend()) after[i].insert(*last);
          }
        }
      }
    };
    wait_for(cutter.radius, -kInfinity);
    if (!cutter.collars.empty()) wait_for(cutter.collars.back().radius + 2 * gap, cuts[i].moves.back().to.z + 1e-6);
    for (const Tile& tile : tiles) passed[tile].push_back(i);
  }
  return after;
}

std::vector<std::size_t> order_of(const std::vector<Cut>& cuts, std::vector<std::set<std::size_t>> after) {
  std::vector<std::size_t> order;
  std::vector<bool> done(cuts.size());
  for (Vec3 at = cuts.front().start; order.size() < cuts.size(); at = cuts[order.back()].moves.back().to) {
    std::size_t best = cuts.size();
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      if (!order.empty()) after[i].erase(order.back());
      if (!done[i] && after[i].empty() &&
          (best == cuts.size() || distance(at, cuts[i].start) < distance(at, cuts[best].start)))
        best = i;
    }
    done[order.emplace_back(best)] = true;
  }
  return order;
}

class Joiner {
 public:
  Joiner(const Task& task, const RouteSettings& route, const Levelling& levelling, Stock stock)
      : task_(task), route_(route), levelling_(levelling), stock_(std::move(stock)), path_(route.blank) {}

  void add(const Cut& cut) {
    const std::size_t first = path_.moves.size();
    if (first == 0 || !stay_down(cut.start)) lift_to(cut.start);
    if (path_.moves.size() > first) path_.moves[first].opens_pass = true;
    for (Move move : cut.moves) {
      move.feed =
          move.motion == Motion::kCut ? route_.feed : (move.motion == Motion::kLink ? link_feed() : route_.plunge_feed);
      path_.moves.push_back(move);
      stock_.cut(path_.cutter, Span(path_, path_.moves.size() - 1));
    }
  }

  Toolpath finish() {
    go(Motion::kRapid, {end().x, end().y, rounded(route_.top + route_.clearance)});
    return std::move(path_);
  }

 private:
  const Vec3& end() const { return path_.before(path_.moves.size()); }
  double rounded(double z) const { return route_.limits.resolution * std::ceil(z / route_.limits.resolution - 1e-6); }
  double link_feed() const { return std::max(route_.feed, levelling_.link_feed); }
  void go(Motion motion, const Vec3& to) {
    const double feed = motion == Motion::kRapid ? 0 : (motion == Motion::kLink ? link_feed() : route_.plunge_feed);
    if (distance(to, end()) > 1e-9) path_.moves.push_back({motion, to, {}, feed});
  }

  /// The last of the way down is slow, in case the stock is not quite as it is thought to be.
  void descend_to(const Vec3& tip) {
    go(Motion::kLink, {tip.x, tip.y, std::min(end().z, rounded(tip.z + 0.5))});
    go(Motion::kPlunge, tip);
  }

  /// Straight across what has been cleared, at the higher of the two ends.
  bool stay_down(const Vec3& to) {
    const Cutter& cutter = path_.cutter;
    const double z = rounded(std::max(end().z, to.z) + cutter.height_at(cutter.radius) / 4 + cutter.radius / 50);
    const Vec3 a{end().x, end().y, z}, b{to.x, to.y, z};
    const Span across(a, b, {});
    if (distance(a, b) > 16 * cutter.radius || stock_.resting(cutter, Removal::kBrush / 2, a, b, z) > z ||
        !stock_.is_holder_clear(cutter, levelling_.holder_gap / 2, across) ||
        find_gouge(task_.contact, across.shifted(cutter.lift()), task_.finish.chord_error()) ||
        find_collision(task_.contact, across.shifted(cutter.lift()), 0.7))
      return false;
    go(Motion::kLink, a);
    go(Motion::kLink, b);
    descend_to(to);
    return true;
  }

  void lift_to(const Vec3& to) {
    const double plane = rounded(route_.top + route_.clearance);
    if (path_.moves.empty()) path_.start = {to.x, to.y, plane};
    go(Motion::kRapid, {end().x, end().y, plane});
    go(Motion::kRapid, {to.x, to.y, plane});
    const double clear = stock_.lowest(path_.cutter, 1, to, std::max(to.z + 1, route_.stock_top + route_.clearance));
    go(Motion::kRapid, {to.x, to.y, std::min(plane, rounded(clear))});
    descend_to(to);
  }

  const Task& task_;
  const RouteSettings& route_;
  const Levelling& levelling_;
  Stock stock_;
  Toolpath path_;
};

}  // namespace

std::vector<Toolpath> joined(const Task& task, const RouteSettings& route, const Levelling& levelling, Stock stock,
                             const std::vector<Cut>& cuts, Progress& progress) {
  if (cuts.empty()) return {};
  progress.begin("linking");
  Joiner joiner(task, route, levelling, std::move(stock));
  for (const std::size_t i : order_of(cuts, precedence_of(cuts, route.blank.cutter, levelling.holder_gap))) {
    joiner.add(cuts[i]);
    progress.check();
  }
  return {joiner.finish()};
}

}  // namespace cusp::roughing
