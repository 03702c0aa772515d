#include "operations/rotary/removal.hpp"

namespace cusp {
namespace {

/// The postures of a pass that end with `last`, from the end of the stretch before.
struct Stretch {
  std::size_t pass, first, last;
  Bite bite;
};

std::vector<Stretch> stretches_of(RadialField& bar, const MultiaxisContext& context,
                                  const std::vector<Postures>& passes, Progress& progress) {
  const Cutter& cutter = context.tool.cutter();
  std::vector<Stretch> stretches;
  for (std::size_t k = 0; k < passes.size(); ++k) {
    const Postures& pass = passes[k];
    Vec3 last = context.stance_of(pass[0]).centre;
    Stretch open{k, 0, 0, {0, bar.cut(cutter, last), context.route.feed}};
    for (std::size_t i = 1; i < pass.size(); ++i) {
      const Vec3 centre = context.stance_of(pass[i]).centre;
      const double length = distance(last, centre);
      if (length < bar.cell() && i + 1 < pass.size()) continue;
      const int stamps = pieces_of(length, 2 * bar.cell());
      for (int n = 1; n <= stamps; ++n) open.bite.section += bar.cut(cutter, lerp(last, centre, 1.0 * n / stamps));
      open.bite.length += length;
      last = centre;
      if (open.bite.length < cutter.corner() / 2 && i + 1 < pass.size()) continue;
      progress.check();
      open.bite.section /= std::max(open.bite.length, bar.cell());
      open.last = i;
      stretches.push_back(open);
      open = {k, i, i, {0, 0, context.route.feed}};
    }
  }
  return stretches;
}

/// Without those that only cut air, unless they lie in a gap too short to be worth a lift.
std::vector<Stretch> trimmed(const std::vector<Stretch>& stretches, double corner) {
  constexpr std::size_t kShortestGap = 6;
  std::vector<Stretch> kept;
  for (std::size_t i = 0, next = 0; i < stretches.size(); ++i) {
    if (stretches[i].bite.section < 1e-3 * square(corner)) continue;
    const bool joins = !kept.empty() && kept.back().pass == stretches[i].pass && i - next < kShortestGap;
    for (next = joins ? next : i; next <= i; ++next) kept.push_back(stretches[next]);
  }
  return kept;
}

}  // namespace

std::vector<Postures> cut_from(RadialField& bar, const MultiaxisContext& context, std::vector<Postures> passes,
                               bool trims, const Steadying* limits, std::vector<Bite>& bites, Progress& progress) {
  std::vector<Stretch> stretches = stretches_of(bar, context, passes, progress);
  if (trims) stretches = trimmed(stretches, context.tool.cutter().corner());
  if (limits != nullptr) {
    std::vector<Bite> own;
    for (const Stretch& stretch : stretches) own.push_back(stretch.bite);
    const std::vector<double> feeds = feeds_for(own, *limits);
    for (std::size_t i = 0; i < own.size(); ++i) {
      own[i].after = feeds[i];
      for (std::size_t k = stretches[i].first + 1; k <= stretches[i].last; ++k)
        passes[stretches[i].pass][k].feed = feeds[i];
    }
    bites.insert(bites.end(), own.begin(), own.end());
  }
  if (!trims) return passes;
  std::vector<Postures> kept;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const auto& [pass, first, last, bite] = stretches[i];
    if (i == 0 || stretches[i - 1].pass != pass || stretches[i - 1].last != first)
      kept.push_back({passes[pass][first]});
    for (std::size_t k = first + 1; k <= last; ++k) kept.back().push_back(passes[pass][k]);
  }
  return kept;
}

}  // namespace cusp
