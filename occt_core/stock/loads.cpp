#include "stock/loads.hpp"

#include "machine/rapids.hpp"

namespace cusp {
namespace {

constexpr double kArcError = 0.004;

void note(double value, const Vec3& tip, Peak& peak) {
  if (value > peak.value) peak = {value, tip};
}

/// Gathers pieces of moves of one kind until they are a window long.
class Meter {
 public:
  Meter(double window, Loads& loads) : window_(window), loads_(loads) {}

  void add(std::size_t move, Motion motion, double length, const Removal& removal, const Vec3& tip) {
    if (motion != motion_) flush();
    if (length_ == 0) first_ = move;
    last_ = move;
    motion_ = motion;
    tip_ = tip;
    sum_.add(removal);
    if ((length_ += length) >= window_) flush();
  }

  void flush() {
    const double section = sum_.volume / std::max(length_, window_);
    note(section, tip_, loads_.section);
    if (motion_ == Motion::kCut) {
      if (sum_.depth > 0) note(section / sum_.depth, tip_, loads_.width);
      loads_.cutting += length_;
      if (sum_.volume == 0) loads_.through_air += length_;
    }
    if (motion_ != Motion::kRapid && section > 0)
      loads_.windows.push_back({first_, last_ + 1, section, sum_.above_flute});
    loads_.volume += sum_.volume;
    length_ = 0;
    sum_ = {};
  }

 private:
  double window_, length_ = 0;
  Loads& loads_;
  std::size_t first_ = 0, last_ = 0;
  Motion motion_ = Motion::kRapid;
  Vec3 tip_;
  Removal sum_;
};

}  // namespace

Loads simulate(const Toolpath& toolpath, HeightField& stock, Progress& progress, bool straight_rapids, Loads loads) {
  const Cutter& cutter = toolpath.cutter;
  Meter meter(cutter.radius, loads);
  const auto cut = [&](std::size_t move, const Vec3& from, const Vec3& to) {
    const Motion motion = toolpath.moves[move].motion;
    const Span piece(from, to, {});
    const Removal removal = stock.cut(cutter, piece);
    if (motion == Motion::kRapid) note(removal.bite, to, loads.rapid);
    if (from.z - to.z > distance_xy(from, to)) note(removal.bite, to, loads.plunge);
    if (removal.above_flute && !loads.shank) loads.shank = to;
    if (!loads.holder && !stock.is_holder_clear(cutter, 0, piece)) loads.holder = to;
    meter.add(move, motion, piece.length(), removal, to);
  };
  Polyline points;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    if (i % 256 == 0) progress.report(static_cast<double>(i) / static_cast<double>(toolpath.moves.size()));
    if (const std::optional<Box> box = straight_rapids ? std::nullopt : stray_box(toolpath, i))
      note(stock.lowest_within(cutter, 0, *box, box->low.z) - box->low.z, toolpath.moves[i].to, loads.rapid);
    points = {toolpath.before(i)};
    Span(toolpath, i).flatten(kArcError, points);
    for (std::size_t k = 1; k < points.size(); ++k) {
      const Vec3 &from = points[k - 1], &to = points[k];
      const int pieces = pieces_of(distance_xy(from, to), cutter.radius);
      for (int j = 0; j < pieces; ++j) cut(i, lerp(from, to, 1.0 * j / pieces), lerp(from, to, (j + 1.0) / pieces));
    }
  }
  meter.flush();
  return loads;
}

}  // namespace cusp
