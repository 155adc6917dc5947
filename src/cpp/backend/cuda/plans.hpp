#pragma once

#include <cufft.h>

#include <array>
#include <map>

#include "backend/cuda/device.hpp"
#include "backend/cuda/scalar_pack.hpp"

namespace wraith {

inline void check(cufftResult status, const char* call) {
  if (status == CUFFT_SUCCESS) return;
  fail(status == CUFFT_ALLOC_FAILED ? Status::resources : Status::internal,
       "{} failed with cuFFT status {}{}", call, static_cast<int>(status),
       status == CUFFT_ALLOC_FAILED ? ": out of memory; use more GPUs or a smaller grid" : "");
}

/// Batched complex cuFFT plans, each made at its first use. They all run on one stream, so one
/// work area serves them all. Complex transforms out of place keep their input, which the sweeps
/// rely on; in place, both sides have the same layout, as cuFFT demands.
template <class Real>
class Plans {
 public:
  using Pack = ScalarPack<Real>;

  explicit Plans(const DeviceStream& stream) : stream_(stream) {}
  ~Plans() {
    for (const auto& [shape, handle] : plans_) {
      if (cufftDestroy(handle) != CUFFT_SUCCESS)
        std::fputs("warning: cufftDestroy failed\n", stderr);
    }
  }
  Plans(const Plans&) = delete;
  Plans& operator=(const Plans&) = delete;

  /// Unscaled. `direction` is CUFFT_FORWARD or CUFFT_INVERSE.
  void execute(Index points, Index count, Lines<Pack> input, Lines<Pack> output, int direction) {
    const cufftHandle handle = plan({points, count, input.point_stride, input.line_stride,
                                     output.point_stride, output.line_stride});
    if constexpr (is_double) {
      check(cufftExecZ2Z(handle, reinterpret_cast<cufftDoubleComplex*>(input.data),
                         reinterpret_cast<cufftDoubleComplex*>(output.data), direction),
            "cufftExecZ2Z");
    } else {
      check(cufftExecC2C(handle, reinterpret_cast<cufftComplex*>(input.data),
                         reinterpret_cast<cufftComplex*>(output.data), direction),
            "cufftExecC2C");
    }
  }

 private:
  static constexpr bool is_double = std::is_same_v<Real, double>;
  /// Points, lines, then the strides of points and of lines in the input and in the output.
  using Shape = std::array<long long, 6>;

  cufftHandle plan(const Shape& shape) {
    if (const auto found = plans_.find(shape); found != plans_.end()) return found->second;
    cufftHandle handle = 0;
    check(cufftCreate(&handle), "cufftCreate");
    plans_[shape] = handle;
    check(cufftSetAutoAllocation(handle, 0), "cufftSetAutoAllocation");
    long long points = shape[0];  // also as the embedding, without which the strides are ignored
    std::size_t work_bytes = 0;
    check(cufftMakePlanMany64(handle, 1, &points, &points, shape[2], shape[3], &points, shape[4],
                              shape[5], is_double ? CUFFT_Z2Z : CUFFT_C2C, shape[1], &work_bytes),
          "cufftMakePlanMany64");
    check(cufftSetStream(handle, stream_.get()), "cufftSetStream");
    if (!work_area_ || work_bytes > work_bytes_) {
      stream_.synchronize();
      work_area_.reset();
      work_bytes_ = work_bytes;
      work_area_ = stream_.allocate(static_cast<Index>(work_bytes));
    }
    for (const auto& [known, each] : plans_)
      check(cufftSetWorkArea(each, work_area_.get()), "cufftSetWorkArea");
    return handle;
  }

  const DeviceStream& stream_;
  std::map<Shape, cufftHandle> plans_;
  std::shared_ptr<void> work_area_;
  std::size_t work_bytes_ = 0;
};

}  // namespace wraith
