#include "tests/stock_judge.hpp"

#include <stdexcept>

namespace cusp::test {
namespace {

constexpr double kCell = 0.1, kStride = 0.1;

}  // namespace

StockJudge::StockJudge(const Box& block)
    : block_(block),
      columns_(static_cast<int>(std::lround(block.size().x / kCell))),
      rows_(static_cast<int>(std::lround(block.size().y / kCell))),
      heights_(static_cast<std::size_t>(columns_) * rows_, block.high.z) {}

Vec3 StockJudge::top_of(int column, int row) const {
  return {block_.low.x + (column + 0.5) * kCell, block_.low.y + (row + 0.5) * kCell, heights_[row * columns_ + column]};
}

template <class Visit>
void StockJudge::for_columns_under(const Cutter& cutter, const Vec3& tip, Visit visit) {
  const double radius = cutter.radius;
  const auto index = [](double offset, int count) {
    return std::clamp(static_cast<int>(offset / kCell), 0, count - 1);
  };
  const Vec3 local = tip - block_.low;
  const int west = index(local.x - radius, columns_), east = index(local.x + radius, columns_);
  for (int row = index(local.y - radius, rows_); row <= index(local.y + radius, rows_); ++row) {
    for (int column = west; column <= east; ++column) {
      double& height = heights_[row * columns_ + column];
      if (height > tip.z && distance_xy(top_of(column, row), tip) < radius) visit(top_of(column, row), height);
    }
  }
}

double StockJudge::bite_at(const Cutter& cutter, const Vec3& tip) {
  double bite = 0;
  for_columns_under(cutter, tip, [&](const Vec3& top, double) {
    if (top.z > block_.low.z) bite = std::max(bite, -cutter.gap_to(top - tip));
  });
  return bite;
}

void StockJudge::stamp(const Cutter& cutter, const Vec3& tip, const Vec3& heading, Chip& chip) {
  for_columns_under(cutter, tip, [&](const Vec3& top, double& height) {
    const double left = std::max(block_.low.z, tip.z + cutter.height_at(distance_xy(top, tip))), depth = height - left;
    if (depth <= 1e-3) return;
    chip.volume += depth * kCell * kCell;
    chip.area += kCell * kCell;
    if (cross(heading, top - tip).z > 0) chip.on_left += depth * kCell * kCell;
    height = left;
  });
}

Verdict StockJudge::cut(const Toolpath& toolpath) {
  Verdict verdict;
  Chip window;
  double travel = 0;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Span span(toolpath, i);
    const Motion motion = toolpath.moves[i].motion;
    const int steps = pieces_of(span.length(), kStride);
    const double fall = span.at(0).z - span.at(1).z;
    if (fall > 0 && bite_at(toolpath.cutter, span.at(1)) > toolpath.cutter.radius / 20)
      verdict.steepest = std::max(verdict.steepest, std::asin(std::min(1.0, fall / span.length())) / kDegree);
    if (motion != Motion::kCut) window = {}, travel = 0;
    for (int k = 1; k <= steps; ++k) {
      const Vec3 tip = span.at(1.0 * k / steps), step = tip - span.at((k - 1.0) / steps);
      const double run = std::hypot(step.x, step.y);
      Chip chip;
      stamp(toolpath.cutter, tip, run > 1e-9 ? Vec3{step.x, step.y, 0} / run : Vec3{}, chip);
      verdict.volume += chip.volume;
      if (motion == Motion::kRapid) verdict.by_rapids += chip.volume;
      if (motion != Motion::kCut) continue;
      window = {window.volume + chip.volume, window.on_left + chip.on_left, window.area + chip.area};
      if ((travel += run) < toolpath.cutter.radius) continue;
      verdict.widest = std::max(verdict.widest, window.area / travel);
      verdict.section = std::max(verdict.section, window.volume / travel);
      verdict.cutting += travel;
      if (window.volume == 0) verdict.through_air += travel;
      if (window.on_left > window.volume / 2) verdict.conventional += window.volume;
      window = {}, travel = 0;
    }
  }
  return verdict;
}

Interval StockJudge::heights_in(double west, double south, double east, double north) const {
  Interval heights{kInfinity, -kInfinity};
  for (const Vec3& top : tops()) {
    if (top.x > west && top.x < east && top.y > south && top.y < north)
      heights = {std::min(heights.low, top.z), std::max(heights.high, top.z)};
  }
  return heights;
}

Polyline StockJudge::tops() const {
  Polyline all;
  for (int i = 0; i < columns_ * rows_; ++i) all.push_back(top_of(i % columns_, i / columns_));
  return all;
}

std::filesystem::path boxes_file(const std::vector<Box>& boxes) {
  Mesh mesh;
  for (const Box& box : boxes) add_box(box, mesh);
  return written("boxes.stl", ascii_stl(mesh));
}

std::vector<Box> pocketed(const Vec3& corner, const Box& pocket) {
  const Vec3 &low = pocket.low, &high = pocket.high;
  return {{{}, {corner.x, corner.y, low.z}},
          {{}, {low.x, corner.y, corner.z}},
          {{high.x, 0, 0}, corner},
          {{low.x, 0, 0}, {high.x, low.y, corner.z}},
          {{low.x, high.y, 0}, {high.x, corner.y, corner.z}}};
}

Operation operation_of(const std::string& type, const std::vector<std::string>& tools, const Changes& changes) {
  std::vector<Operation> each;
  for (const std::string& tool : tools)
    each.emplace_back(Operation{type, "", settings_with(changes), type}).settings.tool = tool;
  Operation operation = each.at(0);
  operation.more_tools.assign(each.begin() + 1, each.end());
  return operation;
}

Result result_of(const std::filesystem::path& part, const std::vector<Operation>& operations) {
  Job job = single_operation(part, operations.at(0).settings);
  job.operations = operations;
  return planned(job);
}

double figure_of(const OperationResult& done, const std::string& key) {
  for (const Figure& figure : done.summary.figures) {
    if (figure.key == key) return figure.value;
  }
  throw std::out_of_range("the summary has no " + key);
}

std::string warnings_of(const Result& result) {
  std::string text;
  for (const Remark& warning : result.warnings) text += warning.text + "\n";
  return text;
}

}  // namespace cusp::test
