#pragma once

// Incompressible flow with rotation, buoyancy, scalars and a magnetic field, in the parts on which
// other systems build.

#include "physics/systems/system.hpp"

namespace wraith::incompressible {

/// Declares the unknowns and the terms that the solver's features name.
void declare(Reader& reader);
/// The parts of that.
void declare_velocity(Reader& reader);
void declare_buoyancy(Reader& reader);
void declare_magnetic_field(Reader& reader);
/// th1, th2 and th3, of which the first `stepped` evolve.
void declare_multiscalars(Reader& reader, Index stepped);

RightSides right_sides(const Flow& flow);
/// The parts of that. The first lets `velocity` carry the scalars, and adds the Coriolis force.
RightSides transport(const Flow& flow, const Vector& velocity);
Vector self_advection(const Flow& flow);
/// B = curl a + B0
Vector magnetic_field(const Flow& flow);

Series series(const Flow& flow);
SpectralOutput spectra(const Flow& flow);
Spectra transfers(const Flow& flow, const RightSides& sides);
Spectrum spectrum_of(const Flow& flow, const Unknown& scalar, Binning binning);
/// The parts of those.
Row injection_row(const Flow& flow);
Row for_scalar(const Unknown& scalar, const Row& row);
std::vector<Binning> binnings(bool is_anisotropic);
/// The energies and helicities of v and b.
Spectra vector_spectra(const Flow& flow, Binning binning, bool is_generalized);

}  // namespace wraith::incompressible
