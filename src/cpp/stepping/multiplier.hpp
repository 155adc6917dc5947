#pragma once

#include "problem/flow.hpp"

namespace wraith {

/// The pressure, or the like, of a solenoidal unknown on Chebyshev points, where no step needs it.
/// It is that of the present fields and forces. Collective.
Field find_multiplier(const Flow& flow, const Unknown& unknown);

/// du/dt of such an unknown, in new fields. Collective.
std::vector<Field> find_constrained_rate(const Flow& flow, const Unknown& unknown);

}  // namespace wraith
