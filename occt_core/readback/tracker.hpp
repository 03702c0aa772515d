// What the dialects' readers share: where the tool is, and the toolpaths that it has traced.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <string_view>

#include "readback/reading.hpp"

namespace cusp {

/// Each coordinate that is given, in mm.
using Target = std::array<std::optional<double>, 3>;

class Tracker {
 public:
  void set_line(int line) { line_ = line; }
  const Target& position() const { return at_; }
  std::size_t moves() const { return moves_; }
  /// The position, or else a remark that it is needed.
  std::optional<Vec3> known_position();
  /// `target` with the gaps filled from a known position.
  Vec3 filled(const Target& target) const;

  void move(const Target& target, bool rapid);
  /// An arc from a known position. The same point in plan is a whole circle. `turns` are more whole circles.
  void arc_about(const Vec3& centre, const Vec3& to, int axis, bool anticlockwise, int turns);
  /// A negative radius takes the longer way.
  void arc_of_radius(double radius, const Vec3& to, int axis, bool anticlockwise);
  /// The axes that are given go to these machine coordinates.
  void move_machine(const Target& target);
  /// The axes that are given go where the program does not say.
  void lose(const Target& axes);

  void change_tool(int number);
  /// Tools that are called by name are numbered from 1 as they come.
  int number_of(std::string_view tool_name);
  void set_feed(double per_minute) { feed_ = per_minute; }
  void set_rpm(double rpm);
  /// Acts on M codes that all the dialects share, and remarks on the rest. Returns false at the end of the program.
  bool obey(int m_code);
  void turn_rotary(char name, double degrees);

  /// Each text is kept once, at its first line.
  void unread(const std::string& text);
  void warn(const std::string& text);
  [[noreturn]] void refuse(const std::string& text) const;
  /// A number that must lie within what a controller reads.
  double checked(std::optional<double> value, std::string_view word) const;

  Reading finish() { return std::move(reading_); }

 private:
  bool is_placed() const { return at_[0] && at_[1] && at_[2]; }
  void add(Move move);
  void open_run();
  void remark(std::vector<Remark>& remarks, const std::string& text);

  Reading reading_;
  std::set<std::string> said_;
  std::vector<std::string> tool_names_;
  Target at_;
  bool run_is_open_ = false, spindle_on_ = false;
  int line_ = 0, tool_ = 0;
  std::size_t moves_ = 0;
  double feed_ = 0, rpm_ = 0;
};

void read_iso(const std::vector<std::string_view>& lines, bool sinumerik, Tracker& tracker);
void read_heidenhain(const std::vector<std::string_view>& lines, Tracker& tracker);

}  // namespace cusp
