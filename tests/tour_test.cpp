#include "linking/tour.hpp"

#include "linking/tour_search.hpp"
#include "machine/cycle_time.hpp"
#include "machine/profile.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

/// On a machine whose Y is slow.
LinkCost axis_time() {
  Machine machine = load_machine("grbl");
  for (Axis& axis : machine.chain) axis.speed = axis.name == 'Y' ? 600 : 6000;
  return [machine](const Vec3& from, const Vec3& to) { return rapid_seconds(machine, to - from); };
}

/// One-way, reversible and closed passes, some of which wait for earlier ones.
TourProblem mixed_problem(std::size_t count, Random& random) {
  TourProblem problem{{}, axis_time()};
  if (random.between(0, 1) < 0.5) problem.home = random.point(60);
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 a = random.point(50), b = a + random.point(15), c = a + random.point(15);
    const std::vector<std::vector<Way>> kinds{{{a, b}}, {{a, b}, {b, a}}, {{a, a}, {b, b}, {c, c}}};
    Stop& stop = problem.stops.emplace_back(Stop{kinds[static_cast<int>(random.between(0, 3))]});
    if (i > 0 && random.between(0, 1) < 0.3) stop.after = {static_cast<std::size_t>(random.between(0, i))};
  }
  return problem;
}

bool is_valid(const TourProblem& problem, const std::vector<Visit>& visits) {
  std::vector<bool> done(problem.stops.size());
  for (const Visit& visit : visits) {
    const Stop& stop = problem.stops.at(visit.stop);
    if (done[visit.stop] || visit.way >= stop.ways.size()) return false;
    if (!std::all_of(stop.after.begin(), stop.after.end(), [&](std::size_t i) { return done[i]; })) return false;
    done[visit.stop] = true;
  }
  return visits.size() == done.size();
}

double brute_force(const TourProblem& problem, std::vector<Visit>& visits, std::size_t fixed = 0) {
  if (fixed == visits.size()) return is_valid(problem, visits) ? cost_of(problem, visits) : kInfinity;
  double least = kInfinity;
  for (std::size_t i = fixed; i < visits.size(); ++i) {
    std::swap(visits[fixed], visits[i]);
    for (std::size_t way = 0; way < problem.stops[visits[fixed].stop].ways.size(); ++way) {
      visits[fixed].way = way;
      least = std::min(least, brute_force(problem, visits, fixed + 1));
    }
    std::swap(visits[fixed], visits[i]);
  }
  return least;
}

TEST(Tour, OfAFewPassesIsTheBestOfAll) {
  Random random(1);
  Progress progress;
  for (std::size_t trial = 0; trial < 42; ++trial) {
    const TourProblem problem = mixed_problem(trial % 7, random);
    std::vector<Visit> visits = order_stops(problem, progress);
    ASSERT_TRUE(is_valid(problem, visits));
    const double found = cost_of(problem, visits);
    EXPECT_NEAR(found, brute_force(problem, visits), 1e-9) << trial;
  }
}

TEST(Tour, FromLocalSearchIsWithinThreePercentOfTheExactOne) {
  Random random(2);
  Progress progress;
  for (int trial = 0; trial < 25; ++trial) {
    const TourProblem problem = mixed_problem(13, random);
    const std::vector<Visit> visits = improve_tour(problem, nearest_first(problem, progress), progress);
    ASSERT_TRUE(is_valid(problem, visits));
    EXPECT_LE(cost_of(problem, visits), 1.03 * cost_of(problem, order_stops(problem, progress))) << trial;
  }
}

TEST(Tour, OfManyPassesKeepsPrecedenceAndIsAlwaysTheSame) {
  Random random(3);
  Progress progress;
  const TourProblem problem = mixed_problem(150, random);
  const std::vector<Visit> visits = order_stops(problem, progress), nearest = nearest_first(problem, progress);
  EXPECT_TRUE(is_valid(problem, visits));
  EXPECT_TRUE(is_valid(problem, nearest));
  EXPECT_LT(cost_of(problem, visits), 0.8 * cost_of(problem, nearest));
  EXPECT_EQ(visits, order_stops(problem, progress));
}

TEST(Tour, RunsAlongTheQuickAxis) {
  TourProblem problem{{}, axis_time()};
  for (int i = 0; i < 100; ++i) {
    const auto [row, column] = std::div(i * 37 % 100, 10);
    const Vec3 place{12.0 * column, 10.0 * row, 0};
    problem.stops.push_back({{{place, place}}});
  }
  Progress progress;
  const double least = 90 * problem.cost({}, {12, 0, 0}) + 9 * problem.cost({}, {0, 10, 0});
  EXPECT_LE(cost_of(problem, order_stops(problem, progress)), 1.03 * least);
}

TEST(Tour, MovesTheSeamOfANestOfLoopsTowardsWhatFollows) {
  TourProblem problem{{}, distance};
  for (std::size_t level = 0; level < 20; ++level) {
    Stop& loop = problem.stops.emplace_back();
    for (int i = 0; i < 120; ++i) {
      const Vec3 place = turned({30, 0, -1.0 * level}, kUp, 3 * i * kDegree);
      loop.ways.push_back({place, place});
    }
    if (level > 0) loop.after = {level - 1};
  }
  problem.stops.push_back({{{{-40, 0, -19}, {-50, 0, -19}}}, {19}});
  Progress progress;
  EXPECT_NEAR(cost_of(problem, order_stops(problem, progress)), 19 + 10, 1e-6);
}

TEST(Tour, RefusesPassesThatWaitForEachOther) {
  Progress progress;
  EXPECT_THROW(order_stops({{{{Way{}}, {1}}, {{Way{}}, {0}}}, distance}, progress), std::invalid_argument);
}

}  // namespace
}  // namespace cusp::test
