// How low a tool may be over the stock. Blocks that cannot hold it any higher are passed over.
#include <array>

#include "stock/height_field.hpp"

namespace cusp {
namespace {

Vec3 level(const Vec3& point) { return {point.x, point.y, 0}; }

/// The height over the tip of the tool's underside at each distance from its axis, once the tool is `wider` and
/// `lower`.
struct Outline {
  const Cutter& cutter;
  double wider, lower;
  bool with_cutter = true;

  double operator()(double distance) const {
    const double rho = std::max(0.0, distance - wider);
    double height = with_cutter && rho <= cutter.radius ? cutter.height_at(rho) : kInfinity;
    for (const Collar& collar : cutter.collars) {
      if (rho <= collar.radius) height = std::min(height, collar.height);
    }
    return height - lower;
  }
};

auto distance_from(const Vec3& from, const Vec3& to) {
  return [a = level(from), b = level(to)](const Vec3& point) { return distance_to_segment(point, a, b); };
}

}  // namespace

template <class Distance, class Underside>
void HeightField::raise(std::size_t layer, int column, int row, const Distance& distance, const Underside& underside,
                        double& height) const {
  struct Child {
    double bound;
    int column, row;
  };
  const Layer& below = layers_[layer - 1];
  const int side = layers_[layer].width / below.width;
  const double spread = (below.width - 1) * cell_ / std::numbers::sqrt2, tip = underside(0);
  std::array<Child, 16> children;
  std::size_t count = 0;
  for (int j = row * side; j < std::min(below.rows, (row + 1) * side); ++j) {
    for (int i = column * side; i < std::min(below.columns, (column + 1) * side); ++i) {
      if (below.at(i, j) - tip <= height) continue;
      const double bound = below.at(i, j) - underside(std::max(0.0, distance(middle_of(layer - 1, i, j)) - spread));
      if (bound <= height) continue;
      if (layer == 1) {
        height = bound;
      } else {
        children[count++] = {bound, i, j};
      }
    }
  }
  while (count > 0) {
    Child& best = *std::max_element(children.begin(), children.begin() + count,
                                    [](const Child& a, const Child& b) { return a.bound < b.bound; });
    if (best.bound <= height) break;
    raise(layer - 1, best.column, best.row, distance, underside, height);
    best = children[--count];
  }
}

template <class Distance, class Underside>
double HeightField::highest(const Distance& distance, const Underside& underside, double at_least) const {
  if (!layers_.empty()) raise(layers_.size() - 1, 0, 0, distance, underside, at_least);
  return at_least;
}

template <class Underside>
bool HeightField::clears(const Underside& underside, const Span& span, const Interval& piece) const {
  const Vec3 from = span.at(piece.low), to = span.at(piece.high);
  const double sag = span.sag(piece.high - piece.low), middle = (piece.low + piece.high) / 2;
  const bool is_level = from.z == to.z && span.at(middle).z == from.z;
  const double tip = std::min(from.z, to.z) - (is_level ? 0 : sag);
  const auto widened = [&](double distance) { return underside(std::max(0.0, distance - sag)); };
  if (highest(distance_from(from, to), widened, tip) <= tip) return true;
  if (sag < cell_ / 16 && (is_level || distance_xy(from, to) < cell_ / 4)) return false;
  return clears(underside, span, {piece.low, middle}) && clears(underside, span, {middle, piece.high});
}

double HeightField::lowest(const Cutter& cutter, double gap, const Vec3& point, double at_least) const {
  return highest([&](const Vec3& at) { return distance_xy(at, point); }, Outline{cutter, gap + slack(), gap}, at_least);
}

double HeightField::lowest_along(const Cutter& cutter, double gap, const Vec3& from, const Vec3& to,
                                 double at_least) const {
  return highest(distance_from(from, to), Outline{cutter, gap + slack(), gap}, at_least);
}

double HeightField::lowest_within(const Cutter& cutter, double gap, const Box& rectangle, double at_least) const {
  const Box flat{level(rectangle.low), level(rectangle.high)};
  return highest([&](const Vec3& at) { return flat.distance_to(at); }, Outline{cutter, gap + slack(), gap}, at_least);
}

bool HeightField::is_clear(const Cutter& cutter, double gap, const Span& span) const {
  return clears(Outline{cutter, gap + slack(), gap}, span, {0, 1});
}

bool HeightField::is_holder_clear(const Cutter& cutter, double gap, const Span& span) const {
  return cutter.collars.empty() || clears(Outline{cutter, gap + slack(), gap, false}, span, {0, 1});
}

double HeightField::resting(const Cutter& cutter, double brush, const Vec3& from, const Vec3& to,
                            double at_least) const {
  const auto underside = [&](double rho) { return rho + brush <= cutter.radius ? cutter.height_at(rho) : kInfinity; };
  return highest(distance_from(from, to), underside, at_least);
}

bool HeightField::rises_above(const Vec3& point, double radius) const {
  if (layers_.empty() || radius < 0 || top() <= point.z) return false;
  std::size_t layer = 0;
  while (layer + 1 < layers_.size() && layers_[layer + 1].width * cell_ < 2 * radius) ++layer;
  const Vec3 corner{radius, radius, 0};
  return rises_above(point, radius, layer, blocks_over({point - corner, point + corner}, layer));
}

bool HeightField::rises_above(const Vec3& point, double radius, std::size_t layer, const Blocks& blocks) const {
  const Layer& own = layers_[layer];
  const double spread = (own.width - 1) * cell_ / std::numbers::sqrt2;
  // A block that lies wholly in the circle settles it, so those on the rim are opened only if there is none.
  for (const bool opens : {false, true}) {
    for (int row = blocks.south; row <= std::min(blocks.north, own.rows - 1); ++row) {
      for (int column = blocks.west; column <= std::min(blocks.east, own.columns - 1); ++column) {
        if (own.at(column, row) <= point.z) continue;
        const double apart = distance_xy(middle_of(layer, column, row), point);
        if (apart + spread <= radius) return true;
        if (!opens || apart - spread > radius) continue;
        const int side = own.width / layers_[layer - 1].width, west = column * side, south = row * side;
        if (rises_above(point, radius, layer - 1, {west, west + side - 1, south, south + side - 1})) return true;
      }
    }
    if (layer == 0) break;
  }
  return false;
}

}  // namespace cusp
