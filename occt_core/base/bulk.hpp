// Large arrays that threads fill and then read at random.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace cusp {

/// Asks the system for large pages, which are quicker to get and to look up. It may refuse.
void prefer_large_pages(void* memory, std::size_t bytes);

template <class Value>
struct BulkAllocator : std::allocator<Value> {
  Value* allocate(std::size_t count) {
    Value* memory = std::allocator<Value>::allocate(count);
    prefer_large_pages(memory, count * sizeof(Value));
    return memory;
  }
  void construct(Value* place) { ::new (place) Value; }
};

/// `resize` leaves plain values unset, so that one thread need not touch them all first.
template <class Value>
using Bulk = std::vector<Value, BulkAllocator<Value>>;

}  // namespace cusp
