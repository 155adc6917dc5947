#pragma once

#include "particles/particle.hpp"
#include "particles/particle_settings.hpp"
#include "problem/system.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {

/// The velocity of any system that has one in three dimensions.
Vector fluid_velocity(const Flow& flow);
/// Dv/Dt in a periodic box, from the equation of motion.
Vector fluid_acceleration(const Flow& flow, const StagePlan& plan);

/// A particle's position and velocity, or their rates of change.
struct Motion {
  Point position{}, velocity{};
};

/// The equation of motion of one kind of particle.
class ParticleLaw {
 public:
  ParticleLaw(const ParticleSettings& settings, const Problem& problem)
      : settings_(settings), problem_(problem) {}

  /// What `rate` needs at a particle. Only light particles feel the fluid's `acceleration`.
  std::vector<Expression> fields(const Flow& flow, const Vector& acceleration) const;
  Motion rate(const Motion& state, const double* samples) const;
  /// The longest step for which a scheme of this order follows the particle closely.
  double longest_step(const Motion& state, const double* samples, Index order) const;
  /// Puts a particle that has crossed a wall, or entered an obstacle, back into the fluid.
  void rebound(Motion& state) const;

 private:
  double drag_rate(const Point& slip) const;
  Point light_terms(const Motion& state, const Point& flow, const Point& acceleration) const;
  void rebound_from_sphere(Motion& state) const;

  const ParticleSettings& settings_;
  const Problem& problem_;
};

}  // namespace wraith
