#include "additive/print.hpp"

#include <fmt/core.h>

#include <list>

#include "additive/adhesion.hpp"
#include "additive/planner.hpp"
#include "additive/skins.hpp"
#include "additive/stacks.hpp"
#include "additive/swivel.hpp"
#include "additive/travel.hpp"
#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace cusp::additive {
namespace {

constexpr double kMostCurvedPath = 1e7;  // mm, and about as many moves

/// A layer in the order of printing.
struct Course {
  const Stack* stack;
  std::size_t index;
  Footing footing;
  Polygons buried;
  Strands strands = {};
  Vec3 from = {};  // where the nozzle is before it, in its chart

  const Slice& slice() const { return stack->slices[index]; }
};

/// One turn of an area round a cylinder.
Polygons once(const Polygons& area, const Slice& slice) {
  return slice.period > 0 ? intersection(area, {rectangle({{0, -5e3, 0}, {slice.period, 5e3, 0}})}) : area;
}

class PrintPlanner {
 public:
  PrintPlanner(const Printer& printer, const Recipe& recipe, const Vec3& axis, Progress& progress)
      : printer_(printer), recipe_(recipe), layering_(recipe.layering), axis_(across(axis, kUp)), progress_(progress) {}

  Print plan(const Part& part, const Mesh& solid) {
    progress_.begin("slicing");
    bounds_ = part.bounds;
    stacks_ = stacks_of(part, solid, axis_, printer_, recipe_, progress_);
    print_.adaptive = stacks_.adaptive;
    print_.warnings = stacks_.warnings;
    progress_.begin("finding overhangs and skins");
    add_courses();
    if (stacks_.overlap)
      print_.warnings.push_back(
          fmt::format("bodies overlap, first at Z{:.2f}; they are printed as one", *stacks_.overlap + print_.lift));
    require_workable_size();
    progress_.begin("planning layers");
    for_chunks(courses_.size(), 1, progress_, [&](std::size_t i, std::size_t) {
      Course& course = courses_[i];
      course.strands = plan_layer(*course.stack, course.index, course.footing, course.buried, recipe_);
    });
    survey_overhangs();
    drop_empty_courses();
    prepare_bed();
    progress_.begin("ordering");
    order();
    lay_planes();
    if (layering_.is_curved()) lay_curves();
    for (std::size_t i = 0; i + 1 < print_.layers.size(); ++i) let_cool(print_.layers[i], recipe_.speeds);
    return std::move(print_);
  }

 private:
  std::vector<Course> courses_of(const Stack& stack) {
    std::vector<Course> courses;
    std::vector<Footing> footings = footings_of(stack, recipe_, progress_);
    std::vector<Polygons> buried = buried_areas(stack, recipe_, progress_);
    for (std::size_t i = 0; i < footings.size(); ++i)
      courses.push_back({&stack, i, std::move(footings[i]), std::move(buried[i])});
    return courses;
  }

  void insert(std::size_t place, const Stack& stack) {
    std::vector<Course> more = courses_of(stack);
    courses_.insert(courses_.begin() + static_cast<std::ptrdiff_t>(place), std::make_move_iterator(more.begin()),
                    std::make_move_iterator(more.end()));
  }

  Polygons footprint() const { return united(courses_[0].slice().region, courses_[0].footing.support); }

  /// The least height of the part's bottom at which the head clears the bed while it is normal to every cylinder.
  double clear_height() const {
    const Head head(printer_);
    const double tilt =
        std::min(90.0, std::max(printer_.rotary(1).travel.high, -printer_.rotary(1).travel.low)) * kDegree;
    double height = 0;
    for (const Slice& slice : stacks_.cylinders.slices) {
      if (slice.region.empty()) continue;
      const Vec3 tip = axis_ + Vec3{std::min(slice.top, layering_.core_radius), 0, bounds_of(slice.region).low.y};
      height = std::max(height, kOverBed + 0.01 - head.over_bed(tip, {std::sin(tilt), 0, std::cos(tilt)}));
    }
    return height;
  }

  void stand_on_mandrel() {
    const bool widens = layering_.mandrel_radius < layering_.core_radius - 1e-3;
    if (layering_.core_is_mandrel) {
      print_.lift = layering_.mandrel_height.value_or(std::ceil(clear_height()));
      print_.mandrel_top = print_.lift + std::ceil(bounds_.high.z);
      const Interval heights{std::max(0.0, stacks_.growth.heights.low), bounds_.high.z};
      if (widens)
        insert(courses_.size(), rafts_.emplace_back(sleeve_raft(stacks_.growth, layering_.mandrel_radius, heights)));
      return;
    }
    const double needed = clear_height();
    if (layering_.mandrel_height.value_or(needed) == 0) return;
    if (widens) insert(0, rafts_.emplace_back(end_raft(axis_, recipe_)));
    const double raft = widens ? -courses_[0].slice().bottom : 0;
    print_.mandrel_top = layering_.mandrel_height.value_or(std::max(1.0, std::ceil(needed - raft)));
    print_.lift = print_.mandrel_top + raft;
  }

  /// The core, the shells on it, and then cylinders and spheres of the same radius in turn.
  void add_courses() {
    insert(0, stacks_.core);
    if (layering_.cylindrical) stand_on_mandrel();
    if (print_.mandrel_top > 0 && (recipe_.raft > 0 || recipe_.brim > 0))
      throw InputError("brim and raft lie on the bed; leave them out, or set mandrel-height to 0");
    if (recipe_.raft > 0 && !courses_.empty()) {
      insert(0, rafts_.emplace_back(bed_raft(footprint(), recipe_)));
      print_.lift = -courses_[0].slice().bottom;
    }
    for (const Stack& shell : stacks_.shells) insert(courses_.size(), shell);
    const auto first = std::ssize(courses_);
    for (const Stack* stack : {&stacks_.cylinders, &stacks_.spheres}) insert(courses_.size(), *stack);
    std::stable_sort(courses_.begin() + first, courses_.end(),
                     [](const Course& a, const Course& b) { return a.index < b.index; });
  }

  void require_workable_size() const {
    double length = 0;
    for (const Course& course : courses_) {
      const Slice& slice = course.slice();
      const double share = course.stack->shape == Shape::kShell ? 1 : std::max(recipe_.infill, 0.1);
      if (slice.surface) length += share * area_of(slice.region) / recipe_.width / (slice.period > 0 ? 2 : 1);
    }
    if (length > kMostCurvedPath) {
      throw InputError(
          fmt::format("the curved layers need about {:.0f} km of bead, over the limit of {:.0f}; use thicker layers, "
                      "less infill or a larger core",
                      length / 1e6, kMostCurvedPath / 1e6));
    }
  }

  Vec3 place_of(const Vec3& chart, const Slice& slice) const {
    return (slice.surface ? slice.surface(chart).tip : chart + slice.top * kUp) + print_.lift * kUp;
  }

  /// With supports, what is left loose is the foot of a curved stack where its core has a gap.
  void survey_overhangs() {
    constexpr double kApart = 5;  // mm between the places that are named
    std::vector<std::pair<double, Vec3>> all;
    for (const Course& course : courses_) {
      const Slice& slice = course.slice();
      Polygons loose = course.footing.loose;
      if (recipe_.supports) {
        const Slice& beneath = course.stack->beneath;
        if (course.index > 0 || course.stack->grounded) continue;
        loose = united(loose, difference(course.footing.support, carried(beneath.region, beneath, slice)));
      }
      if (loose.empty()) continue;
      for (const Polygons& island : islands_of(once(loose, slice))) {
        const Vec3& point = island[0][0];
        const double area = area_of(island) * (slice.surface ? slice.surface(point).depth / slice.thickness() : 1);
        print_.unsupported.area += area;
        all.emplace_back(area, place_of(point, slice));
      }
    }
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
    auto& places = print_.unsupported.places;
    for (const auto& each : all) {
      const auto is_near = [&](const auto& named) { return distance(named.second, each.second) < kApart; };
      if (places.size() < 3 && std::none_of(places.begin(), places.end(), is_near)) places.push_back(each);
    }
  }

  void drop_empty_courses() {
    const auto has_beads = [](const Course& course) { return !course.strands.empty(); };
    const auto first = std::find_if(courses_.begin(), courses_.end(), has_beads);
    if (first == courses_.end()) {
      throw InputError(fmt::format(
          "nothing of the part is thick enough to print: it is {:.3g} x {:.3g} x {:.3g} mm. Check its units and scale",
          bounds_.size().x, bounds_.size().y, bounds_.size().z));
    }
    if (first != courses_.begin() && !layering_.core_is_mandrel) {
      throw InputError(
          fmt::format("the first layer is empty: nothing can be printed below Z{:.2f}. Turn the part onto a flat face, "
                      "or set supports",
                      place_of(first->strands[0].points[0], first->slice()).z));
    }
    std::erase_if(courses_, [&](const Course& course) { return !has_beads(course); });
  }

  void prepare_bed() {
    Box taken{axis_, axis_};
    double gap = 4;
    if (print_.mandrel_top > 0) {
      gap += layering_.mandrel_radius + Head(printer_).radius_at(print_.mandrel_top);
    } else {
      const Polygons covered = add_brim_and_skirt(footprint(), printer_.bed, recipe_, courses_[0].strands);
      for (const Strand& strand : courses_[0].strands) {
        for (const Vec3& point : strand.points) {
          if (printer_.bed.room_at(point) >= 0) continue;
          throw UnsafeError(
              fmt::format("the {} would leave the bed at {}", names_of(strand.feature).words, position_text(point)));
        }
      }
      // Supports and low overhangs may stand out beyond the first layer.
      taken = bounds_of(covered);
      for (const Vec3& corner : {bounds_.low, bounds_.high}) taken.add(across(corner, kUp));
    }
    priming_ = priming_line(taken, gap, printer_.bed, 2 * recipe_.width);
    if (priming_.empty())
      print_.warnings.emplace_back("there is no room on the bed for a priming line; prime the nozzle by hand");
  }

  void order() {
    Vec3 at = priming_.empty() ? axis_ : priming_.back();
    for (std::size_t i = 0; i < courses_.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(2 * courses_.size()));
      Course& course = courses_[i];
      const bool same_chart = i > 0 && courses_[i - 1].stack->shape == course.stack->shape;
      course.from = same_chart ? carried({{at}}, courses_[i - 1].slice(), course.slice())[0][0] : at;
      if (!same_chart && course.slice().surface) course.from = course.strands[0].points[0];
      course.strands = in_order(std::move(course.strands), course.from, course.slice().period, recipe_.seam, i);
      at = course.strands.back().points.back();
    }
    for_chunks(courses_.size(), 1, progress_, [&](std::size_t i, std::size_t) {
      add_approaches(courses_[i].strands, courses_[i].from, courses_[i].slice(), recipe_.width);
    });
    courses_[0].strands[0].retracts = true;
    for (const Course& course : courses_) {
      const Slice& slice = course.slice();
      print_.layers.push_back(
          {course.stack->shape, slice.top + (slice.surface ? 0 : print_.lift), slice.thickness(), {}, {}});
    }
  }

  /// The first layer starts above the bed and the mandrel, and primes.
  void start(PrintedLayer& layer) const {
    layer.toolpath.start = (priming_.empty() ? axis_ : priming_[0]) + (print_.mandrel_top + 5) * kUp;
    if (priming_.empty()) return;
    const double height = layering_.first;
    layer.travel(priming_[0] + height * kUp, recipe_.speeds.travel, false);
    for (std::size_t i = 1; i < priming_.size(); ++i)
      layer.lay(priming_[i] + height * kUp, Feature::kPrime, 2 * recipe_.width * height, height,
                recipe_.speeds.first_layer, recipe_.speeds);
    layer.travel(priming_.back() + (print_.mandrel_top + 1 + height) * kUp, recipe_.speeds.travel, true);
  }

  void lay_planes() {
    for_chunks(courses_.size(), 1, progress_, [&](std::size_t i, std::size_t) {
      PrintedLayer& layer = print_.layers[i];
      if (layer.shape != Shape::kPlane) return;
      if (i == 0) start(layer);
      if (i > 0) layer.toolpath.start = courses_[i].from + print_.layers[i - 1].level * kUp;
      lay_flat(courses_[i].strands, layer.level, courses_[i].index == 0, recipe_, layer);
    });
  }

  void lay_curves() {
    progress_.begin("steering the head");
    std::vector<PrintedLayer>& layers = print_.layers;
    if (layers[0].shape != Shape::kPlane) start(layers[0]);
    Box room{across(bounds_.low, kUp), bounds_.high + std::max(print_.lift, print_.mandrel_top - bounds_.high.z) * kUp};
    for (const Move& move : layers[0].toolpath.moves) room.add(across(move.to, kUp));
    for (const double side : {-1, 1}) room.add(axis_ + side * layering_.core_radius * Vec3{1, 1, 0});
    Obstacles obstacles(room);
    if (print_.mandrel_top > 0) obstacles.add_post(axis_ + print_.mandrel_top * kUp, layering_.mandrel_radius);
    Vec3 tip = layers[0].end();
    for (const PrintedLayer& layer : layers) {
      progress_.check();
      for (std::size_t i = 0; i < layer.beads.size(); ++i) {
        if (layer.beads[i].volume > 0) obstacles.add(layer.toolpath.before(i), layer.toolpath.moves[i].to);
      }
      if (!layer.beads.empty()) tip = layer.end();
    }
    Swivel swivel(printer_, recipe_, std::move(obstacles), print_.lift, tip);
    for (std::size_t i = 0; i < layers.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(layers.size()));
      if (layers[i].shape != Shape::kPlane) swivel.lay(courses_[i].strands, courses_[i].slice(), layers[i], progress_);
    }
    print_.most_lean = swivel.most_lean();
  }

  const Printer& printer_;
  const Recipe& recipe_;
  const Layering& layering_;
  Vec3 axis_;
  Progress& progress_;
  Box bounds_;
  Stacks stacks_;
  std::list<Stack> rafts_;
  std::vector<Course> courses_;
  Polyline priming_;
  Print print_;
};

}  // namespace

Print plan_print(const Part& part, const Mesh& solid, const Vec3& axis, const Printer& printer, const Recipe& recipe,
                 Progress& progress) {
  return PrintPlanner(printer, recipe, axis, progress).plan(part, solid);
}

}  // namespace cusp::additive
