#pragma once

// The one header of the back end that its test double replaces.

#include <cuda_runtime.h>
#include <thrust/system/cuda/execution_policy.h>

#include "backend/cuda/batch_limits.hpp"

namespace wraith {

/// Queues Thrust's algorithms on a stream, and waits only where they return a value.
inline auto launch_policy(cudaStream_t stream) { return thrust::cuda::par_nosync.on(stream); }

inline __device__ void add_atomically(double& total, double value) { atomicAdd(&total, value); }
inline __device__ Index count_atomically(Index& counter) {
  return static_cast<Index>(atomicAdd(reinterpret_cast<unsigned long long*>(&counter), 1ULL));
}

inline BatchLimits batch_limits() { return {}; }

}  // namespace wraith
