#pragma once

#include "stepping/engine.hpp"

namespace wraith {

// make_engine chooses among these.
std::unique_ptr<Engine> make_single_cpu_engine(const SpaceSettings&, const Communicator&);
std::unique_ptr<Engine> make_double_cpu_engine(const SpaceSettings&, const Communicator&);
std::unique_ptr<Engine> make_cuda_engine(const SpaceSettings&, const Communicator&);

}  // namespace wraith
