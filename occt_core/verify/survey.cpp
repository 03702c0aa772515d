#include "verify/survey.hpp"

#include <random>
#include <utility>

#include "base/parallel.hpp"
#include "verify/patches.hpp"
#include "verify/proofs.hpp"

namespace cusp {
namespace {

constexpr int kBins = Survey::kBins;

void add_to(Survey& survey, const Survey& more) {
  survey.reachable_area += more.reachable_area;
  survey.short_area += more.short_area;
  survey.bound += more.bound;
  if (more.peak.left > survey.peak.left) survey.peak = more.peak;
  if (more.gouge.left < survey.gouge.left) survey.gouge = more.gouge;
  for (const auto spots : {&Survey::shortfalls, &Survey::unreachable, &Survey::guarded}) {
    (survey.*spots).insert((survey.*spots).end(), (more.*spots).begin(), (more.*spots).end());
  }
  for (int bin = 0; bin <= kBins; ++bin) survey.areas[bin] += more.areas[bin];
}

class Surveyor {
 public:
  Surveyor(const Task& task, const Sweep& sweep, double size, std::size_t seed, Purpose purpose)
      : task_(task),
        sweep_(sweep),
        probe_(task.part),
        random_(seed),
        size_(size),
        purpose_(purpose),
        proofs_(task.step()),
        due_(chance()) {}

  void visit(const Patch& patch) {
    for (triangle_ = patch.first; triangle_ < patch.first + patch.count; ++triangle_) {
      corners_ = task_.part.mesh.corners(triangle_);
      area_ = norm(area_normal(corners_)) / 2;
      if (patch.cell) {
        sample(*patch.cell);
      } else if (area_ <= square(size_) && proofs_.cover_at_once(corners_)) {
        pass_over(kWholeTriangle);
      } else {
        for (const Cell& cell : cells_of(corners_, size_)) sample(cell);
      }
    }
  }
  Survey take() { return std::move(found_); }

 private:
  enum class Access : std::uint8_t { kReachable, kTooTight, kGuarded, kHidden, kUnwanted };

  void sample(const Cell& cell) {
    if (!may_be_in_range(task_, triangle_, cell)) return;
    if (const auto parts = divide(corners_, cell, size_)) {
      if (!task_.tilting && cell.radius_from(corners_, cell.at(0.5, 0.5)) >= 2 * size_ &&
          is_buried(task_, triangle_, cell))
        return;
      for (const Cell& part : *parts) sample(part);
      return;
    }
    purpose_ == Purpose::kAreas || is_proved(cell) ? pass_over(cell) : draw_from(cell, cell.share() * area_);
  }

  /// Cells that can hide no peak matter only as area, so one is sampled for each full cell's worth of them.
  void pass_over(const Cell& cell) {
    due_ += cell.share() * area_ / square(size_);
    if (due_ < 1) return;
    due_ -= 1;
    draw_from(cell, square(size_));
  }

  void draw_from(const Cell& cell, double area) {
    const double u = chance(), v = chance();
    // Cells taper, so points are drawn more often towards the wider end.
    const double narrow = norm(cell.corners[2] - cell.corners[0]), wide = norm(cell.corners[3] - cell.corners[1]);
    const double width = std::sqrt(std::lerp(square(narrow), square(wide), u));
    measure(cell, cell.at(width + narrow > 0 ? u * (narrow + wide) / (narrow + width) : u, v), area);
  }

  bool is_proved(const Cell& cell) const {
    const auto& [a, b, c, d] = cell.corners;
    return proofs_.cover({blend(corners_, a), blend(corners_, b), blend(corners_, c), blend(corners_, d)});
  }

  /// With nothing to mend, only a peak that is clearly higher than the highest so far is news.
  double peak_sought() const { return std::max(task_.finish.peak_limit(), is_mending() ? 0 : 1.1 * found_.peak.left); }
  /// Material left is measured no further than this.
  double farthest() const { return std::max(task_.radius(), 1.5 * task_.finish.peak_limit()); }
  bool is_mending() const { return purpose_ == Purpose::kMending; }
  double chance() { return static_cast<double>(random_() >> 11) / 0x1p53; }

  /// A tool that tilts may come from either side. Of a sheet, the upper one counts if it can be reached.
  SurfacePoint on_open_side(const SurfacePoint& upper) const {
    if (!task_.tilting) return upper;
    const SurfacePoint lower{upper.point, -upper.normal, -upper.k1, -upper.k2};
    if (const double facing = dot(upper.normal, task_.tilting->outward(triangle_)); facing != 0)
      return facing > 0 ? upper : lower;
    const auto is_reached = [&](const SurfacePoint& side) {
      return task_.tilting->reaches(side.point + task_.contact.allowance() * side.normal, side.normal, is_mending());
    };
    return is_reached(upper) || !is_reached(lower) ? upper : lower;
  }

  void measure(const Cell& cell, const Vec3& weights, double area) {
    const SurfacePoint exact = on_open_side(probe_.at(triangle_, weights));
    const ContactModel& contact = task_.contact;
    Spot spot{exact.point + contact.allowance() * exact.normal, {}, 0, area, exact.normal};
    spot.centre = spot.point + contact.offset_for(exact.normal);
    const Sweep::Nearness cut = sweep_.nearest(
        spot.point, spot.normal, purpose_ == Purpose::kAreas ? 3 * task_.finish.peak_limit() : farthest());
    spot.left = cut.left;
    if (spot.left < found_.gouge.left) {
      // With an allowance, the point may stand off the wrong side of a wall; the face itself is then the judge.
      const double left =
          contact.allowance() > 0 ? sweep_.left_on(exact.point, contact.allowance()) - contact.allowance() : spot.left;
      if (left < found_.gouge.left) found_.gouge = {exact.point, spot.centre, left, 0};
    }
    const double extent = cell.radius_from(corners_, weights);
    if (spot.point.z + extent < contact.floor()) return;

    const double before = task_.left_before ? task_.left_before(spot.point, 2 * task_.finish.peak_limit()) : kInfinity;
    if (before < 2 * task_.finish.peak_limit()) spot.left = std::min(spot.left, before);

    const Access access = access_to(spot, exact);
    const bool is_ball = task_.tilting ? task_.tilting->is_ball : contact.is_ball();
    if (access == Access::kReachable) record(spot, exact, is_ball && before > task_.finish.held_limit());
    if (purpose_ == Purpose::kAreas) return;
    if (access == Access::kTooTight && area > 0) found_.unreachable.push_back(spot);
    if (access == Access::kGuarded && area > 0) found_.guarded.push_back(spot);

    double proved = proved_around(spot, exact, access, extent, cut.growth);
    proofs_.add_around(exact.point, proved);
    if (contact.allowance() == 0) {
      proofs_.add_cut(cut.centre, cut.radius + peak_sought() - task_.part.mesh_error);
      if (proved < extent && is_proved(cell)) proved = extent;
    }

    const bool is_short = access == Access::kReachable && spot.left > task_.finish.scallop + task_.finish.tolerance / 2;
    const double finest = task_.step() * (is_short && spot.left > 0.9 * task_.finish.peak_limit() ? 0.1 : 0.025);
    const bool go_on = extent > finest && (proved < extent || (is_mending() && is_short && area > 0));
    if (is_short) {
      if (is_mending()) spot.area = go_on ? 0 : std::max(area, cell.share() * area_);
      found_.shortfalls.push_back(spot);
    }
    if (go_on) search(cell, extent * (area > 0 && !is_short ? 2 : 0.95));
  }

  /// The distance from a spot within which no reachable peak can be over the limit. `growth` is the sweep's.
  double proved_around(const Spot& spot, const SurfacePoint& exact, Access access, double extent, double growth) const {
    const ContactModel& contact = task_.contact;
    const double radius = task_.tilting ? task_.tilting->corner : task_.rounding();
    const double limit = peak_sought();
    if (limit > farthest() && spot.left >= farthest() - 1e-9) return std::max(size_, extent);
    // Material left grows as the square of the distance from a pass, and under a cone's flank in proportion to it.
    const auto aside = [&](double left) { return std::sqrt(std::max(0.0, left * (2 * radius + left))); };
    double proved =
        (aside(limit) - aside(spot.left)) / std::sqrt(1 + contact.reach() * std::max({0.0, exact.k1, exact.k2}));
    if (growth > 0) proved = std::min(proved, (limit - std::max(0.0, spot.left)) / growth);
    if (access == Access::kReachable || proved >= extent) return proved;
    if (const double outside = task_.region.distance_to(exact.point); outside > extent) return outside;
    // Near the level, a rim swings too far across a cell for the bound below. So a misfit only stands for its cell.
    if ((!contact.is_ball() || (task_.tilting && access != Access::kTooTight)) && extent < task_.step() / 4)
      return extent;
    // A ball that fails to fit by more than its centre moves across a cell fits nowhere in it.
    const auto misfits = [&](double around) {
      const double roam = around * (1 + contact.reach() * std::max(std::abs(exact.k1), std::abs(exact.k2)));
      return !contact.is_above_floor(spot.centre + roam * kUp) ||
             !contact.is_clear(spot.centre, std::min(roam, radius / 2)) || contact.guard_rise(spot.centre, -roam) > 0;
    };
    return access == Access::kHidden || misfits(size_) ? std::max(size_, extent) : (misfits(extent) ? extent : proved);
  }

  void search(const Cell& cell, double size) {
    if (!may_be_in_range(task_, triangle_, cell) || is_proved(cell)) return;
    const auto parts = divide(corners_, cell, size);
    if (!parts) return measure(cell, cell.at(0.5, 0.5), 0);
    for (const Cell& part : *parts) search(part, size);
  }

  /// May move the spot's centre to where the cutter really rests.
  Access access_to(Spot& spot, const SurfacePoint& exact) {
    const bool wanted = task_.region.has_slope(exact.normal) && task_.region.has_place(exact.point) &&
                        spot.point.z >= task_.contact.floor() - 1e-9;
    if (!wanted || spot.left > task_.finish.scallop) return tried_access(spot, exact, wanted);
    // A spot that is finished matters only as area, and the last such that was tried speaks for those close by.
    if (spot.area == 0) return Access::kReachable;
    if (!tried_ || distance(tried_->first, spot.centre) > 3 * size_)
      tried_ = {spot.centre, tried_access(spot, exact, wanted)};
    return tried_->second;
  }

  Access tried_access(Spot& spot, const SurfacePoint& exact, bool wanted) const {
    const ContactModel& contact = task_.contact;
    const Finish& finish = task_.finish;
    // The mesh may stand proud of a hollow, so a ball that fits the exact surface may overlap it. A plan errs towards
    // finishing what is on the verge of reach.
    const double slack = task_.part.mesh_error + 0.0003 + (is_mending() ? finish.chord_error() : 0);
    if (wanted && contact.is_above_floor(spot.centre) && contact.is_clear(spot.centre, slack)) {
      if (contact.guard_rise(spot.centre) > 0) return Access::kGuarded;
      if (task_.tilting && !task_.tilting->reaches(spot.point, exact.normal, false)) return Access::kGuarded;
      // A flank that overlaps by the slack rests several times higher, so a cone's fit is not taken on trust.
      if (spot.left <=
          (is_mending() || task_.has_cone() ? finish.scallop + finish.tolerance / 2 : 2 * finish.peak_limit()))
        return Access::kReachable;
      const Vec3 rest = contact.settle(spot.centre).centre;
      // A place that is reached only with the shank rubbing on something higher up is not worth having.
      const double least = 0.012 - task_.part.mesh_error;
      const bool rubs =
          !task_.tilting && exact.normal.z > std::cos(89.5 * kDegree) && contact.clearance(rest + 4 * kUp, 1) < least;
      if (!rubs && task_.left_on(spot.point, spot.normal, rest) <= finish.scallop / 2 + finish.tolerance) {
        spot.centre = rest;
        return Access::kReachable;
      }
    }
    if (purpose_ == Purpose::kAreas) return Access::kUnwanted;
    if (task_.tilting) return wanted && contact.is_above_floor(spot.centre) ? Access::kTooTight : Access::kUnwanted;
    if (!contact.is_open_above(exact.point + task_.part.sight_margin() * exact.normal, task_.part.sight_margin() / 4))
      return Access::kHidden;
    return wanted ? Access::kTooTight : Access::kUnwanted;
  }

  void record(const Spot& spot, const SurfacePoint& exact, bool adds_to_bound) {
    Survey& survey = found_;
    const Finish& finish = task_.finish;
    survey.reachable_area += spot.area;
    if (spot.left > finish.held_limit()) survey.short_area += spot.area;
    if (spot.left > survey.peak.left) survey.peak = spot;
    survey.areas[static_cast<int>(std::clamp(spot.left / finish.peak_limit(), 0.0, 1.0) * kBins)] += spot.area;
    if (!adds_to_bound) return;
    // Feeding along the least curvature gives the shortest path. An allowance moves the surface outward.
    const auto grown = [&](double offset, double curvature) { return std::max(0.0, 1 + offset * curvature); };
    const double least = std::min(exact.k1, exact.k2), most = std::max(exact.k1, exact.k2);
    const double reach = task_.contact.reach();
    survey.bound +=
        spot.area * grown(reach, least) *
        std::sqrt(grown(reach, most) * grown(task_.contact.allowance(), most) / (8 * finish.scallop * task_.radius()));
  }

  const Task& task_;
  const Sweep& sweep_;
  SurfaceProbe probe_;
  std::mt19937_64 random_;
  double size_;
  Survey found_;
  Purpose purpose_;
  int triangle_ = 0;
  Triangle corners_;
  double area_ = 0;
  Proofs proofs_;
  double due_;  // the share of a full cell that has been passed over since the last sample
  std::optional<std::pair<Vec3, Access>> tried_;
};

}  // namespace

Survey survey(const Task& task, const Sweep& sweep, const Sampling& sampling, Progress& progress) {
  // Small parts get smaller cells, to have enough samples for a share of one in a thousand.
  const double size = std::clamp(std::sqrt(wanted_area(task) / sampling.cells), 0.05 * task.step(), 0.6 * task.step());
  const std::vector<Patch> patches = patches_of(task, size, progress);
  const std::size_t chunk = std::max<std::size_t>(16, patches.size() / 256);
  std::vector<Survey> parts((patches.size() + chunk - 1) / chunk);
  for_chunks(patches.size(), chunk, progress, [&](std::size_t begin, std::size_t end) {
    Surveyor surveyor(task, sweep, size, begin * 1000 + sampling.seed, sampling.purpose);
    for (std::size_t i = begin; i < end; ++i) {
      surveyor.visit(patches[i]);
      progress.check();
    }
    parts[begin / chunk] = surveyor.take();
  });

  Survey found;
  for (Survey& part : parts) add_to(found, std::exchange(part, {}));
  int bin = kBins;
  for (double above = found.areas[bin]; bin > 0 && above <= Finish::kShortShare * found.reachable_area;) {
    above += found.areas[--bin];
  }
  found.cusp = bin == kBins ? found.peak.left : std::min(found.peak.left, task.finish.peak_limit() * (bin + 1) / kBins);
  return found;
}

}  // namespace cusp
