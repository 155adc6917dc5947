// cuFFT's advanced layout: point x of line b is at b * distance + x * stride. FFTW does the sums.

#include <cufft.h>
#include <fftw3.h>

#include <complex>
#include <cstdint>
#include <cstring>
#include <map>
#include <memory>
#include <vector>

#include "fake_device.hpp"

namespace {

struct Layout {
  long long stride = 1;
  long long distance = 0;
};

struct Plan {
  long long points = 0;
  long long batch = 0;
  Layout input, output;
  cufftType type = CUFFT_C2C;
  cudaStream_t stream = nullptr;
  bool allocates = true;
  void* work_area = nullptr;
  std::size_t work_bytes = 0;

  std::vector<std::complex<double>> line;
  std::map<int, std::shared_ptr<fftw_plan_s>> sums;  // by direction
};

Plan* find(cufftHandle handle, bool creates = false) {
  static auto* const plans = new std::map<cufftHandle, Plan>;  // outlives the objects that use it
  return creates || plans->count(handle) > 0 ? &(*plans)[handle] : nullptr;
}

template <class Change>
cufftResult change(cufftHandle handle, const Change& apply) {
  Plan* plan = find(handle);
  if (plan == nullptr) return CUFFT_INVALID_PLAN;
  apply(*plan);
  return CUFFT_SUCCESS;
}

template <class Complex>
bool is_usable(const Plan& plan, const Complex* data, Layout layout) {
  const long long last = (plan.batch - 1) * layout.distance + (plan.points - 1) * layout.stride;
  return reinterpret_cast<std::uintptr_t>(data) % sizeof(Complex) == 0 &&
         fake_device::holds(data, (last + 1) * sizeof(Complex));
}

template <class Complex>
cufftResult execute(cufftHandle handle, cufftType type, const Complex* input, Complex* output,
                    int direction) {
  Plan* plan = find(handle);
  if (plan == nullptr || plan->points == 0 || plan->type != type || plan->stream == nullptr)
    return CUFFT_INVALID_PLAN;
  if (!plan->allocates && !fake_device::holds(plan->work_area, plan->work_bytes))
    return CUFFT_NO_WORKSPACE;
  const bool same_layout =
      plan->input.stride == plan->output.stride && plan->input.distance == plan->output.distance;
  if (!is_usable(*plan, input, plan->input) || !is_usable(*plan, output, plan->output) ||
      (input == output && !same_layout) || plan->sums.count(direction) == 0)
    return CUFFT_INVALID_VALUE;

  fake_device::transform(plan->stream, [=, work_area = plan->work_area] {
    using Real = decltype(Complex::x);
    if (!plan->allocates) std::memset(work_area, 0xff, plan->work_bytes);
    const long long step = fake_device::scrambling_step(plan->batch);
    for (long long turn = 1; turn <= plan->batch; ++turn) {
      const long long line = turn * step % plan->batch;
      for (long long x = 0; x < plan->points; ++x) {
        const Complex value = input[line * plan->input.distance + x * plan->input.stride];
        plan->line[x] = {value.x, value.y};
      }
      fftw_execute(plan->sums[direction].get());
      for (long long x = 0; x < plan->points; ++x) {
        output[line * plan->output.distance + x * plan->output.stride] = {
            static_cast<Real>(plan->line[x].real()), static_cast<Real>(plan->line[x].imag())};
      }
    }
  });
  return CUFFT_SUCCESS;
}

}  // namespace

cufftResult cufftCreate(cufftHandle* handle) {
  for (*handle = 1; find(*handle) != nullptr;) ++*handle;
  find(*handle, true);
  return CUFFT_SUCCESS;
}

cufftResult cufftDestroy(cufftHandle handle) {
  return change(handle, [](Plan& plan) {
    if (plan.stream != nullptr) cudaStreamSynchronize(plan.stream);
    plan = {};
  });
}

cufftResult cufftSetAutoAllocation(cufftHandle handle, int allocates) {
  return change(handle, [&](Plan& plan) { plan.allocates = allocates != 0; });
}

cufftResult cufftSetStream(cufftHandle handle, cudaStream_t stream) {
  return change(handle, [&](Plan& plan) { plan.stream = stream; });
}

cufftResult cufftSetWorkArea(cufftHandle handle, void* area) {
  return change(handle, [&](Plan& plan) { plan.work_area = area; });
}

cufftResult cufftMakePlanMany64(cufftHandle handle, int rank, long long* points,
                                long long* input_embedding, long long input_stride,
                                long long input_distance, long long* output_embedding,
                                long long output_stride, long long output_distance, cufftType type,
                                long long batch, std::size_t* work_bytes) {
  if (rank != 1 || *points < 1 || batch < 1) return CUFFT_INVALID_SIZE;
  if (input_stride < 1 || input_distance < 1 || output_stride < 1 || output_distance < 1)
    return CUFFT_INVALID_VALUE;
  return change(handle, [&](Plan& plan) {
    const bool is_advanced = input_embedding != nullptr && output_embedding != nullptr;
    plan.input = is_advanced ? Layout{input_stride, input_distance} : Layout{1, *points};
    plan.output = is_advanced ? Layout{output_stride, output_distance} : Layout{1, *points};
    plan.points = *points;
    plan.batch = batch;
    plan.type = type;
    *work_bytes = plan.work_bytes = *points + batch;
    plan.line.resize(*points);
    auto* line = reinterpret_cast<fftw_complex*>(plan.line.data());
    for (const int direction : {CUFFT_FORWARD, CUFFT_INVERSE}) {
      plan.sums[direction] = {
          fftw_plan_dft_1d(static_cast<int>(*points), line, line, direction, FFTW_ESTIMATE),
          fftw_destroy_plan};
    }
  });
}

cufftResult cufftExecC2C(cufftHandle handle, cufftComplex* input, cufftComplex* output,
                         int direction) {
  return execute(handle, CUFFT_C2C, input, output, direction);
}

cufftResult cufftExecZ2Z(cufftHandle handle, cufftDoubleComplex* input, cufftDoubleComplex* output,
                         int direction) {
  return execute(handle, CUFFT_Z2Z, input, output, direction);
}
