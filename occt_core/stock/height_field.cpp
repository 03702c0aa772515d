// The grid, its first shapes and its summary in blocks.
#include "stock/height_field.hpp"

#include "base/parallel.hpp"
#include "stock/stock_model.hpp"

namespace cusp {
namespace {

constexpr float kNothing = -std::numeric_limits<float>::infinity();

}  // namespace

HeightField::HeightField(const Box& bounds, double cell) : bounds_(bounds), cell_(cell) {
  Layer layer{pieces_of(bounds.size().x - 1e-9, cell), pieces_of(bounds.size().y - 1e-9, cell), 1, {}};
  first_ = bounds.centre() - cell / 2 * Vec3{layer.columns - 1.0, layer.rows - 1.0, 0};
  for (int block = 8;; block = 4) {
    layers_.emplace_back(layer).heights.assign(static_cast<std::size_t>(layer.columns) * layer.rows, kNothing);
    if (layers_.size() > 1 && layer.columns == 1 && layer.rows == 1) break;
    layer = {(layer.columns + block - 1) / block, (layer.rows + block - 1) / block, layer.width * block, {}};
  }
}

HeightField HeightField::box(const Box& box, double cell) {
  HeightField stock(box, cell);
  for (Layer& layer : stock.layers_) layer.heights.assign(layer.heights.size(), static_cast<float>(box.high.z));
  return stock;
}

HeightField HeightField::cylinder(const Vec3& base, double radius, double height, double cell) {
  HeightField stock({base - Vec3{radius, radius, 0}, base + Vec3{radius, radius, height}}, cell);
  for (int row = 0; row < stock.rows(); ++row) {
    for (int column = 0; column < stock.columns(); ++column) {
      if (distance_xy(stock.place(column, row), base) <= radius)
        stock.layers_[0].at(column, row) = static_cast<float>(base.z + height);
    }
  }
  stock.summarise();
  return stock;
}

template <class Visit>
void HeightField::for_samples_under(const Mesh& mesh, Visit visit) const {
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Triangle corners = mesh.corners(i);
    const double area = area_normal(corners).z;
    if (std::abs(area) < 1e-12) continue;
    Box box;
    for (const Vec3& corner : corners) box.add(corner);
    const Blocks blocks = blocks_over(box, 0);
    for (int row = blocks.south; row <= blocks.north; ++row) {
      for (int column = blocks.west; column <= blocks.east; ++column) {
        Vec3 weights;
        for (int k = 0; k < 3; ++k)
          weights[k] = area_normal({place(column, row), corners[(k + 1) % 3], corners[(k + 2) % 3]}).z / area;
        if (std::min({weights.x, weights.y, weights.z}) > -1e-9) visit(column, row, blend(corners, weights).z);
      }
    }
  }
}

HeightField HeightField::under(const Mesh& mesh, double cell) {
  if (mesh.triangles.empty()) return {};
  HeightField stock(mesh.bounds(), cell);
  stock.for_samples_under(mesh, [&](int column, int row, double z) {
    float& height = stock.layers_[0].at(column, row);
    if (z > stock.bounds_.low.z + 1e-6) height = std::max(height, static_cast<float>(z));
  });
  stock.summarise();
  return stock;
}

void HeightField::lower_to(const StockModel& solid, const Frame& frame, Progress& progress) {
  for_chunks(rows(), 1, progress, [&](std::size_t index, std::size_t) {
    const int row = static_cast<int>(index);
    for (int column = 0; column < columns(); ++column) {
      float& height = layers_[0].at(column, row);
      if (height == kNothing) continue;
      // The solid is the coarser of the two, so it overrules only a top that is clearly in the air.
      const Vec3 top = frame.outward(sample(column, row));
      if (solid.distance_at(top) < solid.cell() / 8) continue;
      const double air = solid.cast(top, -1 * frame.z, height - bounds_.low.z);
      height = air < height - bounds_.low.z ? static_cast<float>(height - air) : kNothing;
    }
  });
  summarise();
}

void HeightField::lower_through(const std::function<bool(const Vec3& point)>& is_air, Progress& progress) {
  for_chunks(rows(), 1, progress, [&](std::size_t index, std::size_t) {
    const int row = static_cast<int>(index);
    for (int column = 0; column < columns(); ++column) {
      float& height = layers_[0].at(column, row);
      double top = height;
      const auto is_air_at = [&](double z) { return is_air(place(column, row) + z * kUp); };
      while (top > bounds_.low.z && is_air_at(top - cell_)) top -= cell_;
      for (double step = cell_ / 2; step > cell_ / 20 && top < height; step /= 2)
        top -= is_air_at(top - step) ? step : 0;
      height = top > bounds_.low.z ? static_cast<float>(top) : kNothing;
    }
  });
  summarise();
}

std::vector<bool> HeightField::covered_by(const Mesh& mesh) const {
  std::vector<bool> covered(static_cast<std::size_t>(columns()) * rows());
  if (!covered.empty())
    for_samples_under(mesh, [&](int column, int row, double) { covered[row * columns() + column] = true; });
  return covered;
}

void HeightField::summarise() {
  for (std::size_t i = 1; i < layers_.size(); ++i) summarise(i, {0, layers_[i].columns - 1, 0, layers_[i].rows - 1});
}

void HeightField::summarise(std::size_t layer, const Blocks& blocks) {
  const Layer& below = layers_[layer - 1];
  const int side = layers_[layer].width / below.width;
  for (int row = blocks.south; row <= blocks.north; ++row) {
    for (int column = blocks.west; column <= blocks.east; ++column) {
      float top = kNothing;
      for (int j = row * side; j < std::min(below.rows, (row + 1) * side); ++j) {
        for (int i = column * side; i < std::min(below.columns, (column + 1) * side); ++i)
          top = std::max(top, below.at(i, j));
      }
      layers_[layer].at(column, row) = top;
    }
  }
}

HeightField::Blocks HeightField::blocks_over(const Box& box, std::size_t layer) const {
  const auto index = [&](double offset, int count) {
    return static_cast<int>(std::clamp(offset / cell_ + 0.5, 0.0, count - 1.0)) / layers_[layer].width;
  };
  return {index(box.low.x - first_.x, columns()), index(box.high.x - first_.x, columns()),
          index(box.low.y - first_.y, rows()), index(box.high.y - first_.y, rows())};
}

Vec3 HeightField::middle_of(std::size_t layer, int column, int row) const {
  const int width = layers_[layer].width;
  return place(column * width, row * width) + (width - 1) * cell_ / 2 * Vec3{1, 1, 0};
}

double HeightField::height_at(const Vec3& point) const {
  const double column = std::round((point.x - first_.x) / cell_), row = std::round((point.y - first_.y) / cell_);
  if (!(column >= 0 && column < columns() && row >= 0 && row < rows())) return -kInfinity;
  return height(static_cast<int>(column), static_cast<int>(row));
}

double HeightField::volume() const {
  double sum = 0;
  if (layers_.empty()) return sum;
  for (const float height : layers_[0].heights) sum += std::max(0.0, height - bounds_.low.z);
  return sum * square(cell_);
}

HeightField HeightField::coarsened(int most) const {
  if (std::max(columns(), rows()) <= most) return *this;
  HeightField coarse(bounds_, std::max(bounds_.size().x, bounds_.size().y) / most);
  for (int row = 0; row < coarse.rows(); ++row) {
    for (int column = 0; column < coarse.columns(); ++column)
      coarse.layers_[0].at(column, row) = static_cast<float>(height_at(coarse.place(column, row)));
  }
  coarse.summarise();
  return coarse;
}

}  // namespace cusp
