// A Simulation's forces and their updates, and the fragments that it runs.

#include "compat/fragment_values.hpp"
#include "run/simulation.hpp"
#include "support/text.hpp"

namespace wraith {

void Simulation::make_force(const Unknown& unknown, std::set<std::string>& fragments_run) {
  const std::vector<Recipe>& recipes = configuration_.forces.at(unknown.name);
  if (!uses(recipes, Recipe::Shape::fragment)) {
    forcing_.build(space(), unknown, draws_);
  } else if (fragments_run.insert(recipes[0].name).second) {  // several unknowns may share one
    run_fragment(recipes[0].name);
  }
}

void Simulation::update_forcing() {
  if (!timeline_.is_on_step() || !timeline_.forcing_due(timeline_.step())) return;
  timeline_.forcing_updated();
  if (configuration_.runs_incscheme) run_fragment("incscheme.f90");
  if (configuration_.has_update(ForcingUpdate::random_phase)) {
    double& stored = changed_values_.emplace("seed", configuration_.seed).first->second;
    auto seed = static_cast<std::int32_t>(stored);
    forcing_.shift_phases(*spaces_, seed);
    stored = seed;
  }
  if (!configuration_.has_update(ForcingUpdate::slow_blend) &&
      !configuration_.has_update(ForcingUpdate::renewal))
    return;
  ++draws_;
  std::set<std::string> fragments_run;
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    if (forcing_.is_blended(unknown))
      forcing_.blend_into_next(unknown, [&] { make_force(unknown, fragments_run); });
    if (configuration_.forcing_updates.at(unknown.name) == ForcingUpdate::renewal)
      make_force(unknown, fragments_run);
  }
}

void Simulation::call_force_callback(const Fields& fields, double lead) {
  stage_ = StageInput{&fields, lead};
  try {
    force_callback_();
  } catch (...) {
    stage_.reset();
    throw;
  }
  const std::set<std::string> forced = std::exchange(stage_, std::nullopt)->forced;
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    if (forced.count(unknown.name) > 0 && unknown.is_solenoidal && !space().grid().walled())
      forcing_.project(space(), unknown);
  }
}

void Simulation::set_coefficient(const std::string& name, double value) {
  check_coefficient(name, value, configuration_);
  adopt({{name, value}});
  step_control_.state_changed();
}

void Simulation::run_fragment(const std::string& file) {
  if (!fragments_) fragments_.emplace(configuration_, communicator_, console_);
  // The Fortran arrays, and the fields that they stand for.
  std::map<std::string, std::string> arrays;
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size() && !unknown.input.fragment.empty(); ++i) {
      arrays[unknown.array(i)] = unknown.components[i];
      if (unknown.has_force) arrays[unknown.forces[i]] = unknown.forces[i];
      if (!unknown.time_means.empty())
        arrays[fmt::format("m{}", unknown.first_mean_array + i)] = unknown.time_means[i];
      if (!forcing_.is_blended(unknown)) continue;
      for (const char* age : {"old", "new"})
        arrays[unknown.forces[i] + age] = unknown.blends[i] + age;
    }
  }
  for (const auto& [array, name] : arrays) {
    const std::optional<SplitExpression> value = expression(name);
    if (!value || !fragments_->mentions(file, array)) continue;
    fragments_->put(
        array, [&](Space& space, FieldView target) { spaces_->add_to(*value, space, target); });
  }

  Values current = timeline_.counters();
  current["t"] = has_started_ ? static_cast<double>(timeline_.step()) : 0;
  current.insert(changed_values_.begin(), changed_values_.end());
  const Fragments::Changes changes = fragments_->run(file, current);
  for (const std::string& array : changes.arrays) {
    const Spaces::Fill fill = [&](Space& space, FieldView target) {
      fragments_->add_to(array, space, target);
    };
    const std::string& name = arrays.at(array);
    // Upstream fills fxnew from fx after the fragment has run.
    if (!overwrite(name, fill) && !ends_with(name, "new")) store(name, spaces_->make_field(fill));
  }
  adopt(changes.values);
}

void Simulation::adopt(const Values& assigned) {
  const double old_dt = configuration_.schedule.dt;
  bool affects_step = false;
  for (const auto& [name, value] : assigned) {
    const bool is_new = changed_values_.count(name) == 0;
    affects_step |= adopt_value(name, value, configuration_, is_new ? &console_ : nullptr);
    changed_values_[name] = value;
  }
  if (!has_started_) {
    timeline_ = Timeline(configuration_);
  } else if (configuration_.schedule.dt != old_dt) {
    timeline_.change_dt(configuration_.schedule.dt);
  }
  if (!affects_step) return;
  reviewed_force_.reset();
  store_ = FieldStore(&space());  // its tables are of the old coefficients
  if (stepper_) stepper_->equations_changed();
}

}  // namespace wraith
