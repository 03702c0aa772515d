// Passes round a part on a rotary axis: rows at steady heights, or one helix through them.
#pragma once

#include "base/progress.hpp"
#include "operations/finishing/direction.hpp"
#include "operations/multiaxis/context.hpp"
#include "operations/rotary/rotary_frame.hpp"
#include "toolpath/task.hpp"
#include "verify/face_sides.hpp"

namespace cusp {

class Rows {
 public:
  /// The tool cuts where the normal is at most `steepest` degrees from the radius.
  Rows(const Part& part, const PosedTool& tool, const RotaryFrame& rotary, const Region& region, const Finish& finish,
       double steepest);

  /// From the top down, with cusps of the scallop between them. None if nothing can be cut.
  std::vector<double> spaced_heights(Progress& progress) const;
  /// The same, at most `step` apart.
  std::vector<double> even_heights(double step) const;

  /// A `helix` needs closed sections; open ones are cut in rows, back and forth if they `zigzag`.
  struct Pattern {
    bool helix = true, zigzag = false;
    Direction direction = Direction::kClimb;
  };
  std::vector<Postures> passes_at(const std::vector<double>& heights, const Pattern& pattern, Progress& progress) const;

  /// Whether the tool can come in along a radius to a point of the finished surface.
  bool reaches(const Vec3& point, const Vec3& normal) const;
  /// That, as a survey asks it, and the task of such a survey. Each is valid for as long as this and its argument are.
  Tilting tilting(const FaceSides& sides) const;
  Task task(const Tilting& tilting) const;

 private:
  struct Touch {
    double angle = 0, height = 0;
    Posture posture;
    bool touches = false;
    bool cuts = false;     // the region, or a blunt edge in it
    bool on_face = false;  // and not just an edge
  };

  std::optional<Hit> sink(double angle, double height) const;
  Touch touch_at(double angle, double height) const;
  std::vector<Touch> ring_at(double height) const;
  Interval range() const;
  double cusp_between(const std::vector<Touch>& a, const std::vector<Touch>& b) const;
  void divide(const Touch& from, const Touch& to, int depth, std::vector<Touch>& touches) const;
  std::vector<Touch> turn(double first, double sweep, const Interval& heights) const;
  void add_runs(const std::vector<Touch>& touches, std::vector<Postures>& runs) const;

  const Part& part_;
  const PosedTool& tool_;
  const RotaryFrame& rotary_;
  const Region& region_;
  Finish finish_;
  double steepest_, reach_, outside_;
};

}  // namespace cusp
