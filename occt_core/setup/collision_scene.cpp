#include "setup/collision_scene.hpp"

#include "base/parallel.hpp"
#include "cutter/kernel.hpp"
#include "setup/tooling.hpp"

namespace cusp {
namespace {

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
Mesh tops_off(const HeightField& stock, const TriangleTree& part, double skin) {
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

Task CollisionScene::task_for(const Settings& settings, const HeightField* stock, const TiltedPlane* tilt) {
  const Part& part = workpiece_.part;
  const Cutter cutter = cutter_of(settings);
  const Finish finish = finish_of(settings, cutter);
  Cutter guarded = cutter;
  // In a tilted frame, the choice of direction has kept the spindle clear.
  if (const std::optional<double> length = tool_length_of(settings); length && tilt == nullptr)
    guarded = with_collars(guarded, spindle_of(workpiece_.bodies, *length));
  guard_.reset();
  if (!guarded.collars.empty() || !workpiece_.fixtures.triangles.empty() || tilt != nullptr) {
    // Only stations keep the whole gap, so it must be large beside their spacing.
    const double spacing = std::sqrt(8 * cutter.radius * finish.chord_error());
    const double gap = std::max({settings.holder_gap, 2 * spacing, 10 * finish.tolerance}) + settings.allowance;
    // Every move keeps a third of the gap, which covers any thinner stock.
    Mesh tops = stock != nullptr && !guarded.collars.empty() ? tops_off(*stock, part_, gap / 3) : Mesh{};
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
                   guarded, gap);
  }
  const double floor =
      tilt != nullptr ? part.bounds.low.z - cutter.corner() : settings.floor.value_or(part.bounds.low.z);
  return {part, ContactModel(part_, cutter, settings.allowance, floor, guard_ ? &*guard_ : nullptr),
          tilt != nullptr ? tilt->region.seen_from(tilt->frame, {0, 89.5}) : region_of(settings, part), finish};
}

Surroundings surroundings_of(const Workpiece& workpiece, const CollisionScene& scene, const Settings& settings,
                             const Vec3& up) {
  Surroundings around{&scene.part(), &scene.fixtures(), workpiece.stock.value_or(workpiece.part.bounds).centre()};
  const Mesh blank = workpiece.stock ? mesh_of(workpiece.blank) : Mesh{};
  around.floor = around.table = kInfinity;
  for (const Mesh* mesh : {&workpiece.part.mesh, &blank, &workpiece.fixtures}) {
    for (const Vec3& point : mesh->points) {
      around.size = std::max(around.size, distance(point, around.middle));
      around.table = std::min(around.table, dot(point, up));
    }
    if (mesh == &workpiece.part.mesh) around.floor = settings.floor.value_or(around.table);
  }
  // A floor that is lower still says that the part stands on something.
  around.table = std::min(around.table, around.floor);
  std::tie(around.allowance, around.gap, around.up) = std::tie(settings.allowance, settings.holder_gap, up);
  if (const std::optional<double> length = tool_length_of(settings))
    around.spindle = spindle_of(workpiece.bodies, *length);
  if (workpiece.platter)
    around.platter = {*workpiece.platter, workpiece.bodies.platter_diameter / 2, workpiece.bodies.platter_thickness};
  return around;
}

StockObstacle::StockObstacle(const StockModel& stock, const Surroundings& around, Progress& progress)
    : spacing_(1.5 * stock.cell()) {
  // Every move keeps a quarter of the gap from the part, which covers any thinner stock.
  const Polyline surface = stock.surface_points(progress);
  const Polyline points = parallel_collect<Vec3>(surface.size(), 4096, progress, [&](std::size_t i, Polyline& found) {
    if (nearest_to_point(*around.part, surface[i], around.gap / 4, around.gap / 4).triangle < 0)
      found.push_back(surface[i]);
  });
  if (!points.empty())
    tree_.emplace(points.size(), [&](std::size_t i) { return Triangle{points[i], points[i], points[i]}; });
}

Surroundings StockObstacle::added_to(Surroundings around) const {
  std::tie(around.stock, around.stock_spacing) = std::pair(tree_ ? &*tree_ : nullptr, spacing_);
  return around;
}

}  // namespace cusp
