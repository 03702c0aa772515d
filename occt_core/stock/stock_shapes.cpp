// The stock before any cut.
#include "base/parallel.hpp"
#include "cutter/kernel.hpp"
#include "stock/stock_model.hpp"

namespace cusp {
namespace {

/// Where upright lines through a grid cross a mesh.
class Crossings {
 public:
  Crossings(const Mesh& mesh, const Vec3& first, const Vec3& spacing, int columns, int rows)
      // The lines are a hair off the grid, so that none runs through an edge.
      : first_(first + Vec3{1.37e-7, 2.91e-7, 0}), spacing_(spacing), columns_(columns), rows_(rows) {
    lines_.resize(static_cast<std::size_t>(columns) * rows);
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) add(mesh.corners(i));
  }

  /// The winding number, and whether any of the mesh is above the point.
  std::pair<int, bool> above(const Vec3& point) const {
    const long column = std::lround((point.x - first_.x) / spacing_.x),
               row = std::lround((point.y - first_.y) / spacing_.y);
    std::pair<int, bool> found{0, false};
    if (column < 0 || column >= columns_ || row < 0 || row >= rows_) return found;
    for (const auto& [height, sense] : lines_[row * columns_ + column]) {
      if (height > point.z) found = {found.first + sense, true};
    }
    return found;
  }

 private:
  void add(Triangle corners) {
    for (Vec3& corner : corners)
      corner = {(corner.x - first_.x) / spacing_.x, (corner.y - first_.y) / spacing_.y, corner.z};
    const Vec3 normal = area_normal(corners);
    if (normal.z == 0) return;
    const auto [south, north] = std::minmax({corners[0].y, corners[1].y, corners[2].y});
    for (int row = std::max(0, static_cast<int>(std::ceil(south))); row < std::min<double>(north, rows_); ++row) {
      Interval span{kInfinity, -kInfinity};
      for (int k = 0; k < 3; ++k) {
        const Vec3 &a = corners[k], &b = corners[(k + 1) % 3];
        if ((a.y > row) == (b.y > row)) continue;
        const double x = std::lerp(a.x, b.x, (row - a.y) / (b.y - a.y));
        span = {std::min(span.low, x), std::max(span.high, x)};
      }
      for (int column = static_cast<int>(std::ceil(std::clamp<double>(span.low, 0, columns_)));
           column < std::min<double>(span.high, columns_); ++column) {
        const double height =
            corners[0].z - (normal.x * (column - corners[0].x) + normal.y * (row - corners[0].y)) / normal.z;
        lines_[static_cast<std::size_t>(row) * columns_ + column].emplace_back(height, normal.z > 0 ? 1 : -1);
      }
    }
  }

  Vec3 first_, spacing_;
  int columns_, rows_;
  std::vector<std::vector<std::pair<double, int>>> lines_;
};

/// From how far a point is beyond each pair of faces.
double signed_distance(const Vec3& beyond) {
  const double most = std::max({beyond.x, beyond.y, beyond.z});
  return most <= 0 ? most : norm({std::max(beyond.x, 0.0), std::max(beyond.y, 0.0), std::max(beyond.z, 0.0)});
}

template <class Distance>
StockModel::Shape shape_of(Distance distance) {
  return {[=](const Vec3& point, double) { return std::abs(distance(point)); },
          [=](const Vec3& point) { return distance(point) < 0; }};
}

}  // namespace

StockModel::StockModel(const Box& bounds, double cell, const Shape& shape, Progress& progress)
    : StockModel(bounds, cell) {
  fill(shape, progress);
}

void StockModel::fill(const Shape& shape, Progress& progress) {
  const auto is_uniform = [&](const Vec3& middle, int side) {
    const double reach = radius_of(side) + band_;
    return shape.distance(middle, reach) >= reach;
  };
  for_chunks(blocks_.size(), 1, progress, [&](std::size_t index, std::size_t) {
    Block& block = blocks_[index];
    for (int tile = 0; tile < 64; ++tile) {
      const Vec3 middle = lattice_at(corner_of(index), 16).point(tile);
      const Place corner = part_of(corner_of(index), tile, 16);
      const bool is_mixed = !is_uniform(middle, 16);
      if (!is_mixed && shape.holds(middle)) block.bricks[tile] = ~std::uint64_t{0};
      for (int brick = 0; brick < 64 && is_mixed; ++brick) {
        const Vec3 centre = lattice_at(corner, 4).point(brick);
        const bool is_plain = is_uniform(centre, 4);
        LatticeValues values = is_plain && shape.holds(centre) ? solid_ : air_;
        const Lattice samples = lattice_at(part_of(corner, brick, 4), 1);
        for (int i = 0; i < 64 && !is_plain; ++i) {
          const Vec3 point = samples.point(i);
          const float distance = std::clamp(static_cast<float>(shape.distance(point, band_)), 1e-4F, band_);
          values[i] = shape.holds(point) ? -distance : distance;
        }
        if (values == air_) continue;
        block.bricks[tile] |= std::uint64_t{1} << brick;
        if (values != solid_) brick_to_cut(block, tile, brick) = values;
      }
      if (block.bricks[tile] != 0) block.tiles |= std::uint64_t{1} << tile;
    }
  });
}

StockModel StockModel::box(const Box& box, double cell, Progress& progress) {
  const auto distance = [middle = box.centre(), half = box.size() / 2](const Vec3& point) {
    const Vec3 at = point - middle;
    return signed_distance(Vec3{std::abs(at.x), std::abs(at.y), std::abs(at.z)} - half);
  };
  return {box, cell, shape_of(distance), progress};
}

StockModel StockModel::cylinder(const Box& box, double cell, Progress& progress) {
  const auto distance = [middle = box.centre(), half = box.size() / 2](const Vec3& point) {
    return signed_distance({distance_xy(point, middle) - half.x, -kInfinity, std::abs(point.z - middle.z) - half.z});
  };
  return {box, cell, shape_of(distance), progress};
}

StockModel StockModel::of_mesh(const Mesh& mesh, bool is_closed, double cell, Progress& progress) {
  StockModel stock(mesh.bounds(), cell);
  const TriangleTree tree(mesh);
  const Crossings crossings(mesh, stock.first_, stock.spacing_, 64 * stock.counts_[0], 64 * stock.counts_[1]);
  const auto holds = [&](const Vec3& point) {
    const auto [winding, is_covered] = crossings.above(point);
    return is_closed ? winding > 0 : is_covered && point.z > stock.bounds_.low.z;
  };
  // An open mesh does not say where the sides and the bottom of the stock are, so those are sought round each point.
  const auto distance = [&](const Vec3& point, double limit) {
    const double found = nearest_to_point(tree, point, limit).value;
    if (is_closed) return found;
    const bool is_inside = holds(point);
    for (int k = 0; k < 27; ++k) {
      const int column = k % 3 - 1, row = k / 3 % 3 - 1, layer = k / 9 - 1;
      if (holds(point + found * Vec3{1.0 * column, 1.0 * row, 1.0 * layer}) != is_inside) return 0.0;
    }
    return found;
  };
  stock.fill({distance, holds}, progress);
  return stock;
}

}  // namespace cusp
