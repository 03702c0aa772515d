// The report, as headless Chromium shows it.
#include "report/report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "job/verify_job.hpp"
#include "report/print_report.hpp"
#include "tests/print_judge.hpp"

namespace cusp::test {
namespace {

/// The page's body after its scripts have run, without the scripts.
std::string shown(const std::string& html, const std::string& place) {
  const std::filesystem::path file = written("report.html", html);
  const Outcome outcome =
      shell(fmt::format("HOME=. timeout 120 chromium --headless --no-sandbox --disable-dev-shm-usage "
                        "--enable-unsafe-swiftshader --use-angle=swiftshader "
                        "--disable-background-networking --user-data-dir=browser --window-size=1200,900 --dump-dom "
                        "'file://{}{}' 2>/dev/null",
                        file.string(), place));
  EXPECT_EQ(outcome.status, 0);
  return outcome.output.substr(0, outcome.output.find("<script id=\"data\""));
}

std::string shown(const Result& result, const std::string& place = "") {
  Progress progress;
  return shown(report_html(result, progress), place);
}

/// What the graphics card was last asked to draw.
nlohmann::json drawn(const std::string& page) {
  const std::size_t from = page.find("data-drawn=\"") + 12;
  return nlohmann::json::parse(replaced(page.substr(from, page.find('"', from) - from), "&quot;", "\""));
}

std::filesystem::path plate() { return written("plate.stl", ascii_stl(box_mesh({0, 0, -5}, {20, 20, 0}))); }

TEST(Report, ShowsTheSheetAndKeepsNamesAsText) {
  Job job = single_operation(plate(), settings_with({{"origin", "top-centre"}}));
  job.name = job.operations[0].tool_name = "</script><img src=x onerror=\"document.body.remove()\"><!--{{data}}";
  const std::string page = shown(planned(job));
  EXPECT_THAT(page, HasSubstr("<h1 id=\"title\">&lt;/script&gt;&lt;img src=x"));
  EXPECT_THAT(page, testing::Not(HasSubstr("<img")));
  for (const char* text : {"The finish holds", "top-centre, at X10.000 Y10.000 Z0.000", "T1 ball nose, diameter 6 mm",
                           "stick-out", "7957 rpm", "min, with tool changes", "Histogram of cusp height"}) {
    EXPECT_THAT(page, HasSubstr(text));
  }
  EXPECT_GT(drawn(page)["points"], 300'000);
}

TEST(Report, ShowsTheStockAfterEachOperationAndTheSteadiedRate) {
  Job job = single_operation(plate(), settings_with({{"stock", "0,0,-5,20,20,4"}, {"steady", "true"}}), "rough");
  job.operations.push_back({"skim", "", settings_with({{"scallop", "0.1"}})});
  const std::string page = shown(planned(job));
  const auto count = [&](const std::string& text) {
    return (page.size() - replaced(page, text, "").size()) / text.size();
  };
  EXPECT_EQ(count("The stock after this operation"), 2);
  EXPECT_EQ(count("Rate of removal, before and after"), 1);
  EXPECT_EQ(count("Histogram of cusp height"), 1);
  EXPECT_THAT(page, testing::ContainsRegex("Move [0-9]+ of [^<]*skim, T1"));
}

TEST(Report, ShowsTheMapOfChosenTools) {
  Job job = single_operation(plate(), settings_with({{"choose-tools", "true"}, {"stock", "-1,-1,-5,21,21,1"}}), "mill");
  job.operations[0].more_tools.push_back({"mill", "", job.operations[0].settings, "mill"});
  job.operations[0].more_tools[0].settings.tool = "2=flat:8";
  const std::string page = shown(planned(job));
  EXPECT_THAT(page, testing::ContainsRegex("class=\"tool-map\"[^>]*><path d=\"M[^>]*><title>T2 flat"));
  EXPECT_THAT(page, HasSubstr("not used"));
}

TEST(Report, ShowsAPrintUpToALayer) {
  Printout printout = printed(plate(), {{"infill", "0"}, {"top-skin", "0"}, {"bottom-skin", "0"}, {"skirt", "0"}});
  printout.result.name = "</script><img src=x>";
  Progress progress;
  const std::string page = shown(print_report_html(printout.result, progress), "#layer=7");
  EXPECT_THAT(page, testing::ContainsRegex("Layer 7 of 25[^<]*planar, Z1.400"));
  for (const char* text : {"outer wall", "g of PLA", "&lt;/script&gt;&lt;img"}) EXPECT_THAT(page, HasSubstr(text));
  EXPECT_EQ(drawn(page)["lines"], 3 + 7 * 8) << "the priming line, and two squares in each layer";
}

TEST(Report, TheSliderFindsALineAmong200000Moves) {
  std::string program = "T1 M6\nS5000 M3 F500\n";
  for (int i = 0; i < 200'000; ++i) {
    const int row = i / 2000, column = row % 2 == 0 ? i % 2000 : 1999 - i % 2000;
    program += fmt::format("G1 X{:.2f} Y{:.1f} Z0\n", column / 100.0, row / 5.0);
  }
  Progress progress;
  const Result result =
      verify_program(single_operation(plate(), settings_with()), written("long.nc", program + "M30"), progress);
  const std::string page = shown(result, "#line=150003");
  EXPECT_THAT(page, testing::ContainsRegex("Move 150001 of 200000[^<]*line 150003[^<]*X19.990 Y15.000"));
  EXPECT_NEAR(drawn(page)["lines"].get<double>(), 150'001, 3) << "with the three of the origin";
}

}  // namespace
}  // namespace cusp::test
