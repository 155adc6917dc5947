#pragma once

#include <functional>

#include "run/recorder.hpp"

namespace wraith {

struct RunOptions {
  bool only_checks = false;
  bool resumes = false;
  /// Polled between steps: the number of a signal that asks the run to stop, or 0.
  std::function<int()> caught_signal = [] { return 0; };
  /// Is called after every so many nominal steps, unless that is 0.
  Index observer_interval = 0;
  std::function<void()> observer;
};

/// All of `wraith run`: the checks, the time loop and its outputs. Collective.
void run(const Request& request, const RunOptions& options, const Communicator& communicator);

/// The time loop alone, from where the simulation stands to the input's last step. Gives false if
/// it was stopped before that. Collective.
bool run_on(Simulation& simulation, Recorder& recorder, const RunOptions& options,
            const Console& console);

}  // namespace wraith
