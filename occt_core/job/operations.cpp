#include "job/operations.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {

const std::vector<OperationType>& operation_types() {
  static const std::vector<OperationType> types{
      {"mill", "Mill", "Make the whole part from its stock, with several tools", true},
      {"rough", "Rough", "Clear in levels what stock is left"},
      {"flats", "Flats", "Finish flat floors and vertical walls with a flat cutter"},
      {"finish", "Finish", "Finish the surface to a stated scallop"},
      {"rotary", "Rotary", "Rough and finish a part that turns on one axis, with a ball or a grinding wheel"}};
  return types;
}

const OperationType& operation_type_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const OperationType& type : operation_types()) {
    if (type.name == lower_case(name)) return type;
    names.push_back(type.name);
  }
  throw InputError(fmt::format("type must be one of {}, not '{}'", fmt::join(names, ", "), excerpt(name)));
}

}  // namespace cusp
