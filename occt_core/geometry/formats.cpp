#include "geometry/formats.hpp"

#include <map>

#include "base/text.hpp"

namespace cusp {

Format format_of(const std::filesystem::path& file) {
  using enum Format;
  static const std::map<std::string, Format> formats{
      {".step", kStep},  {".stp", kStep},   {".iges", kIges},  {".igs", kIges},   {".brep", kBrep},
      {".brp", kBrep},   {".stl", kStl},    {".3mf", k3mf},    {".png", kPng},    {".xyz", kPoints},
      {".txt", kPoints}, {".csv", kPoints}, {".tsv", kPoints}, {".asc", kPoints}, {".pts", kPoints}};
  const auto found = formats.find(lower_case(file.extension().string()));
  return found == formats.end() ? kUnknown : found->second;
}

}  // namespace cusp
