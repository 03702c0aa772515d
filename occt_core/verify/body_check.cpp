#include "verify/body_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "machine/swivel.hpp"
#include "setup/tooling.hpp"

namespace cusp {
namespace {

constexpr double kUsualToolLength = 100;  // mm, where neither tool-length nor a holder gives one
constexpr double kStride = 6;             // mm that a body may move between two checks

/// The tool at one moment, in the part's frame.
struct Moment {
  Vec3 tip, axis;
  double spin = 0;  // of the platter, in degrees
  int line = 0;
};

/// Bodies are wide and round, so that moments `kStride` apart miss only a tenth of a millimetre or so.
std::vector<Moment> moments_of(const Toolpath& toolpath, double lever) {
  const Frame& frame = toolpath.frame;
  std::vector<Moment> moments{{frame.outward(toolpath.start), frame.outward(toolpath.start_axis),
                               toolpath.start_turns[0], toolpath.moves[0].line}};
  Moment from = moments[0];
  const auto travel = [&](const Moment& a, const Moment& b) {
    return distance(a.tip, b.tip) + lever * distance(a.axis, b.axis);
  };
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    const Span span(toolpath, i);
    const Moment to{frame.outward(move.to), frame.outward(move.axis), move.turns[0], move.line};
    const int pieces = pieces_of(span.length() + lever * distance(from.axis, to.axis), kStride);
    for (int k = 1; k <= pieces; ++k) {
      const double t = 1.0 * k / pieces;
      const Moment next{frame.outward(span.at(t)), unit(lerp(from.axis, to.axis, t)), std::lerp(from.spin, to.spin, t),
                        move.line};
      // The lowest place of a plunge must not fall between two moments.
      if (travel(moments.back(), next) > kStride / 2 ||
          (k == pieces && dot(next.tip - moments.back().tip, next.axis) < -0.05))
        moments.push_back(next);
    }
    from = to;
  }
  return moments;
}

struct Body {
  Collar collar;
  std::string_view name;
  bool is_spindle = false;
};

std::vector<Body> bodies_of(const ToolUse& use, const Bodies& machine) {
  // The cutter may come down to the platter's top, so it stands here as its shank from one radius up.
  std::vector<Body> bodies{{{use.cutter.radius - 0.05, use.cutter.radius}, "the tool"}};
  for (const Collar& collar : use.cutter.collars) bodies.push_back({collar, "the holder"});
  const double length = tool_length_of(use.settings).value_or(kUsualToolLength);
  for (const Collar& collar : spindle_of(machine, length))
    bodies.push_back({collar, collar.height > length ? "the head" : "the spindle's nose", true});
  return bodies;
}

bool touches(const TriangleTree& tree, const Collar& collar, const Vec3& tip, const Vec3& axis) {
  constexpr double kTouch = 1e-3;
  const Frame frame = frame_along(axis);
  return nearest_to_core({tree, frame}, {collar.radius}, frame.inward(tip) + collar.height * kUp, kTouch, kTouch)
             .triangle >= 0;
}

/// The platter, and the trunnion under it, about the middle of the platter's top.
class Table {
 public:
  Table(const Bodies& bodies, const Vec3& spin_axis)
      : platter_(platter_of(bodies)), trunnion_(trunnion_of(bodies)), spin_axis_(spin_axis) {}

  /// Empty if the collar touches neither.
  std::string_view touched_by(const Collar& collar, const Moment& moment, const Vec3& middle) const {
    const Vec3 tip = moment.tip - middle;
    if (lowest_of(collar, moment) > middle.z) return {};
    if (touches(platter_, collar, tip, moment.axis)) return "the platter";
    const double back = -moment.spin * kDegree;
    return touches(trunnion_, collar, turned(tip, spin_axis_, back), turned(moment.axis, spin_axis_, back))
               ? "the trunnion"
               : "";
  }

  /// The highest that the platter's top may be, for a collar that touches the table at `middle`.
  double highest_under(const Collar& collar, const Moment& moment, Vec3 middle) const {
    Interval range{lowest_of(collar, moment) - 0.01, middle.z};
    while (range.high - range.low > 0.05) {
      middle.z = (range.low + range.high) / 2;
      (touched_by(collar, moment, middle).empty() ? range.low : range.high) = middle.z;
    }
    return range.low;
  }

 private:
  /// A collar that points down is followed for a metre.
  static double lowest_of(const Collar& collar, const Moment& moment) {
    const double upright = moment.axis.z;
    return moment.tip.z + (collar.height + (upright < 0 ? 1000 : 0)) * upright -
           collar.radius * std::sqrt(std::max(0.0, 1 - square(upright)));
  }
  static Mesh platter_of(const Bodies& bodies) {
    const Vec3 half{bodies.platter_diameter / 2, bodies.platter_diameter / 2, 0};
    return mesh_of({.box = {-1 * half - bodies.platter_thickness * kUp, half}, .round = true});
  }
  static Mesh trunnion_of(const Bodies& bodies) {
    const Vec3 top = Vec3{bodies.trunnion.x, bodies.trunnion.y, 0} / 2 - bodies.platter_thickness * kUp;
    Mesh mesh;
    if (bodies.trunnion.z > 0) add_box({top - bodies.trunnion, top}, mesh);
    return mesh;
  }

  TriangleTree platter_, trunnion_;
  Vec3 spin_axis_;
};

struct Touch {
  Moment moment;
  std::string_view body, other;
  double highest = kInfinity;  // of the platter's top, to clear it
  bool is_sure = true;         // whether the body's height above the tip is known
  bool is_transit = false;
};

double bottom_of(const Workpiece& workpiece) {
  return std::min(
      {workpiece.part.bounds.low.z, workpiece.stock.value_or(Box{}).low.z, workpiece.fixtures.bounds().low.z});
}

/// The touch that puts the platter furthest under `middle`.
std::optional<Touch> lowest_touch(const Table& table, const std::vector<Moment>& moments, const Body& body, Vec3 middle,
                                  Progress& progress) {
  constexpr std::size_t kBatch = 4096;
  std::optional<Touch> lowest;
  for (std::size_t first = 0; first < moments.size(); first += kBatch) {
    const auto touching = [&](std::size_t i, std::vector<Moment>& found) {
      if (!table.touched_by(body.collar, moments[first + i], middle).empty()) found.push_back(moments[first + i]);
    };
    for (const Moment& moment :
         parallel_collect<Moment>(std::min(kBatch, moments.size() - first), 512, progress, touching)) {
      const std::string_view other = table.touched_by(body.collar, moment, middle);
      if (!other.empty())
        lowest = {moment, body.name, other, middle.z = table.highest_under(body.collar, moment, middle)};
    }
  }
  return lowest;
}

/// The first touch of the spindle on the part or a fixture.
std::optional<Touch> touch_on_work(const CollisionScene& scene, const std::vector<Moment>& moments, const Body& body,
                                   Progress& progress) {
  const std::vector<Touch> touches_found =
      parallel_collect<Touch>(moments.size(), 1024, progress, [&](std::size_t i, std::vector<Touch>& found) {
        for (const TriangleTree* tree : {&scene.part(), &scene.fixtures()}) {
          if (found.empty() && !tree->nodes().empty() && touches(*tree, body.collar, moments[i].tip, moments[i].axis))
            found.push_back({moments[i], body.name, tree == &scene.part() ? "the part" : "a fixture"});
        }
      });
  return touches_found.empty() ? std::nullopt : std::optional(touches_found[0]);
}

}  // namespace

void check_bodies(const Machine& machine, const Workpiece& workpiece, const CollisionScene& scene,
                  std::span<const Run> runs, Findings& findings, Progress& progress) {
  const Bodies& sizes = machine.bodies;
  if (sizes.nose_diameter == 0 && sizes.head_diameter == 0 && sizes.platter_diameter == 0) return;
  const Swivel swivel(machine, {});
  const bool has_platter = sizes.platter_diameter > 0;
  const Table table(sizes, swivel.table_axes() > 0 ? swivel.rotaries()[0].direction : Vec3{});
  const Box& bounds = workpiece.stock ? *workpiece.stock : workpiece.part.bounds;
  const double bottom = bottom_of(workpiece);
  const Vec3 middle = workpiece.platter.value_or(Vec3{bounds.centre().x, bounds.centre().y, bottom});
  std::array<Touch, 2> lowest;  // of the bodies whose height is assumed, and of those whose height is known
  std::optional<Touch> on_work;
  bool tilts = false;
  for (const Run& run : runs) {
    const bool knows_length = tool_length_of(run.use->settings).has_value();
    const bool is_upright = run.toolpath.is_three_axis();
    tilts = tilts || (!is_upright && !run.is_transit);
    if (is_upright && !knows_length && !workpiece.platter) continue;
    const std::vector<Body> bodies = bodies_of(*run.use, sizes);
    const std::vector<Moment> moments = moments_of(run.toolpath, bodies.back().collar.height);
    for (const Body& body : bodies) {
      if (body.is_spindle && knows_length && !on_work && (on_work = touch_on_work(scene, moments, body, progress)))
        on_work->is_transit = run.is_transit;
      const bool is_sure = !body.is_spindle || knows_length;
      if (const std::optional<Touch> touch =
              has_platter ? lowest_touch(table, moments, body,
                                         {middle.x, middle.y, std::min(middle.z, lowest[is_sure].highest)}, progress)
                          : std::nullopt) {
        lowest[is_sure] = *touch;
        std::tie(lowest[is_sure].is_sure, lowest[is_sure].is_transit) = std::tie(is_sure, run.is_transit);
      }
    }
  }
  const std::string basis = sizes.stand_in ? "; the machine's sizes are stand-ins" : "";
  const auto remark = [&](const Touch& touch, const std::string& remedy) {
    const bool is_fault = touch.is_sure && workpiece.bodies.nose_diameter + workpiece.bodies.platter_diameter > 0;
    const std::string assumed = touch.is_sure ? "" : fmt::format(", if the tool is {:g} mm long", kUsualToolLength);
    (is_fault ? findings.faults : findings.warnings)
        .push_back({touch.moment.line, fmt::format("{} hits {}, with the tip at {}{}; {}{}", touch.body, touch.other,
                                                   position_text(touch.moment.tip), assumed, remedy, basis)});
    findings.swing_collides = findings.swing_collides || (is_fault && touch.is_transit);
  };
  if (on_work) remark(*on_work, "use a longer tool or holder");
  const Touch& worst = lowest[0].highest < lowest[1].highest ? lowest[0] : lowest[1];
  const double riser = std::ceil(middle.z - worst.highest + 1);  // with a millimetre to spare
  if (has_platter && !workpiece.platter) findings.platter = middle - (worst.highest < middle.z ? riser : 0) * kUp;
  if (workpiece.platter) {
    for (const Touch& touch : lowest) {
      if (touch.highest < middle.z)
        remark(touch, fmt::format("raise the work by {:g} mm", std::ceil(middle.z - touch.highest + 1)));
    }
  } else if (worst.highest < middle.z) {
    findings.notes.push_back(
        {"Riser",
         fmt::format(
             "at least {:g} mm under the work's bottom at Z{:.3f}, in the middle of the platter, or {} hits {}{}{}",
             riser, bottom, worst.body, worst.other,
             worst.is_sure ? "" : fmt::format(" with a tool {:g} mm long", kUsualToolLength), basis)});
  } else if (tilts && has_platter) {
    findings.notes.push_back({"Riser", "none is needed with the work in the middle of the platter" + basis});
  }
}

}  // namespace cusp
