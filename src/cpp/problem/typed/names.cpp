#include "problem/typed/names.hpp"

#include "support/text.hpp"

namespace wraith {
namespace {

Component find_component(const Equations& equations, const std::string& name) {
  for (const Unknown& unknown : equations.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i) {
      if (unknown.components[i] == name) return {&unknown, i};
    }
  }
  return {};
}

}  // namespace

std::vector<Component> components_named(const Equations& equations, const std::string& name) {
  if (const Component only = find_component(equations, name); only.unknown != nullptr)
    return {only};
  std::vector<Component> parts;
  for (const char* axis : {"x", "y", "z"}) parts.push_back(find_component(equations, name + axis));
  if (parts[0].unknown == nullptr || parts[1].unknown == nullptr) parts.clear();
  return parts;
}

std::vector<std::string> target_names(const Equations& equations) {
  std::vector<std::string> names;
  for (const Unknown& unknown : equations.unknowns) {
    for (const std::string& name : unknown.components) {
      const std::string stem = name.substr(0, name.size() - 1);
      if (name.back() == 'x' && length(components_named(equations, stem)) == 3)
        names.push_back(stem);
      names.push_back(name);
    }
  }
  return names;
}

std::string fluid_name(const Equations& equations) {
  const std::vector<Component> v = components_named(equations, "v");
  if (length(v) == 3 && v[0].unknown->is_stepped) return "v";
  for (const Unknown& unknown : equations.unknowns) {
    if (unknown.is_added && unknown.is_solenoidal) return unknown.name;
  }
  return {};
}

bool has_pressure(const Problem& problem) {
  const Equations& equations = problem.equations;
  return equations.has("v") && equations.find("v")->is_solenoidal &&
         !equations.has_coefficient("alpk");
}

Vocabulary vocabulary_of(const Problem& problem) {
  const Formulas& formulas = problem.formulas;
  Vocabulary vocabulary{problem.grid, problem.seed, formulas.definitions};
  for (const auto* numbers :
       {&formulas.numbers, &formulas.parameters, &problem.equations.coefficients})
    vocabulary.numbers.insert(numbers->begin(), numbers->end());
  return vocabulary;
}

Vocabulary vocabulary_of(const Flow& flow) {
  Vocabulary vocabulary = vocabulary_of(flow.problem);
  for (const Unknown& unknown : flow.equations().unknowns) {
    for (Index i = 0; i < unknown.size() && flow.fields.count(unknown.name) > 0; ++i)
      vocabulary.fields[unknown.components[i]] = flow.fields.at(unknown.name)[i];
  }
  return vocabulary;
}

Vocabulary placeholder_vocabulary(const Problem& problem, FieldStore& placeholders) {
  Vocabulary vocabulary = vocabulary_of(placeholder_flow(problem, placeholders));
  if (has_pressure(problem))
    vocabulary.costly_fields["p"] = [pressure = placeholders.make_field()] {
      return Expression(pressure);
    };
  return vocabulary;
}

Index count_components(const Problem& problem, const Formula& formula) {
  FieldStore placeholders;
  return length(Interpreter(placeholder_vocabulary(problem, placeholders)).interpret(formula));
}

std::vector<std::pair<Component, Graph::Id>> assignments_of(const Formula& formula,
                                                            const Equations& equations,
                                                            Interpreter& interpreter) {
  const std::vector<Component> targets = components_named(equations, formula.key());
  const Tensor value = interpreter.interpret(formula, length(targets));
  std::vector<std::pair<Component, Graph::Id>> assignments;
  for (Index i = 0; i < length(targets); ++i) {
    if (targets[i].unknown != nullptr) {
      assignments.emplace_back(targets[i], value[i]);
    } else if (interpreter.graph().constant_of(value[i]) != 0.0) {
      formula.refuse_at(
          0, fmt::format("this solver's {} has no z component; make that 0", formula.key()));
    }
  }
  return assignments;
}

}  // namespace wraith
