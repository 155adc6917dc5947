#pragma once

// The statistics of turbulence in a periodic box: its spectrum, its flux and its scales.

#include "output/statistics/sample.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

/// Adds to a sample. Without a side for v it leaves out all but the spectrum. Collective.
void sample_box(const Flow& flow, const RightSides& sides, NamedNumbers& sample);
/// Adds the powers of dvx/dx, as Space::assign_with_powers gives them.
void note_slope_powers(const std::vector<double>& by_plane, NamedNumbers& sample);

/// Along the dimension k, which has Shells::of_spheres, or single numbers.
Results box_results(const Problem& problem, const NamedNumbers& means);

}  // namespace wraith
