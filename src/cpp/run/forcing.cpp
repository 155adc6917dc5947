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
  for (Index i = 0; i < length(fields); ++i) fields_[unknown][i] = {fields[i]};
  if (is_blended(unknown) && !is_renewing_) old_[unknown] = fields_[unknown];
  changed();
}

void Forcing::replace(Unknown unknown, Index component, const SplitField& field) {
  fields_[unknown].at(component) = field;
  if (is_blended(unknown) && !is_renewing_) old_[unknown][component] = field;
  uniform_[unknown][component] = 0;
  changed();
}

void Forcing::blend_into_next(Unknown unknown, const std::function<void()>& renew) {
  old_[unknown] = fields_[unknown];
  is_renewing_ = true;
  renew();
  is_renewing_ = false;
}

void Forcing::shift_phases(Spaces& spaces, std::int32_t& seed) {
  Complex mechanical = 1;
  for (const Unknown unknown : all_unknowns) {
    if (!configuration_.has(unknown)) continue;
    Complex factor = std::polar(1.0, 2 * pi * legacy_uniform(seed, configuration_.build.precision));
    if (unknown == Unknown::velocity) mechanical = factor;
    if (unknown == Unknown::potential)
      factor += configuration_.force_correlation * (mechanical - factor);
    for (const SplitField& field : fields_[unknown]) spaces.shift_phase(field, factor);
  }
}

SplitExpression Forcing::value(Unknown unknown, Index component, double age) const {
  SplitExpression force = value_of(fields_[unknown].at(component));
  if (is_blended(unknown)) {
    const auto period = static_cast<double>(configuration_.schedule.forcing_interval);
    const double weight =
        rounded(std::min(1.0, (age + 1) / period), Precision::single);  // as GHOST
    const SplitExpression old = value_of(old_[unknown][component]);
    force = {(1 - weight) * old.stored + weight * force.stored,
             (1 - weight) * old.others + weight * force.others};
  }
  force.stored.constant = uniform_[unknown][component];
  return force;
}

Forces Forcing::at(double age) const {
  Forces forces{{}, version_};
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(fields_[unknown]); ++i) {
      forces.values[unknown].push_back(value(unknown, i, age).stored);
    }
  }
  return forces;
}

NamedSplitFields Forcing::fields() {
  NamedSplitFields named;
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(fields_[unknown]); ++i) {
      named[component_name(unknown, i, true)] = &fields_[unknown][i];
      if (is_blended(unknown)) named[component_name(unknown, i, true) + "old"] = &old_[unknown][i];
    }
  }
  return named;
}

}  // namespace wraith
