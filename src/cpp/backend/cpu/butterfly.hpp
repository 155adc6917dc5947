#pragma once

// Discrete Fourier transforms of a few packs held in registers. Every loop unrolls, and every
// sine and cosine folds to a constant. `sign` is that of the exponent.

#include <cmath>
#include <numeric>

#include "backend/kernel.hpp"

namespace wraith {

template <int sign, class Pack>
WRAITH_INLINE Pack quarter_turn(Pack value) {
  return swapped(value) * Pack::splat(-sign, sign);
}

/// value exp(sign 2 pi i turns / size)
template <int sign, int size, class Pack>
WRAITH_INLINE Pack turned(Pack value, int turns) {
  using Real = typename Pack::Real;
  if (turns == 0) return value;
  if (4 * turns == size) return quarter_turn<sign>(value);
  if (2 * turns == size) return -value;
  // The factor of an eighth turn fuses with the addition that follows.
  const auto root_half = static_cast<Real>(std::sqrt(0.5));
  if (8 * turns == size) return root_half * (quarter_turn<sign>(value) + value);
  if (8 * turns == 3 * size) return root_half * (quarter_turn<sign>(value) - value);
  const double angle = sign * 2 * pi * turns / size;
  return rotated(value, {static_cast<Real>(std::cos(angle)), static_cast<Real>(std::sin(angle))});
}

/// For an odd size: points j and size - j share their cosines and sines.
template <int sign, int size, class Pack>
WRAITH_INLINE void odd_butterfly(Tuple<Pack, size>& points) {
  using Real = typename Pack::Real;
  constexpr int half = size / 2;
  Tuple<Pack, half> sums;
  Tuple<Pack, half> differences;
  const Pack first = points[0];
  WRAITH_UNROLL
  for (int j = 1; j <= half; ++j) {
    sums[j - 1] = points[j] + points[size - j];
    differences[j - 1] = quarter_turn<sign>(points[j] - points[size - j]);
    points[0] += sums[j - 1];
  }
  WRAITH_UNROLL
  for (int k = 1; k <= half; ++k) {
    Pack even = first;
    Pack odd = static_cast<Real>(std::sin(2 * pi * k / size)) * differences[0];
    WRAITH_UNROLL
    for (int j = 1; j <= half; ++j) {
      const double angle = 2 * pi * (j * k % size) / size;
      even += static_cast<Real>(std::cos(angle)) * sums[j - 1];
      if (j > 1) odd += static_cast<Real>(std::sin(angle)) * differences[j - 1];
    }
    points[k] = even + odd;
    points[size - k] = even - odd;
  }
}

template <int sign, int size, class Pack>
WRAITH_INLINE void butterfly(Tuple<Pack, size>& points) {
  if constexpr (size == 2) {
    points = {{points[0] + points[1], points[0] - points[1]}};
  } else if constexpr (size % 2 == 1 && size != 15) {
    odd_butterfly<sign>(points);
  } else {
    // Cooley and Tukey's split into outer x inner. Where the two have no common factor, Good and
    // Thomas's order of the points needs no turns between them.
    constexpr int outer = size == 15 ? 3 : size > 4 && size % 4 == 0 ? 4 : 2;
    constexpr int inner = size / outer;
    constexpr bool is_coprime = std::gcd(outer, inner) == 1;
    Tuple<Tuple<Pack, inner>, outer> rows;
    WRAITH_UNROLL
    for (int j = 0; j < inner; ++j) {
      Tuple<Pack, outer> column;
      WRAITH_UNROLL
      for (int k = 0; k < outer; ++k)
        column[k] = points[((is_coprime ? outer * j : j) + inner * k) % size];
      butterfly<sign>(column);
      WRAITH_UNROLL
      for (int k = 0; k < outer; ++k)
        rows[k][j] = turned<sign, size>(column[k], is_coprime ? 0 : j * k);
    }
    WRAITH_UNROLL
    for (int k = 0; k < outer; ++k) {
      butterfly<sign>(rows[k]);
      WRAITH_UNROLL
      for (int j = 0; j < inner; ++j)
        points[k + outer * j] = rows[k][is_coprime ? (k + outer * j) % inner : j];
    }
  }
}

}  // namespace wraith
