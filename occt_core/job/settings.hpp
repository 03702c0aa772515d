// Every setting, declared once. Flags, help, job-file keys and the reference page are made from this table.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/vec3.hpp"
#include "job/idle_settings.hpp"
#include "job/multiaxis_settings.hpp"
#include "job/print_settings.hpp"
#include "job/roughing_settings.hpp"

namespace cusp {

/// Members start at the table's defaults.
struct Settings : RoughingSettings, IdleSettings, MultiaxisSettings, PrintSettings {
  Settings();

  std::string tool, holder, machine, output_units, strategy, direction, coolant, up, origin, units;
  std::string pattern, start, boundary;
  std::optional<double> flute, shank, stick_out, scallop, floor, feed, plunge_feed, rpm, smoothing;
  std::optional<double> raster_angle, fixed_stepover, fixed_z_step, lowest, highest;
  double tolerance = 0, allowance = 0, scale = 0, holder_gap = 0, steep_angle = 0, overlap = 0;
  Interval slope, feed_range;
  std::vector<int> faces, start_edges;
  std::vector<double> centre, work_position;
  int program_number = 0, work_offset = 0, threads = 0;
  bool rest = false, steady = false;
};

/// Where a job file gives a setting. An operation's may also stand with its tool or at the top, as a default.
enum class Scope : std::uint8_t { kJob, kTool, kOperation, kPrint };

struct Setting {
  using Member = std::variant<std::string Settings::*, double Settings::*, std::optional<double> Settings::*,
                              int Settings::*, bool Settings::*, Interval Settings::*, std::vector<int> Settings::*,
                              std::vector<double> Settings::*>;
  std::string_view name;
  Member member;
  Scope scope = Scope::kOperation;
  std::string_view unit = {};     ///< or the form of a text or a list
  std::string_view initial = {};  ///< the default, as a user would write it
  Interval range = {};            ///< of each number
  std::vector<std::string_view> choices = {};
  bool required = false;
  bool plans_only = false;                   ///< whether it means nothing to `verify`
  std::vector<std::string_view> types = {};  ///< of the operations that use it; none means all that mill
  bool common = false;                       ///< whether most users set it; a form folds the others away
  bool prints_too = false;                   ///< whether printing shares it with milling
  std::string_view help;

  bool applies_to(std::string_view type) const {
    if (type == "print" || scope == Scope::kPrint) return type == "print" && (scope == Scope::kPrint || prints_too);
    return types.empty() || std::find(types.begin(), types.end(), type) != types.end();
  }
};

const std::vector<Setting>& settings_table();

/// Throws InputError if there is none.
const Setting& setting_named(std::string_view name);

/// Reads a value as a user writes it. Throws InputError.
void assign(Settings& settings, const Setting& setting, std::string_view text);

/// The value as a user would write it; empty if there is none.
std::string value_text(const Settings& settings, const Setting& setting);

/// The choices, or the range of numbers; empty for free text.
std::string allowed_text(const Setting& setting);

/// Throws InputError if a value that this type of operation needs is missing, or any is outside its range, however it
/// was set. `spared` may be missing.
void require_valid(const Settings& settings, std::string_view type, std::string_view spared = {});

/// The reference page, in Markdown.
std::string settings_reference();

}  // namespace cusp
