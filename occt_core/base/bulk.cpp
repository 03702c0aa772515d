#include "base/bulk.hpp"

#include <sys/mman.h>

#include <memory>

namespace cusp {

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{2} << 20;
  if (std::align(kPage, kPage, memory, bytes) != nullptr) madvise(memory, bytes / kPage * kPage, MADV_HUGEPAGE);
#endif
}

}  // namespace cusp
