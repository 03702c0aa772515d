// Floors are cleared like a level of roughing. Walls are then followed exactly, from the top down.
#include <optional>

#include "base/parallel.hpp"
#include "operations/roughing/floors.hpp"
#include "operations/roughing/joining.hpp"
#include "operations/roughing/runs.hpp"
#include "toolpath/clearance.hpp"
#include "verify/sweep.hpp"

namespace cusp {
namespace {

using namespace roughing;

/// The stock's samples that stand on a floor, and the thin caps on holes and slots in it, which passes need not avoid.
Material::Choice standing_on(const Task& task, const Floor& floor, const HeightField& stock, double depth) {
  Mesh mesh;
  for (const int triangle : floor.triangles) mesh.add(task.part.mesh.corners(triangle));
  const std::vector<bool> on = stock.covered_by(mesh);
  std::vector<bool> chosen = on;
  const int columns = stock.columns(), widest = pieces_of(2.5 * task.radius(), stock.cell());
  const auto bridge = [&](int first, int step, int count) {
    for (int i = 0, last = -1; i < count; ++i) {
      if (!on[first + i * step]) continue;
      for (int k = last + 1; last >= 0 && i - last <= widest && k < i; ++k) {
        const int sample = first + k * step;
        if (stock.height(sample % columns, sample / columns) <= floor.z + depth) chosen[sample] = true;
      }
      last = i;
    }
  };
  for (int row = 0; row < stock.rows(); ++row) bridge(row * columns, 1, columns);
  for (int column = 0; column < columns; ++column) bridge(column, columns, stock.rows());
  return [&task, &stock, z = floor.z - task.contact.allowance(), chosen](int column, int row) {
    return chosen[row * stock.columns() + column] && task.region.has_place(stock.place(column, row) + z * kUp);
  };
}

/// A point of the outline at one level.
struct Spot {
  Vec3 tip, away;  ///< `away` points from the wall
  bool wanted = false;
  bool is_parted = false;  ///< from the one before, by a piece of the part that the outline missed
};

/// The pieces of a run that have no parting in them.
std::vector<Run> unparted(const std::vector<Spot>& loop, Run run) {
  std::vector<Run> pieces{{run.first, 1}};
  for (std::size_t i = 1; i < run.count; ++i) {
    const std::size_t at = (run.first + i) % loop.size();
    ++(loop[at].is_parted ? pieces.emplace_back(Run{at, 0}) : pieces.back()).count;
  }
  return pieces.size() == 1 ? std::vector{run} : pieces;
}

class WallFinisher {
 public:
  WallFinisher(const Task& task, const ToolContainment& containment, const ZLevelSettings& levelling,
               const Cutter& cutter, const HeightField& blank, std::span<const Toolpath> earlier,
               ZLevelPlanner& planner)
      : task_(task),
        containment_(containment),
        levelling_(levelling),
        cutter_(cutter),
        blank_(blank),
        earlier_(earlier, task.finish.tolerance / 10),
        planner_(planner) {}

  /// With `feet_only`, only walls that end at this height are cut.
  void cut(double z, bool feet_only, Progress& progress) {
    const TipTest spares_tool = [&](const Vec3& tip) { return can_take(tip); };
    std::vector<std::vector<Spot>> loops;
    for (const Polyline& loop : containment_.at(z, spares_tool, task_.finish.fit_height(), true, progress))
      loops.push_back(spots_of(loop, feet_only, progress));

    std::vector<std::pair<const std::vector<Spot>*, Run>> runs;
    for (const std::vector<Spot>& loop : loops) {
      for (const Run& run : runs_of(loop.size(), 6, [&](std::size_t i) { return loop[i].wanted; })) {
        for (const Run& piece : unparted(loop, run)) runs.emplace_back(&loop, piece);
      }
    }
    const std::vector<Chain> chains =
        parallel_collect<Chain>(runs.size(), 1, progress, [&](std::size_t i, std::vector<Chain>& found) {
          if (std::optional<Chain> chain = chain_of(*runs[i].first, runs[i].second)) found.push_back(std::move(*chain));
        });
    planner_.add(chains, progress);
  }

 private:
  bool can_take(const Vec3& tip) const {
    const double depth = levelling_.finish_depth;
    return !planner_.stock().rises_above(tip + (cutter_.height_at(cutter_.radius) + depth) * kUp,
                                         cutter_.radius - std::min(depth, cutter_.radius / 2)) &&
           !planner_.stock().rises_above(tip + cutter_.flute * kUp, cutter_.radius - Removal::kBrush / 2) &&
           planner_.spares_holder(tip);
  }

  std::vector<Spot> spots_of(const Polyline& loop, bool feet_only, Progress& progress) const {
    const std::size_t size = loop.size() - 1;
    return parallel_map(size, 64, progress, [&](std::size_t i) {
      const Vec3 &before = loop[(i + size - 1) % size], &after = loop[i + 1];
      Spot spot{loop[i], left_of(unit(after - before))};
      spot.wanted =
          faces_wall(spot) && (!feet_only || containment_.lowest(spot.tip) > spot.tip.z - levelling_.stepdown / 4);
      const Span step = Span(before, spot.tip, {}).shifted(cutter_.lift());
      spot.is_parted = find_gouge(task_.contact, step, task_.finish.fit_depth()).has_value();
      return spot;
    });
  }

  /// Whether the tool's side lies on a wall that has still to be finished.
  bool faces_wall(const Spot& spot) const {
    const double tolerance = task_.finish.tolerance, step = 1.5 * tolerance;
    const Vec3 within = spot.tip - step * spot.away;
    const Contact over = task_.contact.drop(within.x, within.y);
    // So sheer a rise is steeper than any slope that finishing takes.
    const double rim = spot.tip.z + cutter_.corner(), rise = over.centre.z - rim;
    if (over.triangle < 0 || rise < std::min(115 * step, 1.0)) return false;
    const Vec3 surface =
        spot.tip - cutter_.radius * spot.away + (cutter_.height_at(cutter_.radius) + 2 * tolerance) * kUp;
    const Vec3 on_wall = surface - task_.contact.allowance() * spot.away;
    const Hit wall = nearest_to_point(task_.contact.tree(), on_wall, cutter_.radius / 4);
    if (!task_.region.has_face(task_.part.face_of(wall.triangle < 0 ? over.triangle : wall.triangle)) ||
        !task_.region.has_place(on_wall))
      return false;
    const Vec3 off = surface + 2 * tolerance * spot.away;
    const double blank_top = std::max(blank_.height_at(off), blank_.height_at(off + blank_.cell() * spot.away));
    return blank_.bounds().distance_to(off) == 0 && blank_top > off.z &&
           earlier_.left_on(surface, 2 * tolerance) > tolerance;
  }

  /// A quarter circle or less that leaves the wall tangentially, from the wall outward; `sense` is -1 for a way in.
  Polyline lead_from(const Spot& spot, double sense) const {
    constexpr int kPieces = 12;
    const Vec3 ahead = -sense * left_of(spot.away);
    for (double radius = cutter_.radius / 3; radius > cutter_.radius / 20; radius /= 2) {
      Polyline lead{spot.tip};
      bool clear = true;
      for (int i = 1; i <= kPieces && clear; ++i) {
        const double angle = kPi / 2 * i / kPieces;
        const Vec3 tip =
            lead.emplace_back(spot.tip + radius * (std::sin(angle) * ahead + (1 - std::cos(angle)) * spot.away));
        // The further out, the more room it must have, which the fitting may then use.
        const ContactModel contact = task_.contact.with_gap(i < 3 ? 0 : 4 * planner_.gauge().error * i / kPieces);
        clear = containment_.lowest(tip) <= tip.z + 2e-4 && can_take(tip) &&
                contact.is_clear(tip + cutter_.lift() + cutter_.radius / 4 * kUp, 1e-3);
      }
      if (clear) return lead;
    }
    return {spot.tip};
  }

  /// The nearest place from which a straight move leads to `tip`, and on which the tool can come down without cutting.
  std::optional<Vec3> landing_near(const Vec3& tip) const {
    constexpr int kDirections = 16;
    const double error = planner_.gauge().error;
    const auto is_open = [&](const Vec3& at) {
      return planner_.stock().resting(cutter_, 2 * error, at, at, at.z) <= at.z;
    };
    if (is_open(tip)) return std::nullopt;
    for (double out = cutter_.radius / 16; out <= cutter_.radius; out *= std::numbers::sqrt2) {
      for (int i = 0; i < kDirections; ++i) {
        const Vec3 at = tip + out * turned({1, 0, 0}, kUp, 2 * kPi * i / kDirections);
        const Span way = Span(at, tip, {}).shifted(cutter_.lift());
        if (is_open(at) && can_take(at) && !find_gouge(task_.contact, way, task_.finish.chord_error()) &&
            !find_collision(task_.contact, way, 0.7))
          return at;
      }
    }
    return std::nullopt;
  }

  std::optional<Chain> chain_of(const std::vector<Spot>& loop, Run run) const {
    const auto spot = [&](std::size_t i) -> const Spot& { return loop[(run.first + i) % loop.size()]; };
    if (run.closed) {
      // Begin near the last cut, where the wall is straightest.
      const auto cost = [&](std::size_t i) {
        const Vec3 &before = loop[(i + loop.size() - 3 % loop.size()) % loop.size()].away,
                   &after = loop[(i + 3) % loop.size()].away;
        return distance_xy(loop[i].tip, planner_.position()) + 20 * cutter_.radius * distance(before, after);
      };
      for (std::size_t i = 0; i < loop.size(); ++i) run.first = cost(i) < cost(run.first) ? i : run.first;
    }
    Stroke stroke{Motion::kCut, lead_from(spot(0), -1)};
    if (const std::optional<Vec3> landing = landing_near(stroke.points.back())) stroke.points.push_back(*landing);
    std::reverse(stroke.points.begin(), stroke.points.end());
    stroke.normals.assign(stroke.points.size(), spot(0).away);
    double length = 0;
    for (std::size_t i = 1; i < run.count; ++i) {
      length += distance(stroke.points.back(), spot(i).tip);
      stroke.points.push_back(spot(i).tip);
      stroke.normals.push_back(spot(i).away);
    }
    if (run.count < 4 || (run.closed && length < planner_.gauge().disc / 3)) return std::nullopt;
    const Polyline out = lead_from(spot(run.count - 1), 1);
    stroke.points.insert(stroke.points.end(), out.begin() + 1, out.end());
    stroke.normals.resize(stroke.points.size(), stroke.normals.back());
    return Chain{std::move(stroke)};
  }

  const Task& task_;
  const ToolContainment& containment_;
  const ZLevelSettings& levelling_;
  const Cutter& cutter_;
  const HeightField& blank_;
  Sweep earlier_;
  ZLevelPlanner& planner_;
};

/// Each height, and whether it serves only the walls that end there.
std::vector<std::pair<double, bool>> wall_levels(const Walls& walls, const ZLevelPlanner& planner, double lowest,
                                                 const ZLevelSettings& levelling) {
  const double bottom = planner.level_at(std::max({walls.span.low, lowest, levelling.heights.low}));
  const double top = std::min(std::max(walls.span.high, planner.stock().top()), levelling.heights.high);
  std::vector<std::pair<double, bool>> levels;
  const int steps = top > bottom ? pieces_of(top - bottom, levelling.stepdown) : 0;
  for (int i = 1; i <= steps; ++i)
    levels.emplace_back(planner.level_at(std::lerp(top, bottom, 1.0 * i / steps)), false);
  std::erase_if(levels, [&](const auto& level) { return level.first >= walls.span.high; });
  for (const double foot : walls.feet) {
    if (planner.level_at(foot) > bottom && foot < top) levels.emplace_back(planner.level_at(foot), true);
  }
  std::stable_sort(levels.begin(), levels.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  levels.erase(
      std::unique(levels.begin(), levels.end(), [](const auto& a, const auto& b) { return a.first == b.first; }),
      levels.end());
  return levels;
}

}  // namespace

ZLevelPaths finish_flats(const Task& task, const RouteSettings& route, const ZLevelSettings& levelling,
                         const HeightField& stock, const HeightField& blank, std::span<const Toolpath> earlier,
                         Progress& progress) {
  const Cutter& cutter = route.blank.cutter;
  const std::vector<Floor> floors =
      cutter.taper == 0 && cutter.flat > cutter.radius / 4 ? floors_of(task) : std::vector<Floor>{};
  Walls walls = walls_of(task);
  // Where bodies overlap, a wall may run on below a floor.
  for (const Floor& floor : floors) walls.feet.push_back(floor.z);
  ZLevelPaths done;
  if (floors.empty() && walls.span.low > walls.span.high) return done;

  progress.begin("finishing floors");
  ZLevelSettings shallow = levelling;
  shallow.stepdown = levelling.finish_depth;
  // With a bull nose, only the flat leaves no ridge.
  ZLevelPlanner planner(task, route, shallow, stock, levelling.finish_depth,
                        task.finish.tolerance / 4 + route.limits.resolution / 10);
  const ToolContainment containment(task, planner.bounds(), true, progress);
  const auto cut_level = [&](double z, const auto& action) {
    const std::size_t before = planner.cuts().size();
    action();
    if (planner.cuts().size() > before) done.levels.push_back(z);
  };
  for (const Floor& floor : floors) {
    const double z = planner.level_at(floor.z);
    cut_level(z, [&] {
      planner.clear(containment, z, 0, standing_on(task, floor, planner.stock(), levelling.finish_depth), progress);
    });
  }

  progress.begin("finishing walls");
  WallFinisher finisher(task, containment, levelling, cutter, blank, earlier, planner);
  for (const auto& level : wall_levels(walls, planner, std::max(task.contact.floor(), blank.bounds().low.z), levelling))
    cut_level(level.first, [&] { finisher.cut(level.first, level.second, progress); });
  done.toolpaths = joined(task, route, levelling, stock, planner, progress);
  return done;
}

}  // namespace cusp
