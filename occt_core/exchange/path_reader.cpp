#include <fmt/core.h>

#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "exchange/path_commands.hpp"
#include "readback/iso_block.hpp"

namespace cusp {
namespace {

constexpr double kPeckGap = 0.254;  // how far above its last depth a drill starts to feed again, as in LinuxCNC
constexpr int kMostPecks = 10000;

/// Something other than a move: a pause, or else the set-up from here on.
struct Event {
  int line = 0;
  std::size_t move = 0;  ///< how many come before it
  std::optional<Pause> pause;
  Section state;
};

bool is_same_set_up(const Section& a, const Section& b) {
  const auto tied = [](const Section& s) {
    return std::tie(s.toolpath.cutter.number, s.toolpath.rpm, s.toolpath.coolant, s.reverse, s.work_offset);
  };
  return tied(a) == tied(b);
}

class PathReader {
 public:
  explicit PathReader(const PathOperation& operation) : operation_(operation), state_(operation.initial) {}

  std::vector<Section> read() {
    const std::string text = upper_case(operation_.commands);
    for (const std::string_view line : split(text, '\n')) {
      tracker_.set_line(++line_);
      if (line.starts_with('(') && line.ends_with(')')) {
        pause({.kind = Pause::Kind::kComment, .text = "note " + std::string(line.substr(1, line.size() - 2))});
      } else {
        read_block(parse_iso_block(line, false, tracker_));
      }
    }
    const Target at = tracker_.position();
    Reading reading = tracker_.finish();
    if (!reading.unread.empty()) refuse_at(reading.unread[0].line, reading.unread[0].text);
    if (reading.runs.empty() && (at[0] || at[1])) throw InputError("it moves without ever stating all of X, Y and Z");
    return sections_of(reading.runs.empty() ? Toolpath{} : reading.runs[0]);
  }

 private:
  [[noreturn]] void refuse_at(int line, const std::string& text) {
    tracker_.set_line(line);
    tracker_.refuse(text);
  }

  void pause(Pause pause) { events_.push_back({line_, tracker_.moves(), std::move(pause), {}}); }
  void set_up() { events_.push_back({line_, tracker_.moves(), {}, state_}); }

  void require_only(const IsoBlock& block, std::string_view letters) const {
    for (const auto& [name, value] : block.words) {
      const bool is_rotary = name == "A" || name == "B" || name == "C";
      if (is_rotary && value != 0) tracker_.refuse(name + " leaves zero, and only three-axis motion is posted");
      if (!is_rotary && letters.find(name) == std::string_view::npos)
        tracker_.refuse(fmt::format("the word {} cannot be posted here", excerpt(name)));
    }
  }

  void read_block(const IsoBlock& block) {
    if (block.g_codes.size() + block.m_codes.size() > 1 || !block.rest.empty())
      tracker_.refuse("give each G or M code a line of its own");
    if (!block.m_codes.empty()) return read_m_code(block.m_codes[0], block);
    if (block.g_codes.empty()) return require_only(block, "");
    const int code = block.g_codes[0];
    if (code == 730 || code == 810 || code == 820 || code == 830 || code == 850) return drill(code / 10, block);
    if (code == 0 || code == 10 || code == 20 || code == 30) return move(code / 10, block);
    if (code == 40) {
      require_only(block, "P");
      return dwell(block);
    }
    if (code == 170 || code == 180 || code == 190) {
      arc_axis_ = 19 - code / 10;
    } else if (code == 900 || code == 910) {
      incremental_ = code == 910;
    } else if (code == 980 || code == 990) {
      back_to_start_ = code == 980;
    } else if (code >= 540 && code <= 590 && code % 10 == 0) {
      state_.work_offset = code / 10 - 53;
      set_up();
    } else if (code == 800) {
      cycle_start_.reset();
    } else if (code != 210 && code != 400 && code != 940) {
      tracker_.refuse(fmt::format("G{:g} cannot be posted{}", code / 10.0, reason_against(code)));
    }
    require_only(block, "");
  }

  static std::string_view reason_against(int code) {
    if (code == 410 || code == 420) return ": let FreeCAD offset the path in place of the control";
    if (code == 740 || code == 840 || code == 330) return ": tapping needs the control's own cycle";
    return code > 590 && code < 600 ? ": the work offsets are G54 to G59" : "";
  }

  void read_m_code(int code, const IsoBlock& block) {
    require_only(block, code == 6 ? "T" : (code == 3 || code == 4 ? "S" : ""));
    Toolpath& path = state_.toolpath;
    if (code == 0 || code == 1) return pause({.kind = code == 0 ? Pause::Kind::kStop : Pause::Kind::kOptionalStop});
    if (code == 3 || code == 4) {
      path.rpm = rpm_ = block.word("S").value_or(rpm_);
      state_.reverse = code == 4;
    } else if (code == 5) {
      path.rpm = 0;
    } else if (code == 6 && block.word("T") >= 1) {
      const int number = static_cast<int>(block.word("T").value_or(0));
      path.cutter =
          number == operation_.initial.toolpath.cutter.number ? operation_.initial.toolpath.cutter : Cutter{number};
      path.rpm = 0;
    } else if (code >= 7 && code <= 9) {
      path.coolant = code == 7 ? "mist" : (code == 8 ? "flood" : "off");
    } else {
      tracker_.refuse(fmt::format("M{} cannot be posted", code));
    }
    set_up();
  }

  void dwell(const IsoBlock& block) {
    const double seconds = block.word("P").value_or(-1);
    if (seconds < 0) tracker_.refuse("a dwell needs its seconds as P");
    if (seconds > 0) pause({.kind = Pause::Kind::kDwell, .seconds = seconds});
  }

  Target target_of(const IsoBlock& block) {
    Target target{block.word("X"), block.word("Y"), block.word("Z")};
    for (int axis = 0; axis < 3 && incremental_; ++axis) {
      if (auto& value = target[axis]) *value += placed()[axis];
    }
    return target;
  }

  Vec3 placed() {
    const std::optional<Vec3> at = tracker_.known_position();
    if (!at) tracker_.refuse("this move needs a rapid before it that states X, Y and Z");
    return *at;
  }

  void prepare_feed(const IsoBlock& block) {
    placed();
    feed_ = block.word("F").value_or(feed_);
    if (feed_ <= 0) tracker_.refuse("a cut has no feed; give its tool controller a horizontal and a vertical feed");
    if (state_.toolpath.rpm <= 0) tracker_.refuse("a cut has the spindle stopped; give its tool controller a speed");
    tracker_.set_feed(60 * feed_);
  }

  void move(int motion, const IsoBlock& block) {
    require_only(block, motion < 2 ? "XYZF" : "XYZIJKF");
    cycle_start_.reset();
    const Target target = target_of(block);
    if (target == Target{} && motion < 2) {
      feed_ = motion == 1 ? block.word("F").value_or(feed_) : feed_;
      return;
    }
    if (motion == 0) {  // its F is FreeCAD's guess at the rapid speed
      const Target& at = tracker_.position();
      if (!(at[0] && at[1] && at[2])) entry_height_ = std::max(entry_height_, target[2].value_or(-kInfinity));
      return tracker_.move(target, true);
    }
    prepare_feed(block);
    if (motion == 1) return tracker_.move(target, false);
    const Vec3 offsets{block.word("I").value_or(0), block.word("J").value_or(0), block.word("K").value_or(0)};
    tracker_.arc_about(placed() + offsets, tracker_.filled(target), arc_axis_, motion == 3, 0);
  }

  /// The cycles as LinuxCNC runs them, which is what FreeCAD means by them.
  void drill(int cycle, const IsoBlock& block) {
    const bool pecks = cycle == 73 || cycle == 83;
    require_only(block, pecks ? "XYZRFQ" : (cycle == 82 ? "XYZRFP" : "XYZRF"));
    const std::optional<double> plane = block.word("R"), bottom = block.word("Z");
    if (incremental_ || arc_axis_ != 2 || !plane || !bottom)
      tracker_.refuse("a drilling cycle is posted only in G90 and G17, with R and Z");
    if (*bottom > *plane) tracker_.refuse("the bottom of the hole is above its retract height");
    const double peck = pecks ? block.word("Q").value_or(0) : kInfinity;
    if (peck <= 0 || *plane - *bottom > kMostPecks * peck)
      tracker_.refuse(fmt::format("a peck depth Q must be given that needs at most {} pecks", kMostPecks));
    prepare_feed(block);
    const auto go = [&](double z, bool rapid) { tracker_.move({{{}, {}, z}}, rapid); };
    const double start = cycle_start_.value_or(placed().z);
    cycle_start_ = start;
    if (placed().z < *plane) go(*plane, true);
    tracker_.move({block.word("X"), block.word("Y"), {}}, true);
    go(*plane, true);
    for (int i = 1; *plane - i * peck > *bottom + 1e-6; ++i) {
      const double depth = *plane - i * peck;
      go(depth, false);
      if (cycle == 83) go(*plane, true);
      go(depth + kPeckGap, true);
    }
    go(*bottom, false);
    if (cycle == 82) dwell(block);
    if (cycle == 85) go(*plane, false);
    go(back_to_start_ ? std::max(start, *plane) : *plane, true);
  }

  /// Each section is entered from above, so the tool must be out of the stock wherever one ends and another begins.
  void begin_section(const Section& state, const Vec3& from, std::vector<Section>& sections) {
    const bool is_first = std::ranges::all_of(sections, [](const Section& s) { return s.toolpath.moves.empty(); });
    if (state.toolpath.cutter.number == 0) tracker_.refuse("it moves, and has no tool controller");
    if (!is_first && from.z < operation_.stock_top)
      tracker_.refuse("the tool, spindle, coolant or work offset changes below the top of the stock");
    Toolpath& path = sections.emplace_back(state).toolpath;
    path.start = {from.x, from.y, std::max({from.z, entry_height_, operation_.safe_height})};
    if (path.start != from) path.moves.push_back({Motion::kRapid, from});
  }

  /// What is switched on after the last move would not reach the next operation, which states its own set-up.
  void require_nothing_started(const Section& left, const Section& last) {
    const Toolpath &now = left.toolpath, &first = operation_.initial.toolpath, &before = last.toolpath;
    const auto is_old = [](const auto& value, const auto&... old) { return ((value == old) || ...); };
    if (!is_old(now.cutter.number, first.cutter.number, before.cutter.number) ||
        !is_old(now.rpm, 0, first.rpm, before.rpm) || !is_old(now.coolant, "off", first.coolant, before.coolant))
      tracker_.refuse("no move follows this change of tool, spindle or coolant; set it on the next operation instead");
  }

  std::vector<Section> sections_of(const Toolpath& whole) {
    std::vector<Section> sections;
    Section state = operation_.initial;
    std::vector<Pause> waiting;
    auto event = events_.begin();
    for (std::size_t i = 0; i <= whole.moves.size(); ++i) {
      for (; event != events_.end() && event->move == i; ++event) {
        if (event->pause) {
          waiting.push_back(*event->pause);
        } else {
          state = event->state;
          tracker_.set_line(event->line);
        }
      }
      const bool is_end = i == whole.moves.size();
      if (is_end) require_nothing_started(state, sections.empty() ? operation_.initial : sections.back());
      // Before the first move, they stand alone while the tool is retracted.
      if (i == 0 && !waiting.empty()) sections.emplace_back().pauses = std::exchange(waiting, {});
      if (!is_end && (i == 0 || !is_same_set_up(state, sections.back())))
        begin_section(state, whole.before(i), sections);
      for (Pause& pause : std::exchange(waiting, {})) {
        pause.move = sections.back().toolpath.moves.size();
        sections.back().pauses.push_back(std::move(pause));
      }
      if (is_end) break;
      std::vector<Move>& moves = sections.back().toolpath.moves;
      if (i > 0 || moves.empty()) moves.push_back(whole.moves[i]);  // the first only places the tool
    }
    sections.emplace_back().work_offset = state.work_offset;
    return sections;
  }

  const PathOperation& operation_;
  Section state_;
  Tracker tracker_;
  std::vector<Event> events_;
  int line_ = 0, arc_axis_ = 2;
  bool incremental_ = false, back_to_start_ = true;
  double feed_ = 0, rpm_ = state_.toolpath.rpm, entry_height_ = -kInfinity;
  std::optional<double> cycle_start_;
};

}  // namespace

std::vector<Section> read_commands(const PathOperation& operation) try {
  return PathReader(operation).read();
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", excerpt(operation.name), error.what()));
}

}  // namespace cusp
