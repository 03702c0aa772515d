// An output is replaced whole or left whole.
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "base/files.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

namespace fs = std::filesystem;

const std::string kFinish = "'" CUSP_PROGRAM "' finish box.stl --tool ball:6 --scallop 0.02 --machine grbl ";
const std::string kPrint = "'" CUSP_PROGRAM "' print box.stl --machine marlin ";
const std::string kOutputs = "-o out/part.nc --picture out/part.png --report out/part.html";

class Writing : public testing::Test {
 protected:
  static constexpr std::array kNames{"part.apt", "part.html", "part.nc", "part.png"};

  void SetUp() override {
    written("box.stl", ascii_stl(box_mesh({}, {12, 10, 2})));
    fs::remove_all(scratch("out"));
    fs::create_directory(scratch("out"));
    for (const std::string name : kNames) written("out/" + name, "earlier");
  }

  static void expect_refusal(const std::string& command, const std::string& cause) {
    const Outcome outcome = shell(command);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.output, HasSubstr(cause));
    for (const std::string name : kNames) EXPECT_TRUE(contents(scratch("out/" + name)) == "earlier") << name;
    EXPECT_EQ(std::distance(fs::directory_iterator(scratch("out")), {}), kNames.size());
  }
};

// A limit on the size of files, in blocks of 512 bytes, stands for the full disk.
TEST_F(Writing, AFullDiskLeavesEveryOutputAsItWas) {
  for (const std::string& command : {kFinish + "--apt out/part.apt ", kPrint}) {
    expect_refusal(fmt::format("ulimit -f 1; {} -o out/part.nc", command), "File too large");
    // There is room for the picture, which comes first, but not for the report.
    expect_refusal(fmt::format("ulimit -f 1000; {} {}", command, kOutputs),
                   "cannot write out/part.html: File too large");
  }
}

TEST_F(Writing, ASummaryThatCannotBeWrittenIsAFailureToo) {
  expect_refusal(kFinish + "-o out/part.nc --json >/dev/full", "cannot write the summary: No space left");
}

TEST_F(Writing, AKillInMidWriteLeavesTheEarlierFile) {
  const fs::path file = scratch("out/part.nc");
  const pid_t child = fork();
  if (child == 0) {
    const rlimit half{5000, 5000};
    setrlimit(RLIMIT_FSIZE, &half);
    std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
    refusal([&] { replace_file(file, std::string(10000, 'x')); });
    std::_Exit(0);
  }
  int status = 0;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_TRUE(testing::KilledBySignal(SIGKILL)(status));
  EXPECT_EQ(contents(file), "earlier");
}

// The part is missing, so these refusals come before it is read.
TEST_F(Writing, AnOutputThatCannotBeWrittenIsRefusedBeforeTheWork) {
  fs::remove(scratch("box.stl"));
  for (const std::string& command : {kFinish, kPrint}) {
    expect_refusal(command + "-o none/part.nc", "its folder does not exist");
    expect_refusal(command + "-o out/part.nc --report out", "cannot write out: it is not a plain file");
    expect_refusal(command + "-o out/" + std::string(300, 'n'), "File name too long");
  }
  // Under the limit, the message can only go to a pipe.
  EXPECT_THAT(shell("(ulimit -f 0; " + kFinish + "-o out/part.nc 2>&1) | cat").output,
              HasSubstr("cannot write out/part.nc: File too large"));
}

TEST_F(Writing, AFolderWithoutPermissionIsRefused) {
  constexpr uid_t kNobody = 65534;
  const uid_t user = geteuid();
  fs::permissions(scratch("out"), fs::perms(0555));
  ASSERT_EQ(seteuid(user == 0 ? kNobody : user), 0);
  const std::string why = refusal([] { require_writable(scratch("out/part.nc")); });
  ASSERT_EQ(seteuid(user), 0);
  fs::permissions(scratch("out"), fs::perms::owner_all);
  EXPECT_THAT(why, HasSubstr("part.nc: Permission denied"));
}

TEST_F(Writing, LinksAndPermissionsAreKept) {
  fs::permissions(scratch("out/part.nc"), fs::perms(0640));
  for (const std::string target : {"part.nc", "new.nc"}) {
    const fs::path link = scratch("out/to-" + target);
    fs::create_symlink(target, link);
    replace_file(link, "later");
    EXPECT_TRUE(fs::is_symlink(link));
    EXPECT_EQ(contents(scratch("out/" + target)), "later");
  }
  EXPECT_EQ(fs::status(scratch("out/part.nc")).permissions(), fs::perms(0640));
}

}  // namespace
}  // namespace cusp::test
