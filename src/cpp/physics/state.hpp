#pragma once

#include <string>
#include <vector>

#include "config/equations.hpp"
#include "spectral/space.hpp"

namespace wraith {

/// Three components of the velocity, one of the scalar and three of the vector potential. The
/// list of an unknown that the equations lack is empty.
using Fields = ByUnknown<std::vector<Field>>;
using Expressions = ByUnknown<std::vector<Expression>>;

constexpr Index components(Unknown unknown) { return unknown == Unknown::scalar ? 1 : 3; }

/// As in the field files: vx, th, az; or for the forces fx, fs, mz.
std::string component_name(Unknown unknown, Index component, bool is_force = false);

std::vector<Field> make_fields(Space& space, Unknown unknown);
Fields make_fields(Space& space, const Equations& equations);
std::vector<FieldView> views_of(const std::vector<Field>& fields);

template <class Component>
Vector vector_of(const std::vector<Component>& parts) {
  return {parts.at(0), parts.at(1), parts.at(2)};
}

struct State {
  State(Space& space, const Equations& equations, double dt);

  Vector velocity() const { return vector_of(fields[Unknown::velocity]); }
  Expression scalar() const { return fields[Unknown::scalar].at(0); }
  Vector potential() const { return vector_of(fields[Unknown::potential]); }

  Fields fields;
  /// Between walls: the potentials whose gradients the last stage removed from v and from a, in
  /// mixed space. The wall values are always current, the others only after a step that kept them.
  Field pressure;
  Field gauge;
  double last_dt;  ///< those potentials are proportional to it
};

/// The forces on each component, as they act on the next step.
struct Forces {
  Expressions values;
  Index version = 0;  ///< changes whenever a field that they read may have gained new modes
};

}  // namespace wraith
