#pragma once

#include <string>

#include "support/communicator.hpp"

namespace wraith {

/// The threads this rank should use: OpenMP's own count if OMP_NUM_THREADS is set, and otherwise
/// its fair share of the cores that it is allowed to run on. Collective.
int choose_threads(const Communicator& communicator);

/// The bytes of memory that this job may use on this node.
double memory_limit();

/// The processor's model name, or nothing where the system does not tell.
std::string processor_name();

}  // namespace wraith
