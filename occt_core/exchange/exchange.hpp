// The core as a service: one JSON request in, one JSON answer out. The Python module and `cuspcam serve` both pass
// their requests here. docs/python.md describes the format.
#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "base/progress.hpp"

namespace cusp {

/// One line of JSON. It never throws: a failure is an answer too.
std::string answer(std::string_view request, Progress& progress);

struct Failure {
  std::string kind;  ///< "input", "unsafe", "cancelled" or "internal"
  std::string message;
};

/// What every front end says of an exception.
Failure failure_of(const std::exception_ptr& thrown);

}  // namespace cusp
