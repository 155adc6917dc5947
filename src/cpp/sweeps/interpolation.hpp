#pragma once

#include "sweeps/space.hpp"

namespace wraith {

/// Between walls: the weight of each plane in a field's value at z/Lz = `height`.
std::vector<double> plane_weights_at(const Space& space, long double height);

/// target += a field of another grid, over the same box. Periodic directions gain or lose modes.
/// Between walls the series of the old basis is evaluated at the new points, so the walls keep
/// their values. A periodic space may not be pruned. Collective.
void interpolate(Space& from, FieldView source, Space& to, FieldView target);

}  // namespace wraith
