// The files of the solvers of condensates.
#pragma once

#include "compat/families/family.hpp"
#include "problem/systems/quantum.hpp"

namespace wraith::quantum {

Series series(const ReportedFlow& flow);
SpectralOutput spectra(const ReportedFlow& flow);
Spectra transfers(const ReportedFlow& flow, const RightSides& sides);
DerivedFields derived(const ReportedFlow& flow);

}  // namespace wraith::quantum
