#include "geometry/sections.hpp"

#include <fmt/core.h>

#include <Eigen/Dense>
#include <optional>

#include "base/errors.hpp"
#include "base/frame.hpp"
#include "base/monotone_spline.hpp"
#include "base/polyline.hpp"
#include "base/text.hpp"

namespace cusp {
namespace {

constexpr double kLevel = 5e-4, kError = 3e-6;  // shares of the part's size: within a section, and of the mesh
constexpr double kClosest = 1e-7;               // the same, of the gap between two sections
constexpr std::size_t kMostSections = 5000;
constexpr double kMostCells = 2e6;

/// Points are in a frame whose Z is the axis.
struct Section {
  Polyline points;
  double height = 0;
  Interval span{kInfinity, -kInfinity};  // of the points' heights
};

/// A point that is over `slack` from a section's height begins the next. One within `same` of the last repeats it.
std::vector<Section> sections_along(const std::vector<Vec3>& points, const Frame& frame, double slack, double same) {
  std::vector<Section> sections;
  for (const Vec3& given : points) {
    const Vec3 point = frame.inward(given);
    if (sections.empty() || std::abs(point.z - sections.back().height) > slack) sections.emplace_back();
    Section& section = sections.back();
    if (!section.points.empty() && distance_xy(point, section.points.back()) < same) continue;
    section.points.push_back(point);
    section.span = {std::min(section.span.low, point.z), std::max(section.span.high, point.z)};
    section.height += (point.z - section.height) / static_cast<double>(section.points.size());
  }
  return sections;
}

/// Rising angles about a pole, and the radius at each.
struct Polar {
  std::vector<double> angles, radii;
  bool is_closed = false;
  std::optional<Vec3> fault;  // where it turns back
};

Polar polar_of(const Section& section, const Vec3& pole) {
  Polar polar;
  for (const Vec3& point : section.points) {
    const double angle = std::atan2(point.y - pole.y, point.x - pole.x);
    polar.angles.push_back(
        polar.angles.empty() ? angle : polar.angles.back() + std::remainder(angle - polar.angles.back(), 2 * kPi));
    polar.radii.push_back(distance_xy(point, pole));
  }
  std::vector<double>& angles = polar.angles;
  const double sense = angles.back() < angles.front() ? -1 : 1;
  double widest = 0;
  for (std::size_t i = 1; i < angles.size() && !polar.fault; ++i) {
    const double gap = sense * (angles[i] - angles[i - 1]);
    if (gap <= 0 || polar.radii[i] == 0 || std::abs(angles[i] - angles[0]) > 2 * kPi + 1e-3)
      polar.fault = section.points[i];
    widest = std::max(widest, gap);
  }
  if (std::abs(angles.back() - angles.front()) > 2 * kPi - 1e-3) {
    angles.pop_back();
    polar.radii.pop_back();
  }
  if (sense < 0) {
    for (std::vector<double>* values : {&angles, &polar.radii}) std::reverse(values->begin(), values->end());
  }
  polar.is_closed = angles.front() + 2 * kPi - angles.back() <= 2 * widest;
  return polar;
}

/// One way to divide the points into sections, which are in order of height.
struct Stack {
  Frame frame;
  std::vector<Section> sections;
  std::string fault;  // why they make no surface
};

std::string fault_of(const Stack& stack, double slack) {
  const std::vector<Section>& sections = stack.sections;
  if (sections.size() < 2 || sections.size() > kMostSections)
    return fmt::format(
        "it has {} of the 2 to {} sections that it may; give them one after another, each square to the same axis",
        sections.size(), kMostSections);
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const auto at = [&](const Vec3& point, std::string_view why) {
      return fmt::format("the section at {:g} {}, at {}", sections[i].height, why,
                         position_text(stack.frame.outward(point)));
    };
    if (sections[i].points.size() < 4) return at(sections[i].points[0], "has fewer than four points in a row");
    if (i > 0 && sections[i].height - sections[i - 1].height < slack)
      return at(sections[i].points[0], "is given twice");
    if (const std::optional<Vec3> fault = polar_of(sections[i], {}).fault)
      return at(*fault, "is not single-valued about the axis, or its points are out of order: it turns back");
  }
  return "";
}

/// Along the axis that gives the fewest sections.
Stack stack_of(const std::vector<Vec3>& points, double slack, double same) {
  Stack stack;
  for (const int axis : {2, 0, 1}) {
    const Frame tried{pole_of((axis + 1) % 3), pole_of((axis + 2) % 3), pole_of(axis)};
    std::vector<Section> found = sections_along(points, tried, slack, same);
    if (stack.sections.empty() || found.size() < stack.sections.size()) stack = {tried, std::move(found), {}};
  }
  std::ranges::stable_sort(stack.sections, {}, &Section::height);
  stack.fault = fault_of(stack, slack);
  return stack;
}

/// Whether the sections are further apart than they are uneven. The pieces of one that is noisy or askew are not.
bool are_distinct(const std::vector<Section>& sections) {
  const auto blur = [](const Section& a, const Section& b) {
    return std::min(a.points.size(), b.points.size()) < 4 ||
           b.span.low - a.span.high <= std::max(a.span.high - a.span.low, b.span.high - b.span.low);
  };
  return sections.size() > 1 && std::ranges::adjacent_find(sections, blur) == sections.end();
}

/// Sections that are closer than one may be uneven run together, and then seem to turn back. So while there is a fault,
/// they are held to be more nearly level.
Stack finest_needed(const std::vector<Vec3>& points, double size) {
  const double same = kLevel * size / 100;
  Stack stack = stack_of(points, kLevel * size, same);
  for (double level = kLevel / 2; level > kClosest && !stack.fault.empty(); level /= 2) {
    Stack finer = stack_of(points, level * size, same);
    if (are_distinct(finer.sections)) stack = std::move(finer);
  }
  return stack;
}

/// The middle of the circle that fits all the points best. About it the radius varies least, and so splines best.
Vec3 roundest_pole(const std::vector<Section>& sections) {
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d right = Eigen::Vector3d::Zero();
  for (const Section& section : sections) {
    for (const Vec3& point : section.points) {
      const Eigen::Vector3d row(2 * point.x, 2 * point.y, 1);
      normal += row * row.transpose();
      right += row * (square(point.x) + square(point.y));
    }
  }
  const Eigen::Vector3d solved = normal.inverse() * right;
  return {solved.x(), solved.y(), 0};
}

class Surface {
 public:
  Surface(const std::vector<Section>& sections, const Vec3& pole) : pole_(pole) {
    for (const Section& section : sections) {
      Polar polar = polar_of(section, pole);
      if (heights_.empty()) is_closed_ = polar.is_closed;
      if (polar.is_closed != is_closed_)
        throw InputError(fmt::format("the section at {:g} is {}, and the first is not", section.height,
                                     is_closed_ ? "open" : "closed"));
      const double first = polar.angles.front();
      const double start =
          spans_.empty() ? first : spans_.back().low + std::remainder(first - spans_.back().low, 2 * kPi);
      std::vector<double> angles, radii;
      // A closed one is laid out for three turns each way, so that any turn of it has its true slopes.
      for (int turn = is_closed_ ? -2 : 0; turn <= (is_closed_ ? 2 : 0); ++turn) {
        for (const double angle : polar.angles) angles.push_back(angle + (is_closed_ ? 2 * kPi * turn : start - first));
        radii.insert(radii.end(), polar.radii.begin(), polar.radii.end());
      }
      spans_.push_back(is_closed_ ? Interval{0, 2 * kPi} : Interval{angles.front(), angles.back()});
      radii_.emplace_back(std::move(angles), std::move(radii));
      heights_.push_back(section.height);
    }
  }

  /// Points from the first section to the last, the share `u` of the way round each.
  Polyline meridian(double u, int pieces) const {
    std::vector<double> angles, radii;
    for (std::size_t i = 0; i < heights_.size(); ++i)
      radii.push_back(radii_[i].at(angles.emplace_back(std::lerp(spans_[i].low, spans_[i].high, u))));
    const MonotoneSpline angle(heights_, angles), radius(heights_, radii);
    Polyline points;
    for (int k = -1; k <= pieces + 1; ++k) {
      const double z = std::lerp(heights_.front(), heights_.back(), 1.0 * k / pieces);
      points.push_back(pole_ + radius.at(z) * turned({1, 0, 0}, kUp, angle.at(z)) + z * kUp);
    }
    return points;
  }

 private:
  Vec3 pole_;
  bool is_closed_ = false;
  std::vector<double> heights_;
  std::vector<Interval> spans_;
  std::vector<MonotoneSpline> radii_;
};

/// With one more meridian, and one more point on each, beyond every edge.
std::vector<Polyline> grid_of(const Surface& surface, int round, int along) {
  std::vector<Polyline> grid;
  for (int i = -1; i <= round + 1; ++i) grid.push_back(surface.meridian(1.0 * i / round, along));
  return grid;
}

Vec3 normal_at(const std::vector<Polyline>& grid, int i, int k) {
  return unit(cross(grid[i + 1][k] - grid[i - 1][k], grid[i][k + 1] - grid[i][k - 1]));
}

Loft loft_of(const Surface& surface, const Frame& frame, double error) {
  int round = 360, along = 120;
  std::vector<Polyline> grid = grid_of(surface, round, along);
  // A chord strays from the surface by an eighth of the second difference.
  double round_sag = 0, along_sag = 0;
  for (int i = 1; i <= round + 1; ++i) {
    for (int k = 1; k <= along + 1; ++k) {
      const Vec3 normal = normal_at(grid, i, k), twice = 2 * grid[i][k];
      round_sag = std::max(round_sag, std::abs(dot(grid[i - 1][k] + grid[i + 1][k] - twice, normal)) / 8);
      along_sag = std::max(along_sag, std::abs(dot(grid[i][k - 1] + grid[i][k + 1] - twice, normal)) / 8);
    }
  }
  error = std::max(error, round * along * std::sqrt(round_sag * along_sag) / kMostCells);
  round = pieces_of(round * std::sqrt(round_sag / error), 1);
  along = std::max(8, pieces_of(along * std::sqrt(along_sag / error), 1));
  grid = grid_of(surface, round, along);
  Loft loft;
  for (int i = 0; i <= round; ++i) {
    for (int k = 0; k <= along; ++k) {
      const int here = static_cast<int>(loft.normals.size());
      loft.mesh.points.push_back(frame.outward(grid[i + 1][k + 1]));
      loft.normals.push_back(frame.outward(normal_at(grid, i + 1, k + 1)));
      if (i == round || k == along) continue;
      loft.mesh.triangles.push_back({here, here + along + 1, here + along + 2});
      loft.mesh.triangles.push_back({here, here + along + 2, here + 1});
    }
  }
  return loft;
}

}  // namespace

Loft loft_sections(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) box.add(point);
  const double size = norm(box.size());
  const Stack stack = finest_needed(points, size);
  if (!stack.fault.empty()) throw InputError(stack.fault);
  const std::vector<Section>& sections = stack.sections;
  const Vec3 pole = roundest_pole(sections);
  const bool suits = is_finite(pole) && std::all_of(sections.begin(), sections.end(), [&](const Section& section) {
                       const Polar polar = polar_of(section, pole);
                       return !polar.fault && polar.is_closed == polar_of(section, {}).is_closed;
                     });
  return loft_of(Surface(sections, suits ? pole : Vec3{}), stack.frame, kError * size);
}

std::vector<Polyline> meridians_of(const Mesh& loft) {
  const std::size_t length = loft.triangles.at(0)[1];  // that corner begins the second meridian
  const std::size_t count = loft.points.size() / length, points = std::min<std::size_t>(length, 150);
  std::vector<Polyline> meridians(std::min<std::size_t>(count, 400));
  for (std::size_t i = 0; i < meridians.size(); ++i) {
    const std::size_t first = i * (count - 1) / (meridians.size() - 1) * length;
    for (std::size_t k = 0; k < points; ++k)
      meridians[i].push_back(loft.points[first + k * (length - 1) / (points - 1)]);
  }
  return meridians;
}

}  // namespace cusp
