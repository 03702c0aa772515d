// A mesh has no unit, so one that was drawn in inches or metres arrives tiny, and one in microns huge.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/errors.hpp"
#include "job/setup.hpp"

namespace cusp {

/// A warning, if `file` is a mesh that was taken as mm for want of `units` or a `scale`, and its size is unlikely.
std::optional<std::string> unit_doubt(const std::filesystem::path& file, const Box& bounds, const std::string& units,
                                      double scale);

/// Those of the part, the stock and the fixtures.
std::vector<std::string> unit_doubts(const Job& job, const Workpiece& workpiece);

/// A refusal with those added, since the wrong unit is then its likeliest cause.
InputError with_unit_doubts(const InputError& error, const Job& job, const Workpiece& workpiece);

}  // namespace cusp
