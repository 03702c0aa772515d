#include "job/setup.hpp"

#include <fmt/core.h>

#include <map>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "cutter/kernel.hpp"
#include "job/tooling.hpp"
#include "milling/centre_surface.hpp"

namespace cusp {
namespace {

double millimetres_in(const std::string& unit) {
  static const std::map<std::string, double> sizes{{"", 1}, {"mm", 1}, {"cm", 10}, {"m", 1000}, {"inch", kInch}};
  return sizes.at(unit);
}

/// The point that `origin` names, for stock within `bounds`.
Vec3 origin_point(const std::string& origin, const Box& bounds) {
  const std::string name = lower_case(origin);
  if (name == "model") return {};
  const std::vector<std::string_view> numbers = split(name, ',');
  if (numbers.size() == 3) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = to_number(numbers[axis]).value_or(kInfinity);
    if (norm(point) < 1e6) return point;
  }
  const Vec3 &low = bounds.low, &high = bounds.high, middle = bounds.centre();
  const std::map<std::string, Vec3> places{{"centre", middle},   {"center", middle},
                                           {"front-left", low},  {"front-right", {high.x, low.y, 0}},
                                           {"back-right", high}, {"back-left", {low.x, high.y, 0}}};
  for (const auto& [place, point] : places) {
    if (name == "top-" + place) return {point.x, point.y, high.z};
    if (name == "bottom-" + place) return {point.x, point.y, low.z};
  }
  throw InputError(
      fmt::format("origin must be model, a point X,Y,Z, or top- or bottom- followed by centre, front-left, "
                  "front-right, back-left or back-right; not '{}'",
                  excerpt(origin)));
}

void require_faces(const Model& model, const std::vector<int>& faces) {
  if (!faces.empty() && !model.shape)
    throw InputError("a mesh has no numbered faces; leave out faces, or use a STEP file");
  for (const int face : faces) {
    if (face > model.face_count)
      throw InputError(fmt::format("unknown face {}: the part's faces are 1 to {}", face, model.face_count));
  }
}

/// The stock or a fixture, which is placed like the part.
Mesh placed_mesh(const Model& model, const Settings& settings, const std::string& units,
                 const std::filesystem::path& file, Progress& progress) {
  constexpr double kError = 0.02;  // small beside any gap that is kept from it
  return place(model, placement_of(model, settings, units, file), kError, progress).mesh;
}

Blank blank_of(const Settings& settings, Progress& progress) {
  if (settings.stock.empty()) return {.box = {}, .margin = 0};
  Blank blank = parse_blank(settings.stock);
  if (blank.file.empty()) return blank;
  const Model model = read_model(blank.file);
  blank.mesh = placed_mesh(model, settings, model.states_unit ? "" : settings.units, blank.file, progress);
  blank.box = blank.mesh.bounds();
  return blank;
}

void add_fixture(const Fixture& fixture, const Settings& settings, Workpiece& workpiece, Progress& progress) {
  Mesh mesh;
  if (fixture.file.empty()) {
    add_box(fixture.box, mesh);
  } else {
    mesh = placed_mesh(fixture.model ? *fixture.model : read_model(fixture.file), settings, fixture.units, fixture.file,
                       progress);
  }
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) workpiece.fixtures.add(mesh.corners(i));
  workpiece.fixture_boxes.push_back({fixture.name, mesh.bounds()});
}

/// A square of a level plane of the part, in a tilted frame.
void add_plane(const Frame& frame, const Vec3& middle, double height, double half, Mesh& mesh) {
  const auto corner = [&](double x, double y) {
    return frame.inward(Vec3{middle.x + x * half, middle.y + y * half, height});
  };
  mesh.add({corner(-1, -1), corner(1, -1), corner(1, 1)});
  mesh.add({corner(-1, -1), corner(1, 1), corner(-1, 1)});
}

/// Level squares on the stock that stands further than `skin` from the part. Each covers a block of samples, and the
/// slack round them.
Mesh tops_off(const Stock& stock, const TriangleTree& part, double skin) {
  constexpr int kSide = 4;
  Mesh mesh;
  for (int row = 0; row < stock.rows(); row += kSide) {
    for (int column = 0; column < stock.columns(); column += kSide) {
      Box box;
      for (int j = row; j < std::min(row + kSide, stock.rows()); ++j) {
        for (int i = column; i < std::min(column + kSide, stock.columns()); ++i) {
          const Vec3 top = stock.sample(i, j);
          if (top.z > -kInfinity && nearest_to_point(part, top, skin).triangle < 0) box.add(top);
        }
      }
      if (box.low.z > box.high.z) continue;
      const Vec3 slack{stock.slack(), stock.slack(), 0}, high = box.high + slack;
      const Vec3 low = Vec3{box.low.x, box.low.y, high.z} - slack;
      mesh.add({low, {high.x, low.y, high.z}, high});
      mesh.add({low, high, {low.x, high.y, high.z}});
    }
  }
  return mesh;
}

}  // namespace

Placement placement_of(const Model& model, const Settings& settings, const std::string& units,
                       const std::filesystem::path& file) {
  if (model.states_unit && !units.empty()) {
    throw InputError(fmt::format("{} states its own unit; leave out units, or use scale to change its size",
                                 file.filename().string()));
  }
  Placement placement = turn_up(settings.up);
  placement.scale = settings.scale * millimetres_in(units);
  return placement;
}

double Workpiece::top() const {
  return std::max({part.bounds.high.z + part.mesh_error, stock.value_or(Box{}).high.z, fixtures.bounds().high.z});
}

Workpiece set_up(const Job& job, Progress& progress) {
  const Settings& settings = job.settings;
  progress.begin("reading");
  const bool is_rotary =
      std::any_of(job.operations.begin(), job.operations.end(), [](auto& one) { return one.type == "rotary"; });
  const Model model =
      job.model ? *job.model : read_model(job.part, image_scale_of(settings), is_rotary || settings.sections);
  const Placement placement = placement_of(model, settings, settings.units, job.part);
  Box bounds;
  for (const Vec3& corner : {model.bounds.low, model.bounds.high}) bounds.add(placement.point(corner));
  origin_point(settings.origin, bounds);
  double error = kInfinity;
  bool has_stock = !settings.stock.empty();
  for (const Operation& operation : job.operations) {
    const Cutter cutter = cutter_of(operation.settings);
    const Finish finish = finish_of(operation.settings, cutter);
    require_faces(model, operation.settings.faces);
    const Vec3 allowance = operation.settings.allowance * Vec3{1, 1, 1};
    if (operation.type == "finish" || operation.type == "rotary")
      require_workable_size({bounds.low - allowance, bounds.high + allowance}, cutter, finish);
    error = std::min(error, finish.mesh_error());
    has_stock = has_stock || operation.type == "rough";
  }
  Workpiece workpiece;
  Blank& blank = workpiece.blank = blank_of(settings, progress);
  for (const Fixture& fixture : job.fixtures) add_fixture(fixture, settings, workpiece, progress);
  for (const Fixture& fixture : parse_fixtures(settings.fixture)) add_fixture(fixture, settings, workpiece, progress);

  progress.begin("meshing");
  Part part = place(model, placement, error, progress);
  if (const std::optional<double> margin = blank.margin)
    blank.box = {part.bounds.low - *margin * Vec3{1, 1, 0}, part.bounds.high + *margin * Vec3{1, 1, 1}};
  require_contains(blank, part);
  const Vec3 origin = origin_point(settings.origin, blank.box);
  workpiece.part = std::move(part);
  if (has_stock) workpiece.stock = blank.box;
  workpiece = with_origin(std::move(workpiece), origin);
  if (std::max(norm(workpiece.part.bounds.low), norm(workpiece.part.bounds.high)) > 9e4) {
    throw InputError("the part is over 90 m from the program's zero, beyond what a controller reads; set origin");
  }
  return workpiece;
}

Workpiece with_origin(Workpiece workpiece, const Vec3& origin) {
  const auto shift = [&](Box& box) { box = {box.low - origin, box.high - origin}; };
  workpiece.origin += origin;
  workpiece.part = with_origin(std::move(workpiece.part), origin);
  for (Mesh* mesh : {&workpiece.fixtures, &workpiece.blank.mesh}) {
    for (Vec3& point : mesh->points) point -= origin;
  }
  shift(workpiece.blank.box);
  if (workpiece.stock) shift(*workpiece.stock);
  for (Workpiece::Named& fixture : workpiece.fixture_boxes) shift(fixture.box);
  return workpiece;
}

Workpiece seen_from(const Frame& frame, Workpiece workpiece) {
  const auto turn = [&](Mesh& mesh) {
    for (Vec3& point : mesh.points) point = frame.inward(point);
    return mesh.bounds();
  };
  workpiece.part = seen_from(frame, std::move(workpiece.part));
  turn(workpiece.fixtures);
  Blank& blank = workpiece.blank;
  blank.box = turn(blank.mesh = mesh_of(blank));
  if (workpiece.stock) workpiece.stock = blank.box;
  for (Workpiece::Named& fixture : workpiece.fixture_boxes) {
    Mesh corners;
    add_box(fixture.box, corners);
    fixture.box = turn(corners);
  }
  return workpiece;
}

Task Bench::task_for(const Settings& settings, const Stock* stock, const Tilt* tilt) {
  const Part& part = workpiece_.part;
  const Cutter cutter = cutter_of(settings);
  const Finish finish = finish_of(settings, cutter);
  guard_.reset();
  if (!cutter.collars.empty() || !workpiece_.fixtures.triangles.empty() || tilt != nullptr) {
    // Only stations keep the whole gap, so it must be large beside their spacing.
    const double spacing = std::sqrt(8 * cutter.radius * finish.chord_error());
    const double gap = std::max({settings.holder_gap, 2 * spacing, 10 * finish.tolerance}) + settings.allowance;
    // Every move keeps a third of the gap, which covers any thinner stock.
    Mesh tops = stock != nullptr && !cutter.collars.empty() ? tops_off(*stock, part_, gap / 3) : Mesh{};
    fixtures_and_floor_.reset();
    if (tilt != nullptr) {
      // The cutter keeps its gap from a plane that is as far below the floor, and the holder from the table itself.
      const Box bounds = workpiece_.stock.value_or(part.bounds);
      const Vec3 middle = tilt->frame.outward(bounds.centre());
      const double half =
          2 * norm(bounds.size()) + 20 * (cutter.collars.empty() ? cutter.radius : cutter.collars.back().radius);
      Mesh fixtures = workpiece_.fixtures;
      add_plane(tilt->frame, middle, tilt->floor - gap, half, fixtures);
      fixtures_and_floor_.emplace(fixtures);
      if (!cutter.collars.empty()) add_plane(tilt->frame, middle, tilt->table, half, tops);
    }
    const std::size_t count = part.mesh.triangles.size();
    part_and_stock_.reset();
    if (!tops.triangles.empty()) {
      part_and_stock_.emplace(count + tops.triangles.size(), [&](std::size_t i) {
        return i < count ? part.mesh.corners(i) : tops.corners(i - count);
      });
    }
    guard_.emplace(part_and_stock_ ? *part_and_stock_ : part_, fixtures_and_floor_ ? *fixtures_and_floor_ : fixtures_,
                   cutter, gap);
  }
  const double floor =
      tilt != nullptr ? part.bounds.low.z - cutter.corner() : settings.floor.value_or(part.bounds.low.z);
  return {part, ContactModel(part_, cutter, settings.allowance, floor, guard_ ? &*guard_ : nullptr),
          tilt != nullptr ? tilt->region.seen_from(tilt->frame, {0, 89.5}) : region_of(settings, part), finish};
}

}  // namespace cusp
