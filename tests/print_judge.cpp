#include "tests/print_judge.hpp"

#include <map>
#include <sstream>

namespace cusp::test {
namespace {

using Words = std::map<char, double>;

/// Open5x has ISO signs. A Stereotech's firmware turns the part by +A about X, and counts C in threes of degrees.
Vec3 on_bed(const Vec3& p, const Words& at, bool is_stereotech) {
  const double b = at.at('B') * kDegree, a = at.at('A') * kDegree, c = at.at('C') * (is_stereotech ? 3 : 1) * kDegree;
  const Vec3 q = is_stereotech
                     ? Vec3{p.x, std::cos(a) * p.y + std::sin(a) * p.z, std::cos(a) * p.z - std::sin(a) * p.y}
                     : Vec3{std::cos(b) * p.x + std::sin(b) * p.z, p.y, std::cos(b) * p.z - std::sin(b) * p.x};
  return {std::cos(c) * q.x - std::sin(c) * q.y, std::sin(c) * q.x + std::cos(c) * q.y, q.z};
}

std::vector<Stroke> strokes_of(const std::string& text, bool is_stereotech) {
  std::vector<Stroke> strokes;
  Words at{{'X', 0}, {'Y', 0}, {'Z', 0}, {'A', 0}, {'B', 0}, {'C', 0}};
  Stroke state;
  state.layer = -1;
  double feed = 0;
  bool inverse_time = false;
  const auto tip = [&](const Words& w) { return on_bed({w.at('X'), w.at('Y'), w.at('Z')}, w, is_stereotech); };
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(";LAYER:")) state.layer = std::stoi(line.substr(7));
    if (line.starts_with(";TYPE:")) state.type = line.substr(6);
    if (line[0] != 'G' && !line.starts_with("M106")) continue;
    Words words, to = at, middle;
    std::istringstream pieces(line);
    for (std::string word; pieces >> word;) words[word[0]] = std::stod(word.substr(1));
    if (words.contains('M')) state.fan = words['S'] / 255;
    const double code = words['G'];
    if (code == 93 || code == 94) inverse_time = code == 93, feed = 0;
    double squares = 0;
    for (auto& [letter, value] : to) {
      if (words.contains(letter)) value = words[letter];
      middle[letter] = (at[letter] + value) / 2;
      squares += square(value - at[letter]);
    }
    if (code == 1) {
      EXPECT_TRUE(words.contains('F') || (!inverse_time && feed > 0)) << line;
      feed = words.contains('F') ? words['F'] : feed;
      if (squares == 0 && words['E'] != 0) state.retracted = words['E'] < 0;
    }
    if (state.layer >= 0 && ((code == 1 && squares > 0) || code == 4)) {
      Stroke& stroke = strokes.emplace_back(state);
      stroke.from = tip(at), stroke.to = tip(to), stroke.middle = tip(middle);
      stroke.axis = on_bed(kUp, to, is_stereotech);
      stroke.volume = words['E'] * kPi * square(1.75) / 4;
      stroke.seconds = code == 4 ? words['P'] / 1000 : 60 * (inverse_time ? 1 : std::sqrt(squares)) / feed;
      EXPECT_FALSE(stroke.volume != 0 && stroke.retracted) << line;
    }
    at = to;
  }
  return strokes;
}

}  // namespace

double Printout::volume(const std::function<bool(const Stroke&)>& passes) const {
  double sum = 0;
  for (const Stroke& stroke : strokes) sum += passes(stroke) ? stroke.volume : 0;
  return sum;
}

std::vector<double> Printout::tops() const {
  std::set<double> heights;
  for (const Stroke& stroke : strokes) {
    if (stroke.is_part()) heights.insert(stroke.to.z);
  }
  return {heights.begin(), heights.end()};
}

std::string Printout::warnings() const {
  std::string all;
  for (const std::string& warning : result.warnings) all += warning + "\n";
  return all;
}

Printout printed(const std::filesystem::path& file, const Changes& changes) {
  Settings settings;
  settings.machine = "marlin";
  settings.layer_time = 0;
  for (const auto& [name, value] : changes) assign(settings, setting_named(name), value);
  Progress progress;
  Printout printout{run_print(single_operation(file, settings, "print"), progress), {}};
  printout.strokes = strokes_of(printout.result.posted.text, settings.machine == "stereotech-520");
  return printout;
}

Printout printed(const Mesh& mesh, const Changes& changes) {
  return printed(written("part.stl", binary_stl(mesh)), changes);
}

Mesh prism_mesh(const std::vector<std::pair<double, double>>& outline, double depth) {
  Mesh mesh;
  const auto at = [&](std::size_t i, double y) {
    return Vec3{outline[i % outline.size()].first, y, outline[i % outline.size()].second};
  };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    add_quad(mesh, at(i, 0), at(i, depth), at(i + 1, depth), at(i + 1, 0));
    if (i == 0 || i + 1 == outline.size()) continue;
    mesh.add({at(0, 0), at(i, 0), at(i + 1, 0)});
    mesh.add({at(0, depth), at(i + 1, depth), at(i, depth)});
  }
  return mesh;
}

Mesh brick(const Vec3& low, const Vec3& high, Mesh onto) {
  const Mesh prism = prism_mesh({{low.x, low.z}, {high.x, low.z}, {high.x, high.z}, {low.x, high.z}}, high.y - low.y);
  for (std::size_t i = 0; i < prism.triangles.size(); ++i) {
    Triangle corners = prism.corners(i);
    for (Vec3& corner : corners) corner.y += low.y;
    onto.add(corners);
  }
  return onto;
}

double deepest_strike(const Printout& printout, int samples) {
  const std::vector<Stroke>& strokes = printout.strokes;
  const auto radius_at = [](double height) { return 0.4 + 19.6 * std::min(height, 34.0) / 34; };
  const auto first = std::find_if(strokes.begin(), strokes.end(), [](const Stroke& s) { return s.axis != kUp; });
  Polyline laid;
  double deepest = 0;
  Random random(7);
  for (auto stroke = strokes.begin(); stroke != strokes.end(); ++stroke) {
    const Vec3 &tip = stroke->to, &axis = stroke->axis;
    for (const double height : {0.0, 34.0})
      deepest = std::max(deepest, radius_at(height) * norm(across(axis, kUp)) - tip.z - height * axis.z);
    if (stroke >= first &&
        random.between(0, static_cast<double>(strokes.end() - first)) < samples * (stroke->volume > 0 ? 1 : 3)) {
      for (const Vec3& point : laid) {
        const double height = dot(point - tip, axis) - 0.5;
        if (height > deepest)
          deepest = std::max(deepest, std::min(height, radius_at(height) - norm(across(point - tip, axis))));
      }
    }
    const int pieces = stroke->volume > 0 ? pieces_of(stroke->length(), 1) : 0;
    for (int i = 1; i <= pieces; ++i) laid.push_back(lerp(stroke->from, stroke->to, 1.0 * i / pieces));
  }
  return deepest;
}

}  // namespace cusp::test
