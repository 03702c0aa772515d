// Random jobs in every axis mode, and damage to good programs, against a brute-force replay.
#include <fmt/format.h>

#include <regex>

#include "base/text.hpp"
#include "job/verify_job.hpp"
#include "setup/tooling.hpp"
#include "tests/replay_judge.hpp"

namespace cusp::test {
namespace {

constexpr double kFeed = 600, kFastFeed = 4 * kFeed;

std::string box_words(const Box& box) {
  return fmt::format("{},{},{},{},{},{}", box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
}

struct RandomJob {
  BoxScene scene;
  Job job;
  std::vector<Cutter> cutters;
};

/// A plinth with towers on it, in a block with a foot that one clamp bears on.
RandomJob random_job(unsigned seed, const std::string& mode, const Changes& more = {}) {
  Random random(seed);
  const auto size = [&](double low, double high) { return std::round(10 * random.between(low, high)) / 10; };
  RandomJob made;
  BoxScene& scene = made.scene;
  const double x = size(4, 6), y = size(3, 5), base = size(3, 6);
  scene.part = {{{-x, -y, 0}, {x, y, base}}};
  double top = base;
  for (int i = 0; i < 2; ++i) {
    const Vec3 low{size(-x, x - 3), size(-y, y - 3), base - 1}, high = low + Vec3{size(2, 3), size(2, 3), size(3, 7)};
    scene.part.push_back({low, high});
    top = std::max(top, high.z);
  }
  scene.stock = {{-x - size(0, 2), -y - size(0, 2), -6}, {x + size(0, 2), y + size(0, 2), top + size(0, 1.5)}};
  const double edge = scene.stock.high.x;
  scene.clamps = {{{edge, size(-4, -1), -6}, {edge + 6, size(1, 4), size(-4, 2)}}};
  Changes changes{{"scallop", "0.15"},
                  {"tolerance", "0.04"},
                  {"feed", fmt::format("{}", kFeed)},
                  {"stock", box_words(scene.stock)},
                  {"fixture", box_words(scene.clamps[0])},
                  {"stick-out", fmt::format("{}", size(11, 20))},
                  {"holder", fmt::format("{}:30", size(8, 24))}};
  const std::array machines{"haas-umc750", "dmu50-heidenhain", "dmu50-sinumerik", "fanuc-5axis"};
  changes.emplace_back("machine", machines[seed % machines.size()]);
  changes.insert(changes.end(), more.begin(), more.end());
  std::vector<Operation> operations;
  if (mode == "rotary") {
    operations = {operation_of("rotary", {"1=ball:4"}, changes)};
  } else {
    if (mode == "3+2")
      changes.insert(changes.end(),
                     {{"axes", "3+2"}, {"directions", fmt::format("0,0;{},{}", size(25, 70), size(0, 360))}});
    operations = {operation_of("rough", {"1=flat:4"}, changes)};
    if (mode == "5") changes.insert(changes.end(), {{"axes", "5"}, {"tilt", "0:50"}, {"strategy", "raster"}});
    operations.push_back(operation_of("finish", {"2=ball:4"}, changes));
    if (mode == "5" && seed % 2 == 0) operations.erase(operations.begin());
  }
  made.job = single_operation(boxes_file(scene.part), operations[0].settings);
  made.job.operations = operations;
  made.cutters = {cutter_of(operations.front().settings), cutter_of(operations.back().settings)};
  return made;
}

class RandomJobs : public testing::TestWithParam<std::string> {};

TEST_P(RandomJobs, NoProgramThatIsWrittenCollides) {
  const unsigned count = std::getenv("CUSP_MANY_SEEDS") != nullptr ? 40 : 4;
  unsigned written = 0;
  for (unsigned seed = 1; seed <= count; ++seed) {
    const RandomJob made = random_job(seed, GetParam());
    Result result;
    try {
      result = planned(made.job);
    } catch (const UnsafeError& error) {
      RecordProperty(fmt::format("seed {}", seed), error.what());
      continue;
    }
    ++written;
    EXPECT_EQ(collision_in(result.text, result.machine.value(), made.cutters, made.scene, kFastFeed, 0.1), "")
        << "seed " << seed;
  }
  EXPECT_GE(2 * written, count) << "too many were refused to prove anything";
}

INSTANTIATE_TEST_SUITE_P(AxisModes, RandomJobs, testing::Values("3", "3+2", "5", "rotary"));

class Damage : public testing::Test {
 protected:
  void SetUp() override {
    static const Result good = planned(made.job);
    result = &good;
    for (const std::string_view line : split(good.text, '\n')) lines.emplace_back(line);
  }

  std::vector<std::size_t> lines_like(const std::string& pattern) const {
    const std::regex form(pattern);
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (std::regex_match(lines[i], form)) found.push_back(i);
    }
    return found;
  }
  /// Up to ten, spread over the program, of the moves that `is_wanted` takes by their motion and their step.
  template <class Test>
  std::vector<std::size_t> lines_of_moves(std::size_t operation, Test is_wanted) const {
    std::vector<std::size_t> all, some;
    for (const Toolpath& path : result->operations.at(operation).toolpaths) {
      for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (is_wanted(path.moves[i].motion, path.moves[i].to - path.before(i))) all.push_back(path.moves[i].line - 1);
      }
    }
    for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / 10) some.push_back(all[i]);
    return some;
  }
  std::string with_line(std::size_t index, const std::string& text) const {
    std::vector<std::string> changed = lines;
    changed[index] = text;
    return fmt::format("{}\n", fmt::join(changed, "\n"));
  }
  bool is_refused(const std::string& program) const {
    Progress progress;
    return !verify_program(made.job, written("damaged.nc", program), progress).faults.empty();
  }
  std::string collision(const std::string& program) const {
    return collision_in(program, result->machine.value(), made.cutters, made.scene, kFastFeed, 0.3);
  }

  const RandomJob made = random_job(4, "3+2", {{"clearance", "plane"}, {"strategy", "raster"}, {"pattern", "one-way"}});
  const Result* result = nullptr;
  std::vector<std::string> lines;
};

TEST_F(Damage, TheGoodProgramPasses) { EXPECT_FALSE(is_refused(result->text)); }

TEST_F(Damage, EachLostToolLengthOrTiltedPlaneIsCaught) {
  const std::vector<std::size_t> planes = lines_like("G254"), lengths = lines_like("G43 .*");
  ASSERT_GE(planes.size(), 2);
  for (const std::size_t line : planes) EXPECT_TRUE(is_refused(with_line(line, ""))) << "line " << line + 1;
  // The length stays in force until the next tool.
  int lost = 0;
  for (const std::size_t change : lines_like("T\\d+ M6")) {
    const std::size_t line = *std::upper_bound(lengths.begin(), lengths.end(), change);
    EXPECT_TRUE(is_refused(with_line(line, lines[line].substr(lines[line].find('Z'))))) << "line " << line + 1;
    ++lost;
  }
  EXPECT_EQ(lost, 2);
}

TEST_F(Damage, EachLostRetractThatCollidesIsCaught) {
  int collisions = 0;
  std::vector<std::size_t> retracts = lines_like("G0 G53 Z0\\.");
  std::ranges::copy(
      lines_of_moves(1, [](Motion motion, const Vec3& step) { return motion != Motion::kCut && step.z > 2; }),
      std::back_inserter(retracts));
  for (const std::size_t line : retracts) {
    const std::string program = with_line(line, "G0");
    if (collision(program).empty()) continue;
    ++collisions;
    EXPECT_TRUE(is_refused(program)) << "line " << line + 1 << ": " << collision(program);
  }
  EXPECT_GE(collisions, 2);
}

TEST_F(Damage, EachFeedMadeRapidThatCollidesIsCaught) {
  int collisions = 0;
  for (const std::size_t line :
       lines_of_moves(0, [](Motion motion, const Vec3&step) { return motion == Motion::kCut && norm(step) > 1; })) {
    const std::string words = std::regex_replace(lines[line], std::regex("[GIJK][-0-9.]+ ?"), "");
    const std::string program = with_line(line, "G0 " + words + "\nG1");

    if (collision(program).empty()) continue;
    ++collisions;
    EXPECT_TRUE(is_refused(program)) << "line " << line + 1 << ": " << collision(program);
  }
  EXPECT_GE(collisions, 2);
}

}  // namespace
}  // namespace cusp::test
