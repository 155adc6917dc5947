// Whether a stored state is one that the input can go on from, and what has changed since.
#pragma once

#include "compat/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"

namespace wraith {

/// Adds the grid, the unknowns and every key.
void describe_input(const Configuration& configuration, NamedNumbers& numbers);
/// Refuses a state of another grid or of other unknowns, and names each key that has changed.
void compare_input(const Configuration& configuration, const StoredState& stored,
                   const Console& console);

}  // namespace wraith
