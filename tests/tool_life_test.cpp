#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "examples/shapes.hpp"
#include "linking/packing.hpp"
#include "tests/link_judge.hpp"
#include "tests/stock_judge.hpp"

namespace cusp::test {
namespace {

Result run(const std::filesystem::path& part, const Changes& changes, const std::string& type = "finish") {
  return result_of(part, {{type, "", settings_with(changes), type}});
}

/// At the programmed feeds, which no machine exceeds.
double feed_minutes(const Toolpath& toolpath) {
  double minutes = 0;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    if (toolpath.moves[i].motion != Motion::kRapid) minutes += Span(toolpath, i).length() / toolpath.moves[i].feed;
  }
  return minutes;
}

/// The indices of moves.
std::pair<std::size_t, std::size_t> first_and_last_cut(const Toolpath& toolpath) {
  const auto cuts = [](const Move& move) { return move.motion == Motion::kCut; };
  const std::vector<Move>& moves = toolpath.moves;
  return {std::find_if(moves.begin(), moves.end(), cuts) - moves.begin(),
          moves.rend() - std::find_if(moves.rbegin(), moves.rend(), cuts) - 1};
}

std::filesystem::path dome() { return saved("life-dome.brep", shapes::dome(10)); }

TEST(ToolLife, SplitsASpiralWithOverlappingLeadsAndStillHoldsTheFinish) {
  const Changes changes{{"feed", "500"}, {"tool-life", "0.5"}, {"sister-tools", "11"}, {"slope", "0:70"}};
  const Result result = run(dome(), changes);
  const std::vector<Toolpath>& tours = result.operations[0].toolpaths;
  const double whole = feed_minutes(run(dome(), {changes[0], changes[3]}).operations[0].toolpaths[0]);
  ASSERT_EQ(tours.size(), std::ceil(whole / 0.48)) << whole;
  ASSERT_GE(tours.size(), 3);
  Toolpath all = tours[0];
  for (std::size_t i = 0; i < tours.size(); ++i) {
    EXPECT_LE(feed_minutes(tours[i]), 0.5);
    EXPECT_EQ(tours[i].cutter.number, i == 0 ? 1 : 11);
    EXPECT_EQ(tours[i].fresh_tool, i > 1);
    EXPECT_GE(std::min(tours[i].start.z, tours[i].moves.back().to.z), 10 + 3);
    if (i == 0) continue;
    const std::size_t first = first_and_last_cut(tours[i]).first, last = first_and_last_cut(tours[i - 1]).second;
    EXPECT_NEAR(distance(tours[i].before(first), tours[i - 1].moves[last].to), 3, 0.8);
    EXPECT_NEAR(Judge(tours[i - 1]).left_on(10 * unit(tours[i].before(first) + 3 * kUp)), 0, 0.005) << "cut twice";
    EXPECT_GT(dot(Span(tours[i], first - 1).tangent(1), Span(tours[i], first).tangent(0)), std::cos(12 * kDegree));
    EXPECT_GT(dot(Span(tours[i - 1], last).tangent(1), Span(tours[i - 1], last + 1).tangent(0)),
              std::cos(12 * kDegree));
    all.moves.push_back({Motion::kRapid, tours[i].start});
    all.moves.insert(all.moves.end(), tours[i].moves.begin(), tours[i].moves.end());
  }
  const auto sphere = [](double u, double v) {
    return turned(turned(10 * kUp, {1, 0, 0}, std::acos(std::lerp(1, std::cos(1.2), u))), kUp, 2 * kPi * v);
  };
  Judge(all).expect_promise(sphere, result.operations[0].summary.finish);
  EXPECT_THAT(result.text, testing::ContainsRegex("T1 M6.*T11 M6.*G43 H11.*\nM0\n"));
}

/// Six islands of 8 x 8, far apart.
std::filesystem::path islands() {
  Mesh mesh;
  for (int i = 0; i < 6; ++i) mesh = box_mesh({30.0 * i, 0, 0}, {30.0 * i + 8, 8, 2}, mesh);
  return written("islands.stl", ascii_stl(mesh));
}

TEST(ToolLife, ChangesBetweenPassesWhereTheyAreShortEnough) {
  const double whole = feed_minutes(run(islands(), {{"feed", "500"}}).operations[0].toolpaths[0]);
  const double life = whole * 2.6 / 6;
  const Result result = run(islands(), {{"feed", "500"}, {"tool-life", fmt::format("{}", life)}});
  const OperationResult& done = result.operations[0];
  EXPECT_EQ(done.toolpaths.size(), 3);
  EXPECT_EQ(figure_of(done, "split_passes"), 0);
  for (const Toolpath& tour : done.toolpaths) {
    EXPECT_NEAR(feed_minutes(tour), whole / 3, whole / 50);
    EXPECT_EQ((LinkJudge{result.workpiece.part.mesh.points, {}, 3, false}.fault_in(tour, 500, true)), "");
  }
}

TEST(ToolLife, ChangesAtTheEndOfARowOfAZigzag) {
  const Result result = run(written("plate.stl", ascii_stl(box_mesh({0, 0, -1}, {50, 12, 0}))),
                            {{"strategy", "raster"}, {"raster-angle", "0"}, {"feed", "500"}, {"tool-life", "0.55"}});
  const std::vector<Toolpath>& tours = result.operations[0].toolpaths;
  ASSERT_GE(tours.size(), 3);
  EXPECT_EQ(figure_of(result.operations[0], "split_passes"), 0);
  for (const Toolpath& tour : tours) {
    EXPECT_LE(feed_minutes(tour), 0.55);
    if (&tour != &tours.back()) {
      EXPECT_GT(std::abs(tour.moves[first_and_last_cut(tour).second].to.x - 25), 24);
    }
  }
}

TEST(ToolLife, IsCarriedFromOneOperationToTheNext) {
  const double once = feed_minutes(run(islands(), {}).operations[0].toolpaths[0]);
  Job job = single_operation(islands(), settings_with({{"tool-life", fmt::format("{}", 2.05 * once)}}));
  job.operations.resize(3, job.operations[0]);
  const Result result = planned(job);
  for (int i = 0; i < 3; ++i) {
    ASSERT_EQ(result.operations[i].toolpaths.size(), 1);
    EXPECT_EQ(result.operations[i].toolpaths[0].fresh_tool, i == 2);
  }
}

TEST(ToolLife, InRoughingRemovesTheSameStockAndTouchesNone) {
  Changes changes{{"tool", "flat:8"}, {"stock", "-12,-12,0,12,12,11"}, {"feed", "800"}};
  const OperationResult whole = run(dome(), changes, "rough").operations[0];
  const double life = feed_minutes(whole.toolpaths[0]) / 5;
  changes.emplace_back("tool-life", fmt::format("{}", std::max(life, 0.1)));
  const OperationResult shared = run(dome(), changes, "rough").operations[0];
  ASSERT_GE(shared.toolpaths.size(), 4);
  LinkJudge judge{{}, {}, 0, false};
  for (int i = 0; i < 40 * 40; ++i)
    judge.stock.push_back({0.6 * (i % 40) - 11.7, 0.6 * std::floor(i / 40.0) - 11.7, 11});
  for (const Toolpath& tour : shared.toolpaths) {
    EXPECT_LE(feed_minutes(tour), std::max(life, 0.1));
    EXPECT_EQ(judge.fault_in(tour, 1e4, true), "");
  }
  double left = 0;
  for (const Vec3& top : judge.stock) left += 0.36 * std::max(top.z, 0.0);
  EXPECT_NEAR(24 * 24 * 11 - left, figure_of(whole, "removed_mm3"), 0.02 * figure_of(whole, "removed_mm3"));
}

TEST(ToolLife, RefusesWhatCannotWork) {
  const auto refused = [](const Changes& changes) { return refusal([&] { run(dome(), changes); }); };
  EXPECT_THAT(refused({{"sister-tools", "2"}}), HasSubstr("no tool-life"));
  EXPECT_THAT(refused({{"tool-life", "1"}, {"sister-tools", "2,1"}}), HasSubstr("T1 cannot be a sister of T1"));
  EXPECT_THAT(refused({{"tool-life", "1"}, {"sister-tools", "9000"}}), HasSubstr("highest number"));
  EXPECT_THAT(refused({{"tool-life", "0.1"}, {"feed", "20"}}), HasSubstr("too short"));
}

/// Tries every order, and every choice of the places to change.
double least_with_changes(const TourProblem& problem) {
  std::vector<std::size_t> order(problem.stops.size());
  std::iota(order.begin(), order.end(), 0);
  double least = kInfinity;
  do {
    for (unsigned changes = 0; changes < 1U << order.size(); ++changes) {
      double cost = 0, used = problem.life.used;
      Vec3 at = *problem.home;
      for (std::size_t i = 0; i < order.size(); ++i) {
        const Stop& stop = problem.stops[order[i]];
        if ((changes >> i & 1) != 0) {
          cost += distance(std::exchange(at, *problem.home), *problem.home) + problem.change;
          used = 0;
        }
        cost += distance(std::exchange(at, stop.ways[0].exit), stop.ways[0].entry);
        if ((used += stop.wear) > problem.life.seconds) cost = kInfinity;
      }
      least = std::min(least, cost + distance(at, *problem.home));
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return least;
}

TEST(Packing, OfAFewPassesIsTheBestOfAll) {
  Random random(4);
  Progress progress;
  for (int trial = 0; trial < 20; ++trial) {
    TourProblem problem{{}, distance, random.point(60), {10, random.between(0, 8)}, 30};
    for (int i = 0; i < 6; ++i)
      problem.stops.push_back({{{random.point(50), random.point(50)}}, {}, random.between(1, 7)});
    EXPECT_NEAR(cost_with_changes(problem, order_stops(problem, progress), progress), least_with_changes(problem),
                1e-9);
  }
}

TEST(Packing, OfManyPassesFillsEachCutter) {
  TourProblem problem{{}, distance, Vec3{}, {10}, 1e4};
  for (int i = 0; i < 40; ++i) problem.stops.push_back({{{{1.0 * i, 0, 0}, {1.0 * i, 0, 0}}}, {}, i < 20 ? 6.0 : 4.0});
  Progress progress;
  EXPECT_EQ(std::floor(cost_with_changes(problem, order_stops(problem, progress), progress) / 1e4), 19)
      << "in order along the line, there would be 29 changes";
}

}  // namespace
}  // namespace cusp::test
