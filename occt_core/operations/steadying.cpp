#include "operations/steadying.hpp"

#include <fmt/core.h>

namespace cusp {
namespace {

using Rate = double (Bite::*)() const;

struct Spread {
  double peak = 0;       ///< cm³/min
  double variation = 0;  ///< the standard deviation along the path, in percent of the mean
};

Spread spread_of(const std::vector<Bite>& bites, Rate rate) {
  double length = 0, sum = 0, squares = 0, peak = 0;
  for (const Bite& bite : bites) {
    const double value = (bite.*rate)() / 1000;
    length += bite.length;
    sum += bite.length * value;
    squares += bite.length * square(value);
    peak = std::max(peak, value);
  }
  return {peak, sum > 0 ? 100 * std::sqrt(std::max(0.0, squares * length / square(sum) - 1)) : 0};
}

std::vector<Interval> bands_of(const std::vector<Bite>& bites, double length, Rate rate) {
  const std::size_t count = std::min<std::size_t>(250, bites.size());
  std::vector<Interval> bands(count, {kInfinity, 0});
  const auto band_at = [&](double gone) {
    return std::min(count - 1, static_cast<std::size_t>(gone / length * static_cast<double>(count)));
  };
  double gone = 0;
  for (const Bite& bite : bites) {
    const double value = (bite.*rate)() / 1000;
    for (std::size_t k = band_at(gone); k <= band_at(gone + bite.length); ++k)
      bands[k] = {std::min(bands[k].low, value), std::max(bands[k].high, value)};
    gone += bite.length;
  }
  return bands;
}

}  // namespace

void steady_operation(OperationResult& done, HeightField stock, const RouteSettings& route, Progress& progress) {
  const Interval& percent = done.operation.settings.feed_range;
  progress.begin("steadying the feed");
  // The error budget has a fiftieth of the tolerance to spare.
  const Steadying limits{{percent.low / 100, percent.high / 100},
                         route.machine.max_feed,
                         route.limits.resolution,
                         std::min(0.015 * done.summary.finish.tolerance, route.limits.resolution / 10)};
  std::vector<Bite> bites;
  done.summary.moves = 0;
  for (Toolpath& toolpath : done.toolpaths) {
    for (const Bite& bite : steady(toolpath, stock, limits, progress)) bites.push_back(bite);
    done.summary.moves += toolpath.moves.size();
  }
  add_steady_notes(bites, done);
}

void add_steady_notes(const std::vector<Bite>& bites, OperationResult& done) {
  Interval feeds{kInfinity, 0};
  double length = 0;
  for (const Bite& bite : bites) {
    feeds = {std::min(feeds.low, bite.after), std::max(feeds.high, bite.after)};
    length += bite.length;
  }
  if (length == 0) return;
  done.rates = {length, bands_of(bites, length, &Bite::rate_before), bands_of(bites, length, &Bite::rate_after)};
  const Spread before = spread_of(bites, &Bite::rate_before), after = spread_of(bites, &Bite::rate_after);
  done.summary.notes.push_back(
      {"Steady",
       fmt::format("feeds of {:g} to {:g} mm/min take the peak from {:.3g} to {:.3g} cm³/min, and the variation from "
                   "{:.0f}% to {:.0f}%",
                   feeds.low, feeds.high, before.peak, after.peak, before.variation, after.variation)});
  done.summary.figures.insert(done.summary.figures.end(), {{"peak_rate_before_cm3_per_min", before.peak},
                                                           {"peak_rate_cm3_per_min", after.peak},
                                                           {"rate_variation_before_percent", before.variation},
                                                           {"rate_variation_percent", after.variation}});
}

}  // namespace cusp
