// At nodes along the pass, a beam search finds the cheapest sequence of free orientations, counting the rotary axes'
// travel. That is smoothed in the machine's axes, and the postures between the nodes are filled in.
#include "operations/multiaxis/aiming.hpp"

#include <numeric>

namespace cusp {
namespace {

constexpr double kJump = 32;      // degrees between two nodes, over which the tool lifts instead
constexpr double kJumpCost = 40;  // as much as 400 degrees of travel
constexpr double kLeastMargin = 0.02, kAmpleMargin = 0.25;
constexpr std::size_t kBeam = 6, kMostTrials = 16;

/// How far along each posture is, counting the normal's turn too.
std::vector<double> marks_of(const Postures& pass, double corner) {
  std::vector<double> marks{0};
  for (std::size_t i = 1; i < pass.size(); ++i) {
    const Posture &a = pass[i - 1], &b = pass[i];
    marks.push_back(marks.back() + 1e-6 + distance(a.point + corner * a.normal, b.point + corner * b.normal) +
                    2 * corner * distance(a.normal, b.normal));
  }
  return marks;
}

class Aimer {
 public:
  Aimer(const MultiaxisContext& context, const Orientations& orientations, const Aim& aim, Postures pass)
      : context_(context),
        grid_(orientations),
        upright_{std::cos(aim.contact.high * kDegree), std::cos(aim.contact.low * kDegree)},
        pass_(std::move(pass)),
        marks_(marks_of(pass_, context.tool.cutter().corner())),
        turns_(pass_.size()) {
    if (!aim.lean) return;
    std::vector<Lean> leans;
    for (const Posture& posture : pass_) leans.push_back(aim.lean(posture.point));
    if (!context.tool.cutter().is_ball()) steepen(leans);
    for (std::size_t i = 0; i < pass_.size(); ++i)
      wanted_.push_back(leans[i].axis_for(pass_[i].normal, pass_[i].heading));
  }

  std::vector<Postures> run(Progress& progress) {
    const bool follows = follow();
    if (!follows) {
      std::vector<std::size_t> nodes{0};
      const double spacing = std::min(0.7 * context_.tool.cutter().corner(), 2.0);
      for (std::size_t i = 1; i < pass_.size(); ++i) {
        if (i + 1 == pass_.size() || marks_[i + 1] - marks_[nodes.back()] > spacing) nodes.push_back(i);
      }
      search(nodes, progress);
      for (const std::size_t node : nodes) snap(node);
      smooth(nodes, {24, 6, 1});
      for (std::size_t k = 1; k < nodes.size(); ++k) fill(nodes[k - 1], nodes[k]);
    }
    std::vector<Postures> runs;
    for (std::size_t i = 0; i < pass_.size(); ++i) {
      if (!turns_[i]) continue;
      if (i == 0 || !turns_[i - 1] || !(follows ? grid_.apart(at(i - 1), at(i)) < 100 : are_joined(i - 1, i)))
        runs.emplace_back();
      pass_[i].turns = runs.back().empty() ? at(i) : grid_.unwrapped(at(i), runs.back().back().turns);
      runs.back().push_back(pass_[i]);
    }
    return runs;
  }

 private:
  /// One way to reach a node: its orientation, and the way to the node before.
  struct Trail {
    std::size_t state;
    double cost;
    int from;
  };

  RotaryAngles at(std::size_t i) const { return turns_[i].value_or(RotaryAngles{}); }
  bool are_joined(std::size_t a, std::size_t b) const {
    return turns_[a] && turns_[b] && grid_.apart(at(a), at(b)) <= kJump;
  }

  bool suits(std::size_t i, const Vec3& axis) const {
    const double upright = dot(axis, pass_[i].normal);
    return upright >= upright_.low && upright <= upright_.high && grid_.allows(axis);
  }
  Stance stance_at(std::size_t i, const Vec3& axis) const {
    return context_.tool.touching(pass_[i].point, pass_[i].normal, axis);
  }
  bool allows(std::size_t i, const RotaryAngles& turns, double margin = kLeastMargin) const {
    const Vec3 axis = context_.swivel.axis_at(turns);
    return suits(i, axis) &&
           context_.tool.room_at(stance_at(i, axis), context_.placed_depth(), {margin, margin}).margin >= 0;
  }

  /// Where a bull nose's rim is only just in the part, a little more lead frees it. That comes and goes gradually.
  void steepen(std::vector<Lean>& leans) const {
    constexpr double kRate = 2;  // degrees for each mm
    for (std::size_t i = 0; i < leans.size(); ++i) {
      for (const double more : {0.0, 0.5, 1.0, 2.0, 4.0, 8.0}) {
        const Lean lean{leans[i].lead + 0.8 * more, leans[i].side};
        const Stance stance = stance_at(i, lean.axis_for(pass_[i].normal, pass_[i].heading));
        if (context_.tool.room_at(stance, 0.8 * context_.placed_depth(), {kLeastMargin, kLeastMargin}).margin < 0)
          continue;
        leans[i].lead += more;
        break;
      }
    }
    const auto keep_up = [&](std::size_t i, std::size_t with) {
      leans[i].lead = std::max(leans[i].lead, leans[with].lead - kRate * std::abs(marks_[i] - marks_[with]));
    };
    for (std::size_t i = 1; i < leans.size(); ++i) keep_up(i, i - 1);
    for (std::size_t i = leans.size(); i-- > 1;) keep_up(i - 1, i);
  }

  double cost_of(std::size_t i, const Vec3& axis) const {
    if (!wanted_.empty()) {
      const double off = distance(axis, wanted_[i]) / (5 * kDegree);
      return off < 1 ? square(off) : 2 * off - 1;
    }
    // The ball cuts best between about 20 and 65 degrees from its tip.
    const double upright = dot(axis, pass_[i].normal);
    return square(std::max({0.0, (upright - 0.94) / 0.04, (0.42 - upright) / 0.2})) + 0.05 * (1 - axis.z);
  }

  /// How far from the wanted axis smoothing may take it.
  bool is_near_wanted(std::size_t i, const RotaryAngles& turns) const {
    const double slack = std::min(2 * kDegree, 0.1 * distance(wanted_[i], pass_[i].normal));
    return distance(context_.swivel.axis_at(turns), wanted_[i]) <=
           std::max(slack, distance(context_.swivel.axis_at(at(i)), wanted_[i]));
  }

  /// Takes the wanted axis all along, on whichever of the machine's two solutions travels less, if it is always free.
  bool follow() {
    double least = kInfinity;
    for (RotaryAngles turns : wanted_.empty() ? std::vector<RotaryAngles>{} : grid_.turns_for(wanted_[0], {})) {
      std::vector<std::optional<RotaryAngles>> way;
      double travel = 0;
      for (std::size_t i = 0; i < pass_.size() && travel < kInfinity; ++i) {
        const std::vector<RotaryAngles> next = grid_.turns_for(wanted_[i], turns);
        const double step = next.empty() ? kInfinity : grid_.apart(turns, next[0]);
        travel += step + (step >= 100 ? 1000 : 0);
        if (!next.empty()) way.emplace_back(turns = next[0]);
      }
      if (travel < least) std::tie(least, turns_) = std::pair(travel, way);
    }
    // The search strays from the wanted axis, which rolls a bull nose's contact round its rim. Skipping is better.
    std::size_t spare = context_.tool.cutter().is_ball() ? 0 : pass_.size() / 50;
    for (std::size_t i = 0; i < pass_.size(); ++i) {
      if (least < kInfinity && allows(i, at(i))) continue;
      turns_[i].reset();
      if (least < kInfinity && spare-- > 0) continue;
      turns_.assign(pass_.size(), std::nullopt);
      return false;
    }
    std::vector<std::size_t> all(pass_.size());
    std::iota(all.begin(), all.end(), 0);
    smooth(all, {16, 2});
    return true;
  }

  /// The cheapest few ways to free orientations at a node, which lie well apart.
  std::vector<Trail> trails_to(std::size_t i, const std::vector<Trail>& before) const {
    std::vector<Trail> open, found;
    for (std::size_t state = 0; state < grid_.axes().size(); ++state) {
      if (!suits(i, grid_.axes()[state])) continue;
      Trail trail{state, before.empty() ? 0 : kInfinity, -1};
      for (int k = 0; k < std::ssize(before) && before[k].cost < trail.cost; ++k) {
        const double apart = grid_.apart(grid_.turns()[before[k].state], grid_.turns()[state]);
        const double cost = before[k].cost + (apart > kJump ? kJumpCost : 0.1 * apart * (1 + apart / kJump));
        if (cost < trail.cost) trail = {state, cost, k};
      }
      trail.cost += cost_of(i, grid_.axes()[state]);
      open.push_back(trail);
    }
    const auto cheaper = [](const Trail& a, const Trail& b) { return a.cost < b.cost; };
    for (std::size_t trials = 0; !open.empty() && found.size() < kBeam && (found.empty() || trials < kMostTrials);
         ++trials) {
      std::iter_swap(std::min_element(open.begin(), open.end(), cheaper), open.end() - 1);
      Trail trail = open.back();
      open.pop_back();
      if (!found.empty() && trail.cost >= found[0].cost + 0.9 * kJumpCost) break;
      const PosedTool::Room room = context_.tool.room_at(stance_at(i, grid_.axes()[trail.state]),
                                                         context_.placed_depth(), {kLeastMargin, kAmpleMargin});
      if (room.margin >= 0) {
        trail.cost += 3 * square(1 - room.margin / kAmpleMargin);
        found.push_back(trail);
      }
      const double crowded = room.margin >= 0 && found.size() > 2 ? 15 : -1;
      const std::optional<Vec3> obstacle = room.obstacle;
      std::erase_if(open, [&](const Trail& other) {
        return obstacle ? context_.tool.is_blocked_by(*obstacle, stance_at(i, grid_.axes()[other.state]),
                                                      context_.placed_depth(), kLeastMargin)
                        : crowded > 0 && grid_.apart(grid_.turns()[other.state], grid_.turns()[trail.state]) < crowded;
      });
    }
    std::stable_sort(found.begin(), found.end(), cheaper);
    return found;
  }

  void search(const std::vector<std::size_t>& nodes, Progress& progress) {
    std::vector<std::vector<Trail>> trails;
    for (const std::size_t node : nodes) {
      progress.check();
      trails.push_back(trails_to(node, trails.empty() ? std::vector<Trail>{} : trails.back()));
    }
    int chosen = 0;
    for (std::size_t k = nodes.size(); k-- > 0;) {
      if (trails[k].empty()) continue;
      turns_[nodes[k]] = grid_.turns()[trails[k][chosen].state];
      chosen = std::max(0, trails[k][chosen].from);
    }
  }

  /// From the grid to the wanted axis itself, where that is near and free.
  void snap(std::size_t i) {
    if (wanted_.empty() || !turns_[i]) return;
    const std::vector<RotaryAngles> exact = grid_.turns_for(wanted_[i], at(i));
    if (!exact.empty() && grid_.apart(exact[0], at(i)) < kJump / 3 && allows(i, exact[0])) turns_[i] = exact[0];
  }

  /// Each blur, from the widest down, is taken wherever it leaves the tool free.
  void smooth(const std::vector<std::size_t>& nodes, std::initializer_list<int> blurs) {
    for (std::size_t first = 0, last = 0; first < nodes.size(); first = ++last) {
      while (last + 1 < nodes.size() && are_joined(nodes[last], nodes[last + 1])) {
        turns_[nodes[last + 1]] = grid_.unwrapped(at(nodes[last + 1]), at(nodes[last]));
        ++last;
      }
      for (const int rounds : blurs) {
        Polyline line;
        for (std::size_t k = first; k <= last; ++k) line.push_back({at(nodes[k])[0], at(nodes[k])[1], 0});
        if (line.size() > 2) line = blurred(std::move(line), rounds, false);
        for (std::size_t k = first + 1; k < last; ++k) {
          const RotaryAngles turns{line[k - first].x, line[k - first].y};
          const bool is_wanted = wanted_.empty() || is_near_wanted(nodes[k], turns);
          if (largest_turn(turns, at(nodes[k])) > 1e-3 && is_wanted && allows(nodes[k], turns, 3 * kLeastMargin))
            turns_[nodes[k]] = turns;
        }
      }
    }
  }

  std::optional<RotaryAngles> nearest_free(std::size_t i, const RotaryAngles& guess) const {
    std::vector<std::pair<double, RotaryAngles>> near;
    for (const RotaryAngles& turns : grid_.turns()) {
      if (const double apart = grid_.apart(guess, turns); apart < kJump) near.emplace_back(apart, turns);
    }
    std::sort(near.begin(), near.end());
    for (const auto& [apart, turns] : near) {
      if (allows(i, turns)) return turns;
    }
    return std::nullopt;
  }

  void fill(std::size_t a, std::size_t b) {
    if (b - a < 2 || (!turns_[a] && !turns_[b])) return;
    const std::size_t middle = (a + b) / 2;
    const auto between_at = [&](std::size_t i) {
      return lerp(at(a), grid_.unwrapped(at(b), at(a)), (marks_[i] - marks_[a]) / (marks_[b] - marks_[a]));
    };
    if (are_joined(a, b) && allows(middle, between_at(middle), kLeastMargin / 2)) {
      for (std::size_t i = a + 1; i < b; ++i) turns_[i] = between_at(i);
      return;
    }
    for (const std::size_t end : {a, b}) {
      if (!turns_[middle] && turns_[end] && allows(middle, at(end))) turns_[middle] = at(end);
    }
    if (!turns_[middle]) turns_[middle] = nearest_free(middle, at(turns_[a] ? a : b));
    fill(a, middle);
    fill(middle, b);
  }

  const MultiaxisContext& context_;
  const Orientations& grid_;
  Interval upright_;
  Postures pass_;
  std::vector<double> marks_;
  std::vector<Vec3> wanted_;
  std::vector<std::optional<RotaryAngles>> turns_;
};

}  // namespace

Vec3 Lean::axis_for(const Vec3& normal, const Vec3& heading) const {
  Vec3 forward = unit(across(heading, normal));
  if (forward == Vec3{}) forward = frame_along(normal).x;
  return unit(normal + std::tan(lead * kDegree) * forward + std::tan(side * kDegree) * cross(normal, forward));
}

Postures headed(Postures pass, double corner, double reach) {
  const std::vector<double> marks = marks_of(pass, corner);
  const auto place = [&](double mark) {
    const Posture& posture = pass[std::lower_bound(marks.begin(), marks.end() - 1, mark) - marks.begin()];
    return posture.point + corner / 3 * posture.normal;
  };
  for (std::size_t i = 0; i < pass.size(); ++i)
    pass[i].heading = unit(place(marks[i] + reach) - place(std::min(marks[i] - reach, marks[i - (i > 0 ? 1 : 0)])));
  return pass;
}

std::vector<Postures> aimed(const MultiaxisContext& context, const Orientations& orientations, const Aim& aim,
                            Postures pass, Progress& progress) {
  return Aimer(context, orientations, aim, std::move(pass)).run(progress);
}

}  // namespace cusp
