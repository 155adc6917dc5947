#pragma once

// What follows from the plain means over planes.

#include "output/statistics/sample.hpp"

namespace wraith {

/// A number derived from mean profiles.
struct Quantity {
  std::string name;
  std::string description;
  double value;
  bool varies = false;  ///< its history is kept
};

std::vector<Quantity> derive_quantities(const Problem& problem, const NamedNumbers& means);

/// Those, and the means, the rms and the covariances. It needs the spectra along x only for their
/// sums.
Results profile_results(const Problem& problem, const NamedNumbers& means);
/// The spectra and the correlations at each height.
Results spectral_results(const Problem& problem, const NamedNumbers& means);

}  // namespace wraith
