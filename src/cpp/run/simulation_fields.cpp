// A Simulation's fields by name, as the files, the fragments and the interfaces see them.

#include "run/simulation.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// A run whose state keeps getting modes past the 2/3 rule should not move between the spaces at
/// every step.
constexpr Index pruning_delay = 8;

/// The Field behind fxnew is that of fx.
std::string without_new(const std::string& name) {
  return ends_with(name, "new") ? name.substr(0, name.size() - 3) : name;
}

}  // namespace

std::string sum_name(Unknown unknown, Index component) {
  std::string name = component_name(unknown, component);
  if (unknown == Unknown::potential) name[0] = 'b';
  return "mean_" + name;
}

NamedFields Simulation::state_fields() {
  NamedFields named;
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(state_->fields[unknown]); ++i) {
      named[component_name(unknown, i)] = &state_->fields[unknown][i];
    }
  }
  if (state_->pressure) named["pr"] = &state_->pressure;
  if (state_->gauge) named["ph"] = &state_->gauge;
  return named;
}

NamedSplitFields Simulation::split_fields() {
  NamedSplitFields named = forcing_.fields();
  for (auto& [name, field] : running_sums_) named[name] = &field;
  return named;
}

std::vector<std::string> Simulation::field_names() {
  std::vector<std::string> names;
  for (const auto& [name, field] : state_fields()) names.push_back(name);
  for (const auto& [name, field] : running_sums_) names.push_back(name);
  for (const auto& [name, field] : forcing_.fields()) {
    if (ends_with(name, "old")) names.insert(names.end(), {name, name.substr(0, 2) + "new"});
  }
  return names;
}

std::optional<SplitExpression> Simulation::expression(const std::string& name) {
  std::map<std::string, SplitExpression> known;
  for (const auto& [key, field] : split_fields()) {
    known[key] = value_of(*field);
    if (forcing_.fields().count(key + "old") > 0) known[key + "new"] = value_of(*field);
  }
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(state_->fields[unknown]); ++i) {
      known[component_name(unknown, i)] = {state_->fields[unknown][i]};
      known[component_name(unknown, i, true)] = forcing_.value(unknown, i, timeline_.forcing_age());
    }
  }
  known["fx"].stored.constant += holding_force_;
  const auto add = [&](char letter, const Vector& vector) {
    for (int axis = 0; axis < 3; ++axis) known[{letter, "xyz"[axis]}] = {vector[axis]};
  };
  add('w', curl(state_->velocity()));
  if (configuration_.has(Unknown::potential)) {
    add('b', curl(state_->potential()));
    add('j', laplacian(state_->potential()));  // upstream's sign, on which users' scripts rely
  }
  const auto found = known.find(name);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

RealArray Simulation::real_field(const std::string& name) {
  RealArray slab = space().make_slab();
  if (const std::optional<SplitExpression> value = expression(name)) {
    const double per_sample = static_cast<double>(configuration_.schedule.series_interval) /
                              static_cast<double>(timeline_.step());
    spaces_->to_real(*value, slab.view(running_sums_.count(name) > 0 ? per_sample : 1),
                     Domain::spectral);
  } else if (const NamedFields potentials = state_fields(); potentials.count(name) > 0) {
    space().to_real(*potentials.at(name), slab.view(1 / state_->last_dt), Domain::mixed);
  } else {
    refuse("the {} solver has no field \"{}\"", configuration_.solver.name, name);
  }
  return slab;
}

void Simulation::store(const std::string& name, const SplitField& field) {
  if (state_fields().count(name) == 0) {
    *split_fields().at(without_new(name)) = field;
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
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(state_->fields[unknown]); ++i) {
      if (name == component_name(unknown, i, true)) {
        forcing_.replace(unknown, i, spaces_->make_field(fill));
        if (name == "fx") holding_force_ = 0;
        return true;
      }
      if (name != component_name(unknown, i)) continue;
      store(name, spaces_->make_field(fill));
      return true;
    }
  }
  return false;
}

void Simulation::add_to_running_sums() {
  std::vector<FieldView> targets;
  std::vector<Expression> values;
  for (const auto& [name, field] : running_sums_) {
    targets.push_back(field.stored.view());
    values.push_back(
        field.stored +
        expression(name.substr(name.find('_') + 1)).value_or(SplitExpression()).stored);
  }
  if (!targets.empty()) space().assign(targets, values);
}

ColumnSources Simulation::stored_fields() {
  ColumnSources sources;
  const auto add = [&](const std::string& name, const SplitField& field) {
    if (field.stored) sources[name] = [this, field] { return spaces_->columns_of(field); };
  };
  for (const auto& [name, field] : state_fields()) add(name, {*field});
  for (const auto& [name, field] : split_fields()) add(name, *field);
  return sources;
}

void Simulation::set_pruned(bool is_pruned) {
  stepper_.reset();
  if (is_pruned) {
    spaces_->prune(state_fields(), split_fields());
  } else {
    spaces_->unprune(state_fields(), split_fields());
  }
  forcing_.changed();
}

}  // namespace wraith
