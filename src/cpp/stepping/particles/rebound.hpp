#pragma once

#include "stepping/particles/law.hpp"

namespace wraith {

/// Rebounds from the walls, and from the sphere of a penalised flow.
class Rebound {
 public:
  /// `samples` are the particle's, from the last stage.
  WRAITH_INLINE Rebound(const ParticleLaw& law, const double* samples)
      : law_(law), samples_(samples) {}

  /// Mends the `end` of a step that has crossed a wall or entered the sphere.
  WRAITH_INLINE void mend(const Motion& start, Motion& end, double dt) const {
    if (!is_inside(end)) return;
    if (law_.is_stepwise || !law_.has_velocity() || is_inside(start)) return mirror(end);

    Motion from = start;
    for (int count = 0; count < most_rebounds && dt > 0; ++count) {
      double outside = 0;  // bisection finds the instant of contact, as a fraction of the rest
      for (double width = 0.5; width > 1e-12; width /= 2) {
        if (!is_inside(between(from, end, dt, outside + width))) outside += width;
      }
      from = between(from, end, dt, outside);
      const Point normal = surface_near(from.position).normal;
      from.velocity =
          plus(from.velocity, (1 + law_.restitution) * std::max(0.0, -dot(normal, from.velocity)),
               normal);
      dt *= 1 - outside;
      end = coast(from, dt);
      if (!is_inside(end)) return;
    }
    const Surface surface = surface_near(end.position);
    end.position = plus(end.position, -surface.distance, surface.normal);
    end.velocity = plus(end.velocity, -dot(surface.normal, end.velocity), surface.normal);
  }

 private:
  /// A particle that needs more in one step has come to rest on the surface.
  static constexpr int most_rebounds = 16;

  struct Surface {
    double distance;  ///< negative inside the solid
    Point normal;     ///< into the fluid
  };

  WRAITH_INLINE Surface surface_near(const Point& position) const {
    if (law_.is_walled) {
      const double from_top = law_.sides[z_axis] - position[z_axis];
      return position[z_axis] < from_top ? Surface{position[z_axis], {0, 0, 1}}
                                         : Surface{from_top, {0, 0, -1}};
    }
    const Point arm = plus(law_.in_box(position), -1, law_.sphere_centre);
    const double distance = std::sqrt(dot(arm, arm));
    return {distance - law_.sphere_radius, plus({}, 1 / distance, arm)};
  }

  WRAITH_INLINE bool is_inside(const Motion& state) const {
    return (law_.is_walled || law_.sphere_radius > 0) && surface_near(state.position).distance < 0;
  }

  /// The cubic through the positions and the velocities at the two ends, at a fraction of the way.
  static WRAITH_INLINE Motion between(const Motion& start, const Motion& end, double time,
                                      double s) {
    const Point chord = plus(end.position, -1, start.position);
    const auto mixed = [&](Point base, double of_chord, double of_start, double of_end) {
      return plus(plus(plus(base, of_chord, chord), of_start, start.velocity), of_end,
                  end.velocity);
    };
    return {mixed(start.position, s * s * (3 - 2 * s), time * s * (1 - s) * (1 - s),
                  time * s * s * (s - 1)),
            mixed({}, 6 * s * (1 - s) / time, (1 - s) * (1 - 3 * s), s * (3 * s - 2))};
  }

  /// One classical Runge-Kutta step through a fluid that stays as it was sampled.
  WRAITH_INLINE Motion coast(const Motion& state, double time) const {
    Motion result = state;
    Motion rate;
    WRAITH_NO_UNROLL
    for (int stage = 0; stage < 4; ++stage) {
      const bool is_inner = stage == 1 || stage == 2;
      rate = law_.rate(plus(state, is_inner ? time / 2 : time, rate), samples_);
      result = plus(result, is_inner ? time / 3 : time / 6, rate);
    }
    return result;
  }

  WRAITH_INLINE void mirror(Motion& state) const {
    const double restitution = law_.restitution;
    if (law_.is_walled) {
      double& z = state.position[z_axis];
      const double gap = law_.sides[z_axis];
      const double folded = z - 2 * gap * std::floor(z / (2 * gap));
      const double wall = z < 0 ? 0 : gap;
      z = folded > gap ? 2 * gap - folded : folded;
      z -= (1 - restitution) * (z - wall);
      if (folded > gap) state.velocity[z_axis] *= -restitution;
      return;
    }
    const Surface surface = surface_near(state.position);
    const double approach = -dot(surface.normal, state.velocity);
    if (!(approach > 0)) return;
    state.position = plus(state.position, -(1 + restitution) * surface.distance, surface.normal);
    state.velocity = plus(state.velocity, (1 + restitution) * approach, surface.normal);
  }

  const ParticleLaw& law_;
  const double* samples_;
};

}  // namespace wraith
