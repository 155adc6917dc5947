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
struct SwappedKernel {
  Kernel kernel;

  WRAITH_KERNEL void operator()(Index outer, Index inner) const { kernel(inner, outer); }
};

/// Calls kernel(line, point), so that neighbouring threads touch neighbouring memory of `lines`.
template <class Backend, class Pack, class Kernel>
void for_each_point(const Backend& backend, Lines<Pack> lines, Index count, Index points,
                    const Kernel& kernel) {
  if (lines.point_stride == 1) return backend.for_each(count, points, kernel);
  backend.for_each(points, count, SwappedKernel<Kernel>{kernel});
}

/// Stores the selected points of whole spectra, divided by their length, which cuFFT leaves undone.
template <class Backend, class Pack>
void store_spectra(const Backend& backend, Lines<Pack> whole, Lines<Pack> stored, Index count,
                   Index points, Selection selection) {
  const auto scale = 1 / static_cast<typename Pack::Real>(points);
  for_each_point(backend, whole, count, points, [=] WRAITH_KERNEL(Index line, Index point) {
    const Index place = selection.table != nullptr ? selection.places(line, points)[point] : point;
    if (place >= 0) stored[line][place] = scale * whole[line][point];
  });
}

template <class Backend, class Pack>
void expand_spectra(const Backend& backend, Lines<Pack> stored, Lines<Pack> whole, Index count,
                    Index points, Selection selection) {
  for_each_point(backend, whole, count, points, [=] WRAITH_KERNEL(Index line, Index point) {
    const Index place = selection.places(line, points)[point];
    whole[line][point] = place >= 0 ? stored[line][place] : Pack{};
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
    for_each(points, columns, SwappedKernel<TeamKernel<Kernel>>{{kernel}});
  }

  static constexpr Index column_parts(Index points) { return divide_up(points, 8); }

  static WRAITH_KERNEL void add_to(double& total, double value) { add_atomically(total, value); }
  static WRAITH_KERNEL Index take_next(Index& counter) { return count_atomically(counter); }

  template <class Combine>
  double reduce(const Pack* packs, Index count, const Combine& combine) const {
    return reduce(reinterpret_cast<const Real*>(packs), 2 * count, combine);
  }

  template <class Number, class Combine>
  double reduce(const Number* numbers, Index count, const Combine& combine) const {
    if (count == 0) return 0;
    return thrust::reduce(launch_policy(stream_.get()), numbers, numbers + count, 0.0, combine);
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

    Index spare_extent(Index count) const { return points_ * count; }
    void forward(Lines<Pack> input, Lines<Pack> output, Index count, Selection spectrum,
                 Pack* spare, Lookahead&) const {
      const Lines<Pack> whole =
          spectrum.table != nullptr ? laid_out_like(output, spare, count) : output;
      backend_->plans_.execute(points_, count, input, whole, CUFFT_FORWARD);
      store_spectra(*backend_, whole, output, count, points_, spectrum);
    }
    void backward(Lines<Pack> input, Lines<Pack> output, Index count, Selection spectrum,
                  Pack* spare, Lookahead&) const {
      const Lines<Pack> whole =
          spectrum.table != nullptr ? laid_out_like(input, spare, count) : input;
      if (spectrum.table != nullptr)
        expand_spectra(*backend_, input, whole, count, points_, spectrum);
      backend_->plans_.execute(points_, count, whole, output, CUFFT_INVERSE);
    }

   private:
    Lines<Pack> laid_out_like(Lines<Pack> model, Pack* data, Index count) const {
      return model.point_stride == 1 ? along(data, points_, count) : across(data, points_, count);
    }

    const Cuda* backend_;
    Index points_;
  };

 private:
  DeviceStream stream_;
  mutable Plans<Real> plans_;  // a cache
};

}  // namespace wraith
