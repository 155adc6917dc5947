#pragma once

#include <deque>

#include "backend/memory.hpp"
#include "sweeps/exchange.hpp"
#include "sweeps/space.hpp"

namespace wraith {

/// What one thread works with during a batch.
template <class Backend>
struct Worker {
  using Pack = typename Backend::Pack;
  using Transform = typename Backend::Transform;

  const Backend& backend;
  Arena<Backend>& arena;
  typename Backend::Lookahead& lookahead;
  Samples& samples;
  int number;

  void forward(const Transform& transform, const Lines<Pack>& from, const Lines<Pack>& to,
               Index count, Selection spectrum = {}) const {
    const auto timed = samples.time(Activity::transform);
    const typename Arena<Backend>::Scope scope(arena);
    transform.forward(from, to, count, spectrum, arena.take(transform.spare_extent(count)),
                      lookahead);
  }

  void backward(const Transform& transform, const Lines<Pack>& from, const Lines<Pack>& to,
                Index count, Selection spectrum = {}) const {
    const auto timed = samples.time(Activity::transform);
    const typename Arena<Backend>::Scope scope(arena);
    transform.backward(from, to, count, spectrum, arena.take(transform.spare_extent(count)),
                       lookahead);
  }
};

/// What the two sweeps share: the back end, the exchange between them, and the threads' scratch.
template <class Backend>
class SweepContext {
 public:
  explicit SweepContext(Space& owner)
      : space(owner),
        backend(owner.communicator(), owner.settings().threads),
        exchange(backend, owner) {
    for (int worker = 0; worker < backend.workers(); ++worker)
      scratch_.push_back({Arena<Backend>(backend), {}});
  }

  /// Calls work(range, worker) for 0..count-1, in batches of `size`.
  template <class Work>
  void for_each_batch(Index count, Index size, Assignment assignment, double& seconds,
                      const Work& work) {
    const Timed timed(seconds);
    backend.for_each_batch(divide_up(count, size), assignment, [&](Index batch, int number) {
      ThreadScratch& scratch = scratch_[number];
      Samples unsampled;
      Samples& samples = number == 0 ? space.profile().samples : unsampled;
      if (number == 0) samples.begin_batch();
      const auto sampled = samples.time(Activity::whole_batch);
      const typename Arena<Backend>::Scope scope(scratch.arena);
      scratch.lookahead.restart();
      work(Range{batch * size, std::min(size, count - batch * size)},
           Worker<Backend>{backend, scratch.arena, scratch.lookahead, samples, number});
    });
  }

  /// Between sweeps, for scratch that several workers are to share.
  Arena<Backend>& arena_of(Index worker) { return scratch_[worker].arena; }

  Space& space;
  Backend backend;
  Exchange<Backend> exchange;

 private:
  /// Aligned so that no two threads share a cache line.
  struct alignas(128) ThreadScratch {
    Arena<Backend> arena;
    typename Backend::Lookahead lookahead;
  };

  std::deque<ThreadScratch> scratch_;
};

/// Scratch lines, of `extent` packs in all, where host code can read and write them.
template <class Backend>
class HostLines {
 public:
  using Pack = typename Backend::Pack;

  HostLines(const Backend& backend, Lines<Pack> lines, Index extent)
      : backend_(&backend), lines_(lines), copy_(Backend::on_host ? 0 : extent) {}

  void download() { backend_->download(copy_.data(), lines_.data, bytes()); }
  void upload() const { backend_->upload(lines_.data, copy_.data(), bytes()); }

  Line<Pack> operator[](Index line) {
    Pack* data = Backend::on_host ? lines_.data : copy_.data();
    return Lines<Pack>{data, lines_.point_stride, lines_.line_stride}[line];
  }

 private:
  Index bytes() const { return length(copy_) * static_cast<Index>(sizeof(Pack)); }

  const Backend* backend_;
  Lines<Pack> lines_;
  std::vector<Pack> copy_;
};

}  // namespace wraith
