// The types of operation. Each is a command, a type in job files and a button in the workbench.
#pragma once

#include <string_view>
#include <vector>

namespace cusp {

struct OperationType {
  std::string_view name, title, help;
  bool takes_several_tools = false;
};

const std::vector<OperationType>& operation_types();

/// In any letter case. Throws InputError if there is none.
const OperationType& operation_type_named(std::string_view name);

}  // namespace cusp
