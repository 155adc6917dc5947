#include "run/forcing.hpp"

#include "physics/random.hpp"
#include "physics/shapes.hpp"

namespace wraith {

Index recipe_seed(Index seed, Unknown unknown, bool is_force, Index position, Index draw) {
  KeyedRandom random{seed, static_cast<Index>(unknown), is_force ? 1 : 0, position, draw};
  return static_cast<Index>(random.uniform() * 0x1p52);
}

Forcing::Forcing(const Configuration& configuration) : configuration_(configuration) {
  for (const Unknown unknown : all_unknowns) {
    if (!configuration.has(unknown)) continue;
    fields_[unknown].resize(components(unknown));
    if (is_blended(unknown)) old_[unknown].resize(components(unknown));
    for (const Recipe& recipe : configuration.forces[unknown]) {
      if (recipe.shape == Recipe::Shape::uniform) uniform_[unknown][0] += recipe.amplitude;
    }
  }
}

bool Forcing::is_blended(Unknown unknown) const {
  return configuration_.forcing_update == ForcingUpdate::slow_blend && unknown != Unknown::scalar &&
         configuration_.has(unknown);
}

void Forcing::build(Space& space, Unknown unknown, Index draw) {
  const std::vector<Recipe>& recipes = configuration_.forces[unknown];
  std::vector<Field> fields(components(unknown));
  for (Index i = 0; i < length(recipes); ++i) {
    if (recipes[i].shape == Recipe::Shape::uniform || recipes[i].amplitude == 0) continue;
    if (!fields[0]) fields = make_fields(space, unknown);
    add_shape(space, recipes[i], configuration_.equations, unknown,
              recipe_seed(configuration_.seed, unknown, true, i, draw), fields);
  }
  fields_[unknown] = fields;
  changed();
}

void Forcing::replace(Unknown unknown, Index component, Field field) {
  fields_[unknown].at(component) = std::move(field);
  uniform_[unknown][component] = 0;
  changed();
}

void Forcing::shift_phases(Space& space, std::int32_t& seed) {
  Complex mechanical = 1;
  for (const Unknown unknown : all_unknowns) {
    if (!configuration_.has(unknown)) continue;
    Complex factor = std::polar(1.0, 2 * pi * legacy_uniform(seed, space.precision()));
    if (unknown == Unknown::velocity) mechanical = factor;
    if (unknown == Unknown::potential)
      factor += configuration_.force_correlation * (mechanical - factor);
    for (const Field& field : fields_[unknown]) {
      if (field) space.shift_phase(field.view(), factor);
    }
  }
}

Forces Forcing::at(double age) const {
  const auto period = static_cast<double>(configuration_.schedule.forcing_interval);
  Forces forces{{}, version_};
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(fields_[unknown]); ++i) {
      Expression force = fields_[unknown][i];
      if (is_blended(unknown)) {
        const double weight =
            rounded(std::min(1.0, (age + 1) / period), Precision::single);  // as GHOST
        force = (1 - weight) * Expression(old_[unknown][i]) + weight * force;
      }
      forces.values[unknown].push_back(force + Expression::uniform(uniform_[unknown][i]));
    }
  }
  return forces;
}

NamedFields Forcing::fields() {
  NamedFields named;
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(fields_[unknown]); ++i) {
      named[component_name(unknown, i, true)] = &fields_[unknown][i];
      if (is_blended(unknown)) named[component_name(unknown, i, true) + "old"] = &old_[unknown][i];
    }
  }
  return named;
}

}  // namespace wraith
