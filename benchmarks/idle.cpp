// cusp_idle: how long ordering takes, and the idle time that local clearance and the quickest order save.
#include <fmt/core.h>

#include <unistd.h>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <TopTools_ListOfShape.hxx>

#include <ctime>
#include <random>

#include "examples/shapes.hpp"
#include "job/run_job.hpp"
#include "linking/tour.hpp"
#include "machine/cycle_time.hpp"
#include "machine/profile.hpp"

namespace cusp {
namespace {

/// Prints the time to order the stops, and the cost beside that of the nearest first and, if it is known, the least.
void time_order(const char* name, const TourProblem& problem, double least = 0) {
  Progress progress;
  const std::clock_t start = std::clock();
  const double cost = cost_of(problem, order_stops(problem, progress));
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("{:40}{:9.2f}{:12.3f}{:>10}\n", name, seconds, cost / cost_of(problem, nearest_first(problem, progress)),
             least > 0 ? fmt::format("{:.3f}", cost / least) : "unknown");
}

void time_orders() {
  constexpr int kPasses = 5000;
  const Machine machine = load_machine("linuxcnc");
  const LinkCost cost = [&](const Vec3& from, const Vec3& to) { return rapid_seconds(machine, to - from); };
  std::mt19937 random(1);
  const auto place = [&](double size) { return size / 0x1p32 * Vec3{1.0 * random(), 1.0 * random(), 0}; };
  TourProblem mixed{{}, cost}, grid{{}, cost};
  for (std::size_t i = 0; i < kPasses; ++i) {
    const Vec3 a = place(400), b = a + place(8), c = a + place(8);
    const std::vector<std::vector<Way>> kinds{{{a, b}}, {{a, b}, {b, a}}, {{a, a}, {b, b}, {c, c}}};
    mixed.stops.push_back({kinds[i % 3]});
    if (i % 10 == 9) mixed.stops.back().after = {random() % i};
    const auto [row, column] = std::div(static_cast<int>(i * 1237 % kPasses), 100);
    const Vec3 node{4.0 * column, 4.0 * row, 0};
    grid.stops.push_back({{{node, node}}});
  }
  fmt::print("{:40}{:>9}{:>12}{:>10}\n", "Ordering 5,000 passes", "seconds", "x nearest", "x least");
  time_order("open and closed, a tenth with precedence", mixed);
  time_order("on a grid, shuffled", grid, (kPasses - 1) * cost({}, {4, 0, 0}));
}

TopoDS_Shape block(const Vec3& low, const Vec3& size) {
  return BRepPrimAPI_MakeBox(gp_Pnt(low.x, low.y, low.z), size.x, size.y, size.z).Shape();
}

TopoDS_Shape ball(const Vec3& centre, double radius) {
  return BRepPrimAPI_MakeSphere(gp_Pnt(centre.x, centre.y, centre.z), radius).Shape();
}

gp_Ax2 upright(const Vec3& base) { return {gp_Pnt(base.x, base.y, base.z), gp_Dir(0, 0, 1)}; }

/// The shape joined with, or cut by, a feature at each node of a grid that begins at half a pitch from the origin.
template <class Boolean, class Feature>
TopoDS_Shape with_grid(const TopoDS_Shape& shape, int columns, int rows, double pitch, Feature feature) {
  TopTools_ListOfShape shapes, features;
  shapes.Append(shape);
  for (int i = 0; i < columns * rows; ++i) {
    const auto [row, column] = std::div(i, columns);
    features.Append(feature(pitch * Vec3{column + 0.5, row + 0.5, 0}));
  }
  Boolean boolean;
  boolean.SetArguments(shapes);
  boolean.SetTools(features);
  boolean.Build();
  return boolean.Shape();
}

TopoDS_Shape dimpled_plate() {
  return with_grid<BRepAlgoAPI_Cut>(block({0, 0, -10}, {96, 64, 10}), 6, 4, 16,
                                    [](const Vec3& at) { return ball(at + 5 * kUp, 7); });
}

TopoDS_Shape plate_with_post() {
  return BRepAlgoAPI_Fuse(dimpled_plate(), BRepPrimAPI_MakeCylinder(upright({48, 32, -1}), 2, 41).Shape()).Shape();
}

/// Domed keys on the floor of a tray.
TopoDS_Shape keypad() {
  const TopoDS_Shape tray = BRepAlgoAPI_Cut(block({-8, -8, -20}, {91, 76, 50}), block({-3, -3, 0}, {81, 66, 50}));
  return with_grid<BRepAlgoAPI_Fuse>(tray, 5, 4, 15, [](const Vec3& at) { return ball(at - 6 * kUp, 7.5); });
}

/// Countersinks in four steps.
TopoDS_Shape stairs() {
  const TopoDS_Shape steps =
      with_grid<BRepAlgoAPI_Fuse>(block({0, 0, -10}, {112, 56, 10}), 3, 1, 28, [](const Vec3& at) {
        return block({at.x + 14, 0, 0}, {98 - at.x, 56, 12 * (at.x + 14) / 28});
      });
  return with_grid<BRepAlgoAPI_Cut>(steps, 8, 4, 14, [](const Vec3& at) {
    return BRepPrimAPI_MakeCone(upright(at + (12 * std::floor(at.x / 28) - 2) * kUp), 2, 5, 3).Shape();
  });
}

/// Shallow pockets beside a flange.
TopoDS_Shape bracket() {
  const TopoDS_Shape angle = BRepAlgoAPI_Cut(block({-10, 0, -8}, {100, 54, 43}), block({0, 0, 0}, {90, 54, 50}));
  return with_grid<BRepAlgoAPI_Cut>(angle, 5, 3, 18, [](const Vec3& at) {
    return block(at - Vec3{6, 6, 4}, {12, 12, 5});
  });
}

/// Rivet heads on both sides of an upright web.
TopoDS_Shape tee() {
  const TopoDS_Shape section = BRepAlgoAPI_Fuse(block({0, 0, -12}, {90, 72, 12}), block({0, 34, 0}, {90, 4, 25}));
  return with_grid<BRepAlgoAPI_Fuse>(section, 5, 4, 18, [](const Vec3& at) { return ball(at - 3 * kUp, 5); });
}

struct Trial {
  const char* name;
  TopoDS_Shape shape;
  const char *type, *tool;
};

struct Times {
  double idle = 0, cycle = 0;
};

Times times_of(const Trial& trial, const std::filesystem::path& file, const char* machine, bool plain) {
  Settings settings;
  settings.tool = trial.tool;
  settings.machine = machine;
  settings.scallop = 0.02;
  settings.tolerance = 0.01;
  settings.feed = 1500;
  settings.safety_gap = 1;
  if (trial.type == std::string_view("finish")) settings.slope = {2, 80};
  if (plain) std::tie(settings.clearance, settings.order) = std::pair("plane", "nearest");
  Progress progress;
  const Result result = run_job(single_operation(file, settings, trial.type), progress);
  return {60 * idle_minutes_of(load_machine(machine), result.operations.at(0).toolpaths), 60 * result.minutes};
}

void compare_idle_times(const char* machine, const std::filesystem::path& file) {
  const std::vector<Trial> trials{{"dimples round a post", plate_with_post(), "finish", "ball:4"},
                                  {"keys in a tray", keypad(), "finish", "ball:4"},
                                  {"countersinks in steps", stairs(), "finish", "ball:3"},
                                  {"rivets by a web", tee(), "finish", "ball:4"},
                                  {"pockets by a flange", bracket(), "flats", "flat:4"},
                                  {"dimples in a flat plate", dimpled_plate(), "finish", "ball:4"}};
  fmt::print("\n{:26}{:>27}{:>27}\n{:26}{:>9}{:>9}{:>9}{:>9}{:>9}{:>9}\n", machine, "idle seconds", "cycle seconds", "",
             "plane", "local", "gain", "plane", "local", "gain");
  for (const Trial& trial : trials) {
    shapes::save(trial.shape, file);
    const Times plain = times_of(trial, file, machine, true), best = times_of(trial, file, machine, false);
    fmt::print("{:26}{:9.1f}{:9.1f}{:8.0f}%{:9.1f}{:9.1f}{:8.1f}%\n", trial.name, plain.idle, best.idle,
               100 * (1 - best.idle / plain.idle), plain.cycle, best.cycle, 100 * (1 - best.cycle / plain.cycle));
    std::fflush(stdout);
  }
  std::filesystem::remove(file);
}

}  // namespace
}  // namespace cusp

int main(int count, char** words) try {
  cusp::time_orders();
  const auto file = std::filesystem::temp_directory_path() / fmt::format("cusp-idle-{}.brep", getpid());
  for (const char* machine : count > 1 ? std::vector<const char*>{words[1]} : std::vector{"haas-umc750", "linuxcnc"})
    cusp::compare_idle_times(machine, file);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
