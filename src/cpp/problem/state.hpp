#pragma once

#include <set>
#include <string>
#include <vector>

#include "problem/equations.hpp"
#include "sweeps/field_store.hpp"

namespace wraith {

/// The components of each unknown.
using Fields = ByUnknown<std::vector<Field>>;
using Expressions = ByUnknown<std::vector<Expression>>;

std::vector<Field> make_fields(Space& space, const Unknown& unknown);
/// For the unknowns that are stepped.
Fields make_fields(FieldStore& store, const Equations& equations);
std::vector<FieldView> views_of(const std::vector<Field>& fields);
Expressions expressions_of(const Fields& fields);

template <class Component>
Vector vector_of(const std::vector<Component>& parts) {
  return {parts.at(0), parts.at(1), parts.at(2)};
}

inline std::vector<Expression> components_of(const Vector& vector) {
  return {vector.begin(), vector.end()};
}
Sum<Expression> square(const std::vector<Expression>& components);
/// The field whose square is an unknown's energy: itself, or the curl of a vector potential.
std::vector<Expression> energy_carrier(const Unknown& unknown,
                                       const std::vector<Expression>& components);

struct State {
  State(FieldStore& store, const Equations& equations, Basis basis, double dt);

  Fields fields;
  /// With continuation: the multipliers whose gradients the last stage removed, in mixed space. The
  /// wall values are always current, the others only after a step that kept them.
  ByUnknown<Field> multipliers;
  double last_dt;
  double last_stage_length;  ///< the multipliers are proportional to it
};

/// The forces on each component, as they act on the next step.
struct Forces {
  Expressions values;
  /// The unknowns on which a program has set a force. That acts whole: its mean too, and on a
  /// solenoidal unknown without its gradient part.
  std::set<std::string> set_by_program;
  Index version = 0;  ///< changes whenever a field that they read may have gained new modes
};

}  // namespace wraith
