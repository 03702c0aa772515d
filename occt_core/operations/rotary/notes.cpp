#include "operations/rotary/notes.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace cusp {
namespace {

void add_axis_notes(const ProfileStudy& study, const Vec3& accepted, OperationResult& done) {
  const bool is_moved = done.operation.settings.accept_shift;
  const Vec3 given = is_moved ? -accepted : Vec3{}, best = is_moved ? Vec3{} : study.best_shift();
  const double before = study.pressure_range(given), after = study.pressure_range(best);
  const Vec3 shift = given - best;  // of the part
  done.summary.notes.push_back(
      {"Best axis",
       fmt::format(
           "moving the part by {} in its fixture takes the pressure angle's range from {:.2f} to {:.2f} degrees; {}",
           position_text(shift), before, after,
           is_moved ? "the program counts on that move" : "accept-shift plans for that")});
  if (is_moved)
    done.warnings.push_back(fmt::format("the part must be moved by {} in its fixture", position_text(shift)));
  done.summary.figures.insert(done.summary.figures.end(), {{"shift_x_mm", shift.x},
                                                           {"shift_y_mm", shift.y},
                                                           {"shift_z_mm", shift.z},
                                                           {"pressure_range_before_degrees", before},
                                                           {"pressure_range_after_degrees", after}});
  done.pressure_angles = {360, study.pressure_angles(given), study.pressure_angles(best)};
}

void add_hollow_notes(const ProfileStudy& study, const Part& part, const Cutter& cutter, OperationResult& done) {
  // A mesh's facets would each count as a hollow.
  const double slack = part.normals.empty() ? done.summary.finish.held_limit()
                                            : std::max(8e-6 * norm(part.bounds.size()), part.mesh_error / 2);
  const ProfileStudy::Hollow across = study.tightest_across(slack), along = study.tightest_along(slack);
  const auto text = [&](const ProfileStudy::Hollow& hollow, const char* key) {
    if (std::isinf(hollow.radius)) return std::string("any radius");
    done.summary.figures.push_back({key, hollow.radius});
    return fmt::format("a radius of {:.2f} mm, at {},", hollow.radius, position_text(hollow.point));
  };
  done.summary.notes.push_back({"Largest tool", text(across, "largest_radius_across_mm") + " fits across the axis"});
  done.summary.notes.push_back({"", text(along, "largest_radius_along_mm") + " fits along it"});
  if (cutter.radius > across.radius || cutter.corner() > along.radius)
    done.warnings.push_back(fmt::format("{} is too large for the hollow at {}", cutter_text(cutter),
                                        position_text((cutter.radius > across.radius ? across : along).point)));
}

}  // namespace

void add_profile_notes(const ProfileStudy& study, const RotaryFrame& rotary, const Part& part, const Cutter& cutter,
                       const std::vector<Postures>& passes, const Vec3& accepted, OperationResult& done) {
  add_axis_notes(study, accepted, done);
  add_hollow_notes(study, part, cutter, done);
  if (const std::optional<Vec3>& hidden = study.hidden_point()) {
    done.warnings.push_back(
        fmt::format("the section at {:.3f} is not single-valued about the axis, so no radius reaches {}",
                    dot(*hidden, rotary.along), position_text(*hidden)));
  }
  if (!cutter.is_wheel) return;
  // A wheel that has lost d of its radius, and is fed in by d, falls short by d (1 − cos γ) at the pressure angle γ.
  double error = 0;
  const double dress = done.operation.settings.dress;
  for (const Postures& pass : passes) {
    for (const Posture& posture : pass) {
      const Vec3 level = across(posture.normal, rotary.along);
      error = std::max(error, dress * (norm(level) - dot(level, rotary.radial(posture.turns[0]))));
    }
  }
  done.summary.notes.push_back(
      {"Dressing", fmt::format("with {:g} mm off the wheel's radius and as much off X, up to {:.4f} mm more is left",
                               dress, error)});
  done.summary.figures.push_back({"dressing_error_mm", error});
}

}  // namespace cusp
