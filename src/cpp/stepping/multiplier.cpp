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

/// du/dt between walls, but for the multiplier's gradient.
Vector free_rate(const Flow& flow, const Unknown& unknown, const RightSide& side) {
  Vector rate = (flow.equations().or_zero(unknown.damping.diffusivity) + side.linear.diffusivity) *
                laplacian(flow.vector(unknown.name));
  const std::vector<Expression> terms = side.terms();
  for (int axis = 0; axis < 3; ++axis)
    rate[axis] = dealiased(filtered(terms[axis]) + rate[axis] + flow.force(unknown.name)[axis]);
  return rate;
}

/// On Chebyshev points, the function whose gradient a projection takes from that rate.
Field potential_of(const Flow& flow, const Unknown& unknown, const Vector& rate) {
  Field potential = flow.space->make_field();
  flow.space->find_potential(divergence(rate),
                             rate[z_axis] - dealiased(wall_acceleration(flow, unknown)),
                             vanishing_at(unknown.walls), potential.view());
  return potential;
}

/// The same with continuation.
Field continued_potential_of(Engine& engine, const Flow& flow, const Unknown& unknown,
                             const Vector& rate) {
  Field potential = flow.space->make_field();
  engine.find_potential(rate, dealiased(wall_acceleration(flow, unknown)),
                        vanishing_at(unknown.walls), potential.view());
  return potential;
}

}  // namespace

Field find_multiplier(const Flow& flow, const Unknown& unknown) {
  const RightSide side = right_sides_of(flow).of.at(unknown.name);
  Field potential = potential_of(flow, unknown, free_rate(flow, unknown, side));
  if (const Expression excess = multiplier_excess(flow, side); !excess.is_zero())
    flow.space->assign({potential.view()}, {potential - filtered(dealiased(excess))});
  return potential;
}

Expression find_pressure(Engine& engine, const Flow& flow, const RightSide& side, Field& kept) {
  Space& space = engine.space();
  if (!flow.grid().walled()) {
    const Vector rate = vector_of(side.terms()) + (side.is_forced ? flow.force("v") : Vector());
    kept = space.make_field();
    space.assign({kept.view()},
                 {without_mean(dealiased(inverse_laplacian(divergence(rate)) - side.head()))});
    return kept;
  }
  const Unknown& velocity = *flow.equations().find("v");
  const Vector rate = free_rate(flow, velocity, side);
  kept = flow.grid().is_chebyshev ? potential_of(flow, velocity, rate)
                                  : continued_potential_of(engine, flow, velocity, rate);
  if (const Expression head = side.head(); !head.is_zero())
    space.assign({kept.view()}, {kept - dealiased(filtered(head))});
  Expression pressure = kept;
  pressure.constant = -space.means({{product(pressure, Expression::uniform(1)),
                                     Mean::Region::integral, Mean::Columns::mean}})[0];
  return pressure;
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
  const Vector rate = free_rate(flow, unknown, right_sides_of(flow).of.at(unknown.name));
  const Field potential = potential_of(flow, unknown, rate);
  std::vector<Field> fields = make_fields(*flow.space, unknown);
  flow.space->assign(views_of(fields), components_of(rate - gradient(potential)));
  return fields;
}

}  // namespace wraith
