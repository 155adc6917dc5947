#pragma once

// A GPU for machines that have none, which turns the mistakes of a back end into failures:
//  - its memory is unreadable except while queued work runs, so host code that touches it crashes;
//  - new memory is full of NaNs;
//  - work runs only when its stream is waited for, so a missing wait reads stale data;
//  - a launch visits its indices in a scrambled order that changes every time.
// It defines the few calls of NVIDIA's own headers that the back end makes. It does not catch
// a kernel that reads host memory.

#include <functional>

#include <cuda_runtime.h>

namespace fake_device {

void enqueue(cudaStream_t stream, std::function<void()> work);

/// Whether all these bytes lie within one allocation.
bool holds(const void* memory, std::size_t bytes);

/// A step, prime to `count`, that visits all indices when taken modulo `count`.
long long scrambling_step(long long count);

}  // namespace fake_device
