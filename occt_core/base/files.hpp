#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace cusp {

/// The bytes of a file. Throws InputError if it is missing, empty, unreadable or over `most_megabytes`.
std::string read_file(const std::filesystem::path& path, std::uintmax_t most_megabytes);

/// New bytes for a file, which wait on the disk beside it. The earlier file is either replaced whole or left whole.
class Replacement {
 public:
  /// Throws InputError if they cannot all be written.
  Replacement(const std::filesystem::path& path, std::string_view bytes);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  /// Only renames, so it needs no room.
  void commit();

 private:
  std::filesystem::path path_, target_, waiting_;
};

/// Throws the InputError that writing `path` would, so that a job can fail before its work and not after.
void require_writable(const std::filesystem::path& path);

void replace_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace cusp
