#include "problem/typed/terms.hpp"

#include "problem/system.hpp"
#include "problem/systems/incompressible.hpp"
#include "problem/typed/names.hpp"
#include "problem/typed/own_terms.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

/// A mask of this thickness, times sqrt(diffusivity friction_time), puts the apparent wall where
/// the body is (Hester, Vasil and Burns 2021).
constexpr double mask_thickness = 2.648;
/// The thickness in cells that the default friction gives.
constexpr double mask_cells = 1.5;
/// A friction counts this many times in the limit of a step, so that advection at its own limit can
/// share the scheme's stable range with it.
constexpr double friction_weight = 1.6;

Vocabulary with_white_noise(Vocabulary vocabulary) {
  vocabulary.has_white_noise = true;
  return vocabulary;
}

/// Adds the terms and the body of the input to a system's right sides.
class TypedTerms {
 public:
  TypedTerms(const Flow& flow, RightSides& sides)
      : flow_(flow),
        sides_(sides),
        interpreter_(with_white_noise(vocabulary_of(flow))),
        graph_(interpreter_.graph()),
        lowering_(graph_, flow.grid(), flow.store, sides.slots),
        fluid_(components_named(flow.equations(), fluid_name(flow.equations()))) {}

  void add() {
    const Formulas& formulas = flow_.problem.formulas;
    ByUnknown<std::vector<Graph::Id>> terms;
    for (const Formula& formula : formulas.terms) {
      for (const auto& [target, value] : assignments_of(formula, flow_.equations(), interpreter_)) {
        Graph::Id& sum = part_for(target, terms);
        sum = graph_.add(sum, value);
      }
    }
    for (const auto& [name, parts] : terms) add_terms(*flow_.equations().find(name), parts);
    if (formulas.solid) add_solid(*formulas.solid);
    sides_.speeds.drag += friction_weight * fastest_rate_;
    sides_.singular_places = graph_.singular_places();
  }

 private:
  Graph::Id& part_for(const Component& target, ByUnknown<std::vector<Graph::Id>>& parts) {
    std::vector<Graph::Id>& own = parts[target.unknown->name];
    own.resize(target.unknown->size(), graph_.constant(0));
    return own[target.index];
  }

  Expression expression_of(const Component& component) const {
    return component.unknown != nullptr ? flow_.fields.at(component.unknown->name)[component.index]
                                        : Expression();
  }
  Tensor fluid() {
    Tensor velocity;
    for (const Component& component : fluid_)
      velocity.push_back(graph_.field(expression_of(component)));
    return velocity;
  }

  void add_named(const std::string& unknown, const std::string& name,
                 const std::vector<Graph::Id>& parts) {
    NamedTerm& term =
        sides_[unknown].named_terms.emplace_back(NamedTerm{name, {}, NamedTerm::Kind::typed});
    for (const Graph::Id part : parts) term.components.push_back(lowering_.in_columns(part));
  }

  void add_terms(const Unknown& unknown, const std::vector<Graph::Id>& parts) {
    std::vector<Graph::Id> fields;
    for (const Expression& field : flow_.fields.at(unknown.name))
      fields.push_back(graph_.field(field));
    OwnTerms own(graph_, fields, parts);
    RightSide& side = sides_[unknown.name];
    side.order_in_z = own.order_in_z();
    side.linear = own.take_linear_part(
        flow_.grid(), flow_.problem.discretisation.is_exponential && side.dispersion == 0,
        lowering_);
    if (!fluid_.empty()) take_advection(unknown, own);
    const std::optional<double> rate = own.fastest_rate(flow_, lowering_);
    fastest_rate_ = std::max(fastest_rate_, rate.value_or(0));
    sides_.speeds.are_complete &= rate.has_value();
    add_named(unknown.name, "typed", own.terms());
  }

  /// Advection by the fluid has a known speed, and that of the fluid itself a cheaper form.
  void take_advection(const Unknown& unknown, OwnTerms& own) {
    const Calculus& calculus = interpreter_.calculus();
    const Tensor velocity = fluid();
    std::vector<Graph::Id> pattern;
    for (const Graph::Id field : own.fields())
      pattern.push_back(graph_.scale(-1, calculus.dot(velocity, calculus.gradient({field}))[0]));
    const double advective = own.take_multiple_of(pattern);
    const bool is_fluid = unknown.is_solenoidal && own.fields() == velocity;
    const double rotational =
        is_fluid ? own.take_multiple_of(calculus.cross(velocity, calculus.curl(velocity))) : 0;
    const double factor = advective + rotational;
    if (advective == 0 && rotational == 0) return;

    RightSide& side = sides_[unknown.name];
    const bool was_advected =
        std::any_of(side.named_terms.begin(), side.named_terms.end(),
                    [](const NamedTerm& term) { return term.name == "advection"; });
    if (std::abs(factor + (was_advected ? 1 : 0)) > 1) sides_.speeds.are_complete = false;
    for (int axis = 0; axis < 3; ++axis)
      sides_.speeds.flow[calculus.axis_of(axis)] = expression_of(fluid_[axis]);
    if (!is_fluid)
      return add_named(unknown.name, "advection", Calculus::each(pattern, [&](Graph::Id part) {
                         return graph_.scale(factor, part);
                       }));

    NamedTerm term = incompressible::self_advection(flow_, flow_.vector(unknown.name));
    for (Expression& component : term.components) component = factor * component;
    side.named_terms.push_back(
        {term.name, term.components, NamedTerm::Kind::typed, factor * term.head});
  }

  double diffusivity_of(const Unknown& unknown) {
    const bool is_plain = unknown.damping.order.empty() || flow_[unknown.damping.order] == 1;
    return (is_plain ? flow_.equations().or_zero(unknown.damping.diffusivity) : 0) +
           sides_[unknown.name].linear.diffusivity;
  }

  /// The widest spacing along the axes on which the body depends.
  double cell_of(Graph::Id distance) const {
    const Grid& grid = flow_.grid();
    double cell = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (graph_.depends(distance, 1U << axis) && graph_.is_active(axis))
        cell = std::max(cell,
                        axis == z_axis ? grid.spacing_at(grid.planes() / 2) : grid.spacing(axis));
    }
    return cell;
  }

  std::vector<std::pair<Component, Graph::Id>> held_values(const Solid& solid) {
    std::vector<std::pair<Component, Graph::Id>> held;
    for (const Component& component : fluid_) {
      if (component.unknown != nullptr) held.emplace_back(component, graph_.constant(0));
    }
    for (const Formula& formula : solid.values) {
      for (const auto& given : assignments_of(formula, flow_.equations(), interpreter_)) {
        const auto known = std::find_if(held.begin(), held.end(), [&](const auto& other) {
          return other.first.name() == given.first.name();
        });
        if (known == held.end()) {
          held.push_back(given);
        } else {
          known->second = graph_.add(known->second, given.second);
        }
      }
    }
    if (held.empty())
      solid.distance.refuse_at(0,
                               "this solver has no velocity to hold at rest; give the value that "
                               "some unknown takes in the body");
    return held;
  }

  void add_solid(const Solid& solid) {
    const Graph::Id distance = interpreter_.interpret(solid.distance, 1)[0];
    const double cell = cell_of(distance);
    if (graph_.depends(distance, Graph::on_grid | Graph::on_means) || cell == 0)
      solid.distance.refuse_at(
          0, "a distance is a function of the position, and perhaps of t; write it in those alone");
    const auto held = held_values(solid);
    const double leading = diffusivity_of(*held[0].first.unknown);
    if (solid.friction_time == 0 && leading <= 0)
      solid.distance.refuse_at(0,
                               "without plain diffusion nothing tells the time of the body's "
                               "friction; give eta in &solid");
    const double time = solid.friction_time > 0
                            ? solid.friction_time
                            : std::pow(mask_cells * cell / mask_thickness, 2) / leading;

    ByUnknown<std::vector<Graph::Id>> terms;
    for (const auto& [target, value] : held) {
      const double diffusivity = diffusivity_of(*target.unknown);
      const double thickness =
          diffusivity > 0 ? mask_thickness * std::sqrt(diffusivity * time) : mask_cells * cell;
      const Graph::Id twice_mask = graph_.add(
          Graph::one, graph_.function(Function::tanh, graph_.scale(2 / thickness, distance)), -1);
      const Graph::Id lack = graph_.add(value, graph_.field(expression_of(target)), -1);
      part_for(target, terms) = graph_.scale(1 / (2 * time), graph_.multiply(twice_mask, lack));
      sides_.speeds.are_complete &= !graph_.depends(value, Graph::on_fields | Graph::on_time);
    }
    for (const auto& [name, parts] : terms) add_named(name, "solid", parts);
    sides_.speeds.are_complete &= graph_.is_static(distance);
    sides_.speeds.drag += 1 / time;
    sides_.friction_time = time;
  }

  const Flow& flow_;
  RightSides& sides_;
  Interpreter interpreter_;
  Graph& graph_;
  Lowering lowering_;
  std::vector<Component> fluid_;
  double fastest_rate_ = 0;
};

/// A sponge or a body shares the transforms of the rotational form, which then has 9 to Basdevant's
/// 11. With a magnetic field it has 18 to 17.
bool prefers_rotational_form(const Flow& flow, const RightSides& sides) {
  const auto fluid = sides.of.find(fluid_name(flow.equations()));
  if (fluid == sides.of.end() || flow.has("a")) return false;
  const auto has_plain_product = [](const Expression& component) {
    return std::any_of(component.terms.begin(), component.terms.end(),
                       [](const Term& term) { return term.pointwise && !term.has_operator(); });
  };
  const std::vector<Expression> terms = fluid->second.terms();
  return std::count_if(terms.begin(), terms.end(), has_plain_product) > 1;
}

}  // namespace

RightSides right_sides_of(const Flow& flow) {
  RightSides sides = flow.problem.system->right_sides(flow);
  const Formulas& formulas = flow.problem.formulas;
  for (const Unknown& unknown : flow.equations().stepped()) {
    RightSide& side = sides[unknown.name];
    if (side.named_terms.empty()) side.add_parts("", std::vector<Expression>(unknown.size()));
    for (NamedTerm& term : side.named_terms) {
      if (term.kind != NamedTerm::Kind::balanced || !unknown.balances_mean) continue;
      for (Expression& component : term.components) component = without_mean(component);
    }
  }
  if (!formulas.act()) return sides;
  TypedTerms(flow, sides).add();
  if (flow.allows_any_form && prefers_rotational_form(flow, sides)) {
    Flow rotational = flow;
    rotational.allows_any_form = false;
    return right_sides_of(rotational);
  }
  if (flow.space != nullptr) sides.slots.fill(*flow.space, {flow.time, flow.time});
  return sides;
}

const Formula* find_singular_term(const Flow& flow) {
  for (const Formula& formula : flow.problem.formulas.terms) {
    Interpreter interpreter(with_white_noise(vocabulary_of(flow)));
    Slots slots;
    Lowering lowering(interpreter.graph(), flow.grid(), flow.store, slots);
    Sum<Expression> squares;
    for (const Graph::Id part : interpreter.interpret(formula))
      squares = squares + square(lowering.in_columns(part));
    slots.fill(*flow.space, {flow.time, flow.time});
    if (!is_finite(flow.space->mean(squares))) return &formula;
  }
  return nullptr;
}

}  // namespace wraith
