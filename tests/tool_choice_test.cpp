#include "job/tool_choice.hpp"
#include "base/polygons.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "examples/shapes.hpp"
#include "job/job_file.hpp"
#include "linking/tool_order.hpp"
#include "machine/profile.hpp"
#include "tests/stock_judge.hpp"
#include "verify/reach.hpp"

namespace cusp::test {
namespace {

using testing::ElementsAre;

TEST(Outlines, GoRoundARingAndItsHole) {
  const Raster raster({{-10, -10, 0}, {10, 10, 0}}, 200);
  std::vector<int> labels;
  for (std::size_t i = 0; i < raster.size(); ++i) labels.push_back(static_cast<int>(norm(raster.middle(i)) / 4));
  const std::vector<Polyline> ring = outlines_of(raster, labels, 1);
  ASSERT_EQ(ring.size(), 2);
  for (const Polyline& outline : ring) EXPECT_EQ(outline.front(), outline.back());
  EXPECT_NEAR(area_of(ring), kPi * (64 - 16), 0.5);
  EXPECT_EQ(outlines_of(raster, labels, 3).size(), 4);
}

TEST(Basins, AreWhatCannotBeEnteredFromTheSide) {
  const std::vector<float> heights{5, 5, 5, 5, 5, 5, 5,  //
                                   5, 1, 2, 5, 0, 0, 0,  //
                                   5, 4, 5, 5, 5, 5, 5,  //
                                   5, 3, 5, 5, 5, 5, 5};
  const std::vector<Basin> basins = basins_of(Raster({{}, {7, 4, 0}}, 7), heights);
  ASSERT_EQ(basins.size(), 1);
  EXPECT_THAT(basins[0].cells, ElementsAre(8, 9));
  EXPECT_EQ(basins[0].brim, 4);
}

/// Each piece of work goes to the first tool that can do it.
struct Works {
  std::vector<std::vector<double>> seconds;  ///< by piece and tool

  double operator()(const ToolOrder& order) const {
    double sum = 8.0 * static_cast<double>(order.size());
    for (const std::vector<double>& piece : seconds) {
      const auto first = std::find_if(order.begin(), order.end(), [&](auto tool) { return piece[tool] < kInfinity; });
      sum += first != order.end() ? piece[*first] : kInfinity;
    }
    return sum;
  }
};

double least_of_all(const Works& works, ToolOrder& order, std::size_t tools, std::size_t longest) {
  double least = works(order);
  for (std::size_t tool = 0; tool < tools && order.size() < longest; ++tool) {
    if (std::count(order.begin(), order.end(), tool) > 0) continue;
    order.push_back(tool);
    least = std::min(least, least_of_all(works, order, tools, longest));
    order.pop_back();
  }
  return least;
}

TEST(ToolOrder, IsTheBestOfAllForAFewToolsAndWithinThreePercentForMore) {
  Random random(6);
  Progress progress;
  for (int trial = 0; trial < 16; ++trial) {
    const std::size_t tools = trial < 8 ? 5 : 10;
    std::vector<double> rates;
    for (std::size_t i = 0; i < tools; ++i) rates.push_back(random.between(1, 3) * static_cast<double>(i + 1));
    Works works;
    for (int piece = 0; piece < 12; ++piece) {
      const double largest = random.between(0, static_cast<double>(tools) - 1), size = random.between(0, 3);
      std::vector<double>& seconds = works.seconds.emplace_back();
      for (std::size_t i = 0; i < tools; ++i) seconds.push_back(1.0 * i < largest ? kInfinity : size * rates[i]);
    }
    ToolOrder none;
    EXPECT_LE(works(quickest_tools(std::vector<int>(tools), works, progress)),
              (tools == 5 ? 1 + 1e-12 : 1.03) * least_of_all(works, none, tools, 5));
  }
}

/// A block of 40 x 30 with a round groove along Y.
std::filesystem::path grooved(double radius) {
  Mesh mesh;
  Polyline section{{0, 0, -8}, {0, 0, 0}};
  for (int i = 0; i <= 48; ++i) section.push_back(Vec3{20, 0, 0} + turned({-radius, 0, 0}, {0, -1, 0}, kPi * i / 48));
  section.insert(section.end(), {{40, 0, 0}, {40, 0, -8}});
  for (std::size_t i = 1; i < section.size(); ++i)
    add_quad(mesh, section[i - 1], section[i], section[i] + Vec3{0, 30, 0}, section[i - 1] + Vec3{0, 30, 0});
  return written("grooved.stl", ascii_stl(mesh));
}

Job mill_of(const std::filesystem::path& part, const std::vector<std::string>& tools) {
  std::vector<std::string> numbered;
  for (const std::string& tool : tools) numbered.push_back(fmt::format("{}={}", numbered.size() + 1, tool));
  const Operation mill = operation_of("mill", numbered, {{"choose-tools", "true"}, {"stock", "margin:1"}});
  return {"choice", part, mill.settings, {}, {mill}};
}

ToolChoice choice_for(Job job) {
  Progress progress;
  return choose_tools(job, load_machine(job.settings.machine), progress).at(0);
}

std::vector<int> numbers_of(const ToolChoice& choice) {
  std::vector<int> numbers;
  for (const ToolChoice::Tool& tool : choice.tools) {
    if (tool.chosen) numbers.push_back(tool.number);
  }
  return numbers;
}

TEST(ToolChoice, TakesTheLargestBallThatFitsAndOutlinesWhatEachFinishes) {
  const std::vector<std::string> library{"ball:2", "ball:4", "ball:8", "flat:10"};
  const ToolChoice narrow = choice_for(mill_of(grooved(2.5), library));
  ASSERT_THAT(numbers_of(narrow), ElementsAre(4, 2));
  EXPECT_NEAR(area_of(narrow.tools[0].outlines), 35 * 30, 15);
  EXPECT_NEAR(area_of(narrow.tools[1].outlines), 5 * 30, 15);
  EXPECT_NEAR(narrow.tools[1].finishes, kPi * 2.5 * 30, 10);
  EXPECT_LT(narrow.minutes, narrow.minutes_with_all);
  EXPECT_THAT(numbers_of(choice_for(mill_of(grooved(5), library))), ElementsAre(4, 3));
}

TEST(ToolChoice, CountsFeedsChangesAndHolders) {
  Job slow = mill_of(grooved(5), {"ball:8", "ball:6", "flat:10"});
  slow.operations[0].settings.feed = 50;
  EXPECT_THAT(numbers_of(choice_for(slow)), ElementsAre(3, 2));

  Job stubby = mill_of(grooved(5), {"ball:6", "ball:4", "flat:10"});
  std::tie(stubby.operations[0].settings.stick_out, stubby.operations[0].settings.holder) = std::pair(4, "30:20");
  EXPECT_THAT(numbers_of(choice_for(stubby)), testing::Contains(2));

  const auto with_changes_of = [](double seconds) {
    Job job = mill_of(grooved(2.5), {"ball:4", "ball:10"});
    Machine machine = load_machine("grbl");
    machine.tool_change.seconds = seconds;
    Progress progress;
    return numbers_of(choose_tools(job, machine, progress).at(0));
  };
  EXPECT_THAT(with_changes_of(5), ElementsAre(2, 1));
  EXPECT_THAT(with_changes_of(3600), ElementsAre(1));
}

void write_library() {
  nlohmann::json library;
  for (const auto& [shape, diameter] : {std::pair("drill", 5), {"ballend", 2}, {"endmill", 10}, {"ballend", 8}}) {
    const std::string name = fmt::format("{}{}.fctb", shape, diameter);
    written(name,
            nlohmann::json{{"shape", shape + std::string(".fcstd")}, {"parameter", {{"Diameter", diameter}}}}.dump());
    library["tools"].push_back({{"nr", library["tools"].size() + 1}, {"path", name}});
  }
  written("shop.fctl", library.dump());
}

TEST(ToolChoice, MillTakesALibrary) {
  write_library();
  const Outcome outcome = shell(
      fmt::format("'{}' mill '{}' --tool shop.fctl --choose-tools --stock margin:1 --scallop 0.1 --tolerance 0.02 "
                  "--machine linuxcnc -o chosen.nc",
                  CUSP_PROGRAM, grooved(5).string()));
  ASSERT_EQ(outcome.status, 0) << outcome.output;
  EXPECT_THAT(outcome.output, HasSubstr("T3, T4 of the 3"));
  EXPECT_THAT(contents(scratch("chosen.nc")), testing::ContainsRegex("T3 M6.*T4 M6"));
  EXPECT_THAT(contents(scratch("chosen.nc")), testing::Not(HasSubstr("T2 M6")));
}

TEST(ToolChoice, InAJobFileIsFromAllItsTools) {
  write_library();
  const JobFile file = read_job_file(written("choose.toml", R"(format = 1
part = "grooved.stl"
machine = "linuxcnc"
tool-library = "shop.fctl"
[[tools]]
number = 9
cutter = "ball:4"
[[operations]]
type = "mill"
choose-tools = true
scallop = 0.05
)"));
  grooved(2.5);
  const ToolChoice choice = choice_for(file.job);
  EXPECT_EQ(choice.tools.size(), 4);
  EXPECT_THAT(numbers_of(choice), testing::Contains(9));
}

}  // namespace
}  // namespace cusp::test
