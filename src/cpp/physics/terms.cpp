#include "physics/terms.hpp"

namespace wraith {
namespace {

PlanePlan::Peak crossing_rate(const Grid& grid, const PlanePlan::Operands& velocity) {
  PlanePlan::Peak peak{velocity, {}, false};
  for (int axis = 0; axis < 3; ++axis) {
    peak.weights[axis] = grid.size(axis) > 1 ? 1 / grid.spacing(axis) : 0;
  }
  return peak;
}

std::vector<Expression> list_of(const Vector& vector) { return {vector.begin(), vector.end()}; }

}  // namespace

Vector magnetic_field(const Equations& equations, const Vector& potential) {
  return curl(potential) + uniform_vector(equations.uniform_field);
}

Terms make_terms(const Equations& equations, const Grid& grid, const Fields& fields) {
  Terms terms;
  PlanePlan& plan = terms.plan;
  const Vector v = vector_of(fields[Unknown::velocity]);
  const PlanePlan::Operands velocity = plan.values(v);
  terms.crossing_rates = {crossing_rate(grid, velocity)};

  // The two forms of advection differ by a gradient, but alias differently: each is upstream's.
  const bool rotational = !grid.walled() || equations.has_magnetic_field;
  for (int axis = 0; axis < 3; ++axis) {
    plan.products.push_back(rotational ? cross(velocity, plan.curl(v), axis)
                                       : dot(velocity, plan.gradient(v[axis]), -1));
  }
  Vector acceleration = -2 * cross(equations.rotation, v);

  if (equations.has_scalar) {
    const Expression theta = fields[Unknown::scalar][0];
    plan.products.push_back(dot(velocity, plan.gradient(theta), -1));
    acceleration[z_axis] = acceleration[z_axis] + equations.buoyancy * theta;
    terms.couplings[Unknown::scalar] = {equations.heating * v[z_axis]};
  }
  terms.couplings[Unknown::velocity] = list_of(acceleration);

  if (equations.has_magnetic_field) {
    const Vector a = vector_of(fields[Unknown::potential]);
    const Vector b = magnetic_field(equations, a);
    const PlanePlan::Operands field = plan.values(b);
    const PlanePlan::Operands carrier = plan.values(v + equations.hall * laplacian(a));
    for (int axis = 0; axis < 3; ++axis) {
      plan.products[axis] = plan.products[axis] + cross(plan.curl(b), field, axis);
      plan.products.push_back(cross(carrier, field, axis));
    }
    terms.crossing_rates.push_back(crossing_rate(grid, field));
    // Between walls a is not quite solenoidal, and -mu j = mu lap a - mu grad div a.
    if (grid.walled()) {
      terms.remainders[Unknown::potential] =
          list_of(-equations.magnetic_diffusivity * gradient(divergence(a)));
    }
  }

  for (const Unknown unknown : all_unknowns) {
    terms.couplings[unknown].resize(fields[unknown].size());
    terms.remainders[unknown].resize(fields[unknown].size());
  }
  return terms;
}

}  // namespace wraith
