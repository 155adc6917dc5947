// With u for the fluid's velocity at a particle and q for its own, dx/dt = q, and
//
//     tracer     q = u
//     heavy      dq/dt = c (u - q)/tau - grav z
//     light      dq/dt = c (u - q)/tau + b Du/Dt - 2 Omega x (q - b u)
//                        - (1 - b) (grav z + Omega x (Omega x r))
//     charged    dq/dt = gyrof (E + q x B),    E = mu j - u x B
//
// where b = 3 gamma/(2 + gamma), and c is 1 unless the drag is nonlinear.

#include "particles/motion.hpp"

#include <numeric>

#include "problem/systems/incompressible.hpp"
#include "problem/typed/terms.hpp"
#include "stepping/waves.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

Point point_at(const double* values) { return {values[0], values[1], values[2]}; }

Point crossed(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The velocity that carries the field, the field, and the rest of the electric field.
std::vector<Expression> electromagnetic_fields(const Flow& flow, const ParticleSettings& settings) {
  const Vector current = -1 * laplacian(flow.vector("a"));
  Vector carrier = fluid_velocity(flow);
  Vector electric = flow["mu"] * current;
  const bool is_compressible = flow.equations().density() != nullptr;
  const Expression density =
      is_compressible ? flow.scalar(flow.equations().density()->name) : Expression();
  if (settings.follows_electrons)
    carrier = carrier -
              settings.inertial_length * (is_compressible ? power(density, -1) * current : current);
  if (settings.feels_pressure) {
    const double scale = settings.inertial_length / (2 * flow["gam1"] * std::pow(flow["smach"], 2));
    electric = electric - scale * gradient(power(density, flow["gam1"]));
  }
  std::vector<Expression> fields;
  for (const Vector& vector : {carrier, incompressible::magnetic_field(flow), electric})
    fields.insert(fields.end(), vector.begin(), vector.end());
  return fields;
}

}  // namespace

Vector fluid_velocity(const Flow& flow) {
  if (flow.equations().has("v")) return flow.vector("v");
  return power(flow.scalar("rho"), -1) * flow.vector("s");
}

Vector fluid_acceleration(const Flow& flow, const StagePlan& plan) {
  const RightSides sides = right_sides_of(flow);
  const auto rate = [&](const char* name) { return tendency(flow, sides, plan, name); };
  const Vector v = fluid_velocity(flow);
  const Vector local = flow.equations().has("v") ? vector_of(rate("v"))
                                                 : power(flow.scalar("rho"), -1) *
                                                       (vector_of(rate("s")) - rate("rho")[0] * v);
  return local - advection(v, v);
}

std::vector<Expression> ParticleLaw::fields(const Flow& flow, const Vector& acceleration) const {
  if (settings_.kind == Kind::charged) return electromagnetic_fields(flow, settings_);
  std::vector<Expression> fields = components_of(fluid_velocity(flow));
  if (settings_.is_light) fields.insert(fields.end(), acceleration.begin(), acceleration.end());
  return fields;
}

/// Schiller and Naumann's correction to Stokes's drag has the exponent 0.687 on the Reynolds
/// number, of which half is kept in single precision. Clift and Gauvin's adds the drag of the form.
double ParticleLaw::drag_rate(const Point& slip) const {
  const double tau = settings_.response_time;
  if (!settings_.has_nonlinear_drag) return 1 / tau;
  const double reynolds_square =
      18 * tau * settings_.density_ratio * square_of(slip) / problem_.equations.viscosity();
  double factor = 1 + 0.15 * std::pow(reynolds_square, static_cast<double>(0.3435F));
  if (settings_.has_form_drag)
    factor +=
        std::pow(reynolds_square, 1.08) / (57.14 * (std::pow(reynolds_square, 0.58) + 4.25e4));
  return factor / tau;
}

Point ParticleLaw::light_terms(const Motion& state, const Point& flow,
                               const Point& acceleration) const {
  const double share = 3 * settings_.density_ratio / (2 + settings_.density_ratio);
  Point terms = plus({0, 0, share * settings_.gravity}, share, acceleration);
  const Point rotation = problem_.equations.rotation();
  if (rotation == Point{}) return terms;
  const Grid& grid = problem_.grid;
  Point arm = wrapped(grid, state.position);
  for (int axis = 0; axis < 3; ++axis)  // the axis is half a cell past the middle
    arm[axis] -= (grid.side(axis) + (grid.periodic(axis) ? grid.spacing(axis) : 0)) / 2;
  terms = plus(terms, -2, crossed(rotation, plus(state.velocity, -share, flow)));
  return plus(terms, share - 1, crossed(rotation, crossed(rotation, arm)));
}

Motion ParticleLaw::rate(const Motion& state, const double* samples) const {
  const Point flow = point_at(samples);
  const Point slip = plus(flow, -1, state.velocity);
  switch (settings_.kind) {
    case Kind::probe: return {};
    case Kind::tracer: return {flow};
    case Kind::charged:
      return {state.velocity,
              plus({}, settings_.gyrofrequency,
                   plus(point_at(samples + 6), -1, crossed(slip, point_at(samples + 3))))};
    case Kind::inertial: {
      const Point heavy = plus({0, 0, -settings_.gravity}, drag_rate(slip), slip);
      return {state.velocity, settings_.is_light
                                  ? plus(heavy, 1, light_terms(state, flow, point_at(samples + 3)))
                                  : heavy};
    }
  }
  unknown_case();
}

double ParticleLaw::longest_step(const Motion& state, const double* samples, Index order) const {
  const Point slip = plus(point_at(samples), -1, state.velocity);
  double crossing = 0;  // cells of the fluid in unit time
  for (int axis = 0; axis < 3; ++axis)
    crossing += std::abs(slip[axis]) / problem_.grid.spacing(axis);
  if (settings_.kind == Kind::inertial) return 1 / std::max(crossing, 2 * drag_rate(slip));
  const double gyration =
      std::abs(settings_.gyrofrequency) * std::sqrt(square_of(point_at(samples + 3)));
  return std::min(1 / crossing, gyration > 0 ? Wave{gyration, 0}.accurate_step(order) : HUGE_VAL);
}

}  // namespace wraith
