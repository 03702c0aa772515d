#include "setup/freecad_tools.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/text.hpp"

namespace cusp {
namespace {

using nlohmann::json;

template <class Read>
auto from_json_file(const std::filesystem::path& file, Read read) {
  const std::string text = decode_text(read_file(file, 4));
  const auto refusal = [&](std::string_view why) {
    return InputError(fmt::format("cannot use {}: {}", file.string(), why));
  };
  try {
    const auto shallow = [](int depth, json::parse_event_t, json&) {
      return depth <= 32 ? true : throw InputError("it is nested more than 32 deep");
    };
    return read(json::parse(text, shallow));
  } catch (const json::exception& error) {
    const std::string_view message = error.what();
    throw refusal(message.substr(message.find("] ") + 2, 200));
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

/// FreeCAD writes a length as it shows it: "6.0000 mm", "6,00 mm" or 0.25".
std::optional<double> length_of(const json& parameters, const char* name) {
  if (!parameters.contains(name)) return std::nullopt;
  if (parameters[name].is_number()) return parameters[name].get<double>();
  const std::string text = lower_case(trim(parameters[name].get<std::string>()));
  const std::size_t end = std::min(text.find_first_not_of("0123456789.,"), text.size());
  std::string number = text.substr(0, end);
  std::replace(number.begin(), number.end(), ',', '.');
  static const std::map<std::string_view, double> units{
      {"", 1}, {"mm", 1}, {"cm", 10}, {"m", 1000}, {"µm", 0.001}, {"in", kInch}, {"\"", kInch}, {"thou", kInch / 1000}};
  const auto unit = units.find(trim(std::string_view(text).substr(end)));
  const std::optional<double> value = to_number(number);
  if (!value || unit == units.end())
    throw InputError(fmt::format("{} '{}' is not a length such as 6.0 mm", name, excerpt(text)));
  return *value * unit->second;
}

std::string shape_of(const json& bit) { return bit.at(bit.contains("shape-type") ? "shape-type" : "shape"); }

/// Empty for a drill, a probe and all else that is not a mill.
std::string kind_of(const std::string& shape) {
  std::string kind = lower_case(shape.substr(shape.find_last_of("/\\") + 1));
  kind = kind.substr(0, kind.find('.'));
  std::erase_if(kind, [](char c) { return c == '-' || c == '_'; });
  return kind == "ballend" || kind == "endmill" || kind == "bullnose" || kind == "vbit" ? kind : "";
}

std::string cutter_in(const std::string& shape, const json& parameters) {
  const std::string kind = kind_of(shape);
  if (kind.empty()) {
    throw InputError(
        fmt::format("its shape is {}, not a ball end, an end mill, a bull nose or a V bit", excerpt(shape)));
  }
  const auto needed = [&](const char* name) {
    const std::optional<double> length = length_of(parameters, name);
    return length ? *length : throw InputError(fmt::format("it has no {}", name));
  };
  const double diameter = needed("Diameter");
  if (kind == "bullnose") {
    const double corner =
        parameters.contains("CornerRadius") ? needed("CornerRadius") : diameter / 2 - needed("FlatRadius");
    return fmt::format("bull:{}:{:.9g}", diameter, corner);
  }
  if (kind != "vbit") return fmt::format("{}:{}", kind == "ballend" ? "ball" : "flat", diameter);
  const json& given = parameters.at("CuttingEdgeAngle");
  std::string angle = given.is_number() ? given.dump() : given.get<std::string>();
  std::replace(angle.begin(), angle.end(), ',', '.');
  return fmt::format("cone:{}:{}:{}", diameter, angle.substr(0, angle.find_first_not_of("0123456789.")),
                     length_of(parameters, "TipDiameter").value_or(0));
}

}  // namespace

ToolBit read_tool_bit(const std::filesystem::path& file) {
  return from_json_file(file, [&](const json& bit) {
    const std::string shape = shape_of(bit);
    const json& parameters = bit.at("parameter");
    return ToolBit{bit.value("name", file.stem().string()), cutter_in(shape, parameters),
                   length_of(parameters, "CuttingEdgeHeight"), length_of(parameters, "ShankDiameter")};
  });
}

std::map<int, std::filesystem::path> read_tool_library(const std::filesystem::path& file) {
  return from_json_file(file, [&](const json& library) {
    std::map<int, std::filesystem::path> bits;
    for (const json& tool : library.at("tools")) {
      std::string name = tool.at("path").get<std::string>();
      std::replace(name.begin(), name.end(), '\\', '/');
      // FreeCAD keeps bits in a folder beside the libraries', and may have stored another computer's path.
      std::filesystem::path bit = file.parent_path() / name;
      std::error_code ignored;
      for (const char* folder : {"../Bit", "."}) {
        if (!std::filesystem::exists(bit, ignored)) bit = file.parent_path() / folder / bit.filename();
      }
      const int number = tool.at("nr").get<int>();
      if (!bits.emplace(number, bit).second) throw InputError(fmt::format("it has two tools numbered {}", number));
    }
    return bits;
  });
}

std::map<int, std::filesystem::path> mills_in(std::map<int, std::filesystem::path> library) {
  std::erase_if(library, [](const auto& tool) {
    return from_json_file(tool.second, [](const json& bit) { return kind_of(shape_of(bit)).empty(); });
  });
  return library;
}

}  // namespace cusp
