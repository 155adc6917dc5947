#pragma once

#include <memory>

#include "run/recorder.hpp"

namespace wraith {

/// The newest checkpoint of a run, and the one before it.
std::array<Path, 2> checkpoint_paths(const Configuration& configuration);

/// The newest checkpoint that is whole, with a warning if that is the older one. Null if there are
/// none, and a refusal if there are only damaged ones. Collective.
std::unique_ptr<CheckpointReader> open_checkpoint(const Configuration& configuration,
                                                  const Communicator& communicator,
                                                  const Console& console);

/// Holds the state before anything that falls due at its instant. The last whole checkpoint stays
/// on disk throughout: the newest becomes the older one, unless it is known to be damaged.
/// Collective.
void write_checkpoint(Simulation& simulation, Recorder& recorder, bool keeps_newest);

}  // namespace wraith
