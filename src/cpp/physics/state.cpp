#include "physics/state.hpp"

namespace wraith {

std::string component_name(Unknown unknown, Index component, bool is_force) {
  if (unknown == Unknown::scalar) return is_force ? "fs" : "th";
  const char* letters = unknown == Unknown::velocity ? "vf" : "am";
  return {letters[is_force ? 1 : 0], "xyz"[component]};
}

std::vector<Field> make_fields(Space& space, Unknown unknown) {
  std::vector<Field> fields(components(unknown));
  for (Field& field : fields) field = space.make_field();
  return fields;
}

Fields make_fields(Space& space, const Equations& equations) {
  Fields fields;
  for (const Unknown unknown : all_unknowns) {
    if (equations.has(unknown)) fields[unknown] = make_fields(space, unknown);
  }
  return fields;
}

std::vector<FieldView> views_of(const std::vector<Field>& fields) {
  std::vector<FieldView> views;
  views.reserve(fields.size());
  for (const Field& field : fields) views.push_back(field.view());
  return views;
}

State::State(Space& space, const Equations& equations, double dt)
    : fields(make_fields(space, equations)), last_dt(dt) {
  if (!space.grid().walled()) return;
  pressure = space.make_field();
  if (equations.has_magnetic_field) gauge = space.make_field();
}

}  // namespace wraith
