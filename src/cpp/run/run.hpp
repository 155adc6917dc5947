#pragma once

#include <functional>

#include "config/configuration.hpp"

namespace wraith {

struct RunOptions {
  bool only_checks = false;
  bool resumes = false;
  /// Polled between steps: the number of a signal that asks the run to stop, or 0.
  std::function<int()> caught_signal = [] { return 0; };
};

/// All of `wraith run`: the checks, the time loop and its outputs. Collective.
void run(const Request& request, const RunOptions& options, const Communicator& communicator);

}  // namespace wraith
