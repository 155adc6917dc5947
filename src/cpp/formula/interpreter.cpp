#include "formula/interpreter.hpp"

#include "formula/call.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

Interpreter::Interpreter(Vocabulary vocabulary)
    : vocabulary_(std::move(vocabulary)),
      graph_({vocabulary_.grid.nx > 1, vocabulary_.grid.ny > 1, vocabulary_.grid.nz > 1}),
      calculus_(graph_, vocabulary_.grid) {}

Tensor Interpreter::interpret(const Formula& formula) {
  Tensor value = meaning_of(formula, formula.root());
  graph_.set_origin("");
  return value;
}

Tensor Interpreter::interpret(const Formula& formula, Index components) {
  Tensor value = interpret(formula);
  if (length(value) == 1 && graph_.constant_of(value[0]) == 0.0)
    value.assign(components, graph_.constant(0));
  if (length(value) == components) return value;
  formula.refuse_at(0,
                    fmt::format("this is {}, where {} belongs; {}", describe_rank(value),
                                describe_rank(Tensor(components)),
                                length(value) == 1 ? "give it to one component, or use vec(a, b, c)"
                                                   : "take a component, or a product with dot"));
}

Tensor Interpreter::meaning_of(const Formula& formula, const Phrase& phrase) {
  try {
    if (++depth_ > 2 * deepest_nesting)
      throw FormulaFault(
          fmt::format("with its names written out, it is nested more than {} deep; simplify it",
                      2 * deepest_nesting));
    graph_.set_origin(formula.place());
    const auto argument = [&](Index number) {
      Tensor value = meaning_of(formula, phrase.arguments[number]);
      graph_.set_origin(formula.place());
      return value;
    };
    Tensor value =
        phrase.kind == Phrase::Kind::number ? Tensor{graph_.constant(phrase.number)}
        : phrase.kind == Phrase::Kind::name
            ? look_up(phrase.name)
            : meaning_of_call({formula, phrase, vocabulary_, graph_, calculus_, argument});
    --depth_;
    return value;
  } catch (const FormulaFault& fault) {
    formula.refuse_at(phrase.position, fault.what());
  }
}

Tensor Interpreter::look_up(const std::string& name) {
  const Vocabulary& words = vocabulary_;
  used_.insert(name);
  if (name == "pi") return {graph_.constant(pi)};
  if (name == "t") return {graph_.coordinate(Graph::time_axis)};
  if (name == "z" && words.height) return {graph_.constant(*words.height)};
  const auto axis = static_cast<Index>(std::string_view("xyz").find(name.back()));
  if (length(name) == 1 && axis >= 0) return {graph_.coordinate(calculus_.axis_of(axis))};

  if (words.definitions.count(name) > 0) return definition(name);
  const auto field = [&](const std::string& key) {
    return graph_.field(words.fields.count(key) > 0 ? words.fields.at(key) : Expression());
  };
  if (words.fields.count(name) > 0) return {field(name)};
  if (words.fields.count(name + "x") > 0 && words.fields.count(name + "y") > 0)
    return {field(name + "x"), field(name + "y"), field(name + "z")};
  if (words.numbers.count(name) > 0) return {graph_.constant(words.numbers.at(name))};
  if (words.costly_fields.count(name) > 0) {
    if (defined_.count(name) == 0) defined_[name] = {graph_.field(words.costly_fields.at(name)())};
    return defined_.at(name);
  }

  const std::string stem = name.substr(0, name.size() - 1);
  if (axis >= 0 && words.definitions.count(stem) > 0) {
    used_.insert(stem);
    if (const Tensor whole = definition(stem); length(whole) == 3) return {whole[axis]};
  }
  if (contains(function_names(), name))
    throw FormulaFault(fmt::format("{0} is a function; write {0}(...)", name));
  throw FormulaFault(fmt::format("there is no name {} here; the nearest is {}. Define it in &let",
                                 name, nearest(name, known_names())));
}

Tensor Interpreter::definition(const std::string& name) {
  if (defined_.count(name) > 0) return defined_.at(name);
  const auto open = std::find(open_definitions_.begin(), open_definitions_.end(), name);
  if (open != open_definitions_.end())
    throw FormulaFault(
        fmt::format("these names go round in a circle: {} -> {}; define one without the others",
                    join({open, open_definitions_.end()}, " -> "), name));
  open_definitions_.push_back(name);
  Tensor value = interpret(vocabulary_.definitions.at(name));
  open_definitions_.pop_back();
  return defined_[name] = value;
}

std::vector<std::string> Interpreter::known_names() const {
  std::vector<std::string> names;
  const auto add = [&](const auto& map) {
    for (const auto& [name, meaning] : map) names.push_back(name);
  };
  add(vocabulary_.definitions);
  add(vocabulary_.fields);
  add(vocabulary_.numbers);
  add(vocabulary_.costly_fields);
  for (const auto& [name, field] : vocabulary_.fields) {
    if (length(name) > 1 && name.back() == 'x') names.push_back(name.substr(0, name.size() - 1));
  }
  names.insert(names.end(), {"x", "y", "z", "t", "pi"});
  return names;
}

}  // namespace wraith
