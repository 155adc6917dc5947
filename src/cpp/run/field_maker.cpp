#include "run/field_maker.hpp"

#include "io/stored_basis.hpp"
#include "io/stored_fields.hpp"
#include "output/formula_values.hpp"
#include "problem/shapes/shapes.hpp"
#include "problem/typed/names.hpp"
#include "stepping/multiplier.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

std::vector<double> seeded_signature(const std::vector<Recipe>& recipes, Index seed) {
  std::vector<double> numbers = signature_of(recipes);
  if (uses(recipes, Recipe::Shape::random)) numbers.push_back(static_cast<double>(seed));
  return numbers;
}

}  // namespace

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
    add(is_read && !unknown.multiplier.empty() && configuration.grid.basis() == Basis::continuation,
        unknown.multiplier);
  }
  return files;
}

void FieldMaker::start() {
  std::set<std::string> fragments_run;
  for (const NamedUnknown& unknown : run_.configuration.unknowns)
    make_force(unknown, fragments_run);
  read_restart_files();
  for (const NamedUnknown& unknown : run_.configuration.unknowns)
    start_unknown(unknown, fragments_run);
  for (const Formula& formula : run_.configuration.formulas.start) add_start(formula);
  has_started_ = true;
  if (!run_.configuration.reruns_recipes()) fragments_.reset();
}

void FieldMaker::start_unknown(const NamedUnknown& unknown, std::set<std::string>& fragments_run) {
  const std::vector<Recipe>& recipes = run_.configuration.initial.at(unknown.name);
  FieldOwner& owner = run_.owner;
  // Reading or zeroing a field replaces it, and with it whatever was listed before.
  Index first = 0;
  for (Index i = 0; i < length(recipes); ++i) {
    if (recipes[i].shape == Recipe::Shape::read || recipes[i].shape == Recipe::Shape::null)
      first = i;
  }
  for (Index i = first; i < length(recipes); ++i) {
    const Recipe& recipe = recipes[i];
    if (recipe.shape == Recipe::Shape::fragment) {
      if (fragments_run.insert(recipe.name).second) run_fragment(recipe.name);
      continue;
    }
    owner.modify(unknown, [&](const std::vector<Field>& fields) {
      if (recipe.shape != Recipe::Shape::null) {
        add_shape(owner.space(), recipe, unknown,
                  recipe_seed(run_.configuration.seed, unknown, false, i, 0), fields);
      } else if (i > 0) {
        owner.space().assign(views_of(fields), std::vector<Expression>(fields.size()));
      }
      if (recipe.correlation != 0)
        correlate(owner.space(), recipe, unknown, view().flow().vector("v"), fields);
    });
  }
}

void FieldMaker::add_start(const Formula& formula) {
  const Equations& equations = run_.configuration.equations;
  Space& space = run_.owner.space();
  FormulaValues values(view().engine(), view().flow());
  Expressions additions;
  for (const auto& [target, value] : assignments_of(formula, equations, values.interpreter())) {
    additions[target.unknown->name].resize(target.unknown->size());
    additions.at(target.unknown->name)[target.index] = dealiased(values.in_columns(value));
  }
  Fields parts;
  for (const auto& [name, added] : additions) {
    const std::vector<Field>& fields = parts[name] = make_fields(space, *equations.find(name));
    space.assign(views_of(fields), added);
    if (!is_finite(space.mean(square(std::vector<Expression>(fields.begin(), fields.end())))))
      values.refuse_infinite(formula);
  }
  for (const auto& part : parts) {
    const Unknown& unknown = *equations.find(part.first);
    if (unknown.is_solenoidal) remove_gradient(view().engine(), unknown, part.second);
    run_.owner.modify(unknown, [&](const std::vector<Field>& fields) {
      for (Index i = 0; i < length(fields); ++i)
        space.assign({fields[i].view()}, {Expression(fields[i]) + part.second[i]});
    });
  }
}

void FieldMaker::read_restart_files() {
  const Schedule& schedule = run_.configuration.schedule;
  StoredFields stored(
      SlabLayout::of(run_.owner.space()), run_.configuration.output.input_directory,
      static_cast<Index>(schedule.restart),
      ReadOptions{run_.configuration.output.swapped_input ? ByteOrder::swapped : ByteOrder::native},
      run_.console);
  run_.owner.set_last_step(schedule.dt);
  for (const auto& [file, name] : restart_files(run_.configuration)) {
    RealArray slab = stored.read(file);
    const bool is_multiplier =
        run_.owner.state_fields().count(name) > 0 && !view().expression(name);
    const double samples =
        (1 + (schedule.restart - 1) * static_cast<double>(schedule.field_interval)) /
        static_cast<double>(std::max<Index>(1, schedule.series_interval));
    const double scale = is_multiplier                ? 1 / schedule.dt
                         : starts_with(name, "mean_") ? 1 / samples
                                                      : 1;
    const Domain domain = is_multiplier ? Domain::mixed : Domain::spectral;
    run_.owner.set(name, run_.owner.spaces().make_field([&](Space& space, FieldView field) {
      space.from_real(slab.view(scale), field, domain);
    }));
  }
  const Grid& grid = run_.configuration.grid;
  if (grid.walled() && run_.configuration.equations.has("v") &&
      restart_files(run_.configuration).count("vz") > 0 &&
      is_of_other_basis(run_.owner.space(), view().flow().vector("v")))
    refuse_other_basis(run_.configuration.output.input_directory,
                       static_cast<Index>(schedule.restart), !grid.is_chebyshev,
                       "since only there is the velocity free of divergence");
  if (const auto digits = stored.label_digits(); digits && !run_.configuration.has_own_digits) {
    run_.configuration.build.label_digits = *digits;
  }
}

void FieldMaker::make_force(const NamedUnknown& unknown, std::set<std::string>& fragments_run) {
  const std::vector<Recipe>& recipes = run_.configuration.forces.at(unknown.name);
  if (!uses(recipes, Recipe::Shape::fragment)) {
    run_.owner.forcing().build(run_.owner.space(), unknown, draws_);
  } else if (fragments_run.insert(recipes[0].name).second) {  // several unknowns may share one
    run_fragment(recipes[0].name);
  }
}

void FieldMaker::update_forces() {
  if (!run_.timeline.is_on_step() || !run_.timeline.forcing_due(run_.timeline.step())) return;
  run_.timeline.forcing_updated();
  if (run_.configuration.runs_incscheme) run_fragment("incscheme.f90");
  if (run_.configuration.has_update(ForcingUpdate::random_phase)) {
    const Values& assigned = run_.coefficients.assigned();
    auto seed = static_cast<std::int32_t>(assigned.count("seed") > 0
                                              ? assigned.at("seed")
                                              : static_cast<double>(run_.configuration.seed));
    run_.owner.forcing().shift_phases(run_.owner.spaces(), seed);
    adopt({{"seed", seed}}, nullptr);
  }
  if (!run_.configuration.has_update(ForcingUpdate::slow_blend) &&
      !run_.configuration.has_update(ForcingUpdate::renewal))
    return;
  ++draws_;
  std::set<std::string> fragments_run;
  for (const NamedUnknown& unknown : run_.configuration.unknowns) {
    if (run_.owner.forcing().is_blended(unknown))
      run_.owner.forcing().blend_into_next(unknown, [&] { make_force(unknown, fragments_run); });
    if (run_.configuration.forcing_updates.at(unknown.name) == ForcingUpdate::renewal)
      make_force(unknown, fragments_run);
  }
}

void FieldMaker::run_fragment(const std::string& file) {
  if (!fragments_) fragments_.emplace(run_.configuration, run_.communicator, run_.console);
  // The Fortran arrays, and the fields that they stand for.
  std::map<std::string, std::string> arrays;
  for (const NamedUnknown& unknown : run_.configuration.unknowns) {
    for (Index i = 0; i < unknown.size() && !unknown.input.fragment.empty(); ++i) {
      arrays[unknown.array(i)] = unknown.components[i];
      if (unknown.has_force) arrays[unknown.forces[i]] = unknown.forces[i];
      if (!unknown.time_means.empty())
        arrays[fmt::format("m{}", unknown.first_mean_array + i)] = unknown.time_means[i];
      if (!run_.owner.forcing().is_blended(unknown)) continue;
      for (const char* age : {"old", "new"})
        arrays[unknown.forces[i] + age] = unknown.blends[i] + age;
    }
  }
  for (const auto& [array, name] : arrays) {
    const std::optional<SplitExpression> value = view().expression(name);
    if (!value || !fragments_->mentions(file, array)) continue;
    fragments_->put(array, [&](Space& space, FieldView target) {
      run_.owner.spaces().add_to(*value, space, target);
    });
  }

  Values current = run_.timeline.counters();
  current["t"] = has_started_ ? static_cast<double>(run_.timeline.step()) : 0;
  current["ini"] = static_cast<double>(first_step_);
  current.insert(run_.coefficients.assigned().begin(), run_.coefficients.assigned().end());
  current.insert(run_.configuration.legacy_values.begin(), run_.configuration.legacy_values.end());
  const Fragments::Changes changes = fragments_->run(file, current);
  for (const std::string& array : changes.arrays) {
    const Spaces::Fill fill = [&](Space& space, FieldView target) {
      fragments_->add_to(array, space, target);
    };
    const std::string& name = arrays.at(array);
    // Upstream fills fxnew from fx after the fragment has run.
    if (!view().overwrite(name, fill, Setter::input) && !ends_with(name, "new"))
      run_.owner.set(name, run_.owner.spaces().make_field(fill));
  }
  adopt(changes.values, &run_.console);
}

void FieldMaker::adopt(const Values& variables, const Console* console) {
  const Schedule& schedule = run_.configuration.schedule;
  const double old_dt = schedule.dt;
  if (run_.coefficients.assign(variables, console)) run_.owner.equations_changed();
  if (schedule.dt == old_dt) return;
  if (has_started_) return run_.timeline.change_dt(schedule, true);
  run_.timeline = Timeline(run_.configuration);
}

void FieldMaker::save(NamedNumbers& numbers) const {
  const Configuration& configuration = run_.configuration;
  numbers["draws"] = {static_cast<double>(draws_)};
  for (const auto& [name, recipes] : configuration.forces)
    numbers["recipe.force:" + name] = seeded_signature(recipes, configuration.seed);
  for (const auto& [name, recipes] : configuration.initial)
    numbers["recipe.start:" + name] = seeded_signature(recipes, configuration.seed);
}

void FieldMaker::follow_changed_recipes(const NamedNumbers& numbers) {
  NamedNumbers now;
  save(now);
  const auto has_changed = [&](const std::string& key) {
    return numbers.count(key) > 0 && numbers.at(key) != now.at(key);
  };
  FieldOwner& owner = run_.owner;
  std::set<std::string> fragments_run;
  for (const NamedUnknown& unknown : run_.configuration.unknowns) {
    if (has_changed("recipe.force:" + unknown.name)) {
      if (owner.forcing().is_set_by_program(unknown)) {
        run_.console.warning(fmt::format(
            "the force on {} stays as a program has set it, although the input now gives another",
            unknown.name));
      } else {
        run_.console.notice(fmt::format(
            "the force on {} is made anew, since the input has changed it", unknown.name));
        make_force(unknown, fragments_run);
      }
    }
    if (!has_changed("recipe.start:" + unknown.name)) continue;
    if (unknown.is_given && !owner.is_set_by_program(unknown)) {
      for (const std::string& name : unknown.components)
        owner.set(name, {owner.space().make_field()});
      start_unknown(unknown, fragments_run);
    } else {
      run_.console.notice(fmt::format(
          "the input has changed the start of {}, which has no effect on a run that goes on",
          unknown.name));
    }
  }
}

void FieldMaker::restore(const StoredState& stored) {
  has_started_ = true;
  draws_ = static_cast<Index>(stored.number("draws"));
  follow_changed_recipes(stored.numbers());
}

}  // namespace wraith
