// The life of a Simulation, and what a program may change. simulation_step.cpp has its advance.

#include "run/simulation.hpp"

#include "io/tables.hpp"
#include "run/suitability.hpp"
#include "support/machine.hpp"

namespace wraith {

namespace {

/// Files, fragments and fields that are given on the grid may have modes that the 2/3 rule drops.
bool starts_within_mask(const Configuration& configuration) {
  for (const Recipes* recipes : {&configuration.initial, &configuration.forces}) {
    for (const auto& [name, list] : *recipes) {
      if (uses(list, Recipe::Shape::puff) || uses(list, Recipe::Shape::condensate)) return false;
    }
  }
  return configuration.schedule.restart == 0 && configuration.user_directory.empty();
}

SpaceSettings settings_for(const Configuration& configuration, SpaceSettings settings,
                           const StoredState* checkpoint, const Console& console) {
  if (checkpoint == nullptr) return settings;
  compare_input(configuration, *checkpoint, console);
  settings.sharing = FieldOwner::sharing_of(*checkpoint, configuration);
  return settings;
}

}  // namespace

SpaceSettings choose_settings(const Configuration& configuration, const Communicator& communicator,
                              const Console& console) {
  const Grid& grid = configuration.grid;
  const Precision precision = configuration.precision;
  return {grid,
          load_continuation(grid, precision, configuration.output.table_directory, communicator,
                            console),
          precision,
          configuration.prunes && starts_within_mask(configuration) ? Sharing::pruned
                                                                    : Sharing::balanced,
          configuration.device,
          choose_threads(communicator)};
}

Simulation::Simulation(Configuration configuration, SpaceSettings settings,
                       const Communicator& communicator, const Console& console,
                       StoredState* checkpoint)
    : configuration_(std::move(configuration)),
      communicator_(communicator),
      console_(console),
      coefficients_(configuration_),
      timeline_(configuration_),
      owner_(configuration_, settings_for(configuration_, std::move(settings), checkpoint, console),
             communicator),
      maker_({configuration_, owner_, timeline_, coefficients_, communicator_, console_}),
      control_(configuration_, timeline_, console),
      health_(control_) {
  if (checkpoint != nullptr) {
    restore(*checkpoint);
  } else {
    maker_.start();
  }
  populations_.start(view(), timeline_, checkpoint, console_);
  has_positive_fields_ = !configuration_.system->right_sides(view().flow()).positive.empty();
}

NamedView Simulation::view() {
  if (stage_) return {owner_, timeline_, *stage_->fields, stage_->lead, holding_force_};
  return {owner_, timeline_, state().fields, std::nullopt, holding_force_};
}

bool Simulation::set_field(const std::string& name, const Spaces::Fill& fill) {
  if (!view().overwrite(name, fill, Setter::program)) return false;
  if (name == "fx") holding_force_ = 0;
  return true;
}

void Simulation::set_coefficient(const std::string& name, double value) {
  NamedNumbers before;
  maker_.save(before);
  const double old_dt = configuration_.schedule.dt;
  coefficients_.set(name, value);
  if (configuration_.schedule.dt != old_dt) timeline_.change_dt(configuration_.schedule, false);
  owner_.equations_changed();
  maker_.follow_changed_recipes(before);
}

void Simulation::call_force_callback(const Fields& fields, double lead) {
  if (!force_callback_) return;
  stage_ = StageInput{&fields, lead};
  try {
    force_callback_();
  } catch (...) {
    stage_.reset();
    throw;
  }
  stage_.reset();
}

void Simulation::check_state() {
  health_.check_finite(view(), steps_taken_);
  if (has_positive_fields_) health_.check_positive(view(), steps_taken_);
  for (const Swarm& swarm : populations_.swarms()) {
    if (swarm.is_finite()) continue;
    fail(Status::diverged,
         "the particles are no longer finite at step {} (t = {:g}); shorten dt below their "
         "response time and their period of gyration, or set cfl in &wraith. Nothing of this state "
         "was written",
         timeline_.current_step(), timeline_.time());
  }
}

std::string Simulation::polish() {
  if (configuration_.system->after_run == nullptr) return {};
  std::string label = configuration_.system->after_run(view().flow(), console_);
  owner_.equations_changed();
  return label;
}

void Simulation::save(NamedNumbers& numbers) const {
  describe_input(configuration_, numbers);
  numbers["holding_force"] = {holding_force_};
  numbers["digits"] = {static_cast<double>(configuration_.build.label_digits)};
  if (!control_.has_seen(owner_.version())) numbers["changed_since_last_step"] = {};
  coefficients_.save(numbers);
  timeline_.save(numbers);
  owner_.save(numbers);
  maker_.save(numbers);
  populations_.save(numbers);
  control_.save(numbers);
  health_.save(numbers);
}

ColumnSources Simulation::stored_fields() {
  ColumnSources sources = owner_.columns();
  populations_.add_to(sources, space());
  return sources;
}

void Simulation::restore(StoredState& checkpoint) {
  const NamedNumbers& numbers = checkpoint.numbers();
  if (configuration_.equations.flow_rate) holding_force_ = checkpoint.number("holding_force");
  if (numbers.count("digits") > 0 && !configuration_.has_own_digits)
    configuration_.build.label_digits = static_cast<Index>(checkpoint.number("digits"));
  coefficients_.restore(numbers);
  timeline_ = Timeline(configuration_);
  timeline_.restore(numbers);
  owner_.restore(checkpoint);
  maker_.restore(checkpoint);
  health_.restore(numbers);
  control_.restore(numbers);
  if (numbers.count("changed_since_last_step") == 0 && !coefficients_.differ_from(numbers))
    control_.accept_version(owner_.version());
}

}  // namespace wraith
