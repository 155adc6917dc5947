// How a Simulation gets its first fields: from recipes, restart files, fragments or a checkpoint.

#include "io/stored_fields.hpp"
#include "io/tables.hpp"
#include "problem/shapes/shapes.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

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

std::vector<double> signature(const Configuration& configuration) {
  const Grid& grid = configuration.grid;
  const std::array<Index, 7> whole{grid.nx,
                                   grid.ny,
                                   grid.nz,
                                   grid.continuation,
                                   grid.wall_order,
                                   configuration.equations.has("th") ? 1 : 0,
                                   configuration.equations.has("a") ? 1 : 0};
  std::vector<double> numbers(whole.begin(), whole.end());
  numbers.insert(numbers.end(), grid.box.begin(), grid.box.end());
  return numbers;
}

std::string describe_signature(const std::vector<double>& n) {
  return fmt::format("a {} x {} x {} grid (Cz {}, oz {}) in a {} x {} x {} box with v{}{}", n.at(0),
                     n.at(1), n.at(2), n.at(3), n.at(4), n.at(7), n.at(8), n.at(9),
                     n.at(5) > 0 ? ", theta" : "", n.at(6) > 0 ? ", a" : "");
}

/// The signature tells only of v, theta and a.
void check_unknowns(const StoredState& checkpoint, const Configuration& configuration) {
  const std::vector<Unknown>& unknowns = configuration.equations.unknowns;
  const auto count = checkpoint.numbers().find("unknowns");
  bool suits = count == checkpoint.numbers().end() ||
               count->second.at(0) == static_cast<double>(unknowns.size());
  std::vector<std::string> names;
  for (const Unknown& unknown : unknowns) {
    suits = suits && checkpoint.has_field(unknown.components[0]);
    names.push_back(unknown.name);
  }
  if (suits) return;
  refuse(
      "{} holds other unknowns than this run's {}; give the same solver and npassive, or another "
      "odir",
      checkpoint.name(), join(names));
}

constexpr std::string_view value_prefix = "value:";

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

std::map<std::string, std::string> restart_files(const Configuration& configuration) {
  std::map<std::string, std::string> files;
  const Forcing forcing(configuration);
  const bool restarts = configuration.schedule.restart > 0;
  if (restarts) files = forcing.new_force_files();
  for (const Unknown& unknown : configuration.equations.unknowns) {
    const bool is_read = uses(configuration.initial.at(unknown.name), Recipe::Shape::read);
    const auto add = [&](bool is_needed, const std::string& name) {
      if (is_needed) files[name] = name;
    };
    for (Index i = 0; i < unknown.size(); ++i) {
      add(is_read, unknown.components[i]);
      if (!unknown.time_means.empty())
        add(is_read && configuration.output.mean_fields, unknown.time_means[i]);
      if (forcing.is_blended(unknown)) add(restarts, unknown.blends[i] + "old");
    }
    add(is_read && !unknown.multiplier.empty(), unknown.multiplier);
  }
  return files;
}

Simulation::Simulation(Configuration configuration, SpaceSettings settings,
                       const Communicator& communicator, const Console& console,
                       StoredState* checkpoint)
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
  start_particles(checkpoint);
  has_positive_fields_ = !system().right_sides(flow()).positive.empty();
  if (!configuration_.reruns_recipes()) fragments_.reset();
}

void Simulation::set_up(const SpaceSettings& settings) {
  spaces_.emplace(settings, communicator_);
  store_ = FieldStore(&space());
  communicator_.together([&] {
    state_ = std::make_unique<State>(store_, configuration_.equations, configuration_.schedule.dt);
    for (const NamedUnknown& unknown : configuration_.unknowns) {
      for (Index i = 0; i < unknown.size(); ++i) {
        if (!unknown.is_stepped) idle_fields_[unknown.components[i]] = {space().make_field()};
        if (configuration_.output.mean_fields && !unknown.time_means.empty())
          running_sums_[unknown.time_means[i]] = {space().make_field()};
      }
    }
  });
}

void Simulation::start_from_recipes() {
  std::set<std::string> fragments_run;
  for (const NamedUnknown& unknown : configuration_.unknowns) make_force(unknown, fragments_run);
  read_restart_files();
  for (const NamedUnknown& unknown : configuration_.unknowns) start_unknown(unknown, fragments_run);
}

void Simulation::start_unknown(const Unknown& unknown, std::set<std::string>& fragments_run) {
  const std::vector<Recipe>& recipes = configuration_.initial.at(unknown.name);
  // Reading or zeroing a field replaces it, and with it whatever was listed before.
  Index first = 0;
  for (Index i = 0; i < length(recipes); ++i) {
    if (recipes[i].shape == Recipe::Shape::read || recipes[i].shape == Recipe::Shape::null)
      first = i;
  }
  for (Index i = first; i < length(recipes); ++i) {
    std::vector<Field> fields;
    for (const std::string& name : unknown.components)
      fields.push_back(unknown.is_stepped ? *state_fields().at(name)
                                          : idle_fields_.at(name).stored);
    if (recipes[i].shape == Recipe::Shape::fragment) {
      if (fragments_run.insert(recipes[i].name).second) run_fragment(recipes[i].name);
    } else if (recipes[i].shape == Recipe::Shape::null) {
      if (i > 0) space().assign(views_of(fields), std::vector<Expression>(fields.size()));
    } else {
      add_shape(space(), recipes[i], unknown,
                recipe_seed(configuration_.seed, unknown, false, i, 0), fields);
      if (recipes[i].correlation != 0)
        correlate(space(), recipes[i], unknown, flow().vector("v"), fields);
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
  state_->last_dt = state_->last_stage_length = schedule.dt;
  for (const auto& [file, name] : restart_files(configuration_)) {
    RealArray slab = stored.read(file);
    const bool is_potential = state_fields().count(name) > 0 && !expression(name);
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
                         static_cast<double>(std::max<Index>(0, steps_before_pruning_)),
                         state_->last_stage_length};
  numbers["unknowns"] = {static_cast<double>(configuration_.equations.unknowns.size())};
  const auto& [tails, time] = worst_resolution_;
  numbers["resolution"] = {tails[0], tails[1], tails[2], time};
  numbers["digits"] = {static_cast<double>(configuration_.build.label_digits)};
  step_control_.save(numbers);
  save_particles(numbers);
  for (const auto& [name, value] : changed_values_)
    numbers[std::string(value_prefix) + name] = {value};
}

void Simulation::start_from(StoredState& checkpoint, SpaceSettings settings) {
  const NamedNumbers& numbers = checkpoint.numbers();
  if (numbers.at("signature") != signature(configuration_)) {
    refuse(
        "{} is of {}, but this run is of {}; give the same set-up, or another "
        "odir",
        checkpoint.name(), describe_signature(numbers.at("signature")),
        describe_signature(signature(configuration_)));
  }
  check_unknowns(checkpoint, configuration_);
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
  state_->last_stage_length = stepping.size() > 6 ? stepping[6] : stepping[0];
  if (numbers.count("resolution") > 0) {
    const std::vector<double>& worst = numbers.at("resolution");
    worst_resolution_ = {{worst.at(0), worst.at(1), worst.at(2)}, worst.at(3)};
  }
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
