#pragma once

#include <functional>

#include "config/configuration.hpp"
#include "physics/state.hpp"

namespace wraith {

/// Adds a built-in field to `fields`. Random ones differ with `seed` alone. Collective.
void add_shape(Space& space, const Recipe& recipe, const Unknown& unknown, Index seed,
               const std::vector<Field>& fields);

/// Mixes into an electromotive force one whose curl is the mechanical force, as the recipe asks.
void correlate(Space& space, const Recipe& recipe, const Unknown& unknown, const Vector& mechanical,
               const std::vector<Field>& fields);

/// Writes one component of a shape along a column of zeros; false if there is nothing there.
using Shape = std::function<bool(Index component, const Column&, Complex*)>;

/// In mixed space.
Shape wall_noise(const Grid& grid, const Recipe& recipe, Unknown::Kind kind, Index seed);
/// In spectral space.
Shape periodic_shape(const Space& space, const Recipe& recipe, Unknown::Kind kind, Index seed);

/// The n-th positive root of cos x cosh x = 1.
double clamped_beam_root(Index harmonic);

}  // namespace wraith
