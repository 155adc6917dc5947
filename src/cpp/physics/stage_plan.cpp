#include "physics/stage_plan.hpp"

#include <cmath>
#include <stdexcept>

namespace wraith {
namespace {

/// The longest wave along each axis and the shortest waves, where a damping has its extremes.
std::vector<Wavevector> extreme_wavevectors(const Grid& grid) {
  std::vector<Wavevector> extremes{{std::sqrt(largest_square(grid)), 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.size(axis) > 1) extremes.emplace_back()[axis] = grid.wavenumber_step(axis);
  }
  return extremes;
}

Damping plan_damping(const Flow& flow, const Unknown& unknown, const WeightFunction& gain) {
  const double diffusivity = flow[unknown.damping.diffusivity];
  const double order = flow[unknown.damping.order];
  const double friction = flow[unknown.damping.friction];
  const double friction_order = flow[unknown.damping.friction_order];
  const auto rate = [&](const Wavevector& k) {
    const double square = square_of(k);
    if (square == 0) return 0.0;
    return (gain ? gain(k) : 1) *
           (diffusivity * std::pow(square, order) + friction * std::pow(square, -friction_order));
  };
  Damping damping{diffusivity, {}, 0};
  for (const Wavevector& k : extreme_wavevectors(flow.grid()))
    damping.fastest = std::max(damping.fastest, rate(k));
  if (order == 1 && friction == 0 && !gain) return damping;
  if (flow.grid().walled())
    refuse("between walls {} takes plain diffusion only; leave {} at 1 and {} at 0", unknown.name,
           unknown.damping.order, unknown.damping.friction);
  damping.table = flow.store.weight("damping of " + unknown.name, rate);
  return damping;
}

PlanePlan::Peak crossing_rate(const Grid& grid, const PlanePlan::Operands& velocity) {
  PlanePlan::Peak peak{velocity, {}, false};
  for (int axis = 0; axis < 3; ++axis) {
    peak.weights[axis] = grid.size(axis) > 1 ? 1 / grid.spacing(axis) : 0;
  }
  return peak;
}

/// Gives a component its value from the trip, and lets it work in place where it can.
void bind_terms(Equation::Component& component, const Expression& value, const Trip& trip) {
  component.terms = value;
  if (value.terms.empty()) return;
  const Term& first = value.terms[0];
  Index readers = 0;
  for (const Expression& other : trip.values) {
    for (const Term& term : other.terms) readers += term.field == first.field ? 1 : 0;
  }
  if (first.field.layout != FieldView::Layout::result || first.has_operator() || readers > 1)
    return;
  component.own_result = first.field;
  component.terms.terms.erase(component.terms.terms.begin());
}

void require_one_side_each(const Flow& flow, const RightSides& sides) {
  const std::vector<Unknown> unknowns = flow.equations().stepped();
  for (const Unknown& unknown : unknowns) {
    const auto side = sides.of.find(unknown.name);
    if (side == sides.of.end() || length(side->second.terms) != unknown.size())
      throw std::logic_error("the system has no right side of the size of " + unknown.name);
    for (const Expression& term : side->second.unfiltered_terms) {
      if (!term.is_linear())
        throw std::logic_error("an unfiltered term of " + unknown.name + " is not linear");
    }
  }
  if (sides.of.size() > unknowns.size())
    throw std::logic_error("the system has a right side for an unknown that it does not step");
}

}  // namespace

double largest_square(const Grid& grid) {
  double sum = 0;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double square = std::pow(grid.highest_wavenumber(axis), 2);
    sum += square;
    largest = std::max(largest, square);
  }
  return grid.walled() ? sum : largest;  // a box's corner, or an ellipsoid's longest axis
}

std::vector<Expression> Equation::values() const {
  std::vector<Expression> result;
  result.reserve(components.size());
  for (const Component& component : components) result.push_back(component.value);
  return result;
}

StagePlan plan_stage(const Flow& flow, const RightSides& sides, const Frame& frame) {
  require_one_side_each(flow, sides);
  StagePlan plan;
  plan.integrates_damping = flow.configuration.discretisation.is_own() && !flow.grid().walled();
  plan.frame = frame;
  std::vector<Expression> terms;
  for (const Unknown& unknown : flow.equations().stepped()) {
    const RightSide& side = sides.of.at(unknown.name);
    Equation equation{unknown,
                      {},
                      plan_damping(flow, unknown, side.gain),
                      {},
                      side.is_forced,
                      side.potential_excess};
    if (side.gain) equation.gain = flow.store.weight("gain of " + unknown.name, side.gain);
    const auto with_gain = [&](const Expression& term) {
      return equation.gain ? weighted(*equation.gain, term) : term;
    };
    for (Index i = 0; i < unknown.size(); ++i) {
      const Expression& value = flow.fields.at(unknown.name)[i];
      terms.push_back(with_gain(side.terms[i]) + frame[x_axis] * derivative(value, x_axis) +
                      frame[y_axis] * derivative(value, y_axis));
      const Expression unfiltered =
          side.unfiltered_terms.empty() ? Expression() : side.unfiltered_terms.at(i);
      equation.components.push_back({value, {}, {}, with_gain(unfiltered)});
    }
    plan.equations.push_back(equation);
  }

  plan.evaluation = plan_evaluation(terms, [&] { return flow.store.make_field(); });
  Trip& trip = plan.evaluation.trips.back();
  auto value = trip.values.begin();
  for (Equation& equation : plan.equations) {
    for (Equation::Component& component : equation.components)
      bind_terms(component, *value++, trip);
  }
  plan.speeds = sides.speeds;
  plan.crossing_rates = {crossing_rate(flow.grid(), trip.planes.values(sides.speeds.flow))};
  for (const int axis : {x_axis, y_axis}) {
    plan.crossing_rates[0].offsets[axis] = frame[axis];
    plan.speeds.flow[axis].constant -= frame[axis];
  }
  if (sides.speeds.alfven)
    plan.crossing_rates.push_back(
        crossing_rate(flow.grid(), trip.planes.values(*sides.speeds.alfven)));
  return plan;
}

}  // namespace wraith
