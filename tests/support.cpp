#include "tests/support.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <deque>
#include <fstream>

#include "examples/shapes.hpp"

namespace cusp::test {

std::filesystem::path scratch(const std::string& name) {
  struct Folder {
    std::filesystem::path path = std::filesystem::temp_directory_path() / fmt::format("cusp-tests-{}", getpid());
    Folder() { std::filesystem::create_directories(path); }
    ~Folder() { std::filesystem::remove_all(path); }
  };
  static const Folder folder;
  return folder.path / name;
}

std::filesystem::path written(const std::string& name, const std::string& bytes) {
  std::ofstream(scratch(name), std::ios::binary) << bytes;
  return scratch(name);
}

std::filesystem::path saved(const std::string& name, const TopoDS_Shape& shape) {
  shapes::save(shape, scratch(name));
  return scratch(name);
}

std::string contents(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

void add_quad(Mesh& mesh, const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
  mesh.add({a, b, c});
  mesh.add({a, c, d});
}

Mesh box_mesh(const Vec3& low, const Vec3& high, Mesh onto) {
  add_box({low, high}, onto);
  return onto;
}

std::string ascii_stl(const Mesh& mesh) {
  std::string text = "solid part\n";
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    text += "facet normal 0 0 0\nouter loop\n";
    for (const Vec3& p : mesh.corners(i)) text += fmt::format("vertex {} {} {}\n", p.x, p.y, p.z);
    text += "endloop\nendfacet\n";
  }
  return text + "endsolid part\n";
}

std::string binary_stl(const Mesh& mesh, const std::string& header) {
  std::string bytes = header;
  bytes.resize(80, ' ');
  const auto add = [&](auto value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); };
  add(static_cast<std::uint32_t>(mesh.triangles.size()));
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    bytes.append(12, '\0');
    for (int k = 0; k < 9; ++k) add(static_cast<float>(mesh.corners(i)[k / 3][k % 3]));
    bytes.append(2, '\0');
  }
  return bytes;
}

Settings settings_with(const std::vector<std::pair<std::string, std::string>>& changes) {
  Settings settings;
  settings.tool = "ball:6";
  settings.machine = "haas-umc750";
  settings.scallop = 0.02;
  for (const auto& [name, value] : changes) assign(settings, setting_named(name), value);
  return settings;
}

FinishResult finished(const std::filesystem::path& file, const Settings& settings) {
  Result result = planned(single_operation(file, settings));
  return {result.text, result.operations[0].summary, std::move(result.workpiece.part),
          result.operations[0].toolpaths[0]};
}

Judge::Judge(const Toolpath& toolpath) : centres_(flatten(toolpath, 5e-5)), cutter_(toolpath.cutter) {
  for (Vec3& tip : centres_) tip.z += cutter_.corner();
  for (std::size_t i = 1; i < centres_.size(); ++i)
    marks_.push_back(marks_.back() + distance(centres_[i - 1], centres_[i]));
}

double Judge::gap(const Vec3& point, const Vec3& centre) const {
  // In the plane through the axis, the cutter is this outline grown by its corner radius.
  const double rim = cutter_.radius - cutter_.corner(), edge = cutter_.taper * (rim - cutter_.flat);
  const Vec3 seen{distance_xy(point, centre), point.z - centre.z, 0};
  const std::array<Vec3, 4> outline{{{0, 0, 0}, {cutter_.flat, 0, 0}, {rim, edge, 0}, {rim, 1e4, 0}}};
  double least = kInfinity;
  for (int i = 0; i < 3; ++i) least = std::min(least, distance_to_segment(seen, outline[i], outline[i + 1]));
  const bool inside = seen.x < rim && seen.y > cutter_.taper * std::max(0.0, seen.x - cutter_.flat);
  return (inside ? -least : least) - cutter_.corner();
}

double Judge::left_on(const Vec3& point) const {
  // No gap changes faster than the cutter moves, so most of the path can be passed over by halves.
  double least = kInfinity;
  const auto gap_at = [&](std::size_t i) {
    const double found = gap(point, centres_[i]);
    least = std::min(least, found);
    return found;
  };
  struct Stretch {
    std::size_t first, last;
    double first_gap, last_gap;
  };
  std::deque<Stretch> open{{0, centres_.size() - 1, gap_at(0), gap_at(centres_.size() - 1)}};
  for (; !open.empty(); open.pop_front()) {
    const auto [first, last, first_gap, last_gap] = open.front();
    if (first_gap + last_gap - (marks_[last] - marks_[first]) > 2 * least) continue;
    if (last > first + 1) {
      const std::size_t middle = (first + last) / 2;
      const double middle_gap = gap_at(middle);
      open.push_back({first, middle, first_gap, middle_gap});
      open.push_back({middle, last, middle_gap, last_gap});
      continue;
    }
    // The distance to a convex body is convex along a line.
    const Vec3 &a = centres_[first], &b = centres_[last];
    double low = 0, high = 1;
    while ((high - low) * distance(a, b) > 1e-4) {
      const double near = std::lerp(low, high, 0.45), far = std::lerp(low, high, 0.55);
      const bool falls = gap(point, lerp(a, b, near)) > gap(point, lerp(a, b, far));
      (falls ? low : high) = falls ? near : far;
    }
    least = std::min(least, gap(point, lerp(a, b, low)));
  }
  return least;
}

void Judge::expect_promise(const std::function<Vec3(double, double)>& surface, const Finish& finish) const {
  constexpr int kSamples = 5000;
  Random random(7);
  std::vector<double> left;
  for (int i = 0; i < kSamples; ++i) {
    const double u = random.between(0, 1), v = random.between(0, 1);
    left.push_back(left_on(surface(u, v)));
  }
  std::sort(left.begin(), left.end());
  EXPECT_GE(left.front(), -finish.tolerance);
  EXPECT_LE(left[kSamples - 1 - kSamples / 1000], finish.scallop + finish.tolerance);
  EXPECT_LE(left.back(), 2 * finish.scallop + finish.tolerance);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

std::string as_utf16(const std::string& ascii) {
  std::string wide = "\xff\xfe";
  for (const char c : ascii) wide += {c, '\0'};
  return wide;
}

Outcome shell(const std::string& command) {
  const int status =
      std::system(fmt::format("cd '{}' && ( {} ) >shell.log 2>&1 </dev/null", scratch("").string(), command).c_str());
  return {WEXITSTATUS(status), contents(scratch("shell.log"))};
}

}  // namespace cusp::test
