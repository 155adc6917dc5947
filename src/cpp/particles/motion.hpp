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

/// a + factor b
inline Point plus(const Point& a, double factor, const Point& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

/// A particle's position and velocity, or their rates of change.
struct Motion {
  Point position{}, velocity{};
};

/// a + factor b
inline Motion plus(const Motion& a, double factor, const Motion& b) {
  return {plus(a.position, factor, b.position), plus(a.velocity, factor, b.velocity)};
}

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
  /// Mends the `end` of a step that has crossed a wall or entered an obstacle.
  void rebound(const Motion& start, Motion& end, const double* samples, double dt) const;

 private:
  double drag_rate(const Point& slip) const;
  Point light_terms(const Motion& state, const Point& flow, const Point& acceleration) const;
  /// The nearest solid surface.
  struct Surface {
    double distance = HUGE_VAL;  ///< negative inside the solid
    Point normal{};              ///< into the fluid
  };
  Surface surface_near(const Point& position) const;
  Motion coast(const Motion& state, const double* samples, double time) const;
  void mirror(Motion& state) const;

  const ParticleSettings& settings_;
  const Problem& problem_;
};

}  // namespace wraith
