#include "cli/watch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <future>

namespace cusp {
namespace {

volatile std::sig_atomic_t interrupted = 0;

void draw_bar(const Progress& progress) {
  constexpr int kWidth = 30;
  const double done = std::clamp(progress.fraction(), 0.0, 1.0);
  fmt::print(stderr, "\r{:20} [{:{}}] {:3.0f}%", progress.stage(), std::string(static_cast<int>(done * kWidth), '#'),
             kWidth, 100 * done);
}

}  // namespace

void watch(const std::function<void(Progress&)>& job, Display display) {
  using namespace std::chrono_literals;
  std::signal(SIGINT, [](int) { interrupted = 1; });
  const bool terminal = display == Display::kBar && isatty(STDERR_FILENO) != 0;
  Progress progress;
  std::future<void> running = std::async(std::launch::async, [&] { job(progress); });
  while (running.wait_for(100ms) != std::future_status::ready && interrupted == 0) {
    if (terminal) draw_bar(progress);
    if (display != Display::kLines) continue;
    fmt::print("progress {:.3f} {}\n", progress.fraction(), progress.stage());
    std::fflush(stdout);
  }
  if (terminal) fmt::print(stderr, "\r\x1b[K");
  if (interrupted != 0) {
    progress.cancel();
    if (running.wait_for(300ms) != std::future_status::ready) {
      fmt::print(stderr, "cuspcam: cancelled; nothing was written\n");
      std::_Exit(kExitCancelled);
    }
  }
  running.get();
  progress.check();
}

}  // namespace cusp
