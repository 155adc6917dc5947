#pragma once

#include <cmath>
#include <cstring>

#include "particles/sampler.hpp"

namespace wraith {

/// All that lasts of a particle from step to step. It is sent and stored as plain numbers.
struct Particle {
  double number = 0;  ///< its place in the seed file, from 0
  Point position{};   ///< not wrapped into a periodic box
  Point velocity{};   ///< unused for a tracer
  /// The position one step before an output, and the fluid's velocity one and two steps before.
  Point earlier_position{};
  std::array<Point, 2> earlier_flow{};

  static constexpr Index width = 16;
};
static_assert(sizeof(Particle) == Particle::width * sizeof(double));

using Particles = std::vector<Particle>;

inline Particles particles_from(const double* numbers, Index count) {
  Particles particles(count);
  if (count > 0)
    std::memcpy(static_cast<void*>(particles.data()), numbers, count * sizeof(Particle));
  return particles;
}

inline Point wrapped(const Grid& grid, Point point) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.periodic(axis)) continue;
    point[axis] -= grid.side(axis) * std::floor(point[axis] / grid.side(axis));
    if (point[axis] >= grid.side(axis)) point[axis] = 0;  // by rounding
  }
  return point;
}

}  // namespace wraith
