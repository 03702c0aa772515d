
#include "examples/shapes.hpp"
#include "job/job_file.hpp"
#include "job/steps.hpp"
#include "stock/loads.hpp"
#include "tests/stock_judge.hpp"

namespace cusp::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;

/// Its floor is 20 by 16, at Z2.
std::filesystem::path pocket() { return boxes_file(pocketed({26, 22, 6}, {{3, 3, 2}, {23, 19, 6}})); }

std::vector<std::string> steps_with(const std::vector<std::string>& tools) {
  std::vector<std::string> names;
  for (const Step& step : steps_of(operation_of("mill", tools), 0)) names.push_back(step.operation.name);
  return names;
}

std::string refusal_of(const std::string& type, const std::vector<std::string>& tools, const Changes& changes) {
  return refusal([&] { result_of(pocket(), {operation_of(type, tools, changes)}); });
}

/// What each operation did, in turn.
std::vector<Verdict> cut_all(const Result& result, StockJudge& stock) {
  std::vector<Verdict> verdicts;
  for (const OperationResult& done : result.operations) {
    verdicts.push_back(done.toolpaths.empty() ? Verdict{} : stock.cut(done.toolpaths[0]));
    EXPECT_EQ(verdicts.back().by_rapids, 0) << done.operation.name;
  }
  return verdicts;
}

TEST(Mill, ToolsWorkFromTheWidestDownInWhateverOrderTheyAreGiven) {
  EXPECT_THAT(
      steps_with({"3=ball:4", "2=flat:5", "1=flat:12"}),
      ElementsAre("rough T1", "flats T1", "rest rough T2", "flats T2", "rest rough T3", "walls T3", "finish T3"));
  EXPECT_THAT(steps_with({"ball:6"}), ElementsAre("rough T1", "rest rough T1", "walls T1", "finish T1"));
}

TEST(Mill, ADomeHoldsItsFinishAndTheBallMeetsOnlyThinStock) {
  const Result result =
      result_of(saved("dome.step", shapes::dome(10)),
                {operation_of("mill", {"1=flat:8", "2=ball:6"}, {{"stock", "margin:1"}, {"stepdown", "4"}})});
  EXPECT_TRUE(result.holds());
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_THAT(result.warnings[0].text, HasSubstr("face 1: the tool may not go low enough")) << "a ball at the foot";
  StockJudge stock(result.workpiece.blank.box);
  for (const OperationResult& done : result.operations) {
    if (done.operation.type == "finish") break;
    for (const Toolpath& toolpath : done.toolpaths) EXPECT_EQ(stock.cut(toolpath).by_rapids, 0);
  }
  const auto thickest = [&] {
    double most = 0;
    for (const Vec3& top : stock.tops()) most = std::max(most, top.z > 3 ? norm(top) - 10 : 0);
    return most;
  };
  EXPECT_LE(thickest(), 1.5);
  EXPECT_EQ(stock.cut(result.operations.back().toolpaths.at(0)).by_rapids, 0);
  EXPECT_LE(thickest(), 0.045);
}

TEST(Mill, AFlatCutterFinishesFloorsAndWalls) {
  const Result result =
      result_of(pocket(), {operation_of("mill", {"1=flat:6", "2=ball:4"}, {{"stock", "0,0,0,26,22,7"}})});
  StockJudge stock(result.workpiece.blank.box);
  for (const OperationResult& done : result.operations) {
    if (!done.toolpaths.empty() && done.toolpaths[0].cutter.number == 1) stock.cut(done.toolpaths[0]);
  }
  for (const Interval& floor : {stock.heights_in(6.1, 3, 19.9, 19), stock.heights_in(3, 6.1, 23, 15.9)}) {
    EXPECT_NEAR(floor.low, 2, 0.005);
    EXPECT_NEAR(floor.high, 2, 0.005);
  }
  EXPECT_NEAR(stock.heights_in(0, 0, 3, 22).low, 6, 0.005);
  EXPECT_NEAR(stock.heights_in(0, 0, 3, 22).high, 6, 0.005);
  EXPECT_TRUE(result.holds());
  // Covering the floor alone would take the ball 20 * 16 / 0.56 mm.
  EXPECT_LT(result.operations.back().summary.lengths.feed, 150);
}

TEST(Mill, TheWallsOfASlotThatNarrowsToTheToolsWidthAreNotCut) {
  Mesh walls = box_mesh({-10, 3.96, 0}, {10, 4.96, 1}, box_mesh({-10, -1, 0}, {10, 0, 1}));
  for (Vec3& point : walls.points)
    point = turned(point + Vec3{0, point.y > 1 ? 0.0055 * (point.x + 10) : 0, 0}, kUp, 0.85);
  const Result result = result_of(written("slot.stl", ascii_stl(walls)),
                                  {operation_of("flats", {"flat:4"}, {{"stepdown", "2"}, {"tolerance", "0.01"}})});
  const Judge judge(result.operations[0].toolpaths.at(0));
  for (int x = -9; x < 10; ++x) {
    EXPECT_GE(judge.left_on(turned({1.0 * x, 0, 0.5}, kUp, 0.85)), -0.01);
    EXPECT_NEAR(judge.left_on(turned({1.0 * x, -1, 0.5}, kUp, 0.85)), 0, 0.01);
  }
}

TEST(Mill, TheWallOfASnugHoleIsEnteredFromItsMiddle) {
  const auto well = boxes_file(pocketed({12, 12, 9}, {{2.5, 2.5, 1}, {9.5, 9.5, 9}}));
  const Result result = result_of(well, {operation_of("rough", {"flat:5"}), operation_of("flats", {"flat:5"})});
  const Toolpath& flats = result.operations[1].toolpaths.at(0);
  double ramps = 0;
  for (std::size_t i = 0; i < flats.moves.size(); ++i) {
    if (flats.moves[i].motion == Motion::kPlunge && flats.moves[i].to.z > 1.5) ramps += Span(flats, i).length();
  }
  EXPECT_LT(ramps, 30);  // ramping down the wall at 3° would take 150 mm
  StockJudge stock(result.workpiece.blank.box);
  cut_all(result, stock);
  EXPECT_NEAR(stock.heights_in(5, 2.5, 7, 9.5).high, 1, 0.005);
}

TEST(RestRoughing, TheSameToolAgainCutsNothingAndSaysSo) {
  for (const char* tool : {"flat:6", "bull:6:1"}) {
    const Operation rough = operation_of("rough", {tool});
    const Result result = result_of(pocket(), {rough, rough});
    EXPECT_TRUE(result.operations[1].toolpaths.empty()) << tool;
    EXPECT_THAT(warnings_of(result), AllOf(HasSubstr("nothing is cut"), HasSubstr(tool)));
  }
}

TEST(RestRoughing, ASmallerToolCutsOnlyTheCorners) {
  const Result result =
      result_of(pocket(), {operation_of("rough", {"1=flat:10"}), operation_of("rough", {"2=flat:3"})});
  StockJudge stock(result.workpiece.blank.box);
  const Verdict rest = cut_all(result, stock).at(1);
  // The first tool bends by at least a fifth of its radius, so its corners have a radius of 5 to 6.
  const auto corners = [](double radius) { return (4 - kPi) * (square(radius) - square(1.5)) * 3.7; };
  EXPECT_GT(rest.volume, corners(5));
  EXPECT_LT(rest.volume, 1.15 * corners(6));
  EXPECT_LT(rest.through_air, 0.05 * rest.cutting);
  for (const Move& move : result.operations[1].toolpaths[0].moves) {
    EXPECT_GT(std::abs(move.to.x - 13), move.motion == Motion::kCut ? 2.5 : -1);
  }
}

TEST(RestRoughing, AFinishingToolCutsWhatWasNotRoughedInLayers) {
  // The rougher faces the top, but does not fit the pocket.
  const Changes stock{{"stock", "0,0,0,26,22,7"}};
  const Result result =
      result_of(pocket(), {operation_of("rough", {"1=flat:20"}, stock), operation_of("finish", {"2=ball:4"})});
  StockJudge block(result.workpiece.blank.box);
  // Slotting at the pocket's depth would take 15 mm2.
  EXPECT_LE(cut_all(result, block).at(1).section, 4 * 1);
  EXPECT_LE(block.heights_in(5, 5, 21, 17).high, 2.045);
  EXPECT_THAT(result.operations[1].summary.notes, testing::Contains(testing::Field(&SheetRow::label, "Thick stock")));
}

TEST(RestRoughing, AHoleTooTightToRampInIsPecked) {
  const auto well = boxes_file(pocketed({10, 10, 8}, {{2.9, 2.9, 1}, {7.1, 7.1, 8}}));
  const Result result = result_of(well, {operation_of("mill", {"ball:4"}, {{"stock", "0,0,0,10,10,9"}})});
  EXPECT_TRUE(result.holds());
  HeightField stock = HeightField::box(result.workpiece.blank.box, 0.1);
  Progress progress;
  for (const OperationResult& done : result.operations) {
    for (const Toolpath& toolpath : done.toolpaths) EXPECT_LE(simulate(toolpath, stock, progress).plunge.value, 1);
  }
  EXPECT_NEAR(stock.height_at({5, 5, 0}), 1, 0.03);
}

TEST(MillInput, StockThatDoesNotContainThePartIsRefused) {
  const auto ell = written("ell.stl", ascii_stl(box_mesh({0, 0, 0}, {26, 8, 6}, box_mesh({0, 0, 0}, {8, 22, 6}))));
  for (const std::string& stock : {std::string("0,0,0,26,22,5.9"), std::string("cylinder:13,11,0,30,8"), ell.string()})
    EXPECT_THAT(refusal_of("mill", {"flat:6"}, {{"stock", stock}}), HasSubstr("the stock does not contain the part"));
  for (const char* stock : {"0,0,0,26,22", "0,0,0,26,5,22,6,5", "cylinder:0,0,0,-3,4", "margin:-1", "sphere:4"})
    EXPECT_THAT(refusal_of("mill", {"flat:6"}, {{"stock", stock}}), HasSubstr("stock must be")) << stock;
  EXPECT_THAT(refusal_of("mill", {"flat:6"}, {{"stock", "absent.stl"}}), HasSubstr("absent.stl"));
  EXPECT_THAT(refusal_of("mill", {"flat:1"}, {{"stock", "0,0,0,26000,22000,6000"}}), HasSubstr("check its unit"));
}

TEST(MillInput, AToolThatFitsNowhereIsNamed) {
  EXPECT_THAT(refusal_of("rough", {"flat:20"}, {}), HasSubstr("T1 (flat:20) fits nowhere"));
  const Result result = result_of(pocket(), {operation_of("mill", {"1=flat:20", "2=ball:6"})});
  EXPECT_THAT(warnings_of(result), HasSubstr("T1 (flat:20) fits nowhere"));
  EXPECT_THAT(result.text, testing::Not(HasSubstr("T1 M6")));
}

TEST(MillInput, SettingsThatContradictAreNamed) {
  EXPECT_THAT(refusal_of("mill", {"flat:6"}, {{"stepdown", "5"}, {"flute", "4"}}),
              HasSubstr("a stepdown of 5 mm is beyond the flute of T1 (flat:6), which is 4 mm long"));
  EXPECT_THAT(refusal_of("mill", {"flat:6", "ball:4"}, {}), HasSubstr("two tools are both T1"));
  EXPECT_THAT(refusal_of("rough", {"1=flat:6", "2=ball:4"}, {}), HasSubstr("rough takes one tool"));
  EXPECT_THAT(refusal_of("flats", {"cone:6:90"}, {}), HasSubstr("neither floors nor walls"));
  EXPECT_THAT(refusal_of("mill", {"flat:6"}, {{"allowance", "0.5"}, {"rough-allowance", "0.2"}}),
              HasSubstr("less than the allowance"));
}

TEST(MillInput, AFixtureInTheWayIsNamedAndKeptClear) {
  const Box clamp{{-5, 8, 7}, {8, 14, 12}};
  const auto file = written("toe clamp.stl", ascii_stl(box_mesh(clamp.low, clamp.high)));
  const Changes changes{{"stock", "0,0,0,26,22,7"}, {"fixture", file.string()}};
  const Result result = result_of(pocket(), {operation_of("rough", {"flat:6"}, changes)});
  EXPECT_THAT(warnings_of(result), HasSubstr("the fixture 'toe clamp.stl' is in the way of T1"));
  for (const Vec3& tip : resampled(flatten(result.operations[0].toolpaths.at(0), 0.01), 0.1))
    ASSERT_TRUE(tip.z > clamp.high.z || clamp.distance_to({tip.x, tip.y, clamp.low.z}) > 3);
  EXPECT_THAT(refusal_of("rough", {"flat:6"}, {{"fixture", "-5,-5,6,30,30,9"}}), HasSubstr("the fixture 'box 1'"));
}

TEST(MillInput, AShortToolStopsAboveTheFloorAndSaysWhy) {
  const auto well = boxes_file(pocketed({20, 20, 14}, {{3, 3, 1}, {17, 17, 14}}));
  const Result result = result_of(
      well, {operation_of("rough", {"flat:6"}, {{"stick-out", "8"}, {"holder", "25:30"}, {"stepdown", "2"}})});
  EXPECT_THAT(warnings_of(result), HasSubstr("its shank or holder is in the way of T1"));
  for (const Move& move : result.operations[0].toolpaths.at(0).moves) ASSERT_GT(move.to.z + 8, 14);
}

TEST(MillInput, AHolderIsKeptOffStockThatRoughingCouldNotReach) {
  // The short tool leaves a bank along the foot of the tower, which the holder would meet on the way to the plate.
  const auto part = boxes_file({{{0, 0, 0}, {40, 16, 2}}, {{0, 0, 0}, {6, 16, 14}}});
  const Changes changes{{"stock", "0,0,0,40,16,14"}, {"stick-out", "7"}, {"holder", "16:30"}, {"scallop", "0.1"}};
  const Result result = result_of(part, {operation_of("mill", {"1=flat:8", "2=ball:4"}, changes)});
  EXPECT_GT(result.operations.back().summary.guarded.area, 50);
  StockJudge stock(result.workpiece.blank.box);
  cut_all(result, stock);
  for (const Vec3& tip : resampled(flatten(result.operations.back().toolpaths.at(0), 0.01), 3))
    ASSERT_LT(stock.heights_in(tip.x - 8, tip.y - 0.2, tip.x + 8, tip.y + 0.2).high, tip.z + 7);
}

TEST(MillJobFile, GivesTheProgramOfTheCommand) {
  pocket();
  written("boxes.toml", R"(format = 1
part = "boxes.stl"
machine = "linuxcnc"
stock = [0, 0, 0, 26, 22, 7]

[[tools]]
number = 1
cutter = "flat:6"

[[tools]]
number = 2
cutter = "ball:4"

[[operations]]
type = "mill"
tools = [1, 2]
stepdown = 2
scallop = 0.05
)");
  ASSERT_EQ(shell(CUSP_PROGRAM " run boxes.toml -o job.nc").status, 0);
  const Outcome command = shell(CUSP_PROGRAM
                                " mill boxes.stl --stock=0,0,0,26,22,7 --tool 1=flat:6 --tool 2=ball:4 --stepdown 2 "
                                "--scallop 0.05 --machine linuxcnc -o command.nc");
  EXPECT_THAT(command.output, AllOf(HasSubstr("rough T1"), HasSubstr("Engagement"), HasSubstr("Whole job")));
  EXPECT_THAT(contents(scratch("job.nc")), HasSubstr("T2 M6"));
  EXPECT_EQ(contents(scratch("job.nc")), contents(scratch("command.nc")));
}

}  // namespace
}  // namespace cusp::test
