#pragma once

#include "grid/continuation.hpp"
#include "grid/grid.hpp"
#include "io/console.hpp"
#include "support/files.hpp"

namespace wraith {

/// Computes a continuation, and refuses a pair (Cz, oz) that cannot be accurate.
Continuation accurate_continuation(Index points, Index order);

/// From SPECTER's tables in `folder` if they are there, otherwise computed. Empty for a periodic
/// grid. Collective.
Continuation load_continuation(const Grid& grid, Precision precision, const Path& folder,
                               const Communicator& communicator, const Console& console);

/// Writes the four tables that SPECTER reads for this pair, and returns their paths.
std::vector<Path> write_tables(const Continuation& continuation, const Path& folder);

}  // namespace wraith
