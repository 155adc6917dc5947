#pragma once

#include "sweeps/space.hpp"

namespace wraith {

/// target += a field of another grid, over the same box and with z of the same kind. Periodic
/// directions gain or lose modes. Between walls the continued Fourier series is evaluated at the
/// new points, so the walls keep their values. Neither space may be pruned. Collective.
void interpolate(Space& from, FieldView source, Space& to, FieldView target);

}  // namespace wraith
