#pragma once

// A GPU for machines that have none, which turns the mistakes of a back end into failures:
//  - its memory is unreadable except while queued work runs, so host code that touches it crashes;
//  - new memory is full of NaNs;
//  - work runs only when its stream is waited for, so a missing wait reads stale data;
//  - a kernel that follows a pointer to the host's memory ends the program;
//  - a launch visits its indices in a scrambled order that changes every time.
// It defines the few calls of NVIDIA's own headers that the back end makes.
//
// With FAKE_DEVICE_COUNTS set to a file's name, it takes the batches of a real GPU, visits indices
// in order, and at the end writes the Counts of meter.hpp into that file.

#include <csignal>
#include <functional>

#include <cuda_runtime.h>

namespace fake_device {

void launch(cudaStream_t stream, long long threads, std::function<void()> kernel);
void transform(cudaStream_t stream, std::function<void()> work);
bool is_metered();

/// Makes each word of a kernel's arguments that points to the host's memory invalid, as it is on a
/// GPU, and says whether there was one. That alone is no fault, since padding holds stale pointers.
bool spoil_host_pointers(void* arguments, std::size_t bytes);

/// While it lives, a bad access is reported as that of `kernel`, unless that is null.
class FaultReport {
 public:
  explicit FaultReport(const char* kernel);
  FaultReport(const FaultReport&) = delete;
  FaultReport& operator=(const FaultReport&) = delete;
  ~FaultReport();

 private:
  bool is_active_;
  struct sigaction earlier_ {};
};

/// Copies at once, without waiting for queued work, as a network card does.
void copy_directly(void* target, const void* source, std::size_t bytes);

/// Whether all these bytes lie within one allocation.
bool holds(const void* memory, std::size_t bytes);

/// A step, prime to `count`, that visits all indices when taken modulo `count`.
long long scrambling_step(long long count);

}  // namespace fake_device
