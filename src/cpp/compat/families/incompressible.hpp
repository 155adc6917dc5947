#pragma once

// The keys and the files of the incompressible solvers, in the parts on which other families build.

#include "compat/families/family.hpp"
#include "problem/systems/incompressible.hpp"

namespace wraith::incompressible {

/// Declares the unknowns and the terms that the solver's features name.
void declare(Reader& reader);
/// The parts of that.
void declare_velocity(Reader& reader);
void declare_buoyancy(Reader& reader);
void declare_magnetic_field(Reader& reader);
/// th1, th2 and th3, of which the first `stepped` evolve.
void declare_multiscalars(Reader& reader, Index stepped);

Series series(const ReportedFlow& flow);
SpectralOutput spectra(const ReportedFlow& flow);
Spectra transfers(const ReportedFlow& flow, const RightSides& sides);
Spectrum spectrum_of(const ReportedFlow& flow, const NamedUnknown& scalar, Binning binning);
/// The parts of those.
Row injection_row(const ReportedFlow& flow);
Row for_scalar(const NamedUnknown& scalar, const Row& row);
std::vector<Binning> binnings(bool is_anisotropic);
/// The energies and helicities of v and b.
Spectra vector_spectra(const ReportedFlow& flow, Binning binning, bool is_generalized);

}  // namespace wraith::incompressible
