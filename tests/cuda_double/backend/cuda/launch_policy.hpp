#pragma once

// Replaces the back end's own: Thrust's host system, with its algorithms queued on the fake device.

#include <thrust/system/cpp/execution_policy.h>

#include <numeric>
#include <typeinfo>

#include "backend/cuda/batch_limits.hpp"
#include "fake_device.hpp"

namespace wraith {

struct FakePolicy : thrust::system::cpp::execution_policy<FakePolicy> {
  cudaStream_t stream = nullptr;
};

inline FakePolicy launch_policy(cudaStream_t stream) {
  FakePolicy policy;
  policy.stream = stream;
  return policy;
}

// Thrust finds these two by the policy's type.

template <class Iterator, class Kernel>
Iterator for_each_n(FakePolicy& policy, Iterator first, Index count, Kernel kernel) {
  static_assert(std::is_trivially_copy_constructible_v<Kernel>, "a launch copies bytes");
  const bool is_suspect = fake_device::spoil_host_pointers(&kernel, sizeof kernel);
  fake_device::launch(policy.stream, count, [=] {
    const fake_device::FaultReport report(is_suspect ? typeid(Kernel).name() : nullptr);
    const Index step = fake_device::scrambling_step(count);
    Index index = 0;
    for (Index turn = 0; turn < count; ++turn) {
      index += index + step < count ? step : step - count;
      kernel(*first + index);
    }
  });
  return first + count;
}

template <class Real, class Combine>
double reduce(FakePolicy& policy, const Real* first, const Real* last, double result,
              Combine combine) {
  fake_device::launch(policy.stream, last - first, [&] {
    result =
        std::accumulate(std::reverse_iterator(last), std::reverse_iterator(first), result, combine);
  });
  cudaStreamSynchronize(policy.stream);
  return result;
}

inline void add_atomically(double& total, double value) { total += value; }
inline Index count_atomically(Index& counter) { return counter++; }

/// Small, so that the tests' grids take several batches and a last one that is not full.
inline BatchLimits batch_limits() {
  return fake_device::is_metered() ? BatchLimits() : BatchLimits{38, 1000};
}

}  // namespace wraith
