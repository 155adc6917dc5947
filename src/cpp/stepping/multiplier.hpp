#pragma once

#include "problem/flow.hpp"
#include "stepping/engine.hpp"

namespace wraith {

/// The pressure, or the like, of a solenoidal unknown on Chebyshev points, where no step needs it.
/// It is that of the present fields and forces. Collective.
Field find_multiplier(const Flow& flow, const Unknown& unknown);

/// du/dt of such an unknown, in new fields. Collective.
std::vector<Field> find_constrained_rate(const Flow& flow, const Unknown& unknown);

/// The pressure of a solenoidal v that has this right side, on any basis, with a mean of 0. It is
/// a constant plus a new field, which is left in `kept`. Collective.
Expression find_pressure(Engine& engine, const Flow& flow, const RightSide& side, Field& kept);

/// Makes three fields solenoidal, with the conditions that the unknown has for that at any walls.
/// Collective.
void remove_gradient(Engine& engine, const Unknown& unknown, const std::vector<Field>& fields);

}  // namespace wraith
