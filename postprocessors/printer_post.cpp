#include "postprocessors/printer_post.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "machine/kinematics.hpp"

namespace cusp {
namespace {

using additive::Bead;
using additive::Feature;
using additive::PrintedLayer;

/// X, Y, Z and the two turns.
constexpr int kAxes = 5;
using Position = std::array<double, kAxes>;

class PrintWriter {
 public:
  PrintWriter(const Printer& printer, const Extrusion& extrusion)
      : printer_(printer),
        extrusion_(extrusion),
        extruder_(printer.extruders[extrusion.extruder]),
        kinematics_(printer.machine.chain),
        count_(static_cast<int>(printer.machine.chain.size())) {
    for (int i = 0; i < count_; ++i) {
      axes_[i] = i < 3 ? &printer.machine.linear(i) : &printer.rotary(i - 3);
      const auto unit = printer.degrees_per_unit.find(axes_[i]->name);
      units_[i] = unit == printer.degrees_per_unit.end() ? 1 : unit->second;
    }
  }

  PostedPrint write(const std::vector<PrintedLayer>& layers, Progress& progress) {
    start(layers);
    for (std::size_t i = 0; i < layers.size(); ++i) {
      progress.report(static_cast<double>(i) / static_cast<double>(layers.size()));
      write_layer(layers[i], i);
    }
    end(layers.back());
    if (curved_length_ > 0) posted_.slowed_share = slowed_length_ / curved_length_;
    return std::move(posted_);
  }

 private:
  template <class... Values>
  void line(fmt::format_string<Values...> form, Values&&... values) {
    fmt::format_to(std::back_inserter(posted_.text), form, std::forward<Values>(values)...);
    posted_.text += '\n';
  }

  /// `ticks` counts in units of the last decimal.
  void word(char letter, long long ticks, std::size_t decimals) {
    const fmt::format_int number(std::abs(ticks));
    std::string digits(number.data(), number.size());
    if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
    digits.insert(digits.size() - decimals, 1, '.');
    while (digits.back() == '0') digits.pop_back();
    if (digits.back() == '.') digits.pop_back();
    posted_.text.append({' ', letter}).append(ticks < 0 ? "-" : "").append(digits);
  }

  void blocks(const std::vector<std::string>& all) {
    for (std::string block : all) {
      for (const auto& [name, value] : {std::pair<std::string_view, double>("{nozzle}", extrusion_.nozzle_temperature),
                                        {"{bed}", extrusion_.bed_temperature}}) {
        for (std::size_t at = 0; (at = block.find(name)) != std::string::npos;)
          block.replace(at, name.size(), fmt::format("{:.0f}", value));
      }
      line("{}", block);
    }
  }

  Position position_of(const Vec3& tip, const RotaryAngles& turns) const {
    Vec3 slides = tip;
    if (turns != RotaryAngles{}) {
      Joints joints(count_);
      for (const int i : {0, 1}) joints[axes_[3 + i] - printer_.machine.chain.data()] = turns[i];
      slides = kinematics_.slides_for(tip, joints).value_or(Vec3{kInfinity, kInfinity, kInfinity});
    }
    const Position position{slides.x, slides.y, slides.z, turns[0], turns[1]};
    for (int i = 0; i < count_; ++i) {
      const Interval& travel = axes_[i]->travel;
      if (position[i] >= travel.low - 4e-4 && position[i] <= travel.high + 4e-4) continue;
      throw UnsafeError(fmt::format("at {}, {} would be at {:.3f}, outside its travel of {} to {} on the {}",
                                    position_text(tip), axes_[i]->name, position[i], travel.low, travel.high,
                                    excerpt(printer_.machine.title)));
    }
    return position;
  }

  long long ticks_of(const Position& position, int axis) const {
    return std::llround(1000 * (position[axis] - (axis == 3 ? unwound_ : 0)) / units_[axis]);
  }

  /// Some axes alone, from wherever they are.
  void jog(const Position& position, std::initializer_list<int> axes) {
    posted_.text += "G1";
    double speed = kInfinity;
    for (const int i : axes) {
      word(axes_[i]->name, ticks_[i] = ticks_of(position, i), 3);
      speed = std::min(speed, axes_[i]->speed / units_[i] / 2);
    }
    line(" F{}", feed_ = std::llround(std::ceil(speed)));
  }

  void start(const std::vector<PrintedLayer>& layers) {
    const Machine& machine = printer_.machine;
    const bool heats_bed = extrusion_.bed_temperature > 0;
    line(";LAYER_COUNT:{}\n;TYPE:CUSTOM\nG21\nG90", layers.size());
    if (machine.controller == "reprapfirmware") line("G94");
    const auto select = [&] {
      if (machine.controller == "klipper" && printer_.extruders.size() > 1) {
        line("ACTIVATE_EXTRUDER EXTRUDER=extruder{}",
             extrusion_.extruder > 0 ? std::to_string(extrusion_.extruder) : "");
      } else if (machine.controller == "reprapfirmware" || printer_.extruders.size() > 1) {
        line("T{}", extrusion_.extruder);
      }
    };
    select();
    if (heats_bed) line("M140 S{:.0f}", extrusion_.bed_temperature);
    line("M104 S{:.0f}", extrusion_.nozzle_temperature);
    if (heats_bed) line("M190 S{:.0f}", extrusion_.bed_temperature);
    blocks(machine.start_blocks);
    // The blocks may have changed any mode, and in Marlin G90 undoes M83.
    if (printer_.extruders.size() > 1) select();
    line("G90\nM83\nM107");
    const Position first = position_of(layers[0].toolpath.start, {});
    Position high = first;
    if (count_ > 3) high[2] = std::min(first[2] + printer_.bed.box.size().x / 2, axes_[2]->travel.high);
    jog(high, {2});
    if (count_ > 3) jog(first, {3, 4});
    jog(first, {0, 1});
    if (count_ > 3) jog(first, {2});
    line("M109 S{:.0f}", extrusion_.nozzle_temperature);
    at_ = first;
    tip_ = layers[0].toolpath.start;
  }

  void end(const PrintedLayer& layer) {
    line(";TYPE:CUSTOM");
    retract(true);
    Move away = layer.toolpath.moves.back();
    away.to += 2 * away.axis;
    if (layer.toolpath.swivels) write_move(away, {}, true);
    use_inverse_time(false);
    at_[2] = std::min(at_[2] + 10, axes_[2]->travel.high);
    jog(at_, {2});
    line("M104 S0");
    if (printer_.bed.hottest > 0) line("M140 S0");
    line("M107");
    blocks(printer_.machine.end_blocks);
  }

  void use_inverse_time(bool wanted) {
    if (wanted == inverse_time_) return;
    line("G{}", (inverse_time_ = wanted) ? 93 : 94);
    feed_ = 0;
  }

  void retract(bool wanted) {
    if (wanted == retracted_ || extrusion_.retraction == 0) return;
    use_inverse_time(false);
    posted_.text += "G1";
    word('E', std::llround(1e5 * (wanted ? -extrusion_.retraction : extrusion_.retraction)), 5);
    line(" F{}", feed_ = std::llround(extruder_.retraction_speed));
    posted_.retractions += (retracted_ = wanted) ? 1 : 0;
  }

  /// Firmware keeps positions in single precision, so an endless axis must not count up for ever.
  void unwind(double beyond) {
    if (count_ == 3 || !std::isinf(axes_[3]->travel.high) || std::abs(at_[3] - unwound_) < beyond) return;
    unwound_ = 360 * std::round(at_[3] / 360);
    posted_.text += "G92";
    word(axes_[3]->name, ticks_[3] = ticks_of(at_, 3), 3);
    posted_.text += '\n';
  }

  /// Cura's viewer and PrusaSlicer's each pass over the other's names.
  void describe(const Bead& bead, bool curved, std::size_t layer) {
    const bool is_new = bead.feature != shown_.feature;
    if (is_new) {
      const additive::FeatureNames& names = names_of(bead.feature);
      line(";TYPE:{}", names.cura);
      if (!names.prusa.empty()) line(";TYPE:{}", names.prusa);
      shown_.feature = bead.feature;
      const double fan = layer == 0 ? 0 : std::min(1.0, extrusion_.fan * (bead.feature == Feature::kBridge ? 2 : 1));
      // RepRapFirmware would read S1 as full speed.
      if (fan != fan_) line("M106 S{:.0f}", (fan_ = fan) > 0 ? std::max(2.0, 255 * fan) : 0);
    }
    if (curved && !is_new) return;
    if (std::abs(bead.height - shown_.height) > 5e-4) line(";HEIGHT:{:.3f}", shown_.height = bead.height);
    if (std::abs(bead.width - shown_.width) > 0.03) line(";WIDTH:{:.2f}", shown_.width = bead.width);
  }

  void write_move(const Move& move, const Bead& bead, bool curved) {
    const Position to = position_of(move.to, move.turns);
    const double length = distance(tip_, move.to), wanted = length / move.feed;
    double minutes = wanted, squares = 0;
    for (int i = 0; i < count_; ++i) {
      minutes = std::max(minutes, std::abs(to[i] - at_[i]) / axes_[i]->speed);
      squares += square(static_cast<double>(ticks_of(to, i) - ticks_[i]) / 1000);
    }
    if (curved && bead.volume > 0) curved_length_ += length, slowed_length_ += minutes > 1.02 * wanted ? length : 0;
    owed_ += extrusion_.flow * bead.volume / (kPi * square(extruder_.filament) / 4);
    if (squares == 0) return;
    use_inverse_time(curved && printer_.feed_rule == FeedRule::kInverseTime);
    posted_.text += "G1";
    for (int i = 0; i < count_; ++i) {
      if (const long long ticks = ticks_of(to, i); ticks != ticks_[i]) word(axes_[i]->name, ticks_[i] = ticks, 3);
    }
    if (const long long ticks = std::llround(1e5 * owed_); bead.volume > 0 && ticks > 0) {
      word('E', ticks, 5);
      owed_ -= static_cast<double>(ticks) / 1e5;
      posted_.filament += static_cast<double>(ticks) / 1e5;
    }
    if (curved) {
      word('F', std::max(1LL, std::llround(100 * (inverse_time_ ? 1 : std::sqrt(squares)) / minutes)), 2);
      feed_ = 0;
    } else if (const long long feed = std::max(1LL, std::llround(length / minutes - 0.49)); feed != feed_) {
      word('F', feed_ = feed, 0);
    }
    posted_.text += '\n';
    at_ = to, tip_ = move.to;
  }

  void write_layer(const PrintedLayer& layer, std::size_t number) {
    line(";LAYER:{}\n;LAYER_CHANGE", number);
    if (!layer.toolpath.swivels) line(";Z:{:.3f}", layer.level);
    shown_ = {};
    unwind(360);
    for (std::size_t i = 0; i < layer.beads.size(); ++i) {
      const Bead& bead = layer.beads[i];
      if (bead.volume > 0) describe(bead, layer.toolpath.swivels, number);
      if (bead.volume > 0 || bead.retracted) retract(bead.retracted);
      if (bead.volume == 0) unwind(3600);
      write_move(layer.toolpath.moves[i], bead, layer.toolpath.swivels);
      if (bead.wait > 0) line("G4 P{:.0f}", std::ceil(1000 * bead.wait));
    }
  }

  const Printer& printer_;
  const Extrusion& extrusion_;
  const Extruder& extruder_;
  Kinematics kinematics_;
  int count_;
  std::array<const Axis*, kAxes> axes_{};
  Position units_{};

  PostedPrint posted_;
  Vec3 tip_;
  Position at_{};
  std::array<long long, kAxes> ticks_{};
  long long feed_ = 0;
  double unwound_ = 0, owed_ = 0, fan_ = 0, curved_length_ = 0, slowed_length_ = 0;
  bool retracted_ = false, inverse_time_ = false;
  Bead shown_;
};

}  // namespace

std::string printer_comments(const std::vector<std::string>& lines) {
  constexpr std::size_t kLongest = 200;  // within RepRapFirmware's buffer
  std::string text;
  for (const std::string& line : lines) {
    for (std::size_t at = 0; at < line.size(); at += kLongest) {
      text += "; ";
      for (const char c : line.substr(at, kLongest)) {
        if ((c & 0xC0) != 0x80) text += c >= ' ' && c <= '~' && c != ';' ? c : (c == ';' ? ',' : '?');
      }
      text += '\n';
    }
  }
  return text;
}

PostedPrint post_print(const Printer& printer, const Extrusion& extrusion, const std::vector<PrintedLayer>& layers,
                       Progress& progress) {
  return PrintWriter(printer, extrusion).write(layers, progress);
}

}  // namespace cusp
