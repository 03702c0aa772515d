#include "additive/printed.hpp"

namespace cusp::additive {

void PrintedLayer::travel(const Vec3& to, double speed, bool retracted) {
  Move move{Motion::kLink, to, {}, 60 * speed};
  move.axis = beads.empty() ? toolpath.start_axis : toolpath.moves.back().axis;
  move.turns = beads.empty() ? toolpath.start_turns : toolpath.moves.back().turns;
  toolpath.moves.push_back(move);
  beads.push_back({Feature::kTravel, retracted});
}

void PrintedLayer::lay(const Vec3& to, Feature feature, double section, double height, double speed,
                       const Speeds& speeds) {
  const double volume = section * distance(end(), to);
  travel(to, std::min(speed, speeds.flow_limit / section), false);
  toolpath.moves.back().motion = Motion::kCut;
  beads.back() = {feature, false, static_cast<float>(section / height), static_cast<float>(height),
                  static_cast<float>(volume)};
}

void PrintedLayer::aim(const Vec3& axis, const RotaryAngles& turns) {
  toolpath.moves.back().axis = axis;
  toolpath.moves.back().turns = turns;
}

void lay_flat(const Strands& strands, double z, bool is_first, const Recipe& recipe, PrintedLayer& layer) {
  const Speeds& speeds = recipe.speeds;
  for (const Strand& strand : strands) {
    const auto travel = [&](const Vec3& to, double height, bool retracted) {
      if (const Vec3 tip{to.x, to.y, height}; tip != layer.end()) layer.travel(tip, speeds.travel, retracted);
    };
    // The nozzle rises before it crosses, so it is never below what is printed.
    const double crossing = std::max(z + (strand.retracts ? recipe.z_hop : 0), layer.end().z);
    travel(Vec3(layer.end()), crossing, strand.retracts);
    for (std::size_t i = 1; i < strand.approach.size(); ++i) travel(strand.approach[i], crossing, strand.retracts);
    travel(strand.points.front(), z, strand.retracts);
    using enum Feature;
    const Feature feature = strand.feature;
    const bool is_fine = feature == kOuterWall || feature == kThinWall || feature == kGapFill || feature == kBridge;
    const double speed = std::min(speeds.planar / (is_fine ? 2 : 1), is_first ? speeds.first_layer : kInfinity);
    for (std::size_t i = 1; i < strand.points.size(); ++i) {
      if (const double width = strand.widths[i - 1]; width > 0) {
        layer.lay(strand.points[i] + z * kUp, feature, width * layer.thickness, layer.thickness, speed, speeds);
      } else {
        travel(strand.points[i], z, false);
      }
    }
  }
}

void let_cool(PrintedLayer& layer, const Speeds& speeds) {
  constexpr double kSlowest = 600, kLift = 2;
  std::vector<Move>& moves = layer.toolpath.moves;
  // Acceleration only adds to this.
  const auto seconds_under = [&](double cap) {
    double seconds = 0;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      const double feed = moves[i].motion == Motion::kCut ? std::min(moves[i].feed, cap) : moves[i].feed;
      seconds += 60 * distance(layer.toolpath.before(i), moves[i].to) / feed;
    }
    return seconds;
  };
  if (moves.empty() || seconds_under(kInfinity) >= speeds.layer_time) return;
  double cap = kSlowest, too_fast = 60 * std::max(speeds.planar, speeds.curved);
  while (too_fast - cap > 1) {
    const double middle = (cap + too_fast) / 2;
    (seconds_under(middle) >= speeds.layer_time ? cap : too_fast) = middle;
  }
  for (Move& move : moves) {
    if (move.motion == Motion::kCut) move.feed = std::min(move.feed, std::floor(cap));
  }
  const double wait = speeds.layer_time - seconds_under(kInfinity);
  if (wait <= 0) return;
  // The head never narrows upward, so along its own axis it is clear.
  const Vec3 end = layer.end();
  layer.travel(end + kLift * moves.back().axis, speeds.travel, true);
  layer.beads.back().wait = static_cast<float>(wait);
  layer.travel(end, speeds.travel, true);
}

}  // namespace cusp::additive
