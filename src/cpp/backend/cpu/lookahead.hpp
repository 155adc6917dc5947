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

    WRAITH_INLINE void fetch(Index blocks) {
      for (const auto* stop = std::min(next + blocks, end); next < stop; ++next) {
        __builtin_prefetch(*next, 0, 2);
        __builtin_prefetch(*next + block_bytes / 2, 0, 2);
      }
    }
  };

  /// Drops what is still queued. The transforms then fetch about `rate` blocks for every 8 points
  /// of a pass.
  void restart(Index rate) {
    size_ = done_ = 0;
    rate_ = rate;
  }

  /// Queues `runs` runs of `count` items, `stride` items apart.
  template <class Item>
  void expect(const Item* first, Index count, Index runs = 1, Index stride = 0) {
    const Index blocks = divide_up(count * static_cast<Index>(sizeof(Item)), block_bytes);
    const Index needed = size_ + runs * blocks + slack;
    if (length(queue_) < needed) queue_.resize(2 * needed);
    const char** target = &queue_[size_];
    for (Index run = 0; run < runs; ++run) {
      const char* start = reinterpret_cast<const char*>(first + run * stride);
      for (Index block = 0; block < blocks; ++block) *target++ = start + block * block_bytes;
    }
    size_ += runs * blocks;
  }

  Index rate() const { return rate_; }
  Cursor cursor() const { return {queue_.data() + done_, queue_.data() + size_}; }
  void advance_to(const Cursor& cursor) { done_ = cursor.next - queue_.data(); }

 private:
  static constexpr Index block_bytes = 128;  // two cache lines, which memory delivers together
  static constexpr Index slack = 64;         // lets a cursor look past the end

  std::vector<const char*> queue_ = std::vector<const char*>(slack);
  Index size_ = 0;
  Index done_ = 0;
  Index rate_ = 1;
};

}  // namespace wraith
