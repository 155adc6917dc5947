#pragma once

#include "analysis/spectra.hpp"
#include "analysis/stratification.hpp"
#include "config/reader.hpp"
#include "physics/flow.hpp"
#include "physics/right_sides.hpp"

namespace wraith {

/// What is written every cstep.
struct Series {
  Rows rows;
  std::optional<Stratification> stratification{};  ///< for the tbouss files
};

/// What is written every sstep.
struct SpectralOutput {
  Spectra spectra;
  std::optional<Stratification> stratification{};   ///< for its profiles
  std::map<std::string, Expression> mode_planes{};  ///< by the name of the files
};

/// A family of equations. All but the first function only describe: they compute nothing.
struct System {
  /// Adds the unknowns, and reads the coefficients.
  void (*declare)(Reader&);
  RightSides (*right_sides)(const Flow&);
  Series (*series)(const Flow&);
  SpectralOutput (*spectra)(const Flow&);
  /// For trans = 1.
  Spectra (*transfers)(const Flow&, const RightSides&);
};

}  // namespace wraith
