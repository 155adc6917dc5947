// A Simulation's fields by name, as the files, the fragments and the interfaces see them.

#include <cmath>

#include "run/simulation.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// A run whose state keeps getting modes past the 2/3 rule should not move between the spaces at
/// every step.
constexpr Index pruning_delay = 8;

}  // namespace

NamedFields Simulation::state_fields() {
  NamedFields named;
  for (const Unknown& unknown : configuration_.equations.stepped()) {
    for (Index i = 0; i < unknown.size(); ++i)
      named[unknown.components[i]] = &state_->fields.at(unknown.name)[i];
    if (!unknown.multiplier.empty())
      named[unknown.multiplier] = &state_->multipliers.at(unknown.name);
  }
  return named;
}

NamedSplitFields Simulation::split_fields() {
  NamedSplitFields named = forcing_.fields();
  for (auto& [name, field] : idle_fields_) named[name] = &field;
  for (auto& [name, field] : running_sums_) named[name] = &field;
  return named;
}

std::vector<std::string> Simulation::field_names() {
  std::vector<std::string> names;
  for (const auto& [name, field] : state_fields()) names.push_back(name);
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    if (!unknown.is_stepped && !unknown.is_given)
      names.insert(names.end(), unknown.components.begin(), unknown.components.end());
  }
  for (const auto& [name, field] : running_sums_) names.push_back(name);
  for (const auto& [name, field] : forcing_.fields()) {
    if (ends_with(name, "old")) names.push_back(name);
  }
  for (const auto& [file, name] : forcing_.new_force_files()) names.push_back(file);
  return names;
}

std::vector<std::string> Simulation::derived_names() {
  std::vector<std::string> names;
  for (const Derived& field : family().derived(flow())) {
    if (field.level <= configuration_.output.level) names.push_back(field.name);
  }
  return names;
}

std::optional<SplitExpression> Simulation::expression(const std::string& name) {
  const Fields& fields = stage_ ? *stage_->fields : state_->fields;
  std::map<std::string, SplitExpression> known;
  for (const auto& [key, field] : split_fields()) known[key] = value_of(*field);
  for (const auto& [file, key] : forcing_.new_force_files()) known[file] = known.at(key);
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      if (unknown.is_stepped) known[unknown.components[i]] = {fields.at(unknown.name)[i]};
      if (unknown.has_force)
        known[unknown.forces[i]] = forcing_.value(unknown, i, timeline_.forcing_age());
    }
  }
  if (holding_force_ != 0) known.at("fx").stored.constant += holding_force_;
  for (const Derived& field : family().derived(flow_of(fields))) known[field.name] = {field.value};
  const auto found = known.find(name);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

ReportedFlow Simulation::flow_of(const Fields& fields) {
  ReportedFlow flow{{configuration_, store_, expressions_of(fields), {}, &space()}, configuration_};
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size() && !unknown.is_stepped; ++i)
      flow.fields[unknown.name].emplace_back(idle_fields_.at(unknown.components[i]).stored);
  }
  return flow;
}

ReportedFlow Simulation::flow() {
  ReportedFlow flow = flow_of(stage_ ? *stage_->fields : state_->fields);
  flow.forces = forcing_.at(timeline_.forcing_age()).values;
  if (holding_force_ != 0) flow.forces.at("v")[x_axis].constant += holding_force_;
  return flow;
}

void Simulation::observe(const std::function<void(const ReportedFlow&)>& look) {
  const ReportedFlow stepped = flow();
  if (!spaces_->is_pruned() || !configuration_.solver.has(Solver::unmasked_output))
    return look(stepped);
  Fields copies;
  for (const auto& [name, components] : stepped.fields) {
    for (const Expression& component : components)
      copies[name].push_back(spaces_->joined({component}));
  }
  FieldStore store(&spaces_->whole());
  look({{configuration_, store, expressions_of(copies), {}, &spaces_->whole()}, configuration_});
}

Rows Simulation::measure_rows(const std::function<Rows(const ReportedFlow&)>& describe) {
  Rows rows;
  observe([&](const ReportedFlow& flow) { rows = measure(*flow.space, describe(flow)); });
  const auto has_others = [](const auto& pair) { return static_cast<bool>(pair.second.others); };
  if (std::none_of(idle_fields_.begin(), idle_fields_.end(), has_others)) return rows;

  // An unknown that is not stepped keeps the modes that are pruned, and they add to its means.
  FieldStore store(&spaces_->whole());
  ReportedFlow others{{configuration_, store, {}}, configuration_};
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      others.fields[unknown.name].emplace_back(
          unknown.is_stepped ? Field() : idle_fields_.at(unknown.components[i]).others);
      others.forces[unknown.name].push_back(
          forcing_.value(unknown, i, timeline_.forcing_age()).others);
    }
  }
  Rows parts = describe(others);
  for (Index r = 0; r < length(rows); ++r) {
    for (Index c = 0; c < length(rows[r].cells); ++c) {
      parts[r].cells[c].peak.reset();
      parts[r].cells[c].value = rows[r].cells[c].value;
    }
  }
  return measure(spaces_->whole(), parts);
}

RealArray Simulation::real_field(const std::string& name) {
  RealArray slab = space().make_slab();
  if (const std::optional<SplitExpression> value = expression(name)) {
    const double per_sample = static_cast<double>(configuration_.schedule.series_interval) /
                              static_cast<double>(timeline_.step());
    spaces_->to_real(*value, slab.view(running_sums_.count(name) > 0 ? per_sample : 1),
                     Domain::spectral);
  } else if (const NamedFields multipliers = state_fields(); multipliers.count(name) > 0) {
    space().to_real(*multipliers.at(name), slab.view(1 / state_->last_stage_length), Domain::mixed);
  } else {
    refuse("the {} solver has no field \"{}\"", configuration_.solver.name, name);
  }
  return slab;
}

bool Simulation::has_dead_modes(const SplitField& field) {
  const Expression value = field.stored;
  const std::vector<double> squares =
      space().means({{square(value - dealiased(value))}, {square(value)}});
  return field.others || squares[0] > std::pow(round_off(space().precision()), 2) * squares[1];
}

void Simulation::store(const std::string& name, const SplitField& field) {
  reviewed_force_.reset();
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    if (!unknown.is_given || !contains(unknown.components, name)) continue;
    stepper_.reset();  // which refers to the old field
    idle_fields_.at(name) = field;
    if (!has_dead_modes(field)) return;
    configuration_.prunes = false;  // the terms must see those modes
    if (spaces_->is_pruned()) set_pruned(false);
    return;
  }
  if (state_fields().count(name) == 0) {
    const std::map<std::string, std::string> files = forcing_.new_force_files();
    *split_fields().at(files.count(name) > 0 ? files.at(name) : name) = field;
    forcing_.changed();
    return;
  }
  if (field.others) {
    // The first stage must see these modes, so the next steps are taken in the whole space.
    const Field whole = spaces_->joined(value_of(field));
    set_pruned(false);
    *state_fields().at(name) = whole;
    steps_before_pruning_ = steps_taken_ > 0 ? pruning_delay : 0;
  } else if (stepper_) {  // which refers to the state's memory
    space().assign({state_fields().at(name)->view()}, {field.stored});
    stepper_->state_changed();
  } else {
    *state_fields().at(name) = field.stored;
  }
  step_control_.state_changed();
  checked_at_ = -1;
}

bool Simulation::overwrite(const std::string& name, const Spaces::Fill& fill) {
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      if (unknown.has_force && name == unknown.forces[i]) {
        // A stage needs only the modes that it steps, which spares the whole space's transforms.
        const SplitField force =
            stage_ ? SplitField{space().make_field()} : spaces_->make_field(fill);
        if (stage_) {
          fill(space(), force.stored.view());
          stage_->forced.insert(unknown.name);
        }
        forcing_.replace(unknown, i, force);
        if (name == "fx") holding_force_ = 0;
        return true;
      }
      if (name != unknown.components[i] || stage_) continue;
      store(name, spaces_->make_field(fill));
      return true;
    }
  }
  return false;
}

void Simulation::add_to_running_sums() {
  for (auto& [name, sum] : running_sums_)
    spaces_->accumulate(sum,
                        expression(name.substr(name.find('_') + 1)).value_or(SplitExpression()));
}

ColumnSources Simulation::stored_fields() {
  ColumnSources sources;
  const auto add = [&](const std::string& name, const SplitField& field) {
    if (field.stored) sources[name] = [this, field] { return spaces_->columns_of(field); };
  };
  for (const auto& [name, field] : state_fields()) add(name, {*field});
  for (const auto& [name, field] : split_fields()) add(name, *field);
  add_particles_to(sources);
  return sources;
}

}  // namespace wraith
