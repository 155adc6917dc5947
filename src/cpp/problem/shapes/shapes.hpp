#pragma once

#include <functional>

#include "problem/problem.hpp"
#include "problem/state.hpp"

namespace wraith {

/// Adds a built-in field to `fields`. Random ones differ with `seed` alone. Collective.
void add_shape(Space& space, const Recipe& recipe, const Unknown& unknown, Index seed,
               const std::vector<Field>& fields);

/// Mixes into a vector potential, or the force on it, one whose curl is `mechanical`, as the recipe
/// asks.
void correlate(Space& space, const Recipe& recipe, const Unknown& unknown, const Vector& mechanical,
               const std::vector<Field>& fields);

/// Writes one component of a shape along a column of zeros; false if there is nothing there.
using Shape = std::function<bool(Index component, const Column&, Complex*)>;

/// In mixed space.
Shape wall_noise(const Grid& grid, const Recipe& recipe, Unknown::Kind kind, Index seed);
/// In spectral space.
Shape periodic_shape(const Space& space, const Recipe& recipe, const Unknown& unknown, Index seed);

/// Sets a condensate, the velocity that goes with it, or a trap. Collective.
void set_quantum_shape(Space& space, const Recipe& recipe, const Unknown& unknown,
                       const std::vector<Field>& fields);

/// A new field with these values at the points. Collective.
Field field_of(Space& space, const PointFunction& function);

/// The n-th positive root of cos x cosh x = 1.
double clamped_beam_root(Index harmonic);

}  // namespace wraith
