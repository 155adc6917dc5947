#pragma once

// What is checked and said before anything is allocated. All collective.

#include "compat/configuration.hpp"
#include "io/console.hpp"

namespace wraith {

/// Roughly the bytes of all ranks together.
double estimate_memory(const Configuration& configuration, const SpaceSettings& settings,
                       int ranks);

void print_summary(const Configuration& configuration, const SpaceSettings& settings,
                   const Communicator& communicator, const Console& console);

/// With `only_warns` the run may be meant for another machine.
void check_memory(const Configuration& configuration, const SpaceSettings& settings,
                  const Communicator& communicator, const Console& console, bool only_warns);

/// Creates the output folders if `creates`, and refuses those that cannot be written.
void check_folders(const Configuration& configuration, const Communicator& communicator,
                   bool creates);

/// Refuses restart files that are missing or of the wrong size, and tells of files that a fresh
/// start will replace.
void check_start(const Configuration& configuration, const Communicator& communicator,
                 const Console& console);

}  // namespace wraith
