#include "run/forcing.hpp"

#include "problem/random.hpp"
#include "problem/shapes/shapes.hpp"

namespace wraith {

Index recipe_seed(Index seed, const Unknown& unknown, bool is_force, Index position, Index draw) {
  KeyedRandom random{seed, unknown.random_stream, is_force ? 1 : 0, position, draw};
  return static_cast<Index>(random.uniform() * 0x1p52);
}

namespace {

double uniform_part(const std::vector<Recipe>& recipes) {
  double sum = 0;
  for (const Recipe& recipe : recipes)
    sum += recipe.shape == Recipe::Shape::uniform ? recipe.amplitude : 0;
  return sum;
}

}  // namespace

Forcing::Forcing(const Configuration& configuration) : configuration_(&configuration) {
  for (const Unknown& unknown : unknowns()) {
    fields_[unknown.name].resize(unknown.size());
    old_[unknown.name].resize(unknown.size());
    uniform_[unknown.name].resize(unknown.size());
    uniform_.at(unknown.name)[0] = uniform_part(configuration.forces.at(unknown.name));
  }
}

bool Forcing::is_blended(const Unknown& unknown) const {
  return configuration_->forcing_updates.at(unknown.name) == ForcingUpdate::slow_blend;
}

void Forcing::build(Space& space, const Unknown& unknown, Index draw) {
  const std::vector<Recipe>& recipes = configuration_->forces.at(unknown.name);
  std::vector<Field> fields(unknown.size());
  for (Index i = 0; i < length(recipes); ++i) {
    if (recipes[i].shape == Recipe::Shape::uniform || recipes[i].amplitude == 0) continue;
    if (!fields[0]) fields = make_fields(space, unknown);
    add_shape(space, recipes[i], unknown, recipe_seed(configuration_->seed, unknown, true, i, draw),
              fields);
    if (recipes[i].correlation == 0) continue;
    const std::vector<SplitField>& mechanical = fields_.at("v");
    correlate(space, recipes[i], unknown,
              {mechanical[0].stored, mechanical[1].stored, mechanical[2].stored}, fields);
  }
  for (Index i = 0; i < length(fields); ++i) fields_.at(unknown.name)[i] = {fields[i]};
  uniform_.at(unknown.name)[0] = uniform_part(recipes);
  set_by_program_.erase(unknown.name);
  if (is_blended(unknown) && !is_renewing_) old_.at(unknown.name) = fields_.at(unknown.name);
  changed();
}

void Forcing::replace(const Unknown& unknown, Index component, const SplitField& field,
                      Setter setter) {
  if (setter == Setter::program) set_by_program_.insert(unknown.name);
  fields_.at(unknown.name).at(component) = field;
  if (is_blended(unknown) && !is_renewing_) old_.at(unknown.name)[component] = field;
  uniform_.at(unknown.name)[component] = 0;
  changed();
}

void Forcing::blend_into_next(const Unknown& unknown, const std::function<void()>& renew) {
  old_.at(unknown.name) = fields_.at(unknown.name);
  is_renewing_ = true;
  renew();
  is_renewing_ = false;
}

void Forcing::shift_phases(Spaces& spaces, std::int32_t& seed) {
  Complex mechanical = 1;
  Complex factor = 1;
  for (const Unknown& unknown : unknowns()) {
    if (configuration_->forcing_updates.at(unknown.name) != ForcingUpdate::random_phase) continue;
    if (unknown.phase_rule != Unknown::PhaseRule::shared || factor == 1.0)
      factor = std::polar(1.0, 2 * pi * legacy_uniform(seed, configuration_->precision));
    if (unknown.phase_rule == Unknown::PhaseRule::mechanical) mechanical = factor;
    if (unknown.phase_rule == Unknown::PhaseRule::correlated)
      factor += configuration_->equations.or_zero("corr") * (mechanical - factor);
    for (const SplitField& field : fields_.at(unknown.name)) spaces.shift_phase(field, factor);
  }
}

SplitExpression Forcing::value(const Unknown& unknown, Index component, double age) const {
  SplitExpression force = value_of(fields_.at(unknown.name).at(component));
  if (is_blended(unknown)) {
    const auto period = static_cast<double>(configuration_->schedule.forcing_interval);
    // GHOST holds, for a whole step, the weight that belongs to its end.
    const double weight = configuration_->discretisation.is_stepwise
                              ? rounded(std::min(1.0, (age + 1) / period), Precision::float32)
                              : std::min(1.0, age / period);
    const SplitExpression old = value_of(old_.at(unknown.name)[component]);
    force = {(1 - weight) * old.stored + weight * force.stored,
             (1 - weight) * old.others + weight * force.others};
  }
  force.stored.constant = uniform_.at(unknown.name)[component];
  return force;
}

Forces Forcing::at(double age) const {
  Forces forces{{}, set_by_program_, version_};
  for (const Unknown& unknown : unknowns()) {
    for (Index i = 0; i < length(fields_.at(unknown.name)); ++i) {
      forces.values[unknown.name].push_back(value(unknown, i, age).stored);
    }
  }
  return forces;
}

void Forcing::revert_to(const Forcing& earlier) {
  const Index version = version_;
  *this = earlier;
  version_ = version + 1;
}

void Forcing::save(NamedNumbers& numbers) const {
  for (const auto& [name, parts] : uniform_) numbers["force.uniform:" + name] = parts;
  for (const std::string& name : set_by_program_) numbers["force.set_by_program:" + name] = {};
}

void Forcing::restore(const StoredState& stored) {
  const NamedNumbers& numbers = stored.numbers();
  for (const Unknown& unknown : unknowns()) {
    if (numbers.count("force.set_by_program:" + unknown.name) > 0)
      set_by_program_.insert(unknown.name);
    if (const auto parts = numbers.find("force.uniform:" + unknown.name); parts != numbers.end()) {
      uniform_.at(unknown.name) = parts->second;
    } else if (stored.has_field(unknown.forces[0]) &&
               length(configuration_->forces.at(unknown.name)) == 1) {
      uniform_.at(unknown.name)[0] =
          0;  // in format version 1, only that field tells that it was replaced
    }
  }
  changed();
}

NamedSplitFields Forcing::fields() {
  NamedSplitFields named;
  for (const Unknown& unknown : unknowns()) {
    for (Index i = 0; i < length(fields_.at(unknown.name)); ++i) {
      named[unknown.forces[i]] = &fields_.at(unknown.name)[i];
      if (is_blended(unknown)) named[unknown.blends[i] + "old"] = &old_.at(unknown.name)[i];
    }
  }
  return named;
}

std::map<std::string, std::string> Forcing::new_force_files() const {
  std::map<std::string, std::string> files;
  for (const Unknown& unknown : unknowns()) {
    for (Index i = 0; i < unknown.size() && is_blended(unknown); ++i)
      files[unknown.blends[i] + "new"] = unknown.forces[i];
  }
  return files;
}

}  // namespace wraith
