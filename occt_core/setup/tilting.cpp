#include "setup/tilting.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {

Mounting mounting_of(const Settings& settings) {
  const std::vector<double>& pivot = settings.pivot;
  return {pivot.empty() ? Vec3{} : Vec3{pivot[0], pivot[1], pivot[2]}, settings.tool_length.value_or(0)};
}

std::vector<Vec3> parse_directions(std::string_view text) {
  constexpr std::size_t kMost = 100;
  std::vector<Vec3> directions;
  for (const std::string_view item : split(text, ';')) {
    if (item.empty()) continue;
    std::vector<double> numbers;
    for (const std::string_view number : split(item, ',')) numbers.push_back(to_number(number).value_or(kInfinity));
    Vec3 direction;
    if (numbers.size() == 2)
      direction = turned(turned(kUp, pole_of(1), numbers[0] * kDegree), kUp, numbers[1] * kDegree);
    if (numbers.size() == 3) direction = unit({numbers[0], numbers[1], numbers[2]});
    if (!is_finite(direction) || direction == Vec3{} || directions.size() == kMost) {
      throw InputError(
          fmt::format("directions must be up to {} of TILT,TURN or X,Y,Z, with decimal points and ; between, not '{}'",
                      kMost, excerpt(item)));
    }
    if (direction.z < -1e-9) throw InputError(fmt::format("the direction '{}' is from below the table", excerpt(item)));
    directions.push_back(direction);
  }
  return directions;
}

}  // namespace cusp
