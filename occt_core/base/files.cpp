#include "base/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#include "base/errors.hpp"

namespace cusp {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot(std::string_view verb, const fs::path& path, std::string_view why) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path.string(), why));
}

std::string last_error() { return std::generic_category().message(errno); }

/// Follows links, so that a link to the machine's folder stays a link.
fs::path real_target(const fs::path& path) {
  std::error_code error, ignored;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) cannot("write", path, error.message());
  // What is still a link leads to a file that is yet to be made.
  if (fs::is_symlink(target, ignored)) return real_target(target.parent_path() / fs::read_symlink(target));
  return target;
}

bool write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return ::fsync(file) == 0;
}

}  // namespace

std::string read_file(const fs::path& path, std::uintmax_t most_megabytes) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) cannot("read", path, error == std::errc::not_supported ? "it is not a plain file" : error.message());
  if (size == 0) cannot("read", path, "the file is empty");
  if (size > most_megabytes << 20) cannot("read", path, fmt::format("it is over the limit of {} MB", most_megabytes));
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) cannot("read", path, last_error());
  return bytes;
}

Replacement::Replacement(const fs::path& path, std::string_view bytes)
    : path_(path),
      target_(real_target(path)),
      waiting_(target_.parent_path() / fmt::format(".cuspcam-{:08x}.tmp", std::random_device()())) {
  std::error_code ignored;
  const fs::file_status earlier = fs::status(target_, ignored);
  if (fs::exists(earlier)) {
    if (!fs::is_regular_file(earlier)) cannot("write", path, "it is not a plain file");
    if (::access(target_.c_str(), W_OK) != 0) cannot("write", path, last_error());
  }
  if (!fs::is_directory(target_.parent_path(), ignored)) cannot("write", path, "its folder does not exist");
  const int file = ::open(waiting_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) cannot("write", path, last_error());
  if (fs::exists(earlier)) fs::permissions(waiting_, earlier.permissions(), ignored);
  std::string failure = write_all(file, bytes) ? "" : last_error();
  if (::close(file) != 0 && failure.empty()) failure = last_error();
  if (failure.empty()) return;
  ::unlink(waiting_.c_str());
  cannot("write", path, failure);
}

Replacement::~Replacement() {
  if (!waiting_.empty()) ::unlink(waiting_.c_str());
}

void Replacement::commit() {
  if (::rename(waiting_.c_str(), target_.c_str()) != 0) cannot("write", path_, last_error());
  waiting_.clear();
}

// Permissions do not tell of a full disk, nor of a folder that refuses even root.
void require_writable(const fs::path& path) { const Replacement trial(path, "\n"); }

void replace_file(const fs::path& path, std::string_view bytes) { Replacement(path, bytes).commit(); }

}  // namespace cusp
