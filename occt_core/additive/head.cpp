#include "additive/head.hpp"

namespace cusp::additive {

Head::Head(const Printer& printer)
    : bed_centre_(printer.bed.box.centre()),
      bed_radius_((printer.bed.round ? printer.bed.box.size().x : norm(printer.bed.box.size())) / 2) {
  constexpr double kFullGap = 10;  // the height at which the gap reaches 1 mm
  std::vector<HeadRing> outline = printer.head;
  outline.push_back({outline.back().radius, 1e4});
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const HeadRing &ring = outline[i], &last = outline[i > 0 ? i - 1 : 0];
    if (last.height < kFullGap && ring.height > kFullGap)
      rings_.push_back(
          {1 + std::lerp(last.radius, ring.radius, (kFullGap - last.height) / (ring.height - last.height)), kFullGap});
    rings_.push_back({ring.radius + std::min(ring.height / kFullGap, 1.0), ring.height});
  }
}

double Head::radius_at(double height) const {
  if (height <= 0) return 0;
  std::size_t i = 1;
  while (i + 1 < rings_.size() && rings_[i].height <= height) ++i;
  const HeadRing &low = rings_[i - 1], &high = rings_[i];
  return low.radius + (high.radius - low.radius) * (height - low.height) / (high.height - low.height);
}

double Head::over_bed(const Vec3& tip, const Vec3& axis) const {
  const double sine = norm(across(axis, kUp));
  // No point of the bed is further along the axis than this.
  const double reach = std::max(0.0, bed_radius_ * sine - dot(tip - bed_centre_, axis));
  const auto lowest = [&](const HeadRing& ring) { return tip.z + ring.height * axis.z - ring.radius * sine; };
  double least = lowest({radius_at(reach), reach});
  for (const HeadRing& ring : rings_) {
    if (ring.height <= reach) least = std::min(least, lowest(ring));
  }
  return least;
}

double Head::free_slope() const {
  double slope = kPi / 2;
  for (const HeadRing& ring : rings_) {
    if (ring.height > 0) slope = std::min(slope, std::atan2(ring.height, ring.radius - rings_[0].radius));
  }
  return slope;
}

Obstacles::Obstacles(const Box& room) : corner_(room.low - Vec3{1, 1, 1}) {
  const Vec3 size = room.size() + Vec3{2, 2, 2};
  side_ = std::max(0.5, std::cbrt(size.x * size.y * size.z / 5e7));
  Index count{pieces_of(size.x, side_), pieces_of(size.y, side_), pieces_of(size.z, side_)};
  while (true) {
    levels_.push_back({count, std::vector<std::uint16_t>(static_cast<std::size_t>(count[0]) * count[1] * count[2])});
    if (levels_.back().cubes.size() == 1) break;
    for (int& each : count) each = (each + 1) / 2;
  }
}

void Obstacles::add(const Vec3& point) {
  Index at{};
  unsigned code = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double place = (point[axis] - corner_[axis]) / side_;
    if (place < 0 || place >= levels_[0].size[axis]) return;
    at[axis] = static_cast<int>(place);
    code = code << 5 | static_cast<unsigned>(32 * (place - at[axis]));
  }
  for (Level& level : levels_) {
    std::uint16_t& cube = level.cubes[level.offset(at)];
    const bool was_known = cube != 0;
    cube = static_cast<std::uint16_t>(code);
    if (was_known) return;
    for (int& each : at) each /= 2;
  }
}

void Obstacles::add(const Vec3& from, const Vec3& to) {
  const int pieces = pieces_of(distance(from, to), side_);
  for (int i = 0; i <= pieces; ++i) add(lerp(from, to, 1.0 * i / pieces));
}

void Obstacles::add_post(const Vec3& top, double radius) {
  const int spokes = pieces_of(2 * kPi * radius, side_ / 2);
  for (int i = 0; i < spokes; ++i) {
    const Vec3 rim = top + turned({radius, 0, 0}, kUp, 2 * kPi * i / spokes);
    add(top, rim);
    add(rim, across(rim, kUp));
  }
}

bool Obstacles::touch(const Head& head, const Vec3& tip, const Vec3& axis) const {
  // Whether the head may reach into a ball, whose centre is given in sides of the finest cubes.
  const auto reaches = [&](const Vec3& centre, double radius) {
    const Vec3 spoke = corner_ + side_ * centre - tip;
    const double height = dot(spoke, axis);
    return height + radius > 0 && dot(spoke, spoke) - square(height) < square(head.radius_at(height + radius) + radius);
  };
  const auto search = [&](const auto& self, int depth, const Index& at) -> bool {
    const Level& level = levels_[depth];
    if (at[0] >= level.size[0] || at[1] >= level.size[1] || at[2] >= level.size[2]) return false;
    const unsigned code = level.cubes[level.offset(at)];
    if (code == 0) return false;
    const Vec3 low{1.0 * at[0], 1.0 * at[1], 1.0 * at[2]};
    if (depth == 0)
      return reaches(low + Vec3{(code >> 10 & 31) + 0.5, (code >> 5 & 31) + 0.5, (code & 31) + 0.5} / 32, 0);
    const double cubes = 1 << depth;
    if (!reaches(cubes * (low + Vec3{0.5, 0.5, 0.5}), cubes * side_ * std::numbers::sqrt3 / 2)) return false;
    for (int i = 0; i < 8; ++i) {
      if (self(self, depth - 1, {2 * at[0] + i % 2, 2 * at[1] + i / 2 % 2, 2 * at[2] + i / 4})) return true;
    }
    return false;
  };
  return search(search, static_cast<int>(levels_.size()) - 1, {});
}

}  // namespace cusp::additive
