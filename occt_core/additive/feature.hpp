#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace cusp::additive {

enum class Feature : std::uint8_t {
  kTravel,
  kOuterWall,
  kInnerWall,
  kThinWall,
  kGapFill,
  kSkin,
  kInfill,
  kBridge,
  kSupport,
  kSkirt,
  kBrim,
  kRaft,
  kPrime,
};

struct FeatureNames {
  std::string_view words;
  std::string_view cura, prusa;  ///< as the viewers of each family know it
  unsigned colour = 0;
};

inline constexpr std::array<FeatureNames, 13> kFeatures{{
    {"travel", "", "", 0x9aa3af},
    {"outer wall", "WALL-OUTER", "External perimeter", 0xf2701d},
    {"inner wall", "WALL-INNER", "Perimeter", 0xf0c419},
    {"thin wall", "WALL-OUTER", "External perimeter", 0xe0408a},
    {"gap fill", "SKIN", "Gap fill", 0x404a58},
    {"skin", "SKIN", "Solid infill", 0x9654cc},
    {"infill", "FILL", "Internal infill", 0xb03029},
    {"bridge", "SKIN", "Bridge infill", 0x3d85d8},
    {"support", "SUPPORT", "Support material", 0x3cb44b},
    {"skirt", "SKIRT", "Skirt/Brim", 0x00876e},
    {"brim", "SKIRT", "Skirt/Brim", 0x19b5c9},
    {"raft", "SUPPORT", "Support material", 0x8c9a3c},
    {"priming", "CUSTOM", "", 0x8c6239},
}};

inline const FeatureNames& names_of(Feature feature) { return kFeatures[static_cast<std::size_t>(feature)]; }

/// Whether it stays on the finished part.
inline bool is_part(Feature feature) { return feature > Feature::kTravel && feature < Feature::kSupport; }

}  // namespace cusp::additive
