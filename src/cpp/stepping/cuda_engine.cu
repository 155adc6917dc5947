#include "backend/cuda/cuda.hpp"
#include "stepping/engines.hpp"
#include "stepping/stage/swept_engine.hpp"

namespace wraith {

void require_device(const Communicator& communicator, double bytes) {
  require_device_memory(communicator, bytes);
}

std::unique_ptr<Engine> make_cuda_engine(const SpaceSettings& settings,
                                         const Communicator& communicator) {
  if (settings.precision == Precision::float32)
    return std::make_unique<SweptEngine<Cuda<float>>>(settings, communicator);
  return std::make_unique<SweptEngine<Cuda<double>>>(settings, communicator);
}

}  // namespace wraith
