#pragma once

#include "backend/kernel.hpp"

namespace wraith {

/// The weights of the cubic B-spline, for the cells from the one before to the second after, are
/// polynomials in the fraction of the cell. These are their coefficients, by power.
WRAITH_INLINE constexpr Tuple<Tuple<double, 4>, 4> spline_polynomials() {
  return {{{{1.0 / 6, 2.0 / 3, 1.0 / 6, 0}},
           {{-0.5, 0, 0.5, 0}},
           {{0.5, -1, 0.5, 0}},
           {{-1.0 / 6, 0.5, -0.5, 1.0 / 6}}}};
}

WRAITH_INLINE Tuple<double, 4> spline_weights(double t) {
  constexpr auto by_power = spline_polynomials();
  Tuple<double, 4> weights;
  WRAITH_UNROLL
  for (int i = 0; i < 4; ++i)
    weights[i] = by_power[0][i] + t * (by_power[1][i] + t * (by_power[2][i] + t * by_power[3][i]));
  return weights;
}

}  // namespace wraith
