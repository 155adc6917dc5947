#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "fake_device.hpp"
#include "meter.hpp"

struct CUstream_st {  // NOLINT(readability-identifier-naming)
  std::vector<std::function<void()>> queue;
};

namespace {

constexpr std::size_t capacity = std::size_t{1} << 33;
constexpr std::size_t alignment = 256;
constexpr int devices = 2;

using Blocks = std::map<const char*, std::size_t>;

bool within(const Blocks& blocks, const void* memory, std::size_t bytes) {
  const auto* start = static_cast<const char*>(memory);
  auto block = blocks.upper_bound(start);
  if (block == blocks.begin()) return false;
  --block;
  return start + bytes <= block->first + block->second;
}

/// The runtime's state is global in CUDA too.
struct Device {
  char* arena = static_cast<char*>(
      ::mmap(nullptr, capacity, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  Blocks allocated;
  Blocks pinned;
  std::vector<cudaStream_t> streams;
  const char* counts_file = std::getenv("FAKE_DEVICE_COUNTS");
  fake_device::Counts counts;

  std::size_t extent() const {
    return allocated.empty() ? 0 : allocated.rbegin()->first + allocated.rbegin()->second - arena;
  }
  bool owns(const void* memory) const { return memory >= arena && memory < arena + capacity; }

  void unlocked(const std::function<void()>& work) const {
    ::mprotect(arena, extent(), PROT_READ | PROT_WRITE);
    work();
    ::mprotect(arena, extent(), PROT_NONE);
  }
  void drain(cudaStream_t stream) const {
    if (stream->queue.empty()) return;
    unlocked([&] {
      for (const auto& work : stream->queue) work();
    });
    stream->queue.clear();
  }
  void drain_all() const {
    for (cudaStream_t stream : streams) drain(stream);
  }
};

Device& device() {
  static auto* const only = new Device;  // outlives the objects that use it
  return *only;
}

void enqueue(cudaStream_t stream, std::function<void()> work) {
  stream->queue.push_back(std::move(work));
}

void enqueue_metered(cudaStream_t stream, bool is_narrow, std::function<void()> work) {
  if (!fake_device::is_metered()) return enqueue(stream, std::move(work));
  enqueue(stream, [is_narrow, work = std::move(work)] {
    const long long bytes = fake_device::measure_traffic(device().arena, device().extent(), work);
    device().counts.bytes_moved += bytes;
    if (is_narrow) device().counts.narrow_bytes += bytes;
  });
}

}  // namespace

void fake_device::launch(cudaStream_t stream, long long threads, std::function<void()> kernel) {
  ++device().counts.launches;
  device().counts.threads += threads;
  enqueue_metered(stream, threads < 1 << 15, std::move(kernel));
}

void fake_device::transform(cudaStream_t stream, std::function<void()> work) {
  ++device().counts.transforms;
  enqueue_metered(stream, false, std::move(work));
}

bool fake_device::spoil_host_pointers(void* arguments, std::size_t bytes) {
  // No count is as large as the lower of these, and no real number as small as the upper.
  constexpr std::uintptr_t lowest = std::uintptr_t{1} << 40;
  constexpr std::uintptr_t highest = std::uintptr_t{1} << 48;
  static const auto page = static_cast<std::uintptr_t>(::sysconf(_SC_PAGESIZE));
  bool has_spoilt = false;
  for (std::size_t offset = 0; offset + sizeof(void*) <= bytes; offset += sizeof(void*)) {
    void* word = static_cast<char*>(arguments) + offset;
    char* pointer = nullptr;
    std::memcpy(&pointer, word, sizeof pointer);
    auto address = reinterpret_cast<std::uintptr_t>(pointer);
    unsigned char is_resident = 0;
    if (address < lowest || address >= highest || device().owns(pointer) ||
        ::mincore(pointer - address % page, 1, &is_resident) != 0)
      continue;
    address += 0xAD * highest;
    std::memcpy(word, &address, sizeof address);
    has_spoilt = true;
  }
  return has_spoilt;
}

// The meter needs the signal for itself.
fake_device::FaultReport::FaultReport(const char* kernel)
    : is_active_(kernel != nullptr && !is_metered()) {
  if (!is_active_) return;
  static const char* suspect = nullptr;
  suspect = kernel;
  struct sigaction handler {};
  handler.sa_handler = [](int) {
    std::fprintf(stderr, "fake device: an argument of %s points to the host's memory\n", suspect);
    std::abort();
  };
  ::sigaction(SIGSEGV, &handler, &earlier_);
}

fake_device::FaultReport::~FaultReport() {
  if (is_active_) ::sigaction(SIGSEGV, &earlier_, nullptr);
}

bool fake_device::is_metered() { return device().counts_file != nullptr; }

void fake_device::copy_directly(void* target, const void* source, std::size_t bytes) {
  device().unlocked([&] { std::memcpy(target, source, bytes); });
}

bool fake_device::holds(const void* memory, std::size_t bytes) {
  return within(device().allocated, memory, bytes);
}

long long fake_device::scrambling_step(long long count) {
  if (is_metered()) return 1 % count;
  static std::minstd_rand generator(7);  // NOLINT(cert-msc*)
  long long step = 1 + static_cast<long long>(generator()) % count;
  while (std::gcd(step, count) != 1) ++step;
  return step % count;
}

const char* cudaGetErrorString(cudaError_t status) {
  return status == cudaErrorNoDevice ? "no CUDA-capable device is detected" : "invalid argument";
}

cudaError_t cudaGetDeviceCount(int* count) {
  const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
  *count =
      visible == nullptr ? devices : static_cast<int>(std::strlen(visible) + 1) / 2;  // as in "0,1"
  return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  return device >= 0 && device < devices ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
  *properties = {};
  properties->uuid.bytes[15] =
      visible != nullptr ? visible[2 * device] : static_cast<char>('0' + device);
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* available, std::size_t* total) {
  *available = capacity - device().extent();
  *total = capacity;
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = device().streams.emplace_back(new CUstream_st);
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  device().drain(stream);
  auto& streams = device().streams;
  streams.erase(std::find(streams.begin(), streams.end(), stream));
  delete stream;
  if (streams.empty() && fake_device::is_metered())
    std::exchange(device().counts, {}).append_to(device().counts_file);
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  ++device().counts.waits;
  device().drain(stream);
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const std::size_t offset = (device().extent() / alignment + 2) * alignment;
  if (offset + bytes > capacity) return cudaErrorMemoryAllocation;
  *memory = device().arena + offset;
  device().allocated[device().arena + offset] = bytes;
  device().unlocked([&] { std::memset(*memory, 0xff, bytes); });
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  ++device().counts.waits;
  device().drain_all();
  return device().allocated.erase(static_cast<char*>(memory)) == 1 ? cudaSuccess
                                                                   : cudaErrorInvalidValue;
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  *memory = ::operator new (bytes, std::align_val_t{alignment});
  device().pinned[static_cast<char*>(*memory)] = bytes;
  return cudaSuccess;
}

cudaError_t cudaFreeHost(void* memory) {
  device().drain_all();
  if (device().pinned.erase(static_cast<char*>(memory)) == 0) return cudaErrorInvalidValue;
  ::operator delete (memory, std::align_val_t{alignment});
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream) {
  if (!fake_device::holds(memory, bytes)) return cudaErrorInvalidValue;
  enqueue(stream, [=] { std::memset(memory, value, bytes); });
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* target, const void* source, std::size_t bytes,
                            cudaMemcpyKind /*kind*/, cudaStream_t stream) {
  for (const void* side : {source, static_cast<const void*>(target)}) {
    if (device().owns(side) && !fake_device::holds(side, bytes)) return cudaErrorInvalidValue;
  }
  device().counts.bytes_copied += static_cast<long long>(bytes);
  if (device().owns(source) || within(device().pinned, source, bytes)) {
    enqueue(stream, [=] { std::memcpy(target, source, bytes); });
    return cudaSuccess;
  }
  // Pageable memory is staged before the call returns.
  const auto* start = static_cast<const char*>(source);
  enqueue(stream, [=, staged = std::vector<char>(start, start + bytes)] {
    std::memcpy(target, staged.data(), bytes);
  });
  return cudaSuccess;
}
