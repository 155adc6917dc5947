#pragma once

#include <functional>

#include "config/configuration.hpp"
#include "physics/state.hpp"

namespace wraith {

/// Adds a built-in field to `fields`. Random ones differ with `seed` alone. Collective.
void add_shape(Space& space, const Recipe& recipe, const Equations& equations, Unknown unknown,
               Index seed, const std::vector<Field>& fields);

/// Writes one component of a shape along a column of zeros; false if there is nothing there.
using Shape = std::function<bool(Index component, const Column&, Complex*)>;

/// In mixed space.
Shape wall_noise(const Grid& grid, const Recipe& recipe, Unknown unknown, Index seed);
/// In spectral space.
Shape periodic_shape(const Space& space, const Recipe& recipe, Unknown unknown, Index seed);

/// The n-th positive root of cos x cosh x = 1.
double clamped_beam_root(Index harmonic);

}  // namespace wraith
