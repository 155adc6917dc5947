// What the formulas of an input mean, found without any field, so that a mistake stops no run
// halfway.

#include "algebra/evaluation_plan.hpp"
#include "compat/reader.hpp"
#include "problem/typed/terms.hpp"
#include "problem/typed/wall_values.hpp"
#include "support/text.hpp"

namespace wraith {

void Reader::skip_restarted_start() {
  std::vector<Formula> kept;
  for (const Formula& formula : result_.formulas.start) {
    const Unknown& unknown = *components_named(result_.equations, formula.key())[0].unknown;
    if (!uses(result_.initial.at(unknown.name), Recipe::Shape::read)) {
      kept.push_back(formula);
      continue;
    }
    result_.notices.push_back(fmt::format(
        "stat is above 0, so {} is read and {} is skipped{}", unknown.name, formula.label(),
        unknown.is_added ? "; to start it afresh, list it under fresh in &unknowns" : ""));
  }
  result_.formulas.start = kept;
}

void Reader::check_definitions(const Flow& flow) {
  Interpreter starts(vocabulary_of(flow));
  for (const Formula& formula : result_.formulas.start)
    assignments_of(formula, result_.equations, starts);

  Interpreter interpreter(placeholder_vocabulary(result_, flow.store));
  const Formulas& formulas = result_.formulas;
  for (const auto& [name, formula] : formulas.definitions) interpreter.interpret(formula);
  for (const auto* list :
       {&formulas.start, &formulas.terms, &formulas.walls[0], &formulas.walls[1]}) {
    for (const Formula& formula : *list) interpreter.interpret(formula);
  }
  if (formulas.solid) {
    interpreter.interpret(formulas.solid->distance);
    for (const Formula& formula : formulas.solid->values) interpreter.interpret(formula);
  }
  // A name that a flag misspells would otherwise pass for a new one.
  std::vector<std::string> written;
  for (const auto& [name, value] : formulas.numbers) {
    if (!input_.written("let", name).empty()) written.push_back(name);
  }
  for (const auto& [name, value] : formulas.numbers) {
    if (!written.empty() && !contains(written, name) && interpreter.used_names().count(name) == 0)
      result_.warnings.push_back(fmt::format(
          "no formula uses let.{}; the nearest name in &let is {}", name, nearest(name, written)));
  }
}

/// Walls take two conditions, which suit a second derivative and no other.
void Reader::suit_walls_to_terms(const RightSides& sides) {
  const Formulas& formulas = result_.formulas;
  const auto find_for = [&](const NamedUnknown& unknown,
                            const std::vector<Formula>& list) -> const Formula* {
    for (const Formula& formula : list) {
      for (const Component& target : components_named(
               result_.equations, read_wall_key(result_.equations, formula.key()).first)) {
        if (target.unknown->name == unknown.name) return &formula;
      }
    }
    return nullptr;
  };
  for (NamedUnknown& unknown : result_.unknowns) {
    const RightSide& side = sides.of.at(unknown.name);
    const double diffusivity =
        result_.equations.or_zero(unknown.damping.diffusivity) + side.linear.diffusivity;
    if (const Formula* term = find_for(unknown, formulas.terms)) {
      if (side.order_in_z > 2)
        term->refuse_at(0,
                        "a derivative of more than second order in z needs more conditions than "
                        "the walls have; use a periodic box");
      if (diffusivity < 0)
        term->refuse_at(0, "between walls a negative diffusivity has no solution; change its sign");
    }
    if (!unknown.damping.diffusivity.empty() || side.order_in_z == 2) continue;
    if (unknown.is_solenoidal)
      refuse(
          "{}: between walls {} needs a viscosity, to meet their conditions; add nu*lap({}) to it "
          "in &terms",
          input_.file_name(), unknown.name, unknown.name);
    if (find_for(unknown, formulas.walls[0]) == nullptr &&
        find_for(unknown, formulas.walls[1]) == nullptr)
      unknown.walls = ScalarWalls{{{ScalarWall::Kind::none}, {ScalarWall::Kind::none}}};
  }
}

/// A pattern that stands on a wall or in a body would race through a moving frame.
void Reader::check_wall_values() {
  WallValues values(result_);
  const Schedule& schedule = result_.schedule;
  const double start = schedule.dt * std::max(0.0, schedule.restart - 1) *
                       static_cast<double>(schedule.field_interval);
  const double end = schedule.dt * static_cast<double>(schedule.last_step);
  for (const double share : {0.0, 0.618})
    values.set_time(start + share * std::max(0.0, end - start));

  Discretisation& chosen = result_.discretisation;
  bool has_pattern = result_.formulas.solid.has_value();
  for (const auto& entry : values.entries()) {
    has_pattern |= entry->varies_along_wall();
    // The pressure at a wall steers the next stage, and so must hold no kinetic energy that varies
    // along it.
    if (entry->varies_along_wall() && unknown(entry->unknown).is_solenoidal &&
        result_.grid.basis() == Basis::continuation)
      chosen.is_rotational = false;
  }
  if (!has_pattern) return;
  const Setting frame = input_("wraith", "frame");
  frame.require(
      !frame.logical(false),
      "a body, or values that vary along a wall, need the frame of the walls; remove the key");
  chosen.moves_frame = false;
  input_.resolve("wraith", "frame", ".false.");
}

void Reader::check_phase_shift() {
  FieldStore placeholders;
  const RightSides sides = right_sides_of(placeholder_flow(result_, placeholders));
  const auto make_field = [&] { return placeholders.make_field(); };
  for (const auto& [name, side] : sides.of) {
    for (const NamedTerm& term : side.named_terms) {
      input_("wraith", "phase_shift")
          .require(plan_evaluation(term.components, make_field, {}, {}, true).suits_shifts(),
                   fmt::format("shifts cancel the aliasing only of products of two fields, with "
                               "coefficients that are the same everywhere, "
                               "and the {} term of {} is not of that kind; remove the key",
                               term.name, name));
    }
  }
}

/// A typed buoyancy moves the fluid as a whole. Were the solver's own buoyancy not to answer that,
/// a layering that is stable in sum could overturn through its mean.
void Reader::couple_means() {
  const Equations& equations = result_.equations;
  if (result_.grid.walled() || !equations.has("v") || !equations.has("th") ||
      !equations.has_coefficient("xmom"))
    return;
  FieldStore placeholders;
  Interpreter interpreter(placeholder_vocabulary(result_, placeholders));
  for (const Formula& formula : result_.formulas.terms) {
    if (contains({"v", "vz"}, formula.key())) interpreter.interpret(formula);
  }
  const auto is_buoyant = [&](const Unknown& other) {
    return other.kind == Unknown::Kind::scalar && other.name != "th" &&
           interpreter.used_names().count(other.name) > 0;
  };
  if (std::none_of(equations.unknowns.begin(), equations.unknowns.end(), is_buoyant)) return;
  unknown("v").balances_mean = false;
  unknown("th").mean_rule = Unknown::MeanRule::evolves;
  publish_unknowns();
}

void Reader::check_formulas() {
  couple_means();
  FieldStore placeholders;
  const Flow flow = placeholder_flow(result_, placeholders);
  const RightSides sides = right_sides_of(flow);
  if (result_.grid.walled()) {
    suit_walls_to_terms(sides);
    check_wall_values();
  }
  check_definitions(flow);
  skip_restarted_start();
  result_.formulas.singular_places = sides.singular_places;
  if (result_.equations.has("v") && sides.of.count("v") > 0)
    result_.equations.typed_viscosity = sides.of.at("v").linear.diffusivity;
}

}  // namespace wraith
