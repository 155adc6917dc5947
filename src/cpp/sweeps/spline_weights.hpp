#pragma once

#include "backend/kernel.hpp"

namespace wraith {

/// Of the cubic B-spline, for the cells from the one before to the second after.
WRAITH_INLINE Tuple<double, 4> spline_weights(double fraction) {
  constexpr Tuple<Tuple<double, 4>, 4> by_power{{{{1.0 / 6, 2.0 / 3, 1.0 / 6, 0}},
                                                 {{-0.5, 0, 0.5, 0}},
                                                 {{0.5, -1, 0.5, 0}},
                                                 {{-1.0 / 6, 0.5, -0.5, 1.0 / 6}}}};
  Tuple<double, 4> weights;
  for (int i = 0; i < 4; ++i)
    weights[i] =
        by_power[0][i] +
        fraction * (by_power[1][i] + fraction * (by_power[2][i] + fraction * by_power[3][i]));
  return weights;
}

}  // namespace wraith
