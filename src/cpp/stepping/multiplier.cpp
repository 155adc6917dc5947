#include "stepping/multiplier.hpp"

#include "problem/right_sides.hpp"
#include "problem/system.hpp"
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
  Vector rate =
      flow.equations().or_zero(unknown.damping.diffusivity) * laplacian(flow.vector(unknown.name));
  const std::vector<Expression> terms = side.terms();
  for (int axis = 0; axis < 3; ++axis)
    rate[axis] = dealiased(filtered(terms[axis]) + rate[axis] + flow.force(unknown.name)[axis]);
  const Field potential = flow.space->make_field();
  flow.space->find_potential(rate, vanishing_at(unknown.walls), potential.view());
  return {rate, potential};
}

}  // namespace

Field find_multiplier(const Flow& flow, const Unknown& unknown) {
  const RightSide side = flow.problem.system->right_sides(flow).of.at(unknown.name);
  Field potential = free_rate(flow, unknown, side).second;
  if (!side.multiplier_excess.is_zero())
    flow.space->assign({potential.view()},
                       {potential - filtered(dealiased(side.multiplier_excess))});
  return potential;
}

std::vector<Field> find_constrained_rate(const Flow& flow, const Unknown& unknown) {
  const auto [rate, potential] =
      free_rate(flow, unknown, flow.problem.system->right_sides(flow).of.at(unknown.name));
  std::vector<Field> fields = make_fields(*flow.space, unknown);
  flow.space->assign(views_of(fields), components_of(rate - gradient(potential)));
  return fields;
}

}  // namespace wraith
