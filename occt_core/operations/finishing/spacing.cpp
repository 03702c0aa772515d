#include "operations/finishing/spacing.hpp"

#include <map>
#include <memory>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "operations/finishing/coverage.hpp"
#include "operations/finishing/joining.hpp"
#include "operations/finishing/scallop.hpp"

namespace cusp {
namespace {

constexpr int kMostHalvings = 4;

struct Level {
  double value = 0;
  std::vector<Pass> passes;
  std::shared_ptr<const Coverage> coverage;
};

/// The curves half-way between two levels, and the gauge of the cusp at each of their stations.
struct Cusps {
  double value = 0;
  std::vector<Pass> curves;
  std::vector<std::vector<double>> gauges;
};

class Spacer {
 public:
  Spacer(const Task& task, const Levels& levels, double widest)
      : task_(task),
        levels_(levels),
        usual_(task.step() * levels.field().per_millimetre),
        widest_(widest * levels.field().per_millimetre) {}

  /// The first list holds the whole levels, and each other the short passes at one place between them.
  std::map<int, Generations> run(Progress& progress) {
    const Interval range = levels_.range();
    const bool wraps = levels_.field().is_angle;
    // A pass finishes half a step on each side, so the first and the last lie a little less than that within the range.
    double step = usual_;
    const double margin =
        wraps ? 0
              : std::min(0.45 * (next_after(level_at(range.low + 0.02 * usual_), step).value - range.low),
                         (range.high - range.low) / 2);
    Level level = level_at(range.low + std::min(margin, usual_ / 2));
    const Level first = level;
    for (found_[0].push_back(level.passes); range.high - level.value > 0.45 * std::min(step, usual_) * !wraps;) {
      Level next = next_after(level, step);
      // A level on the very border would be ragged.
      const bool is_last = next.value >= range.high - (wraps ? 1e-9 : 0.2 * std::min(step, usual_));
      if (is_last)
        next = wraps ? Level{range.high, {}, first.coverage}
                     : level_at(range.high - std::min(0.4 * std::min(step, usual_), (range.high - level.value) / 2));
      fill_between(level, next, 1);
      found_[0].push_back(next.passes);
      if (is_last) break;
      level = std::move(next);
      progress.report((level.value - range.low) / (range.high - range.low));
    }
    return std::move(found_);
  }

 private:
  Level level_of(double value, std::vector<Pass> passes) const {
    auto coverage = std::make_shared<const Coverage>(task_, stations_of(passes));
    return {value, std::move(passes), std::move(coverage)};
  }
  Level level_at(double value) const { return level_of(value, levels_.at(value)); }

  /// Of the cusp between two levels, at a station of a curve that is half-way between them.
  double cusp_gauge(const Level& a, const Level& b, const Stations& curve, std::size_t i) const {
    const double from_a = a.coverage->gauge(curve[i]), from_b = b.coverage->gauge(curve[i]);
    if (task_.has_cone() && std::abs(from_a - from_b) > 0.005) {
      if (const std::optional<double> ridge = ridge_gauge(a, b, curve, i)) return *ridge;
    }
    // Where one of the passes has ended at the border, there is no cusp, and only the other's reach counts.
    return std::min((from_a + from_b) / 2, 1.3 * std::min(from_a, from_b));
  }

  /// On a slope, a cone's flanks rise at different rates, so its ridge is not half-way. It is sought across the curve,
  /// where the two levels leave the same. There is none if one of them leaves less all the way.
  std::optional<double> ridge_gauge(const Level& a, const Level& b, const Stations& curve, std::size_t i) const {
    const Field& field = levels_.field();
    const Station& middle = curve[i];
    const Vec3 heading = curve[std::min(i + 1, curve.size() - 1)].centre - curve[i - (i > 0 ? 1 : 0)].centre;
    const Vec3 probe = 1e-3 * task_.step() * unit(cross(middle.normal, heading));
    const double change = field.difference(field.at(middle.centre + probe), field.at(middle.centre));
    if (std::abs(change) < 1e-6 * usual_) return std::nullopt;
    const Vec3 whole = (b.value - a.value) / change * probe;
    Interval share{-0.5, 0.5};
    std::optional<double> from_a, from_b;  // each from beyond the ridge, so that neither reads under it
    for (int halving = 0; halving < 10; ++halving) {
      const double tried = (share.low + share.high) / 2;
      const Station station{middle.centre + tried * whole, middle.normal, middle.heel};
      const double left_by_a = a.coverage->gauge(station), left_by_b = b.coverage->gauge(station);
      if (std::abs(left_by_a - left_by_b) <= 0.005) return std::max(left_by_a, left_by_b);
      if (left_by_a > left_by_b) {
        std::tie(share.high, from_a) = std::pair(tried, left_by_a);
      } else {
        std::tie(share.low, from_b) = std::pair(tried, left_by_b);
      }
    }
    return from_a && from_b ? std::min(from_a, from_b) : std::nullopt;
  }

  Cusps cusps_between(const Level& a, const Level& b) const {
    Cusps cusps{(a.value + b.value) / 2, levels_.at((a.value + b.value) / 2), {}};
    for (const Pass& curve : cusps.curves) {
      std::vector<double>& gauges = cusps.gauges.emplace_back(curve.stations.size());
      for_chunks(gauges.size(), 128, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          gauges[i] = cusp_gauge(a, b, curve.stations, i);
        }
      });
    }
    return cusps;
  }

  /// `step` comes in as a guess, and goes out as the one that was taken.
  Level next_after(const Level& level, double& step) const {
    Interval bracket{usual_ / 16, widest_};
    for (int trial = 1;; ++trial) {
      step = std::clamp(step, bracket.low, bracket.high);
      const double tried = std::min(step, levels_.range().high - level.value);
      Level next = level_at(level.value + tried);
      const Cusps cusps = cusps_between(level, next);
      std::vector<Allowance> pieces;
      for (std::size_t k = 0; k < cusps.curves.size(); ++k) {
        const Stations& stations = cusps.curves[k].stations;
        for (std::size_t i = 1; i < stations.size(); ++i)
          pieces.push_back(
              {distance(stations[i - 1].centre, stations[i].centre), tried / std::max(cusps.gauges[k][i], 0.5)});
      }
      if (pieces.empty()) return next;
      const double best = cheapest_step(std::move(pieces), task_.cuts_strips() ? 8 * kEndCost : kEndCost).step;
      const bool holds = best >= tried / (1 + slack() / 2);
      if (holds && (best < 1.015 * tried || tried < step || bracket.high < 1.015 * tried)) {
        if (tried < step) next.value = levels_.range().high;
        return next;
      }
      if (trial == 10 || tried <= usual_ / 16) return next;
      // On a flat bottom the gauge is far from linear, so guesses are kept within what is known.
      (holds ? bracket.low : bracket.high) = tried;
      const bool within = best > bracket.low && best < bracket.high && trial < 4;
      step = trial == 9 ? bracket.low
                        : (within ? 0.997 * best : std::min(2 * tried, std::sqrt(bracket.low * bracket.high)));
      if (trial == 9 && bracket.low == usual_ / 16) step = best;
    }
  }

  /// By how much a gauge may read over 1: enough for a tenth of the tolerance.
  double slack() const { return std::min(0.05, 0.05 * task_.finish.tolerance / task_.finish.scallop); }

  /// Whether each station lies in a long enough stretch of cusps that are too high.
  std::vector<bool> too_high(const Stations& stations, const std::vector<double>& gauges) const {
    std::vector<bool> kept(stations.size());
    double since = kInfinity;
    for (std::size_t i = 0, last = 0; i < stations.size(); ++i) {
      if (i > 0) since += distance(stations[i - 1].centre, stations[i].centre);
      if (gauges[i] <= 1 + slack()) continue;
      // Cutting through a short gap is quicker than lifting over it.
      for (std::size_t k = since < 6 * task_.step() ? last : i; k <= i; ++k) kept[k] = true;
      std::tie(since, last) = std::pair(0.0, i);
    }
    return kept;
  }

  /// `place` numbers the gaps between two whole levels as the nodes of a binary tree.
  void fill_between(const Level& a, const Level& b, int place) {
    if (place >= 1 << kMostHalvings) return;
    const Cusps cusps = cusps_between(a, b);
    std::vector<Pass> runs;
    for (std::size_t k = 0; k < cusps.curves.size(); ++k) {
      add_runs(cusps.curves[k], too_high(cusps.curves[k].stations, cusps.gauges[k]), runs);
    }
    std::erase_if(runs, [&](const Pass& run) { return length_of(centres_of(run.stations)) < 2 * task_.step(); });
    if (runs.empty()) return;
    found_[place].resize(found_[0].size());
    found_[place].push_back(runs);
    // The cusps beside it are measured from the whole curve, since beyond the runs they hold already.
    const Level middle = level_of(cusps.value, cusps.curves);
    fill_between(a, middle, 2 * place);
    fill_between(middle, b, 2 * place + 1);
  }

  const Task& task_;
  const Levels& levels_;
  double usual_, widest_;
  std::map<int, Generations> found_;
};

Generations even_levels(const Levels& levels, double step, double margin, Progress& progress) {
  constexpr double kMostLevels = 2e5;
  const Interval range =
      levels.field().is_angle ? levels.range() : Interval{levels.range().low + margin, levels.range().high - margin};
  if (range.high - range.low > kMostLevels * step)
    throw InputError("the fixed step makes over 200,000 passes; raise it");
  const int steps = pieces_of(range.high - range.low - margin, step);
  Generations generations;
  for (int i = 0; i < steps + (levels.field().is_angle ? 0 : 1); ++i) {
    const double level = range.low + i * (levels.field().is_angle ? 2 * kPi / steps : step);
    generations.push_back(levels.at(i < steps ? level : range.high));
    progress.report(1.0 * i / steps);
  }
  return generations;
}

}  // namespace

StepChoice cheapest_step(std::vector<Allowance> pieces, double end_cost) {
  std::sort(pieces.begin(), pieces.end(), [](const Allowance& a, const Allowance& b) { return a.step < b.step; });
  std::vector<double> finer{0};  // the length of the pieces before each
  for (const Allowance& piece : pieces) finer.push_back(finer.back() + piece.length);
  const auto length_under = [&](double step) {
    return finer[std::partition_point(pieces.begin(), pieces.end(),
                                      [&](const Allowance& piece) { return piece.step < step; }) -
                 pieces.begin()];
  };
  StepChoice best{0, kInfinity};
  for (const double share : {0.0, 0.003, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8}) {
    const double step =
        pieces[std::lower_bound(finer.begin(), finer.end() - 2, share * finer.back()) - finer.begin()].step;
    double length = finer.back();
    for (int passes = 1; passes < 1 << kMostHalvings; passes *= 2)
      length += (1 + end_cost) * passes * length_under(step / passes);
    if (length / step < best.cost) best = {step, length / step};
  }
  return best;
}

Pattern passes_on_levels(const PassSurface& ground, const Field& field, std::optional<double> fixed,
                         const StrategySettings& settings, Progress& progress) {
  const Task& task = ground.task;
  const Levels levels(task, ground.surface, field);
  Pattern pattern;
  const bool is_empty = levels.range().low >= levels.range().high;
  if (fixed) {
    if (is_empty) return pattern;
    const double margin = 0.03 * ground.surface.spacing * field.per_millimetre;
    return {joined(task, even_levels(levels, *fixed * field.per_millimetre, margin, progress), settings.joining,
                   settings.direction, *fixed)};
  }
  std::vector<Stations> cut;
  if (!is_empty) {
    // Down a wall, a cutter with a straight side leaves no cusp at any step.
    const double widest = (ground.surface.cliffs == Cliffs::kKept ? 1 : 1.8) * task.radius();
    for (auto& [place, generations] : Spacer(task, levels, widest).run(progress)) {
      for (const std::vector<Pass>& generation : generations) {
        for (const Pass& pass : generation) cut.push_back(pass.stations);
      }
      pattern.add({joined(task, std::move(generations), settings.joining, settings.direction)});
    }
  }
  // A tool that leans into the feed would have to swing right round each small loop.
  if (!task.cuts_strips()) pattern.add(filling(ground, std::move(cut), settings, progress));
  return pattern;
}

}  // namespace cusp
