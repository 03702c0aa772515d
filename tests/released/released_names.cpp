// Plans through each adaptor in compat/, with only the first release's paths and names. It fails with a message.
#include <iostream>

#include "base/errors.hpp"
#include "job/mill.hpp"
#include "job/rotary_planning.hpp"
#include "job/routing.hpp"
#include "job/shop.hpp"
#include "job/side.hpp"
#include "job/swivel_planning.hpp"
#include "job/tilting.hpp"
#include "machine/profile.hpp"
#include "multiaxis/swivel_links.hpp"

namespace {

using namespace cusp;

const Box kBlock{{-5, -5, 0}, {5, 5, 6}};

void expect(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error("it is not true that " + what);
}

void expect_unsafe(const std::function<void()>& work, const std::string& what) {
  try {
    work();
  } catch (const UnsafeError&) {
    return;
  }
  expect(false, what + " is refused");
}

Settings settings_for(const std::string& tool, const std::string& machine) {
  Settings settings;
  std::tie(settings.tool, settings.machine, settings.scallop, settings.tolerance) =
      std::tuple(tool, machine, 0.2, 0.03);
  return settings;
}

Job job_on_block(const std::string& type, const Settings& settings) {
  Model model{.bounds = kBlock};
  add_box(kBlock, model.mesh);
  Job job = single_operation("block.stl", settings);
  job.model = std::make_shared<const Model>(model);
  job.operations[0].type = type;
  job.operations[0] = steps_of(job.operations[0], 0).at(0).operation;
  return job;
}

/// One operation on the block, ready to be planned.
struct Fixture {
  Fixture(const std::string& type, const Settings& settings) : job(job_on_block(type, settings)) {}

  Job job;
  Progress progress;
  const Operation& operation = job.operations[0];
  const Settings& settings = operation.settings;
  Machine machine = load_machine(settings.machine);
  Workpiece workpiece = set_up(job, progress);
  Bench bench{workpiece};
  RouteSettings route = route_settings(settings, machine, move_limits(machine, false));
};

Settings roughing() {
  Settings settings = settings_for("flat:4", "haas-umc750");
  settings.stock = "-7,-7,0,7,7,7";
  return settings;
}

void shop_takes_earlier_cuts_from_the_job() {
  Fixture at("rough", roughing());
  const OperationResult first = Shop(at.job, at.workpiece, at.machine, at.progress).run(at.operation, at.route);
  expect(!first.toolpaths.empty(), "a shop roughs");
  at.job.earlier = first.toolpaths;
  const OperationResult second = Shop(at.job, at.workpiece, at.machine, at.progress).run(at.operation, at.route);
  expect(second.summary.lengths.feed < first.summary.lengths.feed / 4, "a shop leaves out what was cut earlier");
}

void side_is_cut_from_its_stock() {
  Fixture at("rough", roughing());
  const Stock blank = stock_of(at.workpiece.blank, 2);
  Stock stock = blank;
  Magazine magazine(at.job, at.machine);
  const Side side{.workpiece = at.workpiece,
                  .bench = at.bench,
                  .tilt = nullptr,
                  .stock = stock,
                  .blank = blank,
                  .is_roughed = true,
                  .smallest_radius = 2};
  cut_side(at.operation, at.route, side, nullptr, magazine, at.progress);
  expect(stock.height_at({6.5, 0, 0}) < 1, "a side's stock is cut");
}

void rotary_work_is_planned() {
  Settings settings = settings_for("ball:4", "cxz-mill");
  settings.stock = "cylinder:0,0,0,16,6";
  Fixture at("rotary", settings);
  const OperationResult done =
      plan_rotary(at.operation, at.workpiece, at.bench, at.bench.task_for(at.settings), at.route, at.progress);
  expect(done.toolpaths.size() == 2, "rotary work roughs and finishes");
}

void swivelling_heeds_a_test_of_stock() {
  Settings settings = settings_for("ball:4", "haas-umc750");
  settings.axes = "5";
  Fixture at("finish", settings);
  const Surroundings around = surroundings_of(at.workpiece, at.bench, at.settings);
  const auto plan_under = [&](double skin) {
    const auto is_stock = [&](const Vec3& point) { return kBlock.distance_to(point) <= skin; };
    return plan_swivelling(at.operation, at.bench.task_for(at.settings), around, at.route, {}, is_stock, at.progress);
  };
  Toolpath toolpath = plan_under(0.2).toolpaths.at(0);
  expect_unsafe([&] { plan_under(3); }, "finishing in thick stock");

  const PosedTool tool(toolpath.cutter, around);
  for (Move& move : toolpath.moves) move.to.z -= 0.5;
  expect_unsafe([&] { require_swivels_safe(at.workpiece.part, tool, toolpath, 0.03, at.progress); }, "a gouge");
}

void rig_keeps_off_its_stock() {
  Fixture at("finish", settings_for("ball:4", "haas-umc750"));
  Surroundings around = surroundings_of(at.workpiece, at.bench, at.settings);
  around.size = 20;
  const PosedTool tool(at.route.blank.cutter, around);
  const Swivel swivel(at.machine, {});
  Rig rig{tool, swivel, at.route, at.bench.task_for(at.settings).finish};
  rig.is_stock = [](const Vec3& point) { return point.z < 8; };
  const Waypoint above{{0, 0, 9}, Turns{}}, within{{0, 0, 7}, Turns{}};
  expect(is_near_stock(rig, above, 1.3) && !is_near_stock(rig, above, 0.7), "a gap to the stock is measured");
  expect(is_near_stock(rig, within, -0.7) && !is_near_stock(rig, within, -1.3), "a depth in the stock is measured");

  rig.is_stock = [](const Vec3& point) { return Box{{-0.5, -5, 0}, {0.5, 5, 15}}.distance_to(point) == 0; };
  const auto cut_at = [&](double x) {
    return Cut{{{x, -2, 6}}, {rig.move_to({{x, 2, 6}}, Motion::kCut, 500)}, kUp, kUp};
  };
  const Toolpath linked = link_cuts(rig, {cut_at(-4.5), cut_at(4.5)}, at.progress);
  for (std::size_t i = 1; i < linked.moves.size(); ++i) {
    const Vec3 &from = linked.moves[i - 1].to, &to = linked.moves[i].to;
    expect(from.x * to.x > 0 || std::min(from.z, to.z) > 15, "a link goes over a rib of stock");
  }
}

}  // namespace

int main() try {
  shop_takes_earlier_cuts_from_the_job();
  side_is_cut_from_its_stock();
  rotary_work_is_planned();
  swivelling_heeds_a_test_of_stock();
  rig_keeps_off_its_stock();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
