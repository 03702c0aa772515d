#include "stock/steady.hpp"

#include "toolpath/dividing.hpp"

namespace cusp {
namespace {

constexpr double kArcError = 0.004;
constexpr double kBand = 1.15;  // a feed is kept while it is within this ratio of the best, to spare the machine

/// A move, or a piece of a long one that ends at the share `to` of it.
struct Slice {
  std::size_t move, bite;
  double to;
};

struct Cuts {
  std::vector<Slice> slices;
  std::vector<Bite> bites;
};

Cuts measured(const Toolpath& toolpath, HeightField& stock, Progress& progress) {
  const double window = toolpath.cutter.radius;
  Cuts cuts;
  bool is_open = false;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    if (i % 256 == 0) progress.report(static_cast<double>(i) / static_cast<double>(toolpath.moves.size()));
    const Move& move = toolpath.moves[i];
    const Span span(toolpath, i);
    if (move.motion != Motion::kCut) {
      if (move.motion != Motion::kRapid) stock.cut(toolpath.cutter, span);
      is_open = false;
      continue;
    }
    const int slices = pieces_of(span.length(), window);
    const int chords = pieces_of(std::sqrt(span.sag(1.0 / slices)), std::sqrt(kArcError));
    for (int k = 0; k < slices; ++k) {
      if (!is_open || cuts.bites.back().before != move.feed) cuts.bites.push_back({0, 0, move.feed, 0});
      Bite& bite = cuts.bites.back();
      const auto at = [&](int chord) { return span.at((k + 1.0 * chord / chords) / slices); };
      for (int j = 0; j < chords; ++j) bite.section += stock.cut(toolpath.cutter, Span(at(j), at(j + 1), {})).volume;
      bite.length += span.length() / slices;
      cuts.slices.push_back({i, cuts.bites.size() - 1, (k + 1.0) / slices});
      is_open = bite.length < window / 2;
    }
  }
  for (Bite& bite : cuts.bites) bite.section /= std::max(bite.length, 1e-9);
  return cuts;
}

/// Half of the volume is removed faster than this, and half slower.
double typical_rate(std::vector<Bite> bites) {
  std::sort(bites.begin(), bites.end(), [](const Bite& a, const Bite& b) { return a.rate_before() < b.rate_before(); });
  double rest = 0;
  for (const Bite& bite : bites) rest += bite.section * bite.length / 2;
  for (const Bite& bite : bites) {
    if ((rest -= bite.section * bite.length) <= 0) return bite.rate_before();
  }
  return 0;
}

}  // namespace

std::vector<double> feeds_for(const std::vector<Bite>& bites, const Steadying& limits) {
  const double rate = typical_rate(bites);
  double peak = 0;
  for (const Bite& bite : bites) peak = std::max(peak, bite.rate_before());
  std::vector<double> feeds;
  for (std::size_t i = 0; i < bites.size(); ++i) {
    const Bite& bite = bites[i];
    const double highest = std::max(1.0, std::floor(std::min(limits.fastest, limits.shares.high * bite.before)));
    const double lowest = std::min(highest, std::ceil(limits.shares.low * bite.before));
    // A heavy cut may begin anywhere within a bite, so the feed falls one bite early.
    const double section = std::max(bite.section, bites[std::min(i + 1, bites.size() - 1)].section);
    const double best = section > 0 ? std::clamp(std::floor(rate / section), lowest, highest) : highest;
    const double last = feeds.empty() ? 0 : feeds.back();
    const bool keeps = last >= lowest && last <= highest && last < best * std::sqrt(kBand) && best < last * kBand &&
                       last * section <= peak;
    feeds.push_back(keeps ? last : best);
  }
  return feeds;
}

std::vector<Bite> steady(Toolpath& toolpath, HeightField& stock, const Steadying& limits, Progress& progress) {
  auto [slices, bites] = measured(toolpath, stock, progress);
  const std::vector<double> feeds = feeds_for(bites, limits);
  std::vector<Move> moves;
  std::size_t next = 0;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    Move rest = toolpath.moves[i];
    if (rest.motion != Motion::kCut) {
      moves.push_back(rest);
      continue;
    }
    const Span whole(toolpath, i);
    // Slices that cannot be parted take the lowest of their feeds.
    for (std::size_t first = next; next < slices.size() && slices[next].move == i; ++next) {
      const Slice& slice = slices[next];
      rest.feed = next == first ? feeds[slice.bite] : std::min(rest.feed, feeds[slice.bite]);
      if (slice.to == 1) {
        moves.push_back(rest);
      } else {
        if (feeds[slices[next + 1].bite] == rest.feed) continue;
        const std::optional<Vec3> point =
            round_point_on(whole, slice.to, toolpath.cutter.radius / 8, limits.resolution, limits.error);
        if (!point) continue;
        const Vec3 from = moves.empty() ? toolpath.start : moves.back().to;
        std::tie(moves.emplace_back(), rest) = divided(from, Move(rest), *point);
      }
      for (; first <= next; ++first) {
        double& after = bites[slices[first].bite].after;
        after = std::max(after, moves.back().feed);
      }
    }
  }
  toolpath.moves = std::move(moves);
  return std::move(bites);
}

}  // namespace cusp
