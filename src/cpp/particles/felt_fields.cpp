#include "particles/felt_fields.hpp"

#include "problem/systems/incompressible.hpp"
#include "problem/typed/terms.hpp"
#include "stepping/waves.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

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

std::vector<Expression> felt_fields(const ParticleSettings& settings, const Flow& flow,
                                    const Vector& acceleration) {
  if (settings.kind == Kind::charged) return electromagnetic_fields(flow, settings);
  std::vector<Expression> fields = components_of(fluid_velocity(flow));
  if (settings.is_light) fields.insert(fields.end(), acceleration.begin(), acceleration.end());
  return fields;
}

ParticleLaw law_of(const ParticleSettings& settings, const Problem& problem) {
  const Grid& grid = problem.grid;
  const Equations& equations = problem.equations;
  ParticleLaw law{settings};
  law.viscosity = equations.viscosity();
  law.rotation = equations.rotation();
  law.is_walled = grid.walled();
  law.is_stepwise = problem.discretisation.is_stepwise;
  law.longest_turn = Wave{1, 0}.accurate_step(problem.discretisation.order);
  for (int axis = 0; axis < 3; ++axis) {
    law.sides[axis] = grid.side(axis);
    law.spacings[axis] = grid.spacing(axis);
  }
  // Only heavy particles feel the sphere. Their radius is a twentieth of its own.
  if (equations.has_obstacle && settings.kind == Kind::inertial && !settings.is_light) {
    law.sphere_radius = 1.05 * equations.coefficients.at("radius");
    for (int axis = 0; axis < 3; ++axis)
      law.sphere_centre[axis] = equations.coefficients.at({"xyz"[axis], '0'}) * grid.side(axis);
  }
  return law;
}

}  // namespace wraith
