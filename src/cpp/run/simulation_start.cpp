// How a Simulation gets its first fields: from recipes, restart files, fragments or a checkpoint.

#include "io/stored_fields.hpp"
#include "io/tables.hpp"
#include "physics/shapes.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Built-in fields have no modes that the 2/3 rule drops; files and fragments may.
bool starts_within_mask(const Configuration& configuration) {
  return configuration.schedule.restart == 0 && configuration.user_directory.empty();
}

std::vector<double> signature(const Configuration& configuration) {
  const Grid& grid = configuration.grid();
  const std::array<Index, 7> whole{grid.nx,
                                   grid.ny,
                                   grid.nz,
                                   grid.continuation,
                                   grid.wall_order,
                                   configuration.has(Unknown::scalar) ? 1 : 0,
                                   configuration.has(Unknown::potential) ? 1 : 0};
  std::vector<double> numbers(whole.begin(), whole.end());
  numbers.insert(numbers.end(), grid.box.begin(), grid.box.end());
  return numbers;
}

std::string describe_signature(const std::vector<double>& n) {
  return fmt::format("a {} x {} x {} grid (Cz {}, oz {}) in a {} x {} x {} box with v{}{}", n.at(0),
                     n.at(1), n.at(2), n.at(3), n.at(4), n.at(7), n.at(8), n.at(9),
                     n.at(5) > 0 ? ", theta" : "", n.at(6) > 0 ? ", a" : "");
}

constexpr std::string_view value_prefix = "value:";

}  // namespace

SpaceSettings choose_settings(const Configuration& configuration, const Communicator& communicator,
                              const Console& console) {
  const Grid& grid = configuration.grid();
  const Precision precision = configuration.build.precision;
  return {grid,
          load_continuation(grid, precision, configuration.output.table_directory, communicator,
                            console),
          precision,
          configuration.prunes && starts_within_mask(configuration) ? Sharing::pruned
                                                                    : Sharing::balanced,
          configuration.device,
          choose_threads(communicator)};
}

std::map<std::string, std::string> restart_files(const Configuration& configuration) {
  std::map<std::string, std::string> files;
  const Forcing forcing(configuration);
  for (const Unknown unknown : all_unknowns) {
    const bool is_read = uses(configuration.initial[unknown], Recipe::Shape::read);
    for (Index i = 0; i < components(unknown); ++i) {
      if (is_read) files[component_name(unknown, i)] = component_name(unknown, i);
      if (is_read && configuration.output.mean_fields)
        files[sum_name(unknown, i)] = sum_name(unknown, i);
      if (!forcing.is_blended(unknown) || configuration.schedule.restart == 0) continue;
      const std::string force = component_name(unknown, i, true);
      files[force + "old"] = force + "old";
      files[force + "new"] = force;
    }
    if (is_read && configuration.grid().walled() && unknown != Unknown::scalar) {
      const std::string potential = unknown == Unknown::velocity ? "pr" : "ph";
      files[potential] = potential;
    }
  }
  return files;
}

Simulation::Simulation(Configuration configuration, SpaceSettings settings,
                       const Communicator& communicator, const Console& console,
                       CheckpointReader* checkpoint)
    : configuration_(std::move(configuration)),
      communicator_(communicator),
      console_(console),
      timeline_(configuration_),
      step_control_(configuration_, timeline_, console),
      forcing_(configuration_) {
  if (checkpoint != nullptr) {
    start_from(*checkpoint, std::move(settings));
  } else {
    set_up(settings);
    start_from_recipes();
  }
  has_started_ = true;
  const bool updates_by_fragment = configuration_.forcing_update == ForcingUpdate::slow_blend ||
                                   configuration_.forcing_update == ForcingUpdate::user_scheme;
  if (!updates_by_fragment) fragments_.reset();
}

void Simulation::set_up(const SpaceSettings& settings) {
  spaces_.emplace(settings, communicator_);
  communicator_.together([&] {
    state_ = std::make_unique<State>(space(), configuration_.equations, configuration_.schedule.dt);
    for (const Unknown unknown : all_unknowns) {
      for (Index i = 0; i < length(state_->fields[unknown]) && configuration_.output.mean_fields;
           ++i) {
        running_sums_[sum_name(unknown, i)] = {space().make_field()};
      }
    }
  });
}

void Simulation::start_from_recipes() {
  for (const Unknown unknown : all_unknowns) {
    if (configuration_.has(unknown)) make_force(unknown);
  }
  read_restart_files();
  for (const Unknown unknown : all_unknowns) {
    const std::vector<Recipe>& recipes = configuration_.initial[unknown];
    // Reading or zeroing a field replaces it, and with it whatever was listed before.
    Index first = 0;
    for (Index i = 0; i < length(recipes); ++i) {
      if (recipes[i].shape == Recipe::Shape::read || recipes[i].shape == Recipe::Shape::null)
        first = i;
    }
    const std::vector<Field>& fields = state_->fields[unknown];
    for (Index i = first; i < length(recipes); ++i) {
      if (recipes[i].shape == Recipe::Shape::fragment) {
        run_fragment(recipes[i].name);
      } else if (recipes[i].shape == Recipe::Shape::null) {
        if (i > 0) space().assign(views_of(fields), std::vector<Expression>(fields.size()));
      } else {
        add_shape(space(), recipes[i], configuration_.equations, unknown,
                  recipe_seed(configuration_.seed, unknown, false, i, 0), fields);
      }
    }
  }
}

void Simulation::read_restart_files() {
  const Schedule& schedule = configuration_.schedule;
  StoredFields stored(
      SlabLayout::of(space()), configuration_.output.input_directory,
      static_cast<Index>(schedule.restart),
      ReadOptions{configuration_.output.swapped_input ? ByteOrder::swapped : ByteOrder::native},
      console_);
  state_->last_dt = schedule.dt;
  for (const auto& [file, name] : restart_files(configuration_)) {
    RealArray slab = stored.read(file);
    const bool is_potential = name == "pr" || name == "ph";
    const double samples =
        (1 + (schedule.restart - 1) * static_cast<double>(schedule.field_interval)) /
        static_cast<double>(std::max<Index>(1, schedule.series_interval));
    const double scale = is_potential                 ? 1 / schedule.dt
                         : starts_with(name, "mean_") ? 1 / samples
                                                      : 1;
    const Domain domain = is_potential ? Domain::mixed : Domain::spectral;
    store(name, spaces_->make_field([&](Space& space, FieldView field) {
      space.from_real(slab.view(scale), field, domain);
    }));
  }
  if (const auto digits = stored.label_digits(); digits && !configuration_.has_own_digits) {
    configuration_.build.label_digits = *digits;
  }
}

void Simulation::save(NamedNumbers& numbers) const {
  timeline_.save(numbers);
  numbers["signature"] = signature(configuration_);
  numbers["stepping"] = {state_->last_dt,
                         holding_force_,
                         static_cast<double>(draws_),
                         spaces_->is_pruned() ? 1.0 : 0.0,
                         1,
                         static_cast<double>(std::max<Index>(0, steps_before_pruning_))};
  numbers["digits"] = {static_cast<double>(configuration_.build.label_digits)};
  step_control_.save(numbers);
  for (const auto& [name, value] : changed_values_)
    numbers[std::string(value_prefix) + name] = {value};
}

void Simulation::start_from(CheckpointReader& checkpoint, SpaceSettings settings) {
  const NamedNumbers& numbers = checkpoint.numbers();
  if (numbers.at("signature") != signature(configuration_)) {
    refuse(
        "the checkpoint in {} is of {}, but this run is of {}; give the same set-up, or another "
        "odir",
        configuration_.output.field_directory.string(), describe_signature(numbers.at("signature")),
        describe_signature(signature(configuration_)));
  }
  const std::vector<double>& stepping = numbers.at("stepping");
  settings.sharing =
      stepping.at(3) > 0 && configuration_.prunes ? Sharing::pruned : Sharing::balanced;
  set_up(settings);
  Values assigned;
  for (const auto& [name, values] : numbers) {
    if (starts_with(name, value_prefix)) assigned[name.substr(value_prefix.size())] = values.at(0);
  }
  adopt(assigned);
  timeline_.restore(numbers);
  state_->last_dt = stepping[0];
  holding_force_ = configuration_.equations.flow_rate ? stepping[1] : 0;
  draws_ = static_cast<Index>(stepping[2]);
  steps_before_pruning_ = stepping.size() > 5 ? static_cast<Index>(stepping[5]) : 0;
  if (numbers.count("digits") > 0 && !configuration_.has_own_digits)
    configuration_.build.label_digits = static_cast<Index>(numbers.at("digits").at(0));

  const auto restore = [&](const std::string& name) {
    if (checkpoint.has_field(name)) store(name, spaces_->make_field(checkpoint.read_field(name)));
  };
  for (const auto& [name, field] : state_fields()) restore(name);
  for (const auto& [name, field] : split_fields()) restore(name);
  step_control_.restore(numbers);
}

}  // namespace wraith
