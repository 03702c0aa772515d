// FreeCAD's tool bits (.fctb) and tool libraries (.fctl).
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace cusp {

struct ToolBit {
  std::string name;
  std::string cutter;  ///< as in bull:8:2
  std::optional<double> flute, shank;
};

/// Throws InputError, also for any shape but a ball end, an end mill, a bull nose or a V bit.
ToolBit read_tool_bit(const std::filesystem::path& file);

/// The file of each bit, by its number. Throws InputError.
std::map<int, std::filesystem::path> read_tool_library(const std::filesystem::path& file);

/// Those of a library's bits that have one of the shapes above. Throws InputError if a file cannot be read.
std::map<int, std::filesystem::path> mills_in(std::map<int, std::filesystem::path> library);

}  // namespace cusp
