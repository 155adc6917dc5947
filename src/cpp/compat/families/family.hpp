#pragma once

#include "compat/files/rows.hpp"
#include "compat/files/spectrum_kinds.hpp"
#include "compat/files/stratification.hpp"
#include "compat/reader.hpp"
#include "problem/system.hpp"

namespace wraith {

/// A flow, with the dialect's choices of what to write of it.
struct ReportedFlow : Flow {
  const Configuration& configuration;

  using Flow::has;
  bool has(Solver::Feature feature) const { return configuration.solver.has(feature); }
  /// Those that the system steps.
  std::vector<NamedUnknown> scalars() const {
    std::vector<NamedUnknown> found;
    for (const NamedUnknown& unknown : configuration.unknowns) {
      if (unknown.is_stepped && !unknown.is_added && unknown.kind == Unknown::Kind::scalar)
        found.push_back(unknown);
    }
    return found;
  }
};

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
DerivedFields curls_of(const ReportedFlow& flow);

/// What any solver writes of the unknowns that the input has added.
Rows rows_of_added_unknowns(const ReportedFlow& flow);
/// The family's, and the spectra of those.
SpectralOutput spectral_output_of(const ReportedFlow& flow);

/// A system of equations as a dialect presents it: its keys, and the files that it writes. All but
/// `declare` only describe.
struct Family {
  /// Adds the unknowns, and reads the coefficients.
  void (*declare)(Reader&);
  const System* system;
  Series (*series)(const ReportedFlow&);
  SpectralOutput (*spectra)(const ReportedFlow&);
  /// For trans = 1; null if it has none.
  Spectra (*transfers)(const ReportedFlow&, const RightSides&);
  DerivedFields (*derived)(const ReportedFlow&) = curls_of;
};

}  // namespace wraith
