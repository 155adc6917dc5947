#include "problem/state.hpp"

namespace wraith {

std::vector<Field> make_fields(Space& space, const Unknown& unknown) {
  std::vector<Field> fields(unknown.size());
  for (Field& field : fields) field = space.make_field();
  return fields;
}

Fields make_fields(FieldStore& store, const Equations& equations) {
  Fields fields;
  for (const Unknown& unknown : equations.stepped()) {
    for (Index i = 0; i < unknown.size(); ++i) fields[unknown.name].push_back(store.make_field());
  }
  return fields;
}

std::vector<FieldView> views_of(const std::vector<Field>& fields) {
  std::vector<FieldView> views;
  views.reserve(fields.size());
  for (const Field& field : fields) views.push_back(field.view());
  return views;
}

Expressions expressions_of(const Fields& fields) {
  Expressions expressions;
  for (const auto& [name, components] : fields)
    expressions[name].assign(components.begin(), components.end());
  return expressions;
}

Sum<Expression> square(const std::vector<Expression>& components) {
  Sum<Expression> sum;
  for (const Expression& component : components) sum = sum + square(component);
  return sum;
}

std::vector<Expression> energy_carrier(const Unknown& unknown,
                                       const std::vector<Expression>& components) {
  if (unknown.kind != Unknown::Kind::potential) return components;
  if (unknown.size() == 1)
    return {derivative(components[0], z_axis), derivative(components[0], x_axis)};
  return components_of(curl(vector_of(components)));
}

State::State(FieldStore& store, const Equations& equations, Basis basis, double dt)
    : fields(make_fields(store, equations)), last_dt(dt), last_stage_length(dt) {
  for (const Unknown& unknown : equations.unknowns) {
    if (!unknown.multiplier.empty() && basis == Basis::continuation)
      multipliers[unknown.name] = store.make_field();
  }
}

}  // namespace wraith
