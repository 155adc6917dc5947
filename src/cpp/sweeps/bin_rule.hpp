#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "algebra/expression.hpp"
#include "backend/kernel.hpp"

namespace wraith {

/// How the points of the columns are sorted into bins, in a form that kernels can apply.
struct BinRule {
  enum class Key {
    none,  ///< one bin for all
    mean,  ///< one bin for kx = ky = 0, and none for the rest
    kx,
    ky,     ///< its magnitude
    ring,   ///< floor(kh/width + offset) - 1
    shell,  ///< the same of |k|, for which the points must be kz
  };
  /// What each bin of the key is further split by.
  enum class Level { none, kz, plane };

  Key key = Key::none;
  Index keys = 1;
  Level level = Level::none;
  Index levels = 1;
  double width = 1;
  double offset = 0;
  /// Each operation is rounded to this precision, since upstream's rounding decides the edges.
  Precision precision = Precision::float64;

  /// The bins of one key lie side by side, a level each.
  constexpr Index count() const { return keys * levels; }

  /// The key of a ring or a shell, from the two parts of the square of its wavenumber.
  WRAITH_INLINE Index radial_key(double first, double second) const {
    const double radius = rounded(std::sqrt(rounded(first + second, precision)), precision);
    return static_cast<Index>(rounded(rounded(radius / width, precision) + offset, precision)) - 1;
  }
};

/// Asks for the sum of Re(left conj right) over the points of each bin.
struct Tally {
  Sum<Expression> sum;
  BinRule rule;
  bool only_first_point = false;
  /// GHOST counts the Nyquist plane twice, as it does each other kx above 0.
  bool counts_nyquist_twice = false;
};

/// The squares of the wavenumbers along each axis, as rings and shells are to take them. Other
/// keys need none.
using WavenumberSquares = std::array<std::vector<double>, 3>;

}  // namespace wraith
