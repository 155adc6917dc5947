#pragma once

#include <cuda_runtime.h>
#include <mpi.h>
#if defined(OPEN_MPI)
#include <mpi-ext.h>
#endif

#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "support/communicator.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

inline void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  if (status == cudaErrorMemoryAllocation) {
    fail(Status::resources,
         "{} ran out of memory; use more GPUs, a smaller grid or single precision", call);
  }
  fail(Status::internal, "{} failed: {}", call, cudaGetErrorString(status));
}

/// A destructor cannot throw, so there a failure is printed. Handles that outlive the runtime,
/// as a Fortran driver's may, are gone already.
inline void check_release(cudaError_t status, const char* call) {
  if (status == cudaSuccess || status == cudaErrorCudartUnloading) return;
  std::fprintf(stderr, "warning: %s failed: %s\n", call, cudaGetErrorString(status));
}

/// The ranks of a node take its GPUs in turn. Returns how many share this rank's. Collective.
inline int select_device(const Communicator& communicator) {
  const Communicator node = communicator.node();
  int devices = 0;
  cudaDeviceProp properties{};
  communicator.together([&] {
    const cudaError_t status = cudaGetDeviceCount(&devices);
    if (status != cudaSuccess || devices == 0) {
      fail(Status::resources,
           "--device cuda found no GPU to use ({}); run on a node with a GPU and its driver, or "
           "use --device cpu",
           status == cudaSuccess ? "the driver lists none" : cudaGetErrorString(status));
    }
    check(cudaSetDevice(node.rank() % devices), "cudaSetDevice");
    check(cudaGetDeviceProperties(&properties, node.rank() % devices), "cudaGetDeviceProperties");
  });
  // A launcher may show each rank a different GPU as its only one, so the numbers say nothing.
  std::array<Index, 2> own{};
  std::memcpy(own.data(), properties.uuid.bytes, sizeof own);
  const std::array halves{node.gather(own[0]), node.gather(own[1])};
  int sharers = 0;
  for (int rank = 0; rank < node.size(); ++rank)
    sharers += halves[0][rank] == own[0] && halves[1][rank] == own[1] ? 1 : 0;
  return sharers;
}

inline void require_device_memory(const Communicator& communicator, double bytes) {
  const int sharers = select_device(communicator);
  communicator.together([&] {
    std::size_t available = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&available, &total), "cudaMemGetInfo");
    if (bytes * sharers <= static_cast<double>(available)) return;
    fail(Status::resources,
         "this grid needs about {} on a GPU that has {} free; use more GPUs, a smaller grid or "
         "single precision",
         describe_bytes(bytes * sharers), describe_bytes(static_cast<double>(available)));
  });
}

/// Only from these versions on does the query tell what works now. Open MPI 4 reports a build flag,
/// and MPICH 3.4 may abort.
inline bool mpi_reports_cuda_support() {
#if (defined(OMPI_HAVE_MPI_EXT_CUDA) && OMPI_MAJOR_VERSION >= 5) || \
    (defined(MPIX_GPU_SUPPORT_CUDA) && MPICH_NUMVERSION >= 40100000)
  return MPIX_Query_cuda_support() != 0;
#else
  return false;
#endif
}

/// Whether MPI may be given device memory. Collective.
inline bool mpi_is_cuda_aware(const Communicator& communicator) {
  const std::string choice = communicator.from_root([] {
    const char* variable = std::getenv("WRAITH_CUDA_AWARE_MPI");
    return std::string(variable != nullptr ? variable : "");
  });
  if (choice.empty()) return mpi_reports_cuda_support();
  if (choice != "0" && choice != "1")
    refuse("WRAITH_CUDA_AWARE_MPI is \"{}\"; set it to 1 or 0, or unset it", choice);
  return choice == "1";
}

/// One rank's GPU and the stream that all its work is queued on.
class DeviceStream {
 public:
  explicit DeviceStream(const Communicator& communicator) {
    select_device(communicator);
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
    stream_ = {stream, [](cudaStream_t owned) {
                 check_release(cudaStreamDestroy(owned), "cudaStreamDestroy");
               }};
  }

  cudaStream_t get() const { return stream_.get(); }
  void synchronize() const { check(cudaStreamSynchronize(get()), "a queued kernel or copy"); }

  /// Zeroed.
  std::shared_ptr<void> allocate(Index bytes) const {
    void* memory = nullptr;
    check(cudaMalloc(&memory, std::max<Index>(bytes, 1)), "cudaMalloc");
    std::shared_ptr<void> owner(memory,
                                [](void* owned) { check_release(cudaFree(owned), "cudaFree"); });
    check(cudaMemsetAsync(memory, 0, bytes, get()), "cudaMemsetAsync");
    return owner;
  }

  static std::shared_ptr<void> allocate_pinned(Index bytes) {
    void* memory = nullptr;
    check(cudaMallocHost(&memory, std::max<Index>(bytes, 1)), "cudaMallocHost");
    return {memory, [](void* owned) { check_release(cudaFreeHost(owned), "cudaFreeHost"); }};
  }

  /// Queued like a kernel. The direction follows from the addresses.
  void copy(void* target, const void* source, Index bytes) const {
    if (bytes > 0)
      check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyDefault, get()), "cudaMemcpyAsync");
  }

 private:
  std::shared_ptr<std::remove_pointer_t<cudaStream_t>> stream_;
};

}  // namespace wraith
