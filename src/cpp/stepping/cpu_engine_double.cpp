#include "backend/cpu/cpu.hpp"
#include "stepping/engines.hpp"
#include "stepping/stage/swept_engine.hpp"

namespace wraith {

std::unique_ptr<Engine> make_double_cpu_engine(const SpaceSettings& settings,
                                               const Communicator& communicator) {
  return std::make_unique<SweptEngine<Cpu<double>>>(settings, communicator);
}

}  // namespace wraith
