// Curved layers on five axes: where the nozzle points, and how it gets from one strand to the next.
#pragma once

#include "additive/head.hpp"
#include "additive/printed.hpp"
#include "base/progress.hpp"

namespace cusp::additive {

/// What a tilted head keeps from the bed if it can, which covers a skirt and a priming line.
inline constexpr double kOverBed = 1;

/// Lays curved layers one after another, and keeps account of what they leave in the head's way.
class Swivel {
 public:
  /// `lift` raises the slices' surfaces to the bed's coordinates. The nozzle starts upright at `tip`.
  Swivel(const Printer& printer, const Recipe& recipe, Obstacles obstacles, double lift, const Vec3& tip);

  /// Appends the strands. Throws UnsafeError, naming the place, where the head cannot be kept clear.
  void lay(const Strands& strands, const Slice& slice, PrintedLayer& layer, Progress& progress);

  /// The largest angle so far between the nozzle and the normal of a bead, in degrees.
  double most_lean() const { return most_lean_; }

 private:
  struct Station {
    Vec3 chart;
    Site site;
    double width = 0;  // of the bead that leads to it
    double tilt = 0;   // of the nozzle from Z towards the normal, in degrees
  };
  struct Stance {
    Vec3 tip;
    RotaryAngles turns{};
  };

  Vec3 axis_of(const RotaryAngles& turns) const;
  bool is_clear(const Vec3& tip, const Vec3& axis) const;
  void add_stations(const Polyline& line, const std::vector<double>& widths, const Slice& slice,
                    std::vector<Station>& stations) const;
  double clear_tilt(const Site& site) const;
  void choose_tilts(std::vector<Station>& stations) const;
  RotaryAngles exact_turns(const Station& station) const;
  RotaryAngles lagging_turns(const Station& station) const;
  double widest_swing(const Vec3& tip) const;
  std::vector<Stance> steps_between(const Stance& from, const Stance& to) const;
  bool are_clear(const std::vector<Stance>& steps) const;
  void transfer(const Stance& goal, PrintedLayer& layer);
  std::vector<Stance> steps_to(const Station& station, PrintedLayer& layer);
  void follow(const Station& from, const Station& to, Feature feature, PrintedLayer& layer);

  const Recipe& recipe_;
  Axis turn_, tilt_;
  Vec3 heading_;  // in which a positive tilt leans the nozzle, at no turn
  double slide_speed_, rise_speed_;
  Head head_;
  Obstacles obstacles_;
  double lift_;
  Stance stance_;
  double most_lean_ = 0;
};

}  // namespace cusp::additive
