#include "stepping/multiplier.hpp"

#include "problem/typed/terms.hpp"
#include "problem/typed/wall_values.hpp"
#include "stepping/stage/wall_rules.hpp"

namespace wraith {
namespace {

VanishingPair vanishing_at(const Walls& walls) {
  const auto* magnetic = std::get_if<MagneticWalls>(&walls);
  if (magnetic == nullptr) return {Vanishing::flux, Vanishing::flux};
  return {magnetic_rules((*magnetic)[0]).gauge, magnetic_rules((*magnetic)[1]).gauge};
}

/// du/dt but for the multiplier's gradient, and the function whose gradient that is.
std::pair<Vector, Field> free_rate(const Flow& flow, const Unknown& unknown,
                                   const RightSide& side) {
  Vector rate = (flow.equations().or_zero(unknown.damping.diffusivity) + side.linear.diffusivity) *
                laplacian(flow.vector(unknown.name));
  const std::vector<Expression> terms = side.terms();
  for (int axis = 0; axis < 3; ++axis)
    rate[axis] = dealiased(filtered(terms[axis]) + rate[axis] + flow.force(unknown.name)[axis]);
  const Field potential = flow.space->make_field();
  flow.space->find_potential(divergence(rate),
                             rate[z_axis] - dealiased(wall_acceleration(flow, unknown)),
                             vanishing_at(unknown.walls), potential.view());
  return {rate, potential};
}

}  // namespace

Field find_multiplier(const Flow& flow, const Unknown& unknown) {
  const RightSide side = right_sides_of(flow).of.at(unknown.name);
  Field potential = free_rate(flow, unknown, side).second;
  if (!side.multiplier_excess.is_zero())
    flow.space->assign({potential.view()},
                       {potential - filtered(dealiased(side.multiplier_excess))});
  return potential;
}

Expression periodic_pressure(const Flow& flow) {
  const RightSides sides = right_sides_of(flow);
  const Vector v = flow.vector("v");
  Vector rate = sides.of.at("v").is_forced ? flow.force("v") : Vector();
  for (const NamedTerm& term : sides.of.at("v").named_terms)
    rate = rate + (term.name == "advection" ? advection(v, v) : vector_of(term.components));
  return dealiased(inverse_laplacian(divergence(rate)));
}

void remove_gradient(Engine& engine, const Unknown& unknown, const std::vector<Field>& fields) {
  Space& space = engine.space();
  const Vector vector = vector_of(fields);
  if (!space.grid().walled())
    return space.assign(views_of(fields), components_of(solenoidal(vector)));
  const Field potential = space.make_field();
  const VanishingPair kinds = vanishing_at(unknown.walls);
  if (space.grid().basis() == Basis::continuation)
    return engine.project({fields[0].view(), fields[1].view(), fields[2].view()}, potential.view(),
                          kinds);
  space.find_potential(divergence(vector), vector[z_axis], kinds, potential.view());
  space.assign(views_of(fields), components_of(vector - gradient(potential)));
}

std::vector<Field> find_constrained_rate(const Flow& flow, const Unknown& unknown) {
  const auto [rate, potential] = free_rate(flow, unknown, right_sides_of(flow).of.at(unknown.name));
  std::vector<Field> fields = make_fields(*flow.space, unknown);
  flow.space->assign(views_of(fields), components_of(rate - gradient(potential)));
  return fields;
}

}  // namespace wraith
