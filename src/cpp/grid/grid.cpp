#include "grid/grid.hpp"
#include "grid/chebyshev.hpp"
#include "grid/continuation.hpp"

#include <algorithm>
#include <cmath>

namespace wraith {
namespace {

// On some grids rounding decides the modes on the ellipsoid's surface, so this follows GHOST's
// order of operations and is compiled without fused multiply-add.
template <class Real>
bool is_live(const Grid& grid, const std::array<Index, 3>& modes) {
  const auto square = [](Index value) {
    return static_cast<Real>(value) * static_cast<Real>(value);
  };
  const Real ninth = Real{1} / 9;
  Real radius = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Real scale = grid.integer_mask ? 1 : 1 / square(grid.size(axis));
    radius += scale * square(modes[axis]);
  }
  if (grid.is_planar) return 9 * radius <= square(grid.nx);
  return radius <= (grid.integer_mask ? ninth * square(grid.nx) : ninth);
}

bool is_live_when_shifted(const Grid& grid, const std::array<Index, 3>& modes) {
  double radius = 0;
  for (int axis = 0; axis < 3; ++axis)
    radius += std::pow(static_cast<double>(modes[axis]) / static_cast<double>(grid.size(axis)), 2);
  return radius < 2.0 / 9 * (1 - 1e-12);
}

}  // namespace

double Grid::spacing_at(Index plane) const {
  if (!is_chebyshev) return spacing(z_axis);
  const Index below = std::max<Index>(plane - 1, 0);
  const Index above = std::min(plane + 1, nz - 1);
  return (coordinate(z_axis, above) - coordinate(z_axis, below)) /
         static_cast<double>(above - below);
}

double Grid::coordinate(int axis, Index index) const {
  if (is_polynomial(axis)) return box[axis] * chebyshev_point(index, nz - 1);
  return spacing(axis) * static_cast<double>(index);
}

std::vector<double> Grid::coordinates(int axis) const {
  std::vector<double> all(points(axis));
  for (Index i = 0; i < length(all); ++i) all[i] = coordinate(axis, i);
  return all;
}

double Grid::plane_number(double z) const {
  if (!is_chebyshev) return z * (1 / spacing(z_axis));
  const double inside = std::clamp(z, 0.0, box[z_axis]);
  return 2 / pi * static_cast<double>(nz - 1) * std::asin(std::sqrt(inside / box[z_axis])) +
         (z - inside) / spacing_at(0);
}

double Grid::largest_square() const {
  double sum = 0;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double square =
        std::pow(is_polynomial(axis) ? pi / spacing_at(0) : highest_wavenumber(axis), 2);
    sum += square;
    largest = std::max(largest, square);
  }
  return walled() ? sum : largest;  // a box's corner, or an ellipsoid's longest axis
}

std::vector<double> Grid::quadrature() const {
  std::vector<double> weights(planes());
  for (Index z = 0; z < planes(); ++z) {
    switch (basis()) {
      case Basis::fourier: weights[z] = 1 / static_cast<double>(nz); break;
      case Basis::continuation: weights[z] = quadrature_weight(z, planes()); break;
      case Basis::chebyshev: weights[z] = clenshaw_curtis_weight(z, nz - 1); break;
    }
  }
  return weights;
}

double Grid::filter(int axis, Index index) const {
  if (is_polynomial(axis)) return 1;
  const double share = 2 * static_cast<double>(mode(axis, index)) / static_cast<double>(size(axis));
  return std::exp(-16 * std::log(10.0) * std::pow(share, 100));
}

Index Grid::highest_live_mode(Index kx_index, Index ky_index, Precision precision) const {
  if (walled()) {
    const bool is_low = 3 * kx_index < nx && 3 * std::abs(signed_mode(ky_index, ny)) < ny;
    return is_low || !is_dealiased ? period() / 2 : -1;
  }
  const auto live = is_shifted                        ? is_live_when_shifted
                    : precision == Precision::float32 ? is_live<float>
                                                      : is_live<double>;
  Index kept = -1;
  Index dropped = nz / (is_shifted ? 2 : 3) + 1;
  while (dropped - kept > 1) {
    const Index middle = (kept + dropped) / 2;
    (live(*this, {kx_index, signed_mode(ky_index, ny), middle}) ? kept : dropped) = middle;
  }
  return kept;
}

}  // namespace wraith
