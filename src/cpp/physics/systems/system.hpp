#pragma once

#include "analysis/spectra.hpp"
#include "analysis/stratification.hpp"
#include "config/reader.hpp"
#include "io/console.hpp"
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

/// A field that is written or shown, but not stepped.
struct Derived {
  std::string name;
  Index level;  ///< of `outs`, from which it is written
  Expression value;
};
using DerivedFields = std::vector<Derived>;

/// The vorticity of each velocity, and the field and the current of each vector potential.
DerivedFields curls_of(const Flow& flow);

/// A family of equations. The functions from right_sides to derived only describe.
struct System {
  /// Adds the unknowns, and reads the coefficients.
  void (*declare)(Reader&);
  RightSides (*right_sides)(const Flow&);
  Series (*series)(const Flow&);
  SpectralOutput (*spectra)(const Flow&);
  /// For trans = 1; null if it has none.
  Spectra (*transfers)(const Flow&, const RightSides&);
  DerivedFields (*derived)(const Flow&) = curls_of;
  /// May change the state after each step. If it has, it gives the coefficients to change too.
  std::optional<std::map<std::string, double>> (*after_step)(const Flow&) = nullptr;
  /// May polish the last state, and then gives the label under which to write that.
  std::string (*after_run)(const Flow&, const Console&) = nullptr;
};

}  // namespace wraith
