#include "linking/idle.hpp"

#include <fmt/core.h>

#include "geometry/height_mesh.hpp"
#include "linking/route.hpp"
#include "machine/cycle_time.hpp"
#include "machine/profile.hpp"
#include "setup/routing.hpp"
#include "stock/loads.hpp"
#include "tests/link_judge.hpp"
#include "tests/stock_judge.hpp"
#include "verify/rapid_check.hpp"

namespace cusp::test {
namespace {

/// A part and its clamps on a machine, with one tool.
struct Shop {
  Shop(Mesh part, Mesh clamps, const Changes& changes)
      : workpiece(workpiece_of(std::move(part), std::move(clamps))),
        settings(settings_with(changes)),
        machine(load_machine(settings.machine)),
        bench(workpiece),
        task(bench.task_for(settings)),
        route(placed_route(route_settings(settings, machine, move_limits(machine, false)), settings, task, workpiece)) {
  }

  static Workpiece workpiece_of(Mesh part, Mesh clamps) {
    Workpiece workpiece;
    workpiece.part = mesh_part(std::move(part));
    workpiece.fixtures = std::move(clamps);
    return workpiece;
  }
  std::vector<Move> link(const Vec3& from, const Vec3& to, const HeightField* stock = nullptr) const {
    return IdlePlanner(task.contact, route, stock).link(from, to);
  }

  Workpiece workpiece;
  Settings settings;
  Machine machine;
  CollisionScene bench;
  Task task;
  RouteSettings route;
};

/// Its top is at Z0.
Mesh plate() { return box_mesh({-100, -100, -10}, {100, 100, 0}); }

Box box_round(const std::vector<Move>& moves) {
  Box box;
  for (const Move& move : moves) box.add(move.to);
  return box;
}

TEST(Link, LiftsOnlyByTheGapUnlessAPlaneIsAskedFor) {
  const Mesh part = box_mesh({80, 80, 0}, {90, 90, 50}, plate());
  const auto top = [&](const Changes& changes) {
    return box_round(Shop(part, {}, changes).link({-50, 0, 0}, {0, 30, 0})).high.z;
  };
  EXPECT_NEAR(top({}), 3, 0.4);
  EXPECT_NEAR(top({{"safety-gap", "1"}, {"machine", "linuxcnc"}}), 1, 0.05);
  EXPECT_NEAR(top({{"clearance", "plane"}}), 53, 1e-9);
}

TEST(Link, HopsLowAndSmoothlyWhereThatIsQuicker) {
  const Shop shop(plate(), {}, {});
  const Vec3 from{0, 0, 0.5}, to{4, 0, 0.5};
  const Headings headings{unit({0, 1, 1}), unit({0, 1, -1})};
  Vec3 at = from, heading = headings.out;
  for (const Move& move : IdlePlanner(shop.task.contact, shop.route, nullptr).link(from, to, headings)) {
    EXPECT_EQ(move.feed, shop.route.feed);
    EXPECT_LT(move.to.z, 1);
    EXPECT_GT(dot(heading, unit(move.to - at)), std::cos(35 * kDegree));
    std::tie(heading, at) = std::pair(unit(move.to - at), move.to);
  }
  EXPECT_EQ(at, to);
  EXPECT_GT(dot(heading, headings.in), std::cos(35 * kDegree));
  EXPECT_EQ(shop.link(from, {20, 0, 0.5}).front().motion, Motion::kRapid) << "2 s of feed against 1 s";
}

TEST(Link, GoesOverALowWallAndRoundATallPostButNotOffThePart) {
  const auto way = [](const Vec3& low, const Vec3& high) {
    return box_round(Shop(plate(), box_mesh(low, high), {{"machine", "linuxcnc"}}).link({-40, 0, 0}, {40, 0, 0}));
  };
  const Box over = way({-2, -60, 0}, {2, 60, 5}), round = way({-2, -2, 0}, {2, 2, 120});
  EXPECT_EQ(over.size().y, 0);
  EXPECT_GE(over.high.z, 8);
  EXPECT_GE(round.size().y, 2 + 3 + 3);
  EXPECT_LT(round.high.z, 4);
  EXPECT_GE(way({-2, -100, 0}, {2, 100, 900}).high.z, 903);
}

TEST(Link, GoesRoundOnTheSideThatTheTravelAllows) {
  const auto way = [](const char* position) {
    const Shop shop(plate(), box_mesh({-2, -2, 0}, {2, 2, 120}), {{"work-position", position}});
    return box_round(shop.link({-40, 0, 0}, {40, 0, 0}));
  };
  EXPECT_LE(way("-300,-5,-300").low.y, -8);
  EXPECT_GE(way("-300,-503,-300").high.y, 8);
}

TEST(Link, IsAFastFeedWhereARapidCouldStrayIntoAClamp) {
  const Mesh clamp = box_mesh({25, -40, 0}, {40, -25, 60});
  const auto crossing = [&](const char* machine, const Mesh& clamps) {
    const Shop shop(box_mesh({80, 80, 0}, {90, 90, 50}, plate()), clamps, {{"machine", machine}});
    return shop.link({-40, -40, 0}, {40, 40, 0}).at(1);
  };
  EXPECT_EQ(crossing("linuxcnc", clamp).motion, Motion::kRapid);
  EXPECT_EQ(crossing("haas-umc750", clamp).feed, 0.95 * 16500);
  EXPECT_LT(crossing("haas-umc750", clamp).to.z, 4);
}

TEST(Link, EntersBesideAWallFromTheSideAndNotAllDownIt) {
  const Shop shop(box_mesh({0, -50, 0}, {50, 50, 40}, plate()), {}, {});
  Toolpath toolpath;
  IdlePlanner(shop.task.contact, shop.route, nullptr).go_to(toolpath, {-3.5, 0, 5});
  EXPECT_LT(lengths_of(toolpath).feed, 4);
  EXPECT_LE(toolpath.start.x, -6);
}

TEST(Link, SeesTheStockAsItIsCut) {
  const Shop shop(plate(), {}, {{"tool", "flat:6"}, {"machine", "linuxcnc"}});
  HeightField stock = HeightField::box({{-50, -20, 0}, {50, 20, 20}}, 0.25);
  const IdlePlanner idle(shop.task.contact, shop.route, &stock);
  const Box before = box_round(idle.link({-60, 0, 5}, {60, 0, 5}));
  EXPECT_TRUE(before.high.z >= 21 || before.size().y >= 24);
  for (const double y : {-3.0, 0.0, 3.0}) stock.cut(shop.route.blank.cutter, Span({-60, y, 2}, {60, y, 2}, {}));
  EXPECT_THAT(idle.link({-60, 0, 5}, {60, 0, 5}), testing::SizeIs(1));
}

TEST(Link, IsRefusedIfTheHolderWouldPlungeIntoStock) {
  const Shop shop(plate(), {}, {{"stick-out", "15"}, {"holder", "20:30"}});
  const HeightField stock = HeightField::box({{-50, -20, 0}, {50, 20, 20}}, 0.25);
  EXPECT_THAT(refusal<UnsafeError>([&] {
                shop.link({-80, 0, 0}, {}, &stock);
              }),
              HasSubstr("holder would hit the stock"));
}

TEST(StrayCheck, RefusesARapidWhoseBoxHoldsAnythingThoughItsLineIsClear) {
  const auto fault = [](const Mesh& part, const Mesh& clamps, const Changes& changes, const Vec3& to) {
    const Shop shop(part, clamps, changes);
    Toolpath toolpath = shop.route.blank;
    toolpath.start = {-40, -40, 2};
    toolpath.moves = {{Motion::kRapid, to}};
    Progress progress;
    return refusal<UnsafeError>([&] { require_rapids_clear(shop.task, toolpath, progress); });
  };
  const Vec3 to{40, 40, 2};
  const auto post = [](double x, double height, const Mesh& onto = {}) {
    return box_mesh({x, -30, 0}, {x + 1, -29, height}, onto);
  };
  for (const char* tool : {"ball:6", "flat:6", "bull:6:1", "cone:6:90"}) {
    EXPECT_THAT(fault(post(20, 2.1, plate()), {}, {{"tool", tool}}, to), HasSubstr("not straight")) << tool;
    EXPECT_EQ(fault(post(20, 1.9, plate()), {}, {{"tool", tool}}, to), "") << tool;
    EXPECT_NE(fault(plate(), post(42.9, 9), {{"tool", tool}}, to), "") << tool;
    EXPECT_EQ(fault(plate(), post(43.1, 9), {{"tool", tool}}, to), "") << tool;
  }
  EXPECT_NE(fault(post(49, 18, plate()), {}, {{"stick-out", "15"}, {"holder", "20:30"}}, to), "");
  EXPECT_NE(fault(post(30, 5, plate()), {}, {}, {40, -29, 60}), "") << "Z may be the last to move";
}

TEST(StrayCheck, FindsStockInTheBoxOfARapid) {
  const auto met = [](bool straight) {
    HeightField stock = HeightField::box({{20, -30, 0}, {30, -20, 7}}, 0.25);
    Progress progress;
    const Toolpath toolpath{.cutter = {1, 3}, .start = {-40, -40, 2}, .moves = {{Motion::kRapid, {40, 40, 2}}}};
    return simulate(toolpath, stock, progress, straight).rapid.value;
  };
  EXPECT_EQ(met(true), 0);
  EXPECT_NEAR(met(false), 5, 1e-6);
}

/// Terraces, hills and thin posts, on a grid of 48 mm.
std::function<double(double, double)> random_terrain(Random& random) {
  std::vector<std::pair<Vec3, Vec3>> features(9);
  for (auto& [middle, size] : features) {
    middle = Vec3{24, 24, 0} + random.point(22);
    size = {random.between(0.5, 9), random.between(0.5, 9), square(random.between(1, 6))};
  }
  return [features](double x, double y) {
    double height = 0;
    for (std::size_t i = 0; i < features.size(); ++i) {
      const auto& [middle, size] = features[i];
      const double u = std::abs(x - middle.x) / size.x, v = std::abs(y - middle.y) / size.y;
      height = std::max(height, size.z * (i % 2 == 0 ? (std::max(u, v) < 1 ? 1 : 0) : std::exp(-u * u - v * v) / 3));
    }
    return height;
  };
}

/// A random part with clamps and uneven stock, as both the planner and the judge are told of it.
class RandomShop : public testing::TestWithParam<int> {
 protected:
  RandomShop() {
    const auto terrain = random_terrain(random_), lumps = random_terrain(random_);
    std::vector<Vec3> points;
    for (int i = 0; i < 49 * 49; ++i) {
      const auto [y, x] = std::div(i, 49);
      points.push_back({1.0 * x, 1.0 * y, terrain(x, y)});
    }
    judge_.solid = points;
    Mesh clamps;
    for (int i = 0; i < 2; ++i) {
      const Vec3 low = across(Vec3{22, 22, 0} + random_.point(26), kUp), size{4, 6, random_.between(5, 60)};
      add_box({low, low + size}, clamps);
      for (int k = 0; k < 35; ++k) judge_.solid.push_back(low + Vec3{1.0 * (k % 5), 1.0 * (k % 7), size.z});
    }
    const std::array tools{"ball:4", "flat:5", "bull:6:1", "cone:6:90", "ball:2"};
    Changes changes{{"tool", tools[GetParam() % 5]},
                    {"machine", GetParam() % 3 == 0 ? "linuxcnc" : "haas-umc750"},
                    {"clearance", GetParam() % 11 == 0 ? "plane" : "local"},
                    {"feed", GetParam() % 4 == 0 ? "500" : "3000"},
                    {"tolerance", "0.02"},
                    {"safety-gap", std::to_string(judge_.gap = random_.between(0.5, 3))}};
    if (GetParam() % 2 == 0) {
      changes.insert(changes.end(), {{"flute", "8"}, {"shank", "8"}, {"stick-out", "18"}, {"holder", "14:30"}});
    }
    shop_.emplace(grid_mesh(points, 49), clamps, changes);
    judge_.straight_rapids = shop_->machine.straight_rapids;
    for (Vec3& point : points) point.z += 0.3 + lumps(point.x, point.y) / 4;
    Mesh blank = grid_mesh(points, 49);
    blank.add({Vec3{0, 0, -1}, {1, 0, -1}, {0, 1, -1}});
    stock_ = HeightField::under(blank, 0.25);
    for (int i = 0; i < 64 * 64; ++i) judge_.stock.push_back(stock_.sample(i % 64 * 3, i / 64 * 3));
  }

  /// The lowest tip that keeps the shank and the holder off the stock.
  double lowest_for_holder(const Vec3& place) const {
    double height = -kInfinity;
    for (const Collar& collar : shop_->route.blank.cutter.collars) {
      height = std::max(height, stock_.lowest({1, collar.radius, {}, collar.radius}, 1, place) - collar.height);
    }
    return height;
  }
  Vec3 place() { return across(Vec3{24, 24, 0} + random_.point(24), kUp); }

  Random random_{static_cast<unsigned>(GetParam())};
  LinkJudge judge_;
  std::optional<Shop> shop_;
  HeightField stock_;
};

TEST_P(RandomShop, NoLinkTouchesAnything) {
  const ContactModel& contact = shop_->task.contact;
  const IdlePlanner idle(contact, shop_->route, &stock_);
  Toolpath toolpath = shop_->route.blank;
  Vec3 tip = place();
  for (std::size_t i = 0, cut = 0; i < 24; ++i) {
    tip = i % 2 == 0 ? place() : tip + random_.point(4);
    tip = {std::round(tip.x), std::round(tip.y), 0};
    tip.z =
        std::ceil(100 * (contact.drop(tip.x, tip.y).centre.z - contact.corner() + square(random_.between(0, 2)))) / 100;
    tip.z = std::max(tip.z, std::ceil(lowest_for_holder(tip)));
    idle.go_to(toolpath, tip);
    ASSERT_EQ(toolpath.moves.back().to, tip);
    for (; cut < toolpath.moves.size(); ++cut) stock_.cut(toolpath.cutter, Span(toolpath, cut));
  }
  idle.leave(toolpath);
  EXPECT_EQ(judge_.fault_in(toolpath, shop_->route.feed, false), "");
}

TEST_P(RandomShop, NoFastMoveOfARouteComesWithinTheGap) {
  const Task& task = shop_->task;
  std::vector<Pass> passes(14);
  for (Pass& pass : passes) {
    const Vec3 from = place(), to = from + random_.point(5);
    Vec3 high = from;
    for (int i = 0; i <= 60; ++i) {
      const Vec3 at = lerp(from, to, i / 60.0);
      high.z = std::max({high.z, task.contact.with_gap(0.1).drop(at.x, at.y).centre.z,
                         lowest_for_holder(at) + task.contact.corner()});
    }
    pass = {{{high, kUp}, {{to.x, to.y, high.z}, kUp}}, false, random_.between(0, 1) < 0.5};
  }
  Progress progress;
  shop_->route.stock = &stock_;
  const double volume = stock_.volume();
  EXPECT_EQ(judge_.fault_in(route(task, passes, shop_->route, progress), shop_->route.feed, true), "");
  EXPECT_EQ(stock_.volume(), volume);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomShop, testing::Range(1, 41));

class RandomMill : public testing::TestWithParam<int> {};

TEST_P(RandomMill, NoFastMoveOfAWholeProgramTouchesAnything) {
  Random random(static_cast<unsigned>(GetParam()));
  LinkJudge judge{{}, {}, random.between(0.5, 2), GetParam() % 3 == 0};
  const auto add_top = [](const Box& box, std::vector<Vec3>& tops) {
    for (int i = 0; i < 41 * 41; ++i) {
      const auto [row, column] = std::div(i, 41);
      tops.push_back(box.low + Vec3{box.size().x * column / 40, box.size().y * row / 40, box.size().z});
    }
  };
  std::vector<Box> blocks{{{0, 0, 0}, {36, 28, 2}}};
  for (int i = 0; i < 4; ++i) {
    const Vec3 low{random.between(0, 28), random.between(0, 20), 0};
    blocks.push_back({low, low + Vec3{random.between(2, 8), random.between(2, 8), random.between(3, 9)}});
  }
  for (const Box& block : blocks) add_top(block, judge.solid);
  std::string clamps;
  for (const double x : {-6.0, 34.0}) {
    const Vec3 low{x, random.between(0, 20), 0}, high = low + Vec3{8, 8, random.between(11, 30)};
    add_top({low, high}, judge.solid);
    clamps += fmt::format("{}{},{},0,{},{},{}", clamps.empty() ? "" : ";", low.x, low.y, high.x, high.y, high.z);
  }
  add_top({{0.05, 0.05, 0}, {35.95, 27.95, 10}}, judge.stock);
  Changes changes{{"stock", "0,0,0,36,28,10"},
                  {"fixture", clamps},
                  {"safety-gap", fmt::format("{}", judge.gap)},
                  {"scallop", "0.15"},
                  {"tolerance", "0.02"},
                  {"feed", "900"},
                  {"link-feed", "4500"},
                  {"machine", judge.straight_rapids ? "linuxcnc" : "haas-umc750"}};
  if (GetParam() % 2 == 0)
    changes.insert(changes.end(), {{"stick-out", "16"}, {"holder", "12:30"}, {"tool-life", "0.4"}});
  const Result result = result_of(boxes_file(blocks), {operation_of("mill", {"1=flat:6", "2=ball:4"}, changes)});
  int rapids = 0;
  for (const OperationResult& done : result.operations) {
    rapids += done.summary.lengths.retracts;
    // Roughing returns over what it has cleared at three times the feed. That must touch no stock, but keeps no gap.
    for (const Toolpath& toolpath : done.toolpaths)
      ASSERT_EQ(judge.fault_in(toolpath, 3 * 900, done.operation.type != "rough"), "") << done.operation.name;
  }
  EXPECT_GE(rapids, 6);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomMill, testing::Range(1, 7));

TEST(LinkJudge, FindsAStrayRapidAClippedHolderAndAHopThroughStock) {
  const auto fault = [](const Vec3& point, bool straight, const Move& move) {
    Toolpath toolpath;
    toolpath.cutter = {1, 2, {{10, 20}}};
    toolpath.moves = {move};
    return LinkJudge{{}, {point}, 1, straight}.fault_in(toolpath, 500, false);
  };
  EXPECT_EQ(fault({30, 0, 5}, true, {Motion::kRapid, {30, 30, 0}}), "");
  EXPECT_NE(fault({30, 0, 5}, false, {Motion::kRapid, {30, 30, 0}}), "");
  EXPECT_NE(fault({15, 10.5, 25}, true, {Motion::kRapid, {30, 0, 0}}), "");
  EXPECT_NE(fault({15, 0, 0.1}, true, {Motion::kLink, {30, 0, 0}, {}, 500}), "");
}

}  // namespace
}  // namespace cusp::test
