#pragma once

#include <cstdint>
#include <filesystem>

namespace cusp {

enum class Format : std::uint8_t { kUnknown, kStep, kIges, kBrep, kStl, k3mf, kPoints, kPng };

/// By the extension, in any letter case.
Format format_of(const std::filesystem::path& file);

}  // namespace cusp
