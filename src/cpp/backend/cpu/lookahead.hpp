#pragma once

#include <vector>

#include "backend/kernel.hpp"

namespace wraith {

/// Memory that a thread will soon need. The transforms, which keep only the arithmetic units busy,
/// fetch it a little at a time, so that the kernels between them find it in the cache.
class Lookahead {
 public:
  /// What a loop needs to work off the queue, by value so that it stays in registers.
  struct Cursor {
    const char* const* next;
    const char* const* end;

    /// Fetches one block.
    WRAITH_INLINE void fetch() {
      if (next == end) return;
      WRAITH_UNROLL
      for (int byte = 0; byte < block_bytes; byte += 64) __builtin_prefetch(*next + byte, 0, 2);
      ++next;
    }
  };

  /// Drops what is still queued.
  void restart() { size_ = done_ = 0; }

  /// Queues `runs` runs of `count` items, `stride` items apart.
  template <class Item>
  void expect(const Item* first, Index count, Index runs = 1, Index stride = 0) {
    const Index blocks = divide_up(count * static_cast<Index>(sizeof(Item)), block_bytes);
    const Index needed = size_ + runs * blocks;
    if (length(queue_) < needed) queue_.resize(2 * needed);
    const char** target = queue_.data() + size_;
    for (Index run = 0; run < runs; ++run) {
      const char* start = reinterpret_cast<const char*>(first + run * stride);
      for (Index block = 0; block < blocks; ++block) *target++ = start + block * block_bytes;
    }
    size_ += runs * blocks;
  }

  Cursor cursor() const { return {queue_.data() + done_, queue_.data() + size_}; }
  void advance_to(const Cursor& cursor) { done_ = cursor.next - queue_.data(); }

 private:
  static constexpr Index block_bytes = 256;  // about what memory delivers during a butterfly

  std::vector<const char*> queue_;
  Index size_ = 0;
  Index done_ = 0;
};

}  // namespace wraith
