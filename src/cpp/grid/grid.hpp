#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "support/index.hpp"

namespace wraith {

enum class Precision { float32, float64 };

constexpr Index bytes_per_real(Precision precision) {
  return precision == Precision::float32 ? 4 : 8;
}
constexpr const char* precision_name(Precision precision) {
  return precision == Precision::float32 ? "single" : "double";
}
/// `value` as a variable of that precision holds it.
constexpr double rounded(double value, Precision precision) {
  return precision == Precision::float32 ? static_cast<float>(value) : value;
}

inline constexpr int x_axis = 0;
inline constexpr int y_axis = 1;
inline constexpr int z_axis = 2;

/// The integer mode at `index` of a transform: 0, 1, ..., points/2 - 1, -points/2, ..., -1.
constexpr Index signed_mode(Index index, Index points) {
  return 2 * index < points ? index : index - points;
}

/// What stands for a field along z. Whatever depends on it is a switch without a default, so the
/// compiler lists the places that a new basis must be added to.
enum class Basis {
  fourier,       ///< a periodic side
  continuation,  ///< equal spacing between walls, with further points that make a column periodic
  chebyshev,     ///< polynomials between walls, on points that crowd towards them
};

/// A box that is periodic in x and y, and in z either periodic or closed by two walls.
struct Grid {
  Index nx = 0;
  Index ny = 0;
  Index nz = 0;                        ///< counts the continuation points
  Index continuation = 0;              ///< Cz
  Index wall_order = 0;                ///< oz, the points matched at each wall
  std::array<double, 3> box{1, 1, 1};  ///< a periodic side in units of 2 pi; else the wall gap
  bool integer_mask = false;           ///< test the 2/3 rule on whole numbers, in a cube
  bool is_dealiased = false;           ///< between walls: apply the 2/3 rule in x and y
  /// A box in two dimensions. Its y lies along z here, so that ranks share its rows, and ny
  /// is 1.
  bool is_planar = false;
  bool is_chebyshev = false;  ///< it then has no continuation points
  /// A box whose products are formed on shifted copies of the grid, whose aliasing cancels. In
  /// place of the 2/3 rule it keeps |k| < sqrt(2) N/3, where no mode is aliased along two axes at
  /// once.
  bool is_shifted = false;

  Basis basis() const {
    if (is_chebyshev) return Basis::chebyshev;
    return continuation > 0 ? Basis::continuation : Basis::fourier;
  }
  bool walled() const { return basis() != Basis::fourier; }
  bool periodic(int axis) const { return axis != z_axis || !walled(); }
  Index size(int axis) const { return std::array{nx, ny, nz}[axis]; }
  /// Physical points in z, walls included.
  Index planes() const { return nz - continuation; }
  Index points(int axis) const { return axis == z_axis ? planes() : size(axis); }
  Index points() const { return nx * ny * planes(); }
  /// The length of a transform in z. Chebyshev points are continued by their mirror image.
  Index period() const { return is_chebyshev ? 2 * (nz - 1) : nz; }
  /// Real fields need only the modes 0..nx/2 in x.
  Index stored_kx() const { return nx / 2 + 1; }
  /// How many modes of the whole spectrum a stored one stands for.
  static double weight(Index kx_index) { return kx_index == 0 ? 1 : 2; }

  double side(int axis) const { return periodic(axis) ? 2 * pi * box[axis] : box[axis]; }
  /// The mean distance between neighbours.
  double spacing(int axis) const {
    return side(axis) / static_cast<double>(points(axis) - (periodic(axis) ? 0 : 1));
  }
  /// The distance between neighbours around one plane.
  double spacing_at(Index plane) const;
  double coordinate(int axis, Index index) const;
  std::vector<double> coordinates(int axis) const;
  /// The inverse of that along z, with a fraction. Past a wall it goes on evenly.
  double plane_number(double z) const;
  /// The weight of each plane in the mean over z, to the accuracy of the basis.
  std::vector<double> quadrature() const;

  bool is_polynomial(int axis) const { return axis == z_axis && is_chebyshev; }
  /// The number of the wave at `index`, or the degree of the polynomial.
  Index mode(int axis, Index index) const {
    return is_polynomial(axis) ? index : signed_mode(index, size(axis));
  }
  /// The wavenumber of a polynomial is the one that it has midway between the walls.
  double wavenumber_step(int axis) const {
    if (is_polynomial(axis)) return 2 / box[axis];
    return periodic(axis) ? 1 / box[axis] : 2 * pi / (spacing(axis) * static_cast<double>(nz));
  }
  double wavenumber(int axis, Index index) const {
    return wavenumber_step(axis) * static_cast<double>(mode(axis, index));
  }

  /// How many times as far as under the 2/3 rule the modes of a box reach.
  double reach() const { return is_shifted ? std::sqrt(2.0) : 1; }

  /// The largest wavenumber along an axis that a step acts on.
  double highest_wavenumber(int axis) const {
    if (is_polynomial(axis)) return wavenumber(axis, nz - 1);
    const Index modes = !walled()
                            ? static_cast<Index>(reach() * static_cast<double>(size(axis)) / 3)
                        : is_dealiased && axis != z_axis ? (size(axis) - 1) / 3
                                                         : size(axis) / 2;
    return static_cast<double>(modes) * wavenumber_step(axis);
  }

  /// The largest k^2 that a step acts on, anywhere.
  double largest_square() const;
  /// One axis's factor of the filter that walled runs apply in place of dealiasing.
  double filter(int axis, Index index) const;

  /// The largest |mode| in z that the 2/3 rule keeps in a column, or -1 if it keeps none.
  /// Between walls a column is kept whole or not at all.
  Index highest_live_mode(Index kx_index, Index ky_index, Precision precision) const;
};

}  // namespace wraith
