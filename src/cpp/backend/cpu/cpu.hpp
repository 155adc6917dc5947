#pragma once

#include <omp.h>

#include <atomic>
#include <cstring>
#include <exception>
#include <numeric>
#include <vector>

#include "backend/cpu/line_transform.hpp"
#include "backend/cpu/pages.hpp"
#include "backend/cpu/vector_pack.hpp"
#include "support/communicator.hpp"

namespace wraith {

/// Treats subnormal numbers, which cost a hundred cycles each, as zero while it lives. On leaving
/// it also completes the thread's streamed stores.
class SweepScope {
 public:
#if defined(__SSE2__)
  SweepScope() { _mm_setcsr(saved_ | flush_to_zero | subnormals_are_zero); }
  ~SweepScope() {
    _mm_setcsr(saved_);
    _mm_sfence();
  }
  SweepScope(const SweepScope&) = delete;
  SweepScope& operator=(const SweepScope&) = delete;

 private:
  static constexpr unsigned flush_to_zero = 0x8000;
  static constexpr unsigned subnormals_are_zero = 0x40;
  unsigned saved_ = _mm_getcsr();
#endif
};

/// The CPU back end. Threads take whole batches, each small enough to stay in cache, and run the
/// kernels of a batch as plain loops. docs/architecture.md describes what a back end supplies.
template <class RealType>
class Cpu {
 public:
  using Real = RealType;
  using Pack = VectorPack<Real>;
  static constexpr bool on_host = true;

  Cpu(Communicator communicator, int threads)
      : communicator_(std::move(communicator)), threads_(threads) {}

  // Memory.

  static std::shared_ptr<void> allocate(Index bytes) { return allocate_pages(bytes); }
  static void upload(void* target, const void* source, Index bytes) {
    if (bytes > 0) std::memcpy(target, source, bytes);
  }
  /// It waits for the copy, whose target may be the back end's memory too.
  static void download(void* target, const void* source, Index bytes) {
    upload(target, source, bytes);
  }

  /// Packs that `count` lines take. An odd stride keeps lines out of each other's cache sets.
  static Index extent(Index points, Index count) { return (points | 1) * count; }
  /// Lines for kernels launched over their points.
  static Lines<Pack> along(Pack* data, Index points, Index /*count*/) {
    return {data, 1, points | 1};
  }
  /// Lines for kernels launched over the lines.
  static Lines<Pack> across(Pack* data, Index points, Index count) {
    return along(data, points, count);
  }

  // Batch sizes.

  /// Four cache lines of each plane of the exchange. More would push long columns out of the cache.
  static Index column_batch(Index /*columns*/) { return 256 / sizeof(Pack); }
  static Index line_batch(Index /*lines*/) { return 1; }
  /// A 2D run has one row a plane, so it takes several planes to fill the lanes.
  static Index plane_batch(Index /*planes*/, Index rows, Index /*plane_packs*/) {
    return rows == 1 ? 2 * Pack::lanes : 1;
  }

  // Launches.

  int workers() const { return threads_; }

  /// Calls work(batch, worker). A worker starts with the same batches every time, so they stay in
  /// its memory node.
  template <class Work>
  void for_each_batch(Index batches, Assignment assignment, const Work& work) const {
    struct alignas(128) Queue {
      std::atomic<Index> taken{0};
    };
    std::vector<Queue> queues(threads_);
    std::exception_ptr failure;
#pragma omp parallel num_threads(threads_) if (batches > 1)
    {
      [[maybe_unused]] const SweepScope scope;
      const int worker = omp_get_thread_num();
      const int team = omp_get_num_threads();
      try {
        for (int turn = 0; turn < (assignment == Assignment::fixed ? 1 : team); ++turn) {
          const int owner = (worker + turn) % team;
          const Range range = share(batches, team, owner);
          std::atomic<Index>& taken = queues[owner].taken;
          while (taken < range.count) {
            if (const Index i = taken++; i < range.count) work(range.first + i, worker);
          }
        }
      } catch (...) {
#pragma omp critical(wraith_failure)
        failure = std::current_exception();
      }
    }
    if (failure) std::rethrow_exception(failure);
  }

  template <class Kernel>
  static WRAITH_INLINE void for_each(Index count, const Kernel kernel) {
    for (Index index = 0; index < count; ++index) kernel(index);
  }

  /// Neighbouring values of `inner` should touch neighbouring memory.
  template <class Kernel>
  static WRAITH_INLINE void for_each(Index outer, Index inner, const Kernel kernel) {
    for (Index i = 0; i < outer; ++i) {
      for (Index j = 0; j < inner; ++j) kernel(i, j);
    }
  }

  /// Those who share the points of one line: here a single thread, in an unrolled loop.
  struct Team {
    template <class Body>
    WRAITH_INLINE void for_each(Index points, const Body body) const {
#pragma GCC unroll 4
      for (Index point = 0; point < points; ++point) body(point);
    }
  };

  /// Calls kernel(line, team), for kernels that do little to each of at most `points` points.
  template <class Kernel>
  static WRAITH_INLINE void for_each_line(Index lines, Index /*points*/, const Kernel kernel) {
    for (Index line = 0; line < lines; ++line) kernel(line, Team());
  }

  /// The same for the points of a column, to which a kernel may do much.
  struct ColumnTeam {
    template <class Body>
    WRAITH_INLINE void for_each(Index points, const Body body) const {
      for (Index point = 0; point < points; ++point) body(point);
    }
    /// Whether this member takes point 0.
    static constexpr bool leads() { return true; }
  };

  /// Calls kernel(column, team), for lines that lie `across`.
  template <class Kernel>
  static WRAITH_INLINE void for_each_column(Index columns, Index /*points*/, const Kernel kernel) {
    for (Index column = 0; column < columns; ++column) kernel(column, ColumnTeam());
  }

  /// Into how many parts a sum along a column is split.
  static constexpr Index column_parts(Index /*points*/) { return 1; }

  /// Adds to a total that other indices of the same launch may add to.
  static WRAITH_INLINE void add_to(double& total, double value) { total += value; }
  /// Raises such a counter by 1, and gives what it was.
  static WRAITH_INLINE Index take_next(Index& counter) { return counter++; }

  /// Combines every real number of `count` packs, in an order that depends on nothing else.
  template <class Combine>
  static double reduce(const Pack* packs, Index count, const Combine& combine) {
    double result = 0;
    for (Index index = 0; index < count; ++index) {
      for (int number = 0; number < Pack::reals; ++number) {
        result = combine(result, static_cast<double>(packs[index][number]));
      }
    }
    return result;
  }

  template <class Combine>
  static double reduce(const double* numbers, Index count, const Combine& combine) {
    return std::accumulate(numbers, numbers + count, 0.0, combine);
  }

  // Transforms.

  using Lookahead = wraith::Lookahead;

  class Transform {
   public:
    Transform(const Cpu& backend, Index points)
        : line_(plan_transform<Real>(points, backend.communicator_)), points_(points) {}

    /// Packs of working memory that a call for `count` lines needs.
    Index spare_extent(Index /*count*/) const { return 2 * points_ + 1; }
    /// `spectrum` is the selection of the output.
    void forward(Lines<Pack> input, Lines<Pack> output, Index count, Selection spectrum,
                 Pack* spare, Lookahead& lookahead) const {
      for (Index i = 0; i < count; ++i)
        line_->forward(input[i].data, output[i].data, spectrum.places(i, points_), spare,
                       lookahead);
    }
    /// Here it is that of the input.
    void backward(Lines<Pack> input, Lines<Pack> output, Index count, Selection spectrum,
                  Pack* spare, Lookahead& lookahead) const {
      for (Index i = 0; i < count; ++i)
        line_->backward(input[i].data, output[i].data, spectrum.places(i, points_), spare,
                        lookahead);
    }

   private:
    std::unique_ptr<LineTransform<Real>> line_;
    Index points_;
  };

 private:
  Communicator communicator_;
  int threads_;
};

}  // namespace wraith
