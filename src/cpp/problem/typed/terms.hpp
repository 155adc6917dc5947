#pragma once

#include "problem/flow.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

/// The right sides of a flow's system, with all that the input has typed. Their slots hold the
/// values of the flow's own time and fields. Collective.
RightSides right_sides_of(const Flow& flow);

/// The first typed term that is not finite for this flow, or null. Collective.
const Formula* find_singular_term(const Flow& flow);

}  // namespace wraith
