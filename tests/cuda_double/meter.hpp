#pragma once

#include <cstddef>
#include <functional>

namespace fake_device {

/// What a rank has asked of the device so far.
struct Counts {
  long long launches = 0;
  long long threads = 0;
  long long transforms = 0;    ///< calls of cuFFT
  long long bytes_moved = 0;   ///< the pages that each launch or transform reads or writes
  long long narrow_bytes = 0;  ///< the part of those in launches of under 2^15 threads
  long long bytes_copied = 0;  ///< to and from the host
  long long waits = 0;

  /// One line for each, with its name.
  void append_to(const char* path) const;
};

/// Does `work`, and gives the bytes in the pages of `memory` that it touched. A page that it reads
/// and then writes counts twice. The memory must be readable and writable, and is so afterwards.
long long measure_traffic(char* memory, std::size_t bytes, const std::function<void()>& work);

}  // namespace fake_device
