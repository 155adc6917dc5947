#pragma once

// The one header of the back end that its test double replaces.

#include <cuda_runtime.h>
#include <thrust/system/cuda/execution_policy.h>

#include "support/index.hpp"

namespace wraith {

/// Queues Thrust's algorithms on a stream, and waits only where they return a value.
inline auto launch_policy(cudaStream_t stream) { return thrust::cuda::par_nosync.on(stream); }

// These bound the scratch memory, and still give every thread of a large GPU work.
inline constexpr Index most_columns_at_once = Index{1} << 16;
inline constexpr Index most_plane_buffer_packs = Index{1} << 22;

}  // namespace wraith
