// The pages in report/page, and how data gets into them.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <vector>

#include "verify/summary.hpp"

namespace cusp {

/// The bytes of the values in base 64, for a typed array.
template <class Value>
std::string packed(const std::vector<Value>& values) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  unsigned bits = 0, held = 0;
  for (const std::byte byte : std::as_bytes(std::span(values))) {
    bits = bits << 8 | std::to_integer<unsigned>(byte);
    for (held += 8; held >= 6;) text += kDigits[bits >> (held -= 6) & 63];
  }
  if (held > 0) text += kDigits[bits << (6 - held) & 63];
  return text;
}

inline void add_point(const Vec3& point, std::vector<float>& values) {
  for (int axis = 0; axis < 3; ++axis) values.push_back(static_cast<float>(point[axis]));
}

nlohmann::json rows_json(const std::vector<SheetRow>& rows);

/// The page in `file`, with its styles, its scripts and the data inlined.
std::string page_text(std::string_view file, const nlohmann::json& data);

}  // namespace cusp
