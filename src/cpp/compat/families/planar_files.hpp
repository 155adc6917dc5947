#pragma once

// What the files of GHOST's 2D code share.

#include "compat/families/family.hpp"
#include "problem/systems/planar.hpp"

namespace wraith::planar {

/// Its files have one value a row.
inline Spectrum bare_spectrum(const std::string& name, const Sum<Expression>& sum) {
  Spectrum spectrum = plain_spectrum(name, sum);
  spectrum.has_abscissa = false;
  return spectrum;
}

inline constexpr Format long_format{26, 18};
inline constexpr Format short_format{22, 14};

}  // namespace wraith::planar
