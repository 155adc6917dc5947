// Random fields that meet the wall conditions, built in mixed space.

#include <cmath>

#include "problem/random.hpp"
#include "problem/shapes/shapes.hpp"

namespace wraith {
namespace {

/// A Chandrasekhar-Reid function on 0 <= s <= 1 and its derivative; both vanish at the ends.
std::array<double, 2> clamped_beam(Index harmonic, double root, double s) {
  const double parity = harmonic % 2 == 1 ? 1 : -1;
  const double up = std::exp(root * (s - 1)) / (1 + parity * std::exp(-root));
  const double down = parity * std::exp(-root * s) / (1 + parity * std::exp(-root));
  const double shift = harmonic % 2 == 1 ? 0 : pi / 2;  // turns the cosine into a sine
  const double angle = root * (s - 0.5) - shift;
  const double edge = std::cos(root / 2 - shift);
  return {up + down - std::cos(angle) / edge, root * (up - down + std::sin(angle) / edge)};
}

/// One harmonic in z of one column.
struct Cell {
  Index harmonic;
  double kx, ky, gap;
  Complex first, second;  // random amplitudes

  double kh_square() const { return kx * kx + ky * ky; }
  double wavenumber(double root) const { return std::sqrt(kh_square() + std::pow(root / gap, 2)); }
  double sine_root() const { return pi * static_cast<double>(harmonic); }

  /// A component of curl(psi z).
  Complex toroidal(Index component, Complex psi) const {
    return psi * Complex(0, component == x_axis ? ky : component == y_axis ? -kx : 0);
  }

  Complex velocity(Index component, double root, double s) const {
    const Complex poloidal = first * std::pow(wavenumber(root), -4);
    const auto [value, slope] = clamped_beam(harmonic, root, s);
    if (component == z_axis) return kh_square() * poloidal * value;
    const Complex psi = second * std::pow(wavenumber(sine_root()), -3) * std::sin(sine_root() * s);
    return Complex(0, component == x_axis ? kx : ky) * poloidal * slope / gap +
           toroidal(component, psi);
  }

  Complex scalar(double s) const {
    return first * std::pow(wavenumber(sine_root()), -2) * std::sin(sine_root() * s);
  }

  /// Vanishes at the walls with two derivatives, which suits conductors and vacuum alike.
  Complex potential(Index component, double s) const {
    return toroidal(component, scalar(s) * std::pow(std::sin(pi * s), 2));
  }
};

}  // namespace

double clamped_beam_root(Index harmonic) {
  double root = (static_cast<double>(harmonic) + 0.5) * pi;
  for (int iteration = 0; iteration < 8; ++iteration) {  // Newton on cos x - sech x
    const double sech = 1 / std::cosh(root);
    root -= (std::cos(root) - sech) / (sech * std::tanh(root) - std::sin(root));
  }
  return root;
}

Shape wall_noise(const Grid& grid, const Recipe& recipe, Unknown::Kind kind, Index seed) {
  return [=](Index component, const Column& column, Complex* values) {
    const Index mx = column.kx_index;
    const Index my = signed_mode(column.ky_index, grid.ny);
    const double kx = grid.wavenumber(x_axis, mx);
    const double ky = grid.wavenumber(y_axis, column.ky_index);
    if (!recipe.in_band(std::hypot(kx, ky)) || 2 * mx == grid.nx || 2 * my == -grid.ny)
      return false;
    if (grid.highest_live_mode(mx, column.ky_index, Precision::float64) < 0) return false;
    const bool mirrored = mx == 0 && my < 0;
    for (Index harmonic = recipe.harmonics[0]; harmonic <= recipe.harmonics[1]; ++harmonic) {
      KeyedRandom random{seed, mx, mirrored ? -my : my, harmonic};
      const Complex phase = random.phase();
      const Complex other = random.phase();
      const Complex tied = phase * (harmonic % 2 == 1 ? Complex(1) : Complex(0, 1));
      const Complex first = phase * (2 * random.uniform() - 1);
      const Complex second =
          (recipe.independent_phases ? other : tied) * (2 * random.uniform() - 1);
      const Cell cell{harmonic,
                      kx,
                      ky,
                      grid.side(z_axis),
                      mirrored ? std::conj(first) : first,
                      mirrored ? std::conj(second) : second};
      const double root = clamped_beam_root(harmonic);
      for (Index z = 0; z < grid.planes(); ++z) {
        const double s = grid.coordinate(z_axis, z) / cell.gap;
        values[z] += kind == Unknown::Kind::velocity ? cell.velocity(component, root, s)
                     : kind == Unknown::Kind::scalar ? cell.scalar(s)
                                                     : cell.potential(component, s);
      }
    }
    return true;
  };
}

}  // namespace wraith
