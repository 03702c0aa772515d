// The verifier's checks of stock, workholding and machine, and the planners' ways round them.
#include <fmt/core.h>

#include "examples/shapes.hpp"
#include "job/verify_job.hpp"
#include "machine/profile.hpp"
#include "report/summary_text.hpp"
#include "tests/replay_judge.hpp"
#include "tests/tilt_support.hpp"

namespace cusp::test {
namespace {

using testing::ContainsRegex;
using testing::Not;

const std::string kStart = "G21 G90\nT1 M6\nS5000 M3\nG0 X-10 Y10\nG43 H1 Z30.\n";

/// Of a 6 mm flat mill, on a 10 mm cube in the middle of a block of 30 x 20 x 14.
Result verified(const std::string& program, Changes changes = {}) {
  changes.insert(changes.begin(),
                 {{"tool", "flat:6"}, {"stock", "0,0,0,30,20,14"}, {"scallop", "0.2"}, {"tolerance", "0.05"}});
  Progress progress;
  return verify_program(single_operation(boxes_file({{{10, 5, 0}, {20, 15, 10}}}), settings_with(changes)),
                        written("given.nc", program + "\nM30\n"), progress);
}

std::string faults_of(const Result& result) {
  std::string text;
  for (const Remark& fault : result.faults) text += remark_text(fault) + "\n";
  return text;
}

std::string note_of(const Result& result, const std::string& label) {
  for (const SheetRow& row : result.notes) {
    if (row.label == label) return row.text;
  }
  return "";
}

TEST(Verifier, OnlyAFeedWithTheSpindleTurningMayCutTheStock) {
  EXPECT_EQ(faults_of(verified(kStart + "G0 Z13.\nG1 X40. F500\nG0 X-10.")), "") << "back along its own slot";
  EXPECT_THAT(faults_of(verified(kStart + "G0 Z13.\nG0 X40.")),
              ContainsRegex("^line 7: T1 .* meets the stock in a rapid move by (0.9|1.0)"));
  EXPECT_THAT(faults_of(verified(kStart + "G0 Z13.\nM5\nG1 X40. F500")),
              ContainsRegex("^line 8: .* with the spindle stopped"));
  EXPECT_THAT(faults_of(verified(kStart + "G1 Z20. F500\nZ13.\nX-8.\nX40. F15000")),
              ContainsRegex("^line 9: .* in a fast link"));
}

TEST(Verifier, FindsTheShankAndTheHolderInTheStock) {
  const std::string slot = kStart + "G0 Z11.\nG1 X40. F500";
  EXPECT_EQ(faults_of(verified(slot, {{"flute", "3.2"}, {"stick-out", "3.2"}, {"holder", "12:30"}})), "");
  EXPECT_THAT(faults_of(verified(slot, {{"flute", "2"}})), HasSubstr("meets stock above its 2 mm of flute"));
  EXPECT_THAT(faults_of(verified(slot, {{"stick-out", "2"}, {"holder", "12:30"}})),
              HasSubstr("touches the stock with its shank or holder"));
}

TEST(Verifier, FindsWhatComesLoose) {
  const Changes clamped{{"fixture", "-5,0,14,1,20,20"}};
  const std::string start = "G21 G90\nT1 M6\nS5000 M3\nG0 X6. Y-10.\nG43 H1 Z30.\n";
  EXPECT_EQ(faults_of(verified(start + "G0 Z0.5\nG1 Y30. F500", clamped)), "") << "a skin is left";
  EXPECT_THAT(faults_of(verified(start + "G0 Z0.\nG1 Y30. F500", clamped)), HasSubstr("T1 cuts the part loose"));
  const Result offcut = verified(start + "G0 X24.\nZ0.\nG1 Y30. F500", clamped);
  EXPECT_EQ(faults_of(offcut), "");
  EXPECT_THAT(warnings_of(offcut), ContainsRegex("cuts 0.8[0-9] cm3 of stock loose"));
}

TEST(Verifier, FollowsMovesInMachineCoordinates) {
  const Changes placed{{"work-position", "-300,-200,-400"}};
  EXPECT_EQ(faults_of(verified(kStart + "G53 G0 Z-385.\nG53 X-250.", placed)), "");
  EXPECT_THAT(faults_of(verified(kStart + "G53 G0 Z-392.\nG53 X-250.", placed)),
              HasSubstr("line 7: the tool cuts into the part"));
}

TEST(Verifier, AToolIsNotChangedInTheWork) {
  EXPECT_THAT(faults_of(verified(kStart + "G0 Z13.\nG1 X5. F500\nT1 M6", {{"machine", "linuxcnc"}})),
              HasSubstr("when it is changed"));
}

TEST(Verifier, SaysWhereItTakesThePivotToBe) {
  const std::string turned = "G21 G90\nT1 M6\nS5000 M3\nG0 B20. C0.\nG0 X0 Y0\nG43 H1 Z80.\nG1 X5. F500";
  const Changes ball{{"tool", "ball:6"}};
  EXPECT_THAT(warnings_of(verified(turned, ball)), HasSubstr("the pivot is taken to be at the program's zero"));
  EXPECT_THAT(warnings_of(verified(turned, {ball[0], {"pivot", "0,0,20"}})), Not(HasSubstr("pivot is taken")));
}

const Changes kFromTheSide{{"axes", "3+2"},     {"directions", "90,0"}, {"lowest", "14"},     {"stick-out", "30"},
                           {"holder", "12:40"}, {"scallop", "0.2"},     {"tolerance", "0.04"}};

Changes with(Changes changes, const Changes& more) {
  changes.insert(changes.end(), more.begin(), more.end());
  return changes;
}

TEST(MachineBodies, TheRiserIsWhatTheHeadNeeds) {
  // The tool lies level with its axis 14 up. The head begins 230 along it, over the platter's rim, and is 380 wide.
  const Result free = tilted(small_bulb(), kFromTheSide);
  double lowest = kInfinity;
  for (const Toolpath& path : free.operations[0].toolpaths) {
    for (const Vec3& tip : flatten(path, 0.01)) lowest = std::min(lowest, path.frame.outward(tip).z);
  }
  double riser = 0;
  ASSERT_EQ(std::sscanf(note_of(free, "Riser").c_str(), "at least %lf mm", &riser), 1);
  EXPECT_NEAR(riser, 190 - lowest + 1.5, 1.5);
  // The platter's top is at Z-610, and the tool is 70 long.
  const std::string position = fmt::format("-381.000,-254.000,{:.3f}", -610 + riser + 70);
  EXPECT_THAT(note_of(free, "Position"),
              ContainsRegex("work-position -38[01].[0-9]+,-25[34].[0-9]+," + position.substr(18)));
  EXPECT_TRUE(tilted(small_bulb(), with(kFromTheSide, {{"work-position", position}})).holds());

  // The platter is 51 under the pivot.
  const auto verified_on = [&](double height) {
    Job job = free.job;
    job.settings.pivot = {0, 0, 51 - height};
    Progress progress;
    return faults_of(verify_program(job, written("side.nc", free.text), progress));
  };
  EXPECT_EQ(verified_on(riser), "");
  EXPECT_THAT(verified_on(riser - 10), ContainsRegex("the head hits the platter.*raise the work by (9|10|11) mm"));
}

TEST(MachineBodies, AJobThatIsPlacedTiltsNoFurtherThanTheyAllow) {
  const Changes five{{"axes", "5"},      {"stick-out", "30"},   {"holder", "12:40"},
                     {"scallop", "0.2"}, {"tolerance", "0.04"}, {"pivot", "0,0,51"}};
  const Result result = tilted(small_bulb(), five);
  const TiltJudge judge(result);
  for (const Stance& stance : judge.stances()) {
    const double lean = std::sqrt(1 - square(stance.axis.z));
    ASSERT_GT(stance.centre.z + 68 * stance.axis.z - 95 * lean, 0) << "the nose's rim";
  }
}

TEST(MachineBodies, ADirectionThatThePlatterBarsIsRefusedWithItsRiser) {
  EXPECT_THAT(refusal<UnsafeError>([] {
                tilted(small_bulb(), with(kFromTheSide, {{"pivot", "0,0,51"}}));
              }),
              ContainsRegex("hits the platter.*raise the work by 17[0-9] mm"));
}

TEST(MachineBodies, TheToolMovesAsideWhileTheTableSwings) {
  // The clamps stand 80 from the pivot, and one of them passes under the spindle as the table turns.
  const auto bare = written(
      "bare.toml",
      "format = 1\nextends = 'haas-umc750'\n[bodies]\nnose-diameter = 0\nhead-diameter = 0\nplatter-diameter = 0");
  const Changes wide = with(
      kFromTheSide,
      {{"machine", bare.string()}, {"directions", "90,90;90,270"}, {"fixture", "-80,-7,8,-60,7,30;60,-7,8,80,7,30"}});
  const auto at_depth = [&](double depth) {
    return tilted(small_bulb(), with(wide, {{"work-position", fmt::format("-381,-254,{}", -depth)}}));
  };
  EXPECT_EQ(note_of(at_depth(150), "Indexing"), "");
  const Result low = at_depth(50);
  EXPECT_THAT(note_of(low, "Indexing"), HasSubstr("moves aside"));
  EXPECT_THAT(low.text, ContainsRegex("G0 G53 X[^\n]* Y"));
}

TEST(MachineBodies, AProfileMayStateThem) {
  const std::string head = "format = 1\nextends = \"haas-umc750\"\n[bodies]\n";
  const Bodies bodies =
      load_machine(written("own.toml", head + "nose-diameter = 150\nstand-in = false").string()).bodies;
  EXPECT_EQ(std::tuple(bodies.nose_diameter, bodies.platter_diameter, bodies.stand_in),
            std::tuple(150.0, 500.0, false));
  EXPECT_THAT(refusal([&] { load_machine(written("own.toml", head + "nose-diametre = 1").string()); }),
              HasSubstr("nose-diameter"));
}

const Changes kCoarse{{"scallop", "0.15"}, {"tolerance", "0.04"}};

TEST(OneStock, FiveAxisLinksKeepOutOfStockThatNothingHasRoughed) {
  const BoxScene scene{{}, {}, {{-12, -12, 0}, {12, 12, 24}}};
  const Result result = tilted(small_bulb(), with(kCoarse, {{"axes", "5"},
                                                            {"stock", "-12,-12,0,12,12,24"},
                                                            {"floor", "9"},
                                                            {"strategy", "raster"},
                                                            {"pattern", "one-way"}}));
  EXPECT_EQ(collision_in(result.text, result.machine.value(), {parse_cutter("ball:4")}, scene, 2000, 0.1), "");
}

TEST(OneStock, ARotaryHolderKeepsOffTheBarBeyondThePart) {
  // The square lies within the bar.
  const BoxScene scene{{}, {}, {{-8.4, -8.4, 24}, {8.4, 8.4, 34}}};
  const Result result = tilted(
      small_bulb(),
      with(kCoarse, {{"stock", "cylinder:0,0,0,24,34"}, {"lowest", "12"}, {"stick-out", "11"}, {"holder", "20:40"}}),
      "rotary");
  EXPECT_EQ(
      collision_in(result.text, result.machine.value(), {result.operations[0].toolpaths[0].cutter}, scene, 2000, 0),
      "");
}

TEST(OneStock, ASecondRotaryOperationDoesNotRoughTheBarAgain) {
  const Changes bar = with(kCoarse, {{"stock", "cylinder:0,0,0,16,20"}, {"lowest", "12"}});
  const Result result =
      result_of(small_bulb(), {operation_of("rotary", {"1=ball:4"}, bar), operation_of("rotary", {"2=ball:4"}, bar)});
  const auto roughing = [&](int i) {
    return result.operations[i].summary.lengths.feed - lengths_of(result.operations[i].toolpaths.back()).feed;
  };
  EXPECT_GT(roughing(0), 500);
  EXPECT_LT(roughing(1), roughing(0) / 10);
}

class TwoSetups : public testing::Test {
 protected:
  /// A plate with a boss on each side.
  const std::filesystem::path part = boxes_file({{{0, 0, 3}, {16, 12, 6}}, {{5, 4, 0}, {11, 8, 9}}});
  std::string first(const std::string& more = "") const {
    return written("first.toml",
                   fmt::format("format = 1\npart = '{}'\nmachine = 'linuxcnc'\nstock = [0, 0, -1, 16, 12, 10]\norigin "
                               "= 'top-centre'\nscallop = 0.1\ntolerance = 0.02\n{}"
                               "[[tools]]\nnumber = 1\ncutter = 'flat:3'\n[[operations]]\ntype = 'mill'\ntools = [1]\n",
                               part.string(), more))
        .string();
  }
  Result second(const Changes& changes) const {
    return result_of(
        part,
        {operation_of(
            "mill", {"1=flat:3"},
            with({{"scallop", "0.1"}, {"tolerance", "0.02"}, {"up", "-z"}, {"origin", "top-front-left"}}, changes))});
  }
};

TEST_F(TwoSetups, TheSecondGoesOnWithWhatTheFirstLeaves) {
  const Result result = second({{"previous-setup", first()}});
  double removed = 0;
  for (const OperationResult& done : result.operations)
    removed += done.toolpaths.empty() ? 0 : figure_of(done, "removed_mm3");
  EXPECT_NEAR(removed, 16 * 12 * 4 - 6 * 4 * 3, 10);
  EXPECT_EQ(result.faces.later.size(), 0);
  EXPECT_GT(second({{"stock", "0,-12,-10,16,0,1"}}).faces.later.size(), 0);
}

TEST_F(TwoSetups, BadChainsAreRefused) {
  EXPECT_THAT(refusal([&] {
                second({{"previous-setup", first()}, {"stock", "margin:1"}});
              }),
              HasSubstr("stock contradicts previous-setup"));
  EXPECT_THAT(refusal([&] {
                second({{"previous-setup", first("previous-setup = 'first.toml'\n")}});
              }),
              HasSubstr("does a job file name itself?"));
}

}  // namespace
}  // namespace cusp::test
