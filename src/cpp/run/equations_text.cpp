#include "run/equations_text.hpp"

#include "problem/typed/names.hpp"
#include "problem/typed/terms.hpp"

namespace wraith {
namespace {

std::string describe_right_side(const Problem& problem, const Unknown& unknown,
                                const RightSide& side) {
  const auto is_zero = [](const NamedTerm& term) {
    return std::all_of(term.components.begin(), term.components.end(),
                       std::mem_fn(&Expression::is_zero));
  };
  std::vector<std::string> parts;
  for (const NamedTerm& term : side.named_terms) {
    if ((term.kind != NamedTerm::Kind::typed || term.name == "solid") && !is_zero(term))
      parts.push_back(term.name);
  }
  const DampingNames& damping = unknown.damping;
  if (problem.equations.or_zero(damping.diffusivity) != 0)
    parts.push_back(problem.equations.or_zero(damping.order) > 1
                        ? "hyperdiffusion"
                        : fmt::format("{}*lap({})", damping.diffusivity, unknown.name));
  if (problem.equations.or_zero(damping.friction) != 0) parts.emplace_back("friction");
  for (const Recipe& recipe : problem.forces.at(unknown.name)) {
    if (recipe.amplitude != 0 || recipe.shape == Recipe::Shape::fragment)
      parts.push_back(recipe.name);
  }
  for (const Formula& formula : problem.formulas.terms) {
    const std::vector<Component> targets = components_named(problem.equations, formula.key());
    for (Index i = 0; i < length(targets); ++i) {
      if (targets[i].unknown != &unknown) continue;
      const bool is_whole = length(targets) == unknown.size();
      parts.push_back(is_whole ? fmt::format("({})", formula.text())
                      : length(targets) == 1
                          ? fmt::format("({}) on {}", formula.text(), formula.key())
                          : fmt::format("the {} part of ({})", "xyz"[i], formula.text()));
      break;
    }
  }
  const std::string sum = parts.empty() ? "0" : join(parts, " + ");
  return unknown.is_solenoidal
             ? fmt::format("{} - a gradient, so that div({}) = 0", sum, unknown.name)
             : sum;
}

/// What the stepper makes of an unknown's own linear terms, or nothing.
std::string describe_linear_part(const Discretisation& chosen, const LinearPart& part) {
  std::vector<std::string> kinds;
  if (part.diffusivity != 0) kinds.push_back(fmt::format("the diffusivity {:g}", part.diffusivity));
  if (part.drag != 0) kinds.push_back(fmt::format("the drag {:g}", part.drag));
  if (part.damping) kinds.emplace_back("its other even terms");
  if (part.frequency) kinds.emplace_back("its waves");
  if (kinds.empty()) return {};
  return fmt::format("taken {}: {}",
                     chosen.is_exponential          ? "exactly"
                     : chosen.diffuses_implicitly() ? "implicitly"
                                                    : "explicitly",
                     join(kinds));
}

}  // namespace

std::vector<std::string> describe_equations(const Problem& problem) {
  FieldStore placeholders;
  const RightSides sides = right_sides_of(placeholder_flow(problem, placeholders));
  const Formulas& formulas = problem.formulas;
  std::vector<std::string> lines;
  for (const Unknown& unknown : problem.equations.unknowns) {
    if (!unknown.is_stepped) continue;
    const RightSide& side = sides.of.at(unknown.name);
    lines.push_back(
        fmt::format("d{}/dt = {}", unknown.name, describe_right_side(problem, unknown, side)));
    if (const std::string linear = describe_linear_part(problem.discretisation, side.linear);
        !linear.empty())
      lines.push_back("  " + linear);
  }
  const auto add = [&](const std::string& where, const std::vector<Formula>& list) {
    for (const Formula& formula : list)
      lines.push_back(fmt::format("{}, {} = {}", where, formula.key(), formula.text()));
  };
  add("at the bottom", formulas.walls[0]);
  add("at the top", formulas.walls[1]);
  if (formulas.solid) {
    lines.push_back(fmt::format("the solid is where {} < 0, with eta = {:.3g}",
                                formulas.solid->distance.text(), sides.friction_time));
    add("in the solid", formulas.solid->values);
  }
  add("at the start", formulas.start);
  for (const auto& [name, formula] : formulas.definitions)
    lines.push_back(fmt::format("where {} = {}", name, formula.text()));
  for (const auto& [name, value] : formulas.numbers)
    lines.push_back(fmt::format("where {} = {:g}", name, value));
  return lines;
}

}  // namespace wraith
