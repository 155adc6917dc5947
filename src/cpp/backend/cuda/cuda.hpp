#pragma once

#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/reduce.h>

#include "backend/cuda/launch_policy.hpp"
#include "backend/cuda/plans.hpp"

namespace wraith {

template <class Kernel>
struct FlattenedKernel {
  Kernel kernel;
  Index inner;

  WRAITH_KERNEL void operator()(Index index) const { kernel(index / inner, index % inner); }
};

/// One of the threads that share a line, each with a point of its own.
struct TeamMember {
  Index point;

  template <class Body>
  WRAITH_KERNEL void for_each(Index points, const Body& body) const {
    if (point < points) body(point);
  }
  WRAITH_KERNEL bool leads() const { return point == 0; }
};

template <class Kernel>
struct TeamKernel {
  Kernel kernel;

  WRAITH_KERNEL void operator()(Index line, Index point) const { kernel(line, TeamMember{point}); }
};

template <class Kernel>
struct ColumnKernel {
  Kernel kernel;

  WRAITH_KERNEL void operator()(Index point, Index column) const {
    kernel(column, TeamMember{point});
  }
};

/// Divides lines by their length, which cuFFT leaves undone.
template <class Backend, class Pack>
void normalize_lines(const Backend& backend, Lines<Pack> lines, Index points, Index count) {
  const auto scale = 1 / static_cast<typename Pack::Real>(points);
  const bool along = lines.point_stride == 1;
  backend.for_each(along ? count : points, along ? points : count,
                   [=] WRAITH_KERNEL(Index outer, Index inner) {
                     Pack& value = along ? lines[outer][inner] : lines[inner][outer];
                     value = scale * value;
                   });
}

/// The CUDA back end: the same members as Cpu, which says what each is for. A batch is as much of
/// the slab as scratch memory allows, and every launch has a thread for each index. Nothing waits
/// for the GPU but downloads, reductions and the exchange.
template <class RealType>
class Cuda {
 public:
  using Real = RealType;
  using Pack = ScalarPack<Real>;
  static constexpr bool on_host = false;

  Cuda(const Communicator& communicator, int /*threads*/)
      : stream_(communicator), plans_(stream_) {}

  // Memory.

  std::shared_ptr<void> allocate(Index bytes) const { return stream_.allocate(bytes); }
  /// The runtime has taken pageable memory up by the time it returns.
  void upload(void* target, const void* source, Index bytes) const {
    stream_.copy(target, source, bytes);
  }
  void download(void* target, const void* source, Index bytes) const {
    stream_.copy(target, source, bytes);
    synchronize();
  }

  static Index extent(Index points, Index count) { return points * count; }
  static Lines<Pack> along(Pack* data, Index points, Index /*count*/) { return {data, 1, points}; }
  static Lines<Pack> across(Pack* data, Index /*points*/, Index count) { return {data, count, 1}; }

  // Batch sizes.

  static Index column_batch(Index columns) {
    return std::clamp<Index>(columns + columns % 2, 2, batch_limits().columns);
  }
  static Index line_batch(Index lines) { return lines; }
  static Index plane_batch(Index planes, Index /*rows*/, Index plane_packs) {
    const Index batches =
        divide_up(std::max<Index>(planes, 1),
                  std::max<Index>(batch_limits().plane_buffer_packs / plane_packs, 1));
    return divide_up(std::max<Index>(planes, 1), batches);
  }

  // Launches.

  static int workers() { return 1; }

  template <class Work>
  void for_each_batch(Index batches, Assignment, const Work& work) const {
    for (Index batch = 0; batch < batches; ++batch) work(batch, 0);
  }

  /// Thrust throws if a launch fails.
  template <class Kernel>
  void for_each(Index count, const Kernel& kernel) const {
    if (count > 0)
      thrust::for_each_n(launch_policy(stream_.get()), thrust::counting_iterator<Index>(0), count,
                         kernel);
  }

  template <class Kernel>
  void for_each(Index outer, Index inner, const Kernel& kernel) const {
    if (outer > 0 && inner > 0) for_each(outer * inner, FlattenedKernel<Kernel>{kernel, inner});
  }

  using Team = TeamMember;

  template <class Kernel>
  void for_each_line(Index lines, Index points, const Kernel& kernel) const {
    for_each(lines, points, TeamKernel<Kernel>{kernel});
  }

  using ColumnTeam = TeamMember;

  /// Neighbouring threads take neighbouring columns, as those lie side by side.
  template <class Kernel>
  void for_each_column(Index columns, Index points, const Kernel& kernel) const {
    for_each(points, columns, ColumnKernel<Kernel>{kernel});
  }

  static constexpr Index column_parts(Index points) { return divide_up(points, 8); }

  static WRAITH_KERNEL void add_to(double& total, double value) { add_atomically(total, value); }

  template <class Combine>
  double reduce(const Pack* packs, Index count, const Combine& combine) const {
    if (count == 0) return 0;
    const auto* reals = reinterpret_cast<const Real*>(packs);
    return thrust::reduce(launch_policy(stream_.get()), reals, reals + 2 * count, 0.0, combine);
  }

  // The exchange.

  void synchronize() const { stream_.synchronize(); }
  static bool mpi_reaches_memory(const Communicator& ranks) { return mpi_is_cuda_aware(ranks); }
  static std::shared_ptr<void> allocate_staging(Index bytes) {
    return DeviceStream::allocate_pinned(bytes);
  }
  void queue_copy(void* target, const void* source, Index bytes) const {
    stream_.copy(target, source, bytes);
  }

  // Transforms.

  /// A GPU hides its latency with more threads.
  struct Lookahead {
    void restart() {}
    void expect(const Pack*, Index, Index = 1, Index = 0) {}
  };

  class Transform {
   public:
    Transform(const Cuda& backend, Index points) : backend_(&backend), points_(points) {}

    static Index spare_extent() { return 0; }
    void forward(Lines<Pack> input, Lines<Pack> output, Index count, Pack*, Lookahead&) const {
      backend_->plans_.execute(points_, count, input, output, CUFFT_FORWARD);
      normalize_lines(*backend_, output, points_, count);
    }
    void backward(Lines<Pack> input, Lines<Pack> output, Index count, Pack*, Lookahead&) const {
      backend_->plans_.execute(points_, count, input, output, CUFFT_INVERSE);
    }

   private:
    const Cuda* backend_;
    Index points_;
  };

 private:
  DeviceStream stream_;
  mutable Plans<Real> plans_;  // a cache
};

}  // namespace wraith
