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
    const char** target = extend(runs * blocks);
    for (Index run = 0; run < runs; ++run) {
      const char* start = reinterpret_cast<const char*>(first + run * stride);
      for (Index block = 0; block < blocks; ++block) *target++ = start + block * block_bytes;
    }
  }

  /// Queues one block from each of starts[0] to starts[count - 1].
  template <class Starts>
  void expect_each(const Starts starts, Index count) {
    const char** target = extend(count);
    for (Index i = 0; i < count; ++i) target[i] = reinterpret_cast<const char*>(starts[i]);
  }

  Cursor cursor() const { return {queue_.data() + done_, queue_.data() + size_}; }
  void advance_to(const Cursor& cursor) { done_ = cursor.next - queue_.data(); }

 private:
  static constexpr Index block_bytes = 256;  // about what memory delivers during a butterfly

  const char** extend(Index blocks) {
    size_ += blocks;
    if (length(queue_) < size_) queue_.resize(2 * size_);
    return queue_.data() + size_ - blocks;
  }

  std::vector<const char*> queue_;
  Index size_ = 0;
  Index done_ = 0;
};

}  // namespace wraith
