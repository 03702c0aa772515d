#include "setup/blank.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "cutter/kernel.hpp"

namespace cusp {
namespace {

constexpr std::size_t kMostFixtures = 1000;

/// A file's name ends in a point and three or more characters, the last a letter.
bool names_file(std::string_view text) {
  const std::string extension = std::filesystem::path(text).extension().string();
  return extension.size() >= 4 && std::isalpha(static_cast<unsigned char>(extension.back())) != 0;
}

std::optional<std::vector<double>> numbers_in(std::string_view text, std::size_t count) {
  std::vector<double> numbers;
  for (const std::string_view item : split(text, ',')) {
    numbers.push_back(to_number(item).value_or(kInfinity));
    if (std::abs(numbers.back()) > 1e6) return std::nullopt;
  }
  return numbers.size() == count ? std::optional(numbers) : std::nullopt;
}

[[noreturn]] void refuse(std::string_view name, std::string_view text) {
  throw InputError(fmt::format("{} must be {}, with decimal points, not '{}'", name,
                               name == "stock" ? kStockForms : kFixtureForms, excerpt(text)));
}

}  // namespace

Blank parse_blank(std::string_view text) {
  if (names_file(text)) return {.box = {}, .file = text};
  const std::vector<std::string_view> parts = split(text, ':');
  const std::string shape = parts.size() == 1 ? "box" : lower_case(parts.front());
  const auto numbers = numbers_in(parts.back(), shape == "box" ? 6 : (shape == "cylinder" ? 5 : 1));
  if (!numbers || parts.size() > 2) refuse("stock", text);
  const std::vector<double>& n = *numbers;
  if (shape == "box") return {box_of(n)};
  if (shape == "margin" && n[0] >= 0) return {.box = {}, .margin = n[0]};
  if (shape != "cylinder" || n[3] <= 0 || n[4] <= 0) refuse("stock", text);
  return {box_of({n[0] - n[3] / 2, n[1] - n[3] / 2, n[2], n[0] + n[3] / 2, n[1] + n[3] / 2, n[2] + n[4]}), true};
}

std::vector<Fixture> parse_fixtures(std::string_view text) {
  std::vector<Fixture> fixtures;
  for (const std::string_view item : split(text, ';')) {
    if (item.empty()) continue;
    if (fixtures.size() == kMostFixtures) throw InputError(fmt::format("there are over {} fixtures", kMostFixtures));
    Fixture& fixture = fixtures.emplace_back();
    if (names_file(item)) {
      fixture.file = item;
      fixture.name = fixture.file.filename().string();
    } else if (const auto corners = numbers_in(item, 6)) {
      fixture.box = box_of(*corners);
      fixture.name = fmt::format("box {}", fixtures.size());
    } else {
      refuse("fixture", item);
    }
  }
  return fixtures;
}

std::vector<std::filesystem::path> setup_files(const Settings& settings) {
  std::vector<std::filesystem::path> files;
  if (names_file(settings.stock)) files.emplace_back(settings.stock);
  for (const std::string_view item : split(settings.fixture, ';')) {
    if (names_file(item)) files.emplace_back(item);
  }
  return files;
}

void require_contains(const Blank& blank, const Part& part) {
  constexpr double kSlack = 0.01, kModelSlack = 0.05;
  if (std::max(blank.box.distance_to(part.bounds.low), blank.box.distance_to(part.bounds.high)) >
      (blank.file.empty() ? kSlack : kModelSlack)) {
    throw InputError(fmt::format("the stock does not contain the part, which runs from {} to {}",
                                 position_text(part.bounds.low), position_text(part.bounds.high)));
  }
  if (!blank.round && blank.file.empty()) return;
  const TriangleTree tree(blank.mesh);
  const auto require = [&](const Vec3& point) {
    const bool inside = blank.round ? distance_xy(point, blank.box.centre()) <= blank.box.size().x / 2 + kSlack
                                    : drop_ball(tree, point.x, point.y, kModelSlack, point.z).triangle >= 0;
    if (!inside)
      throw InputError(
          fmt::format("the stock does not contain the part, which stands out at {}", position_text(point)));
  };
  for (const Vec3& point : part.mesh.points) require(point);
  for (std::size_t i = 0; i < part.mesh.triangles.size(); ++i) require(blend(part.mesh.corners(i), Vec3{1, 1, 1} / 3));
}

Mesh mesh_of(const Blank& blank) {
  constexpr int kSides = 180;
  Mesh mesh = blank.mesh;
  if (!mesh.triangles.empty()) return mesh;
  if (!blank.round) add_box(blank.box, mesh);
  const Vec3 rise = blank.box.size().z * kUp, base = blank.box.centre() - rise / 2;
  const Vec3 spoke{blank.box.size().x / 2 / std::cos(kPi / kSides), 0, 0};
  for (int i = 0; blank.round && i < kSides; ++i) {
    const Vec3 a = base + turned(spoke, kUp, 2 * kPi * i / kSides),
               b = base + turned(spoke, kUp, 2 * kPi * (i + 1) / kSides);
    for (const Triangle& triangle :
         {Triangle{base, b, a}, {a, b, b + rise}, {a, b + rise, a + rise}, {base + rise, a + rise, b + rise}})
      mesh.add(triangle);
  }
  return mesh;
}

HeightField height_field_of(const Blank& blank, double smallest_radius) {
  constexpr double kUsualSamples = 4e6, kMostSamples = 4e7;
  const Vec3 size = blank.box.size();
  const double area = size.x * size.y;
  const double cell =
      std::min(std::max(std::min(smallest_radius / 16, 0.25), std::sqrt(area / kUsualSamples)), smallest_radius / 6);
  if ((size.x / cell + 1) * (size.y / cell + 1) > kMostSamples) {
    throw InputError(
        fmt::format("a stock of {:g} x {:g} mm is too large to follow the cuts of a tool {:g} mm wide; check its unit, "
                    "or use a larger tool",
                    size.x, size.y, 2 * smallest_radius));
  }
  if (!blank.mesh.triangles.empty()) return HeightField::under(blank.mesh, cell);
  if (!blank.round) return HeightField::box(blank.box, cell);
  return HeightField::cylinder(blank.box.centre() - size.z / 2 * kUp, size.x / 2, size.z, cell);
}

HeightField height_field_of(const Blank& blank, double smallest_radius, const Frame& frame) {
  if (frame.is_upright()) return height_field_of(blank, smallest_radius);
  Blank seen{.box = {}, .mesh = mesh_of(blank)};
  // What lies under an open mesh has no walls to be seen from the side, so its box stands for it.
  if (!blank.mesh.triangles.empty() && !blank.is_closed) add_box(blank.box, seen.mesh);
  for (Vec3& point : seen.mesh.points) point = frame.inward(point);
  seen.box = seen.mesh.bounds();
  return height_field_of(seen, smallest_radius);
}

StockModel stock_model_of(const Blank& blank, double smallest_radius, Progress& progress) {
  constexpr double kMostSurfaceSamples = 4e6;
  const Vec3 size = blank.box.size();
  const double area = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
  const double cell = std::max(std::clamp(smallest_radius / 5, 0.1, 0.3), std::sqrt(area / kMostSurfaceSamples));
  if (!blank.mesh.triangles.empty()) return StockModel::of_mesh(blank.mesh, blank.is_closed, cell, progress);
  return (blank.round ? StockModel::cylinder : StockModel::box)(blank.box, cell, progress);
}

}  // namespace cusp
