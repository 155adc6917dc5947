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

  /// Whether the bins go by the magnitude of kz.
  constexpr bool tells_kz() const { return key == Key::shell || level == Level::kz; }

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

/// WavenumberSquares in a back end's memory.
using SquareTables = Tuple<const double*, 3>;

/// The bins of the points of one column.
struct ColumnBins {
  BinRule rule;
  const double* kz_squares;
  double horizontal = 0;
  Index key = 0;

  WRAITH_INLINE ColumnBins(const BinRule& given, const SquareTables& squares, Index kx_index,
                           Index ky_index, Index ky_magnitude)
      : rule(given), kz_squares(squares[2]) {
    using Key = BinRule::Key;
    switch (rule.key) {
      case Key::none: break;
      case Key::mean: key = kx_index == 0 && ky_index == 0 ? 0 : -1; break;
      case Key::kx: key = kx_index; break;
      case Key::ky: key = ky_magnitude; break;
      case Key::ring: key = rule.radial_key(squares[0][kx_index], squares[1][ky_index]); break;
      case Key::shell:
        horizontal = rounded(squares[0][kx_index] + squares[1][ky_index], rule.precision);
        break;
    }
  }

  WRAITH_INLINE bool has_key(Index number) const { return number >= 0 && number < rule.keys; }

  /// Of a plane or a magnitude of kz. Negative for one that is in no bin.
  WRAITH_INLINE Index of(Index point) const {
    const Index own =
        rule.key == BinRule::Key::shell ? rule.radial_key(horizontal, kz_squares[point]) : key;
    const Index level = rule.level == BinRule::Level::none ? 0 : point;
    return has_key(own) ? own * rule.levels + level : -1;
  }
};

}  // namespace wraith
