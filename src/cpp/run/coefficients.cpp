#include "run/coefficients.hpp"

#include "compat/fragment_values.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

std::string present_name(const std::string& name) {
  static const std::map<std::string, std::string> older{
      {"omega", "omegaz"}, {"vxbot", "vxzsta"}, {"vybot", "vyzsta"}, {"vxtop", "vxzend"},
      {"vytop", "vyzend"}, {"thbot", "szsta"},  {"thtop", "szend"}};
  return older.count(name) > 0 ? older.at(name) : name;
}

Values with_prefix(const NamedNumbers& numbers, std::string_view prefix) {
  Values found;
  for (const auto& [name, values] : numbers) {
    if (starts_with(name, prefix)) found[name.substr(prefix.size())] = values.at(0);
  }
  return found;
}

}  // namespace

Values Coefficients::parameters() const {
  Values values = configuration_.parameters;
  values["dt"] = configuration_.schedule.dt;
  return values;
}

Values Coefficients::values() const {
  Values values = coefficients_of(configuration_);
  for (const auto& [name, value] : configuration_.parameters) {
    if (starts_with(name, let_prefix)) continue;
    if (assigned_.count(name) == 0 || values.count(name) == 0) values[name] = value;
  }
  for (const auto& [name, value] : configuration_.formulas.numbers) values[name] = value;
  return values;
}

void Coefficients::set(const std::string& name, double value) {
  std::vector<std::string> names;
  for (const auto& [known, present] : values()) names.push_back(known);
  if (!contains(names, name))
    refuse("there is no coefficient \"{}\"; this solver has {}", name, join(names));
  if (!is_finite(value)) refuse("{} cannot be {:g}", name, value);

  const std::string key = configuration_.formulas.numbers.count(name) > 0
                              ? std::string(let_prefix) + name
                              : present_name(name);
  if (configuration_.settable.count(key) == 0) {  // it follows from other keys, as alpha does
    assign({{key, value}}, nullptr);
    return;
  }
  Values set_values = configuration_.set_values;
  set_values[key] =
      key == "dt" ? value * static_cast<double>(configuration_.schedule.refinement) : value;
  const Values before = coefficients_of(with_values(configuration_, configuration_.set_values));
  const Values after = coefficients_of(with_values(configuration_, set_values));
  for (const auto& [other, now] : after) {
    if (present_name(other) == key || before.at(other) != now) assigned_.erase(other);
  }
  read_again(set_values);
}

void Coefficients::read_again(const Values& set_values) {
  const Configuration fresh = with_values(configuration_, set_values);
  configuration_.set_values = set_values;
  configuration_.parameters = fresh.parameters;
  configuration_.legacy_values = fresh.legacy_values;
  configuration_.equations.coefficients = fresh.equations.coefficients;
  configuration_.equations.typed_viscosity = fresh.equations.typed_viscosity;
  configuration_.formulas = fresh.formulas;
  configuration_.discretisation = fresh.discretisation;
  // Those who refer to an unknown keep their references.
  std::copy(fresh.equations.unknowns.begin(), fresh.equations.unknowns.end(),
            configuration_.equations.unknowns.begin());
  configuration_.initial = fresh.initial;
  configuration_.forces = fresh.forces;
  configuration_.schedule = fresh.schedule;
  for (const auto& [name, value] : assigned_) adopt_value(name, value, configuration_, nullptr);
}

bool Coefficients::assign(const Values& variables, const Console* console) {
  bool affects_step = false;
  for (const auto& [name, value] : variables) {
    affects_step |=
        adopt_value(name, value, configuration_, assigned_.count(name) == 0 ? console : nullptr);
    assigned_[name] = value;
  }
  return affects_step;
}

void Coefficients::save(NamedNumbers& numbers) const {
  for (const auto& [name, value] : input_) numbers["input:" + name] = {value};
  for (const auto& [name, value] : configuration_.set_values) numbers["set:" + name] = {value};
  for (const auto& [name, value] : assigned_) numbers["value:" + name] = {value};
}

bool Coefficients::differ_from(const NamedNumbers& numbers) const {
  const Values then = with_prefix(numbers, "input:");
  return !then.empty() && then != input_;
}

void Coefficients::restore(const NamedNumbers& numbers) {
  Values set_values = with_prefix(numbers, "set:");
  assigned_ = with_prefix(numbers, "value:");
  for (const auto& [name, then] : with_prefix(numbers, "input:")) {
    if (input_.count(name) == 0 || input_.at(name) == then) continue;
    set_values.erase(name);
    assigned_.erase(name);
  }
  read_again(set_values);
}

}  // namespace wraith
