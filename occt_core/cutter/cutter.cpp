#include "cutter/cutter.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {
namespace {

double point_angle(const Cutter& cutter) { return 2 * std::atan(1 / cutter.taper) / kDegree; }

}  // namespace

Cutter parse_cutter(std::string_view text) {
  const auto refusal = [&](std::string_view why) {
    return InputError(fmt::format("tool '{}': {}", excerpt(text), why));
  };
  Cutter cutter;
  std::string_view shape = text;
  if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
    const double number = to_number(trim(text.substr(0, equals))).value_or(0);
    if (number < 1 || number > 9999 || number != std::floor(number))
      throw refusal("its number must be a whole one from 1");
    cutter.number = static_cast<int>(number);
    shape.remove_prefix(equals + 1);
  }
  const std::vector<std::string_view> words = split(shape, ':');
  const std::string kind = lower_case(words[0]);
  const std::size_t sizes =
      kind == "ball" || kind == "flat" ? 1 : (kind == "bull" || kind == "cone" || kind == "wheel" ? 2 : 0);
  const bool has_tip = kind == "cone" && words.size() == 4;
  if (sizes == 0 || (words.size() != sizes + 1 && !has_tip)) {
    throw refusal(
        "write ball:DIAMETER, flat:DIAMETER, bull:DIAMETER:CORNER_RADIUS, cone:DIAMETER:ANGLE or "
        "wheel:DIAMETER:RIM_RADIUS");
  }
  if (shape.find(',') != std::string_view::npos) throw refusal("write a decimal point, not a comma");
  const double diameter = to_number(words[1]).value_or(0), last = to_number(words[sizes]).value_or(-1);
  const double widest = kind == "wheel" ? 1000 : 200;
  if (diameter < 0.05 || diameter > widest)
    throw refusal(fmt::format("its diameter must be a number from 0.05 to {} mm", widest));
  cutter.radius = diameter / 2;
  if (kind == "flat") cutter.flat = cutter.radius;
  if (kind == "bull") {
    if (last < 0 || last > cutter.radius) throw refusal("its corner radius must be from 0 to half its diameter");
    cutter.flat = cutter.radius - last;
  }
  if (kind == "wheel") {
    if (last < 0.05 || last >= cutter.radius)
      throw refusal("the radius of its rim must be from 0.05 to under half its diameter");
    cutter.flat = cutter.radius - last;
    cutter.is_wheel = true;
  }
  if (kind == "cone") {
    if (last < 5 || last > 175) throw refusal("the angle of its point must be from 5 to 175 degrees");
    cutter.taper = 1 / std::tan(last * kDegree / 2);
    if (has_tip) cutter.flat = to_number(words[3]).value_or(-1) / 2;
    if (cutter.flat < 0 || cutter.flat >= cutter.radius)
      throw refusal("the flat on its point must be from 0 to under its diameter");
  }
  return cutter;
}

std::string cutter_text(const Cutter& cutter) {
  const double diameter = 2 * cutter.radius;
  if (cutter.taper > 0)
    return fmt::format("cone:{:g}:{:g}", diameter, point_angle(cutter)) +
           (cutter.flat > 0 ? fmt::format(":{:g}", 2 * cutter.flat) : "");
  if (cutter.corner() == 0) return fmt::format("flat:{:g}", diameter);
  return cutter.is_ball() ? fmt::format("ball:{:g}", diameter)
                          : fmt::format("{}:{:g}:{:g}", cutter.is_wheel ? "wheel" : "bull", diameter, cutter.corner());
}

std::string cutter_words(const Cutter& cutter) {
  const std::string size = fmt::format("diameter {:g} mm", 2 * cutter.radius);
  if (cutter.taper > 0)
    return fmt::format("cone, {}, point of {:g} degrees", size, point_angle(cutter)) +
           (cutter.flat > 0 ? fmt::format(" with a flat of {:g} mm", 2 * cutter.flat) : "");
  if (cutter.is_wheel) return fmt::format("grinding wheel, {}, rim radius {:g} mm", size, cutter.corner());
  if (cutter.corner() == 0) return "flat end, " + size;
  return cutter.is_ball() ? "ball nose, " + size
                          : fmt::format("bull nose, {}, corner radius {:g} mm", size, cutter.corner());
}

}  // namespace cusp
