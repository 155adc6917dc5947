#include "stepping/engines.hpp"

namespace wraith {

std::unique_ptr<Engine> make_engine(const SpaceSettings& settings,
                                    const Communicator& communicator) {
  if (settings.device == Device::cuda) return make_cuda_engine(settings, communicator);
  return settings.precision == Precision::float32 ? make_single_cpu_engine(settings, communicator)
                                                  : make_double_cpu_engine(settings, communicator);
}

}  // namespace wraith
