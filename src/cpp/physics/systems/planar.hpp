#pragma once

// What the systems of GHOST's 2D code share. Its y is the grid's z.

#include "physics/systems/system.hpp"

namespace wraith::planar {

inline Expression along_x(const Expression& field) { return derivative(field, x_axis); }
inline Expression along_y(const Expression& field) { return derivative(field, z_axis); }

/// grad a . grad b
inline Sum<Expression> gradients(const Expression& a, const Expression& b) {
  return product(along_x(a), along_x(b)) + product(along_y(a), along_y(b));
}

/// Its files have one value a row.
inline Spectrum bare_spectrum(const std::string& name, const Sum<Expression>& sum) {
  Spectrum spectrum = plain_spectrum(name, sum);
  spectrum.has_abscissa = false;
  return spectrum;
}

inline constexpr Format long_format{26, 18};
inline constexpr Format short_format{22, 14};

}  // namespace wraith::planar
