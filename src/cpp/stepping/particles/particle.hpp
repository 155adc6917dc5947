#pragma once

#include <cmath>
#include <vector>

#include "sweeps/point_grid.hpp"

namespace wraith {

/// What the particles of one population have in common.
struct ParticleProperties {
  /// Probes stay where they are.
  enum class Kind { tracer, inertial, charged, probe };

  Kind kind = Kind::tracer;

  // Inertial particles.
  double response_time = 0;
  double gravity = 0;
  double restitution = 1;    ///< the share of its normal speed that one keeps in a rebound
  double density_ratio = 0;  ///< of the fluid to the particle
  bool is_light = false;     ///< feels the fluid's acceleration and its added mass
  bool has_nonlinear_drag = false;
  bool has_form_drag = false;  ///< as well, which counts at high Reynolds numbers

  double gyrofrequency = 0;  ///< of charged particles, in a field of 1

  bool moves() const { return kind != Kind::probe; }
  WRAITH_INLINE bool has_velocity() const {
    return kind == Kind::inertial || kind == Kind::charged;
  }
};

/// A particle's position and velocity, or their rates of change.
struct Motion {
  Point position{};  ///< not wrapped into a periodic box
  Point velocity{};  ///< unused for a tracer
};

/// What the stages need not know of a particle.
struct ParticleLabel {
  double number = 0;  ///< its place in the seed file, from 0
  /// The position one step before an output, and the fluid's velocity one and two steps before.
  Point earlier_position{};
  std::array<Point, 2> earlier_flow{};
};

/// Both of those, as plain numbers in the order in which they are sent and stored.
struct Particle {
  double number = 0;
  Point position{};
  Point velocity{};
  Point earlier_position{};
  std::array<Point, 2> earlier_flow{};

  static constexpr Index width = 16;
};
static_assert(sizeof(Particle) == Particle::width * sizeof(double));

using Particles = std::vector<Particle>;

/// The same in two lists, as a back end keeps them.
struct SplitParticles {
  std::vector<Motion> motions;
  std::vector<ParticleLabel> labels;

  void add(const Particle& particle) {
    motions.push_back({particle.position, particle.velocity});
    labels.push_back({particle.number, particle.earlier_position, particle.earlier_flow});
  }

  Particles joined() const {
    Particles particles(motions.size());
    for (Index n = 0; n < length(particles); ++n)
      particles[n] = {labels[n].number, motions[n].position, motions[n].velocity,
                      labels[n].earlier_position, labels[n].earlier_flow};
    return particles;
  }
};

/// Into a periodic side.
WRAITH_INLINE double wrapped(double coordinate, double side) {
  const double inside = coordinate - side * std::floor(coordinate / side);
  return inside >= side ? 0 : inside;  // by rounding
}

/// a + factor b
WRAITH_INLINE Point plus(const Point& a, double factor, const Point& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

WRAITH_INLINE Motion plus(const Motion& a, double factor, const Motion& b) {
  return {plus(a.position, factor, b.position), plus(a.velocity, factor, b.velocity)};
}

WRAITH_INLINE double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

WRAITH_INLINE Point crossed(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace wraith
