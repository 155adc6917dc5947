// Rebounds from the walls, and from the sphere of a penalised flow.

#include <cmath>
#include <numeric>

#include "particles/motion.hpp"

namespace wraith {

namespace {

/// A particle that needs more in one step has come to rest on the surface.
constexpr int most_rebounds = 16;

double along(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The cubic through the positions and the velocities at the two ends, at a fraction of the way.
Motion between(const Motion& start, const Motion& end, double time, double s) {
  const Point chord = plus(end.position, -1, start.position);
  const auto mixed = [&](Point base, double of_chord, double of_start, double of_end) {
    return plus(plus(plus(base, of_chord, chord), of_start, start.velocity), of_end, end.velocity);
  };
  return {mixed(start.position, s * s * (3 - 2 * s), time * s * (1 - s) * (1 - s),
                time * s * s * (s - 1)),
          mixed({}, 6 * s * (1 - s) / time, (1 - s) * (1 - 3 * s), s * (3 * s - 2))};
}

}  // namespace

/// Only heavy particles feel the sphere. Their radius is a twentieth of its own.
ParticleLaw::Surface ParticleLaw::surface_near(const Point& position) const {
  const Grid& grid = problem_.grid;
  if (grid.walled()) {
    const double from_top = grid.side(z_axis) - position[z_axis];
    return position[z_axis] < from_top ? Surface{position[z_axis], {0, 0, 1}}
                                       : Surface{from_top, {0, 0, -1}};
  }
  if (!problem_.equations.has_obstacle || settings_.kind != ParticleSettings::Kind::inertial ||
      settings_.is_light)
    return {};
  const auto& coefficients = problem_.equations.coefficients;
  Point arm = wrapped(grid, position);
  for (int axis = 0; axis < 3; ++axis)
    arm[axis] -= coefficients.at({"xyz"[axis], '0'}) * grid.side(axis);
  const double distance = std::sqrt(square_of(arm));
  return {distance - 1.05 * coefficients.at("radius"), plus({}, 1 / distance, arm)};
}

/// One classical Runge-Kutta step through a fluid that stays as it was sampled.
Motion ParticleLaw::coast(const Motion& state, const double* samples, double time) const {
  const Motion first = rate(state, samples);
  const Motion second = rate(plus(state, time / 2, first), samples);
  const Motion third = rate(plus(state, time / 2, second), samples);
  const Motion fourth = rate(plus(state, time, third), samples);
  return plus(plus(state, time / 6, plus(first, 1, fourth)), time / 3, plus(second, 1, third));
}

void ParticleLaw::mirror(Motion& state) const {
  if (problem_.grid.walled()) {
    double& z = state.position[z_axis];
    const double gap = problem_.grid.side(z_axis);
    const double folded = z - 2 * gap * std::floor(z / (2 * gap));
    const double wall = z < 0 ? 0 : gap;
    z = folded > gap ? 2 * gap - folded : folded;
    z -= (1 - settings_.restitution) * (z - wall);
    if (folded > gap) state.velocity[z_axis] *= -settings_.restitution;
    return;
  }
  const Surface surface = surface_near(state.position);
  const double approach = -along(surface.normal, state.velocity);
  if (!(approach > 0)) return;
  state.position =
      plus(state.position, -(1 + settings_.restitution) * surface.distance, surface.normal);
  state.velocity = plus(state.velocity, (1 + settings_.restitution) * approach, surface.normal);
}

void ParticleLaw::rebound(const Motion& start, Motion& end, const double* samples,
                          double dt) const {
  const auto is_inside = [&](const Motion& state) {
    return surface_near(state.position).distance < 0;
  };
  if (!is_inside(end)) return;
  if (problem_.discretisation.is_stepwise || !settings_.has_velocity() || is_inside(start))
    return mirror(end);

  Motion from = start;
  for (int count = 0; count < most_rebounds && dt > 0; ++count) {
    double outside = 0;  // bisection finds the instant of contact, as a fraction of the rest
    for (double width = 0.5; width > 1e-12; width /= 2) {
      if (!is_inside(between(from, end, dt, outside + width))) outside += width;
    }
    from = between(from, end, dt, outside);
    const Point normal = surface_near(from.position).normal;
    from.velocity =
        plus(from.velocity,
             (1 + settings_.restitution) * std::max(0.0, -along(normal, from.velocity)), normal);
    dt *= 1 - outside;
    end = coast(from, samples, dt);
    if (!is_inside(end)) return;
  }
  const Surface surface = surface_near(end.position);
  end.position = plus(end.position, -surface.distance, surface.normal);
  end.velocity = plus(end.velocity, -along(surface.normal, end.velocity), surface.normal);
}

}  // namespace wraith
