#include "run/named_view.hpp"

#include "stepping/multiplier.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

void remove_volume_mean(const Space& space, RealArray& slab) {
  const std::vector<double> weights = space.grid().quadrature();
  const Index plane = space.grid().nx * space.grid().ny;
  double sum = 0;
  for (Index i = 0; i < slab.size(); ++i)
    sum += weights[space.planes().first + i / plane] * slab[i];
  const double mean = space.communicator().sum(sum) / static_cast<double>(plane);
  for (Index i = 0; i < slab.size(); ++i) slab.set(i, slab[i] - mean);
}

}  // namespace

ReportedFlow NamedView::flow() const {
  ReportedFlow flow = owner.flow_of(fields);
  flow.time = time();
  flow.forces = owner.forcing().at(forcing_age()).values;
  if (holding_force != 0) flow.forces.at("v")[x_axis].constant += holding_force;
  return flow;
}

void NamedView::observe(const std::function<void(const ReportedFlow&)>& look) const {
  const ReportedFlow stepped = flow();
  if (!owner.spaces().is_pruned() || !configuration().solver.has(Solver::unmasked_output))
    return look(stepped);
  Fields copies;
  for (const auto& [name, components] : stepped.fields) {
    for (const Expression& component : components)
      copies[name].push_back(owner.spaces().joined({component}));
  }
  FieldStore store(&owner.spaces().whole());
  look({{configuration(), store, expressions_of(copies), {}, &owner.spaces().whole(), time()},
        configuration()});
}

Rows NamedView::measure_rows(const std::function<Rows(const ReportedFlow&)>& describe) const {
  Rows rows;
  observe([&](const ReportedFlow& flow) { rows = measure(*flow.space, describe(flow)); });
  const auto has_others = [](const auto& pair) { return static_cast<bool>(pair.second.others); };
  if (std::none_of(owner.idle_fields().begin(), owner.idle_fields().end(), has_others)) return rows;

  // An unknown that is not stepped keeps the modes that are pruned, and they add to its means.
  FieldStore store(&owner.spaces().whole());
  ReportedFlow others{{configuration(), store, {}}, configuration()};
  for (const NamedUnknown& unknown : configuration().unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      others.fields[unknown.name].emplace_back(
          unknown.is_stepped ? Field() : owner.idle_fields().at(unknown.components[i]).others);
      others.forces[unknown.name].push_back(
          owner.forcing().value(unknown, i, forcing_age()).others);
    }
  }
  Rows parts = describe(others);
  for (Index r = 0; r < length(rows); ++r) {
    for (Index c = 0; c < length(rows[r].cells); ++c) {
      parts[r].cells[c].peak.reset();
      parts[r].cells[c].value = rows[r].cells[c].value;
    }
  }
  return measure(owner.spaces().whole(), parts);
}

std::vector<std::string> NamedView::written_names() const {
  std::vector<std::string> names;
  for (const Derived& field : configuration().solver.family->derived(flow())) {
    if (field.level <= configuration().output.level) names.push_back(field.name);
  }
  for (const auto& [name, field] : owner.state_fields()) names.push_back(name);
  for (const NamedUnknown& unknown : configuration().unknowns) {
    if (!unknown.multiplier.empty()) find_or_add(names, unknown.multiplier);
    if (!unknown.is_stepped && !unknown.is_given)
      names.insert(names.end(), unknown.components.begin(), unknown.components.end());
  }
  for (const auto& [name, field] : owner.running_sums()) names.push_back(name);
  for (const auto& [name, field] : owner.forcing().fields()) {
    if (ends_with(name, "old")) names.push_back(name);
  }
  for (const auto& [file, name] : owner.forcing().new_force_files()) names.push_back(file);
  return names;
}

std::optional<SplitExpression> NamedView::expression(const std::string& name) const {
  std::map<std::string, SplitExpression> known;
  for (const auto& [key, field] : owner.split_fields()) known[key] = value_of(*field);
  for (const auto& [file, key] : owner.forcing().new_force_files()) known[file] = known.at(key);
  for (const NamedUnknown& unknown : configuration().unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      if (unknown.is_stepped) known[unknown.components[i]] = {fields.at(unknown.name)[i]};
      if (unknown.has_force)
        known[unknown.forces[i]] = owner.forcing().value(unknown, i, forcing_age());
    }
  }
  if (holding_force != 0) known.at("fx").stored.constant += holding_force;
  for (const Derived& field : configuration().solver.family->derived(owner.flow_of(fields)))
    known[field.name] = {field.value};
  const auto found = known.find(name);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

RealArray NamedView::real_field(const std::string& name) const {
  RealArray slab = owner.space().make_slab();
  if (const std::optional<SplitExpression> value = expression(name)) {
    const double per_sample = static_cast<double>(configuration().schedule.series_interval) /
                              static_cast<double>(timeline.step());
    owner.spaces().to_real(*value, slab.view(owner.running_sums().count(name) > 0 ? per_sample : 1),
                           Domain::spectral);
    return slab;
  }
  const std::vector<Unknown>& unknowns = configuration().equations.unknowns;
  const auto unknown = std::find_if(unknowns.begin(), unknowns.end(), [&](const Unknown& other) {
    return !name.empty() && other.multiplier == name;
  });
  if (unknown == unknowns.end())
    refuse("the {} solver has no field \"{}\"", configuration().solver.name, name);
  const State& state = owner.state();
  if (const auto kept = state.multipliers.find(unknown->name); kept != state.multipliers.end()) {
    owner.space().to_real(kept->second, slab.view(1 / state.last_stage_length), Domain::mixed);
  } else {
    owner.space().to_real(find_multiplier(flow(), *unknown), slab.view(), Domain::spectral);
  }
  // The pressure is known only up to a constant, which upstream leaves to the continuation.
  if (name == "pr" && configuration().has_own_scheme()) remove_volume_mean(owner.space(), slab);
  return slab;
}

void NamedView::add_to_running_sums() const {
  for (auto& [name, sum] : owner.running_sums())
    owner.spaces().accumulate(
        sum, expression(name.substr(name.find('_') + 1)).value_or(SplitExpression()));
}

bool NamedView::overwrite(const std::string& name, const Spaces::Fill& fill, Setter setter) const {
  for (const Unknown& unknown : configuration().equations.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      if (unknown.has_force && name == unknown.forces[i]) {
        // A stage needs only the modes that it steps, which spares the whole space's transforms.
        const SplitField force =
            stage_lead ? SplitField{owner.space().make_field()} : owner.spaces().make_field(fill);
        if (stage_lead) fill(owner.space(), force.stored.view());
        owner.forcing().replace(unknown, i, force, setter);
        return true;
      }
      if (name != unknown.components[i] || stage_lead) continue;
      owner.set(name, owner.spaces().make_field(fill), setter);
      return true;
    }
  }
  return false;
}

}  // namespace wraith
