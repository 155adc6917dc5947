#pragma once

// With u for the fluid's velocity at a particle and q for its own, dx/dt = q, and
//
//     tracer     q = u
//     heavy      dq/dt = c (u - q)/tau - grav z
//     light      dq/dt = c (u - q)/tau + b Du/Dt - 2 Omega x (q - b u)
//                        - (1 - b) (grav z + Omega x (Omega x r))
//     charged    dq/dt = gyrof (E + q x B),    E = mu j - u x B
//
// where b = 3 gamma/(2 + gamma), and c is 1 unless the drag is nonlinear.

#include "stepping/particles/particle.hpp"

namespace wraith {

/// The equation of motion of one population, as kernels take it by value. A particle's `samples`
/// are u, and then Du/Dt for a light one, or B and mu j for a charged one.
struct ParticleLaw : ParticleProperties {
  double viscosity = 0;
  Point rotation{};
  Point sides{};
  Point spacings{};  ///< of the grid
  bool is_walled = false;
  Point sphere_centre{};     ///< of an obstacle
  double sphere_radius = 0;  ///< at which a particle touches it, or 0
  bool is_stepwise = false;  ///< rebounds happen at the end of a step
  double longest_turn = 0;   ///< the angle of gyration that a step follows closely

  WRAITH_INLINE Motion rate(const Motion& state, const double* samples) const {
    const Point flow = point_at(samples);
    if (!has_velocity()) return {flow};
    const Point slip = plus(flow, -1, state.velocity);
    if (kind == Kind::charged) {
      const Point force = plus(point_at(samples + 6), -1, crossed(slip, point_at(samples + 3)));
      return {state.velocity, plus({}, gyrofrequency, force)};
    }
    const Point heavy = plus({0, 0, -gravity}, drag_rate(slip), slip);
    return {state.velocity,
            is_light ? plus(heavy, 1, light_terms(state, flow, point_at(samples + 3))) : heavy};
  }

  /// The steps in unit time that follow a particle with a velocity of its own closely.
  WRAITH_INLINE double pace(const Motion& state, const double* samples) const {
    const Point slip = plus(point_at(samples), -1, state.velocity);
    double crossing = 0;  // cells of the fluid in unit time
    for (int axis = 0; axis < 3; ++axis) crossing += std::abs(slip[axis]) / spacings[axis];
    if (kind == Kind::inertial) return std::max(crossing, 2 * drag_rate(slip));
    const Point field = point_at(samples + 3);
    return std::max(crossing,
                    std::abs(gyrofrequency) * std::sqrt(dot(field, field)) / longest_turn);
  }

  WRAITH_INLINE bool is_periodic(int axis) const { return axis != z_axis || !is_walled; }
  WRAITH_INLINE Point in_box(Point point) const {
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = is_periodic(axis) ? wrapped(point[axis], sides[axis]) : point[axis];
    return point;
  }

  static WRAITH_INLINE Point point_at(const double* values) {
    return {values[0], values[1], values[2]};
  }

  /// Schiller and Naumann's correction to Stokes's drag has the exponent 0.687 on the Reynolds
  /// number, of which half is kept in single precision. Clift and Gauvin's adds the drag of the
  /// form.
  WRAITH_INLINE double drag_rate(const Point& slip) const {
    if (!has_nonlinear_drag) return 1 / response_time;
    const double reynolds_square = 18 * response_time * density_ratio * dot(slip, slip) / viscosity;
    double factor = 1 + 0.15 * std::pow(reynolds_square, static_cast<double>(0.3435F));
    if (has_form_drag)
      factor +=
          std::pow(reynolds_square, 1.08) / (57.14 * (std::pow(reynolds_square, 0.58) + 4.25e4));
    return factor / response_time;
  }

  WRAITH_INLINE Point light_terms(const Motion& state, const Point& flow,
                                  const Point& acceleration) const {
    const double share = 3 * density_ratio / (2 + density_ratio);
    Point terms = plus({0, 0, share * gravity}, share, acceleration);
    if (dot(rotation, rotation) == 0) return terms;
    Point arm = in_box(state.position);
    for (int axis = 0; axis < 3; ++axis)  // the axis is half a cell past the middle
      arm[axis] -= (sides[axis] + (is_periodic(axis) ? spacings[axis] : 0)) / 2;
    terms = plus(terms, -2, crossed(rotation, plus(state.velocity, -share, flow)));
    return plus(terms, share - 1, crossed(rotation, crossed(rotation, arm)));
  }
};

}  // namespace wraith
