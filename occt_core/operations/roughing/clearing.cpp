// Passes are steered from the walls, then from open ground, then from a helix. What they leave along the walls, and in
// places too narrow to turn in, is cut last.
#include "operations/roughing/clearing.hpp"

#include <optional>

#include "base/parallel.hpp"
#include "operations/roughing/runs.hpp"

namespace cusp::roughing {
namespace {

constexpr double kWidestHelix = 0.75;  // of the disc, so that no core stands in its middle

struct Probe {
  Bite bite;
  bool wanted = false;  ///< whether it had enough to cut when the level began
  bool tried = false;   ///< as the start of a pass that cut next to nothing
};
using Rim = std::vector<Probe>;  // along a closed line, without a repeat of the first

class Clearing {
 public:
  Clearing(const Polygons& area, Material material, const Gauge& gauge, const StockTop& top, const Vec3& from,
           Progress& progress)
      : area_(area),
        material_(std::move(material)),
        gauge_(gauge),
        top_(top),
        progress_(progress),
        z_(area.front().front().z),
        containment_(depth_within(area, gauge.cell, std::max(gauge.bend(), gauge.skin()) + 3 * gauge.cell)),
        pose_{{from.x, from.y, z_}, {}} {
    const double bend = gauge.bend(), error = gauge.error / 4;
    rims_ = rims_of(offset(offset(area, -bend, error), bend, error));
    corners_ = rims_of(area);
    const Vec3 last = containment_.place(containment_.columns - 1, containment_.rows - 1);
    const Field lattice({containment_.first, last}, {}, gauge.disc / 3, 0);
    columns_ = lattice.columns;
    ground_ = parallel_map(lattice.values.size(), 512, progress, [&](std::size_t i) -> std::optional<Probe> {
      const Vec3 at = lattice.place(static_cast<int>(i)) + z_ * kUp;
      if (containment_.at(at) < std::max(bend, gauge.skin()) + gauge.cell) return std::nullopt;
      return probe_at(at);
    });
    for (std::size_t i = 0; i < ground_.size(); ++i) {
      if (const auto& probe = ground_[i]; probe && probe->wanted) targets_.push_back(i);
    }
  }

  std::vector<Chain> run() {
    while (start_at_wall() || start_on_ground() || start_beside_wall() || start_with_helix()) progress_.check();
    while (trim(rims_, gauge_.noise())) progress_.check();
    // A square corner keeps 0.41 of the bend's radius, which is not worth a cut at full width.
    while (trim(corners_, std::max(gauge_.least, 0.6 * gauge_.bend() + gauge_.noise()))) progress_.check();
    return std::move(chains_);
  }

 private:
  Probe probe_at(const Vec3& at) const {
    const Bite bite = material_.bite_at(at);
    return {bite, bite.depth >= gauge_.least};
  }

  std::vector<Rim> rims_of(const Polygons& area) const {
    std::vector<Rim> rims;
    for (const Polyline& loop : area) {
      Polyline points;
      const Polyline corners = thinned(loop, gauge_.error / 4);
      for (std::size_t i = 1; i < corners.size(); ++i) {
        const int pieces = pieces_of(distance(corners[i - 1], corners[i]), 1.5 * gauge_.stride());
        for (int k = 0; k < pieces; ++k) points.push_back(lerp(corners[i - 1], corners[i], 1.0 * k / pieces));
      }
      if (points.size() >= 3)
        rims.push_back(parallel_map(points.size(), 256, progress_, [&](std::size_t i) { return probe_at(points[i]); }));
    }
    return rims;
  }

  bool is_free(Probe& probe) const { return material_.refresh(probe.bite) <= gauge_.noise(); }
  bool is_free(const Vec3& at) const {
    return containment_.at(at) >= -gauge_.error / 2 && material_.bite_at(at).depth <= 1.5 * gauge_.noise();
  }
  bool is_free(const Polyline& line) const {
    // Coarse to fine, as most lines that fail do so over a long stretch.
    for (std::size_t step = 8; step > 0; step /= 2) {
      for (std::size_t i = step; i + 1 < line.size(); i += step < 8 ? 2 * step : step) {
        if (!is_free(line[i])) return false;
      }
    }
    return true;
  }

  static Probe& probe_of(Rim& rim, const Run& run, std::size_t i) { return rim[(run.first + i) % rim.size()]; }

  static Pose pose_on(Rim& rim, const Run& run) {
    return start_of({probe_of(rim, run, 0).bite.centre, probe_of(rim, run, 1).bite.centre});
  }

  /// The deepest bite along a run, or zero if none of it is wanted.
  static double deepest(Rim& rim, const Run& run) {
    double most = 0;
    bool wanted = false;
    for (std::size_t i = 0; i < run.count; ++i) {
      most = std::max(most, probe_of(rim, run, i).bite.depth);
      wanted = wanted || probe_of(rim, run, i).wanted;
    }
    return wanted ? most : 0;
  }

  /// Of the runs in material that `suits`, the one that begins nearest.
  template <class Suits>
  std::pair<Rim*, Run> nearest_run(std::vector<Rim>& rims, Suits suits) {
    std::pair<Rim*, Run> best{};
    double least = kInfinity;
    for (Rim& rim : rims) {
      for (Run run : runs_of(rim.size(), 0, [&](std::size_t i) { return !is_free(rim[i]); })) {
        const auto apart = [&](std::size_t i) { return distance_xy(rim[i].bite.centre, pose_.at); };
        for (std::size_t i = 0; run.closed && i < rim.size(); ++i) {
          if (apart(i) < apart(run.first)) run.first = i;
        }
        if (apart(run.first) < least && suits(rim, run)) best = {&rim, run}, least = apart(run.first);
      }
    }
    return best;
  }

  bool start_at_wall() {
    const auto [rim, run] = nearest_run(rims_, [&](Rim& loop, const Run& part) {
      return !part.closed && !loop[part.first].tried && deepest(loop, part) > gauge_.skin();
    });
    if (rim == nullptr) return false;
    Probe& start = probe_of(*rim, run, 0);
    // A skin on the wall may be all that bars the way there.
    const bool needs_lift = !chains_.empty() && !way_to(pose_on(*rim, run));
    if (needs_lift && trim_skin_within(distance_xy(start.bite.centre, pose_.at))) return true;
    // The stock may begin as a wedge so slender that the pass does not feel it at first.
    double approach = 0;
    for (std::size_t i = 1; i < run.count && probe_of(*rim, run, i).bite.depth < 4 * gauge_.noise(); ++i)
      approach += distance(probe_of(*rim, run, i - 1).bite.centre, probe_of(*rim, run, i).bite.centre);
    cut_from(pose_on(*rim, run), approach);
    start.tried = !is_free(probe_of(*rim, run, 1));
    return true;
  }

  /// Comes in from the side to a wall that has stock all the way round.
  bool start_beside_wall() {
    const auto [rim, run] = nearest_run(rims_, [&](Rim& loop, const Run& part) {
      return part.closed && !loop[part.first].tried && deepest(loop, part) > 0;
    });
    if (rim == nullptr) return false;
    Probe& start = probe_of(*rim, run, 0);
    start.tried = true;
    const Vec3 heading = pose_on(*rim, run).heading;
    for (int cells = 0; cells * gauge_.cell < gauge_.disc; ++cells) {
      const Vec3 at = start.bite.centre + (start.bite.depth + cells * gauge_.cell) * left_of(heading);
      if (!is_free(at)) continue;
      cut_from({at, heading});
      break;
    }
    return true;
  }

  bool start_on_ground() {
    std::erase_if(targets_, [&](std::size_t i) { return is_free(ground(i)) || ground(i).tried; });
    if (targets_.empty()) return false;
    Probe *target = nullptr, *beside = nullptr;
    double least = kInfinity;
    for (const std::size_t i : targets_) {
      const double apart = distance_xy(ground(i).bite.centre, pose_.at);
      for (const std::size_t k : {i - 1, i + 1, i - columns_, i + columns_}) {
        if (apart < least && k < ground_.size() && ground_[k] && is_free(ground(k)))
          target = &ground(i), beside = &ground(k), least = apart;
      }
    }
    if (target == nullptr) return false;
    Vec3 free = beside->bite.centre;
    Bite touch = target->bite;
    for (int i = 0; i < 6; ++i) {
      const Bite middle = material_.bite_at(lerp(free, touch.centre, 0.5));
      if (middle.depth > gauge_.noise() / 2) {
        touch = middle;
      } else {
        free = middle.centre;
      }
    }
    const double before = target->bite.depth;
    cut_from({free, unit(left_of(material_.place_of(touch) - free))});
    target->tried = material_.refresh(target->bite) > before - gauge_.noise();
    return true;
  }

  Probe& ground(std::size_t i) { return ground_[i].value(); }  // NOLINT(bugprone-unchecked-optional-access)

  /// Goes down where there is most room.
  bool start_with_helix() {
    Probe* best = nullptr;
    double most = 0;
    for (const std::size_t i : targets_) {
      double room = kInfinity;
      for (const Polyline& loop : area_) {
        for (std::size_t k = 1; k < loop.size() && room > most; ++k)
          room = std::min(room, distance_to_segment(ground(i).bite.centre, loop[k - 1], loop[k]));
      }
      if (room > most) best = &ground(i), most = room;
    }
    if (best == nullptr) return false;
    best->tried = true;
    const Vec3 centre = best->bite.centre;
    const double radius = std::min(kWidestHelix * gauge_.disc, most - gauge_.error);
    const int pieces = 2 * std::max(12, pieces_of(kPi * radius, gauge_.stride()));
    Polyline circle;
    for (int i = 0; i <= pieces; ++i)
      circle.push_back(centre + radius * turned({1, 0, 0}, kUp, 2 * kPi * (i % pieces) / pieces));
    wind_down(circle);
    cut_from({circle.back(), {0, 1, 0}});
    return true;
  }

  double top_along(const Polyline& line) const {
    double top = z_;
    for (const Vec3& point : line) top = std::max(top, top_(point));
    return top;
  }

  /// The depth at which a cut of the disc's whole width takes no more than a pass.
  double shallow() const { return gauge_.stepdown * gauge_.width / (2 * gauge_.disc); }

  /// Ramps round a closed line from above the stock, and goes round once more on the level.
  void wind_down(const Polyline& loop) {
    const double length = length_of(loop), fall = top_along(loop) + 5 * gauge_.noise() - z_;
    const double slope = std::min(gauge_.ramp, shallow() / length);
    Polyline ramp{loop.back()};
    for (std::size_t i = loop.size() - 1; ramp.back().z < z_ + fall; i = i == 1 ? loop.size() - 1 : i - 1)
      ramp.push_back({loop[i - 1].x, loop[i - 1].y, ramp.back().z + slope * distance(loop[i - 1], loop[i])});
    std::reverse(ramp.begin(), ramp.end());
    chains_.push_back({{Motion::kPlunge, std::move(ramp)}});
    add_cleared({Motion::kPlunge, loop});
  }

  /// Cuts an open line in shallow layers, each from its start, where the material is gone.
  void cut_in_layers(const Polyline& line, double bite) {
    const double fall = top_along(line) - z_;
    const int layers = pieces_of(fall * std::min(1.0, std::sqrt(bite / gauge_.disc)), shallow());
    Polyline back = resampled({line.back(), line.front()}, gauge_.stride());
    if (!is_free(back)) back.assign(line.rbegin(), line.rend());
    go_to(start_of(line));
    Vec3 last = line.front();
    for (int layer = layers - 1; layer >= 0; --layer) {
      const auto lifted = [&](Polyline points) {
        for (Vec3& point : points) point.z += fall * layer / layers;
        return points;
      };
      chains_.back().push_back({Motion::kLink, {last, lifted(line).front()}});
      if (layer == 0) break;
      chains_.back().push_back({Motion::kPlunge, lifted(line)});
      last = chains_.back().emplace_back(Stroke{Motion::kLink, lifted(back)}).points.back();
    }
    add_cleared({Motion::kPlunge, line});
  }

  /// Follows the nearest stretch of wall that has more than `least` on it.
  bool trim(std::vector<Rim>& rims, double least) {
    const auto [rim, run] = nearest_run(rims, [&](Rim& loop, const Run& part) { return deepest(loop, part) > least; });
    if (rim != nullptr) cut_along(*rim, run, &rims == &corners_);
    return rim != nullptr;
  }

  bool trim_skin_within(double reach) {
    const auto [rim, run] = nearest_run(rims_, [&](Rim& loop, const Run& part) {
      const double bite = deepest(loop, part);
      return !part.closed && bite > gauge_.noise() && bite <= 1.5 * gauge_.skin() &&
             distance_xy(loop[part.first].bite.centre, pose_.at) < reach;
    });
    if (rim != nullptr) cut_along(*rim, run, false);
    return rim != nullptr;
  }

  void cut_along(Rim& rim, const Run& run, bool is_corner) {
    const double bite = deepest(rim, run);
    Polyline line;
    for (std::size_t i = 0; i < run.count; ++i) {
      line.push_back(probe_of(rim, run, i).bite.centre);
      probe_of(rim, run, i).wanted = false;
    }
    if (run.closed) {
      // A loop too small to ramp on would be a plunge.
      if (length_of(line) > gauge_.disc / 3) wind_down(line);
    } else if (is_corner || bite > 1.5 * gauge_.skin()) {
      cut_in_layers(line, bite);
    } else {
      go_to(start_of(line));
      add_cleared({Motion::kCut, line});
    }
  }

  static Pose start_of(const Polyline& line) { return {line[0], unit(line[1] - line[0])}; }

  void add(Stroke stroke) {
    const Polyline& points = stroke.points;
    pose_ = {points.back(), unit(points.back() - points[points.size() - 2])};
    chains_.back().push_back(std::move(stroke));
  }

  void add_cleared(Stroke stroke) {
    for (const Vec3& point : stroke.points) material_.clear(point);
    add(std::move(stroke));
  }

  void cut_from(const Pose& start, double approach = 0) {
    // Both before the pass clears what lies in their way.
    const std::optional<Polyline> way = way_to(start);
    Chain lead = way ? Chain{} : lead_to(start);
    Polyline points = steer(start, approach, containment_, gauge_, material_, progress_);
    if (points.size() < 2) return;
    follow(way, std::move(lead));
    add({Motion::kCut, std::move(points)});
  }

  void go_to(const Pose& start) { follow(way_to(start), lead_to(start)); }

  /// The stock's edge is known only to a cell, so the tool comes down a little way off it, where there is room.
  Chain lead_to(const Pose& start) const {
    const Vec3 left = left_of(start.heading);
    for (const Vec3& way : {left - start.heading, left, -start.heading}) {
      const Vec3 off = start.at + (gauge_.cell + gauge_.disc / 10) * way;
      if (containment_.at(off) >= 0 && is_free(lerp(off, start.at, 0.5)) && material_.bite_at(off).depth == 0)
        return {{Motion::kCut, {off, start.at}}};
    }
    return {};
  }

  /// Stays down along the way, just over the ridges, or else begins a new chain.
  void follow(std::optional<Polyline> way, Chain lead) {
    if (!way) {
      chains_.push_back(std::move(lead));
    } else if (way->size() > 1) {
      const double length = length_of(*way), lift = std::min(gauge_.ridge + gauge_.disc / 50, length / 6);
      double along = 0;
      for (std::size_t i = 1; i + 1 < way->size(); ++i) {
        along += distance_xy((*way)[i - 1], (*way)[i]);
        const double rise = std::max(3 * lift, std::min(length / 4, gauge_.disc / 2));
        (*way)[i].z += lift * std::min({1.0, along / rise, (length - along) / rise});
      }
      chains_.back().push_back({Motion::kLink, std::move(*way)});
    }
  }

  std::optional<Polyline> way_to(const Pose& start) {
    const double apart = distance(pose_.at, start.at), longest = 12 * gauge_.disc;
    if (chains_.empty() || apart > longest) return std::nullopt;
    if (apart < 1e-9) return Polyline{};
    for (const double radius : {std::min(apart / 3, gauge_.disc), gauge_.bend()}) {
      if (radius < gauge_.bend()) continue;
      Polyline way = left_turns(pose_, start, radius, gauge_.stride());
      if (length_of(way) < 1.3 * apart + 5 * gauge_.bend() && is_free(way)) return way;
    }
    if (Polyline way = resampled({pose_.at, start.at}, gauge_.stride()); is_free(way)) return way;
    return way_along_wall(start.at, longest);
  }

  /// Along a wall, either way round, between the points of it that are nearest to both ends.
  std::optional<Polyline> way_along_wall(const Vec3& to, double longest) {
    for (Rim& rim : rims_) {
      const auto nearest = [&](const Vec3& point) {
        return static_cast<std::size_t>(std::min_element(rim.begin(), rim.end(),
                                                         [&](const Probe& a, const Probe& b) {
                                                           return distance_xy(a.bite.centre, point) <
                                                                  distance_xy(b.bite.centre, point);
                                                         }) -
                                        rim.begin());
      };
      const std::size_t first = nearest(pose_.at), last = nearest(to), size = rim.size();
      if (distance(rim[first].bite.centre, pose_.at) + distance(rim[last].bite.centre, to) > gauge_.disc) continue;
      if (!is_free(resampled({pose_.at, rim[first].bite.centre}, gauge_.stride() / 2)) ||
          !is_free(resampled({rim[last].bite.centre, to}, gauge_.stride() / 2)))
        continue;
      const std::size_t shorter = (last + size - first) % size <= size / 2 ? 1 : size - 1;
      for (const std::size_t step : {shorter, size - shorter}) {
        Polyline way{pose_.at};
        std::size_t i = first;
        for (; i != last && material_.refresh(rim[i].bite) <= 1.5 * gauge_.noise(); i = (i + step) % size)
          way.push_back(rim[i].bite.centre);
        way.insert(way.end(), {rim[last].bite.centre, to});
        if (i == last && length_of(way) <= longest) return resampled(way, gauge_.stride() / 2);
      }
    }
    return std::nullopt;
  }

  const Polygons& area_;
  Material material_;
  const Gauge& gauge_;
  const StockTop& top_;
  Progress& progress_;
  double z_;
  Field containment_;
  Pose pose_;
  std::vector<Rim> rims_, corners_;           // the area's edge with its corners rounded, and as it is
  std::vector<std::optional<Probe>> ground_;  // a lattice, with probes where it is well inside the area
  std::size_t columns_ = 0;
  std::vector<std::size_t> targets_;
  std::vector<Chain> chains_;
};

}  // namespace

std::vector<Chain> clear_level(const Polygons& area, Material material, const Gauge& gauge, const StockTop& top,
                               const Vec3& from, Progress& progress) {
  if (area.empty()) return {};
  return Clearing(area, std::move(material), gauge, top, from, progress).run();
}

}  // namespace cusp::roughing
