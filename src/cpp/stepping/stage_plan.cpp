#include "stepping/stage_plan.hpp"

#include <cmath>
#include <stdexcept>

#include "problem/flow.hpp"

namespace wraith {
namespace {

/// The longest wave along each axis and the shortest waves, where a damping has its extremes.
std::vector<Wavevector> extreme_wavevectors(const Grid& grid) {
  std::vector<Wavevector> extremes{{std::sqrt(grid.largest_square()), 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.size(axis) > 1) extremes.emplace_back()[axis] = grid.wavenumber_step(axis);
  }
  return extremes;
}

/// Gathers the peaks that a stage is to measure, before their operands have numbers.
class PeakPlanner {
 public:
  using Measure = PlanePlan::Peak::Measure;

  void add(double Peaks::*member, Measure measure, const Vector& vector,
           std::array<double, 3> weights, std::array<double, 3> offsets = {}) {
    for (int axis = 0; axis < 3; ++axis) {
      // A factor or a constant in the weight needs no operand of its own.
      Expression part = vector[axis];
      if (part.terms.empty() && offsets[axis] == 0) {
        weights[axis] *= measure == Measure::value    ? part.constant
                         : measure == Measure::square ? part.constant * part.constant
                                                      : std::abs(part.constant);
        part = Expression::uniform(1);
      } else if (length(part.terms) == 1 && part.constant == 0 && !part.is_linear() &&
                 part.terms[0].factor > 0) {
        weights[axis] *= std::exchange(part.terms[0].factor, 1);
      }
      shown.push_back(weights[axis] == 0 && axis > 0 ? shown.back() : part);
    }
    peaks_.push_back({{}, weights, measure, offsets, measure == Measure::magnitude});
    members_.push_back(member);
  }

  void add_value(double Peaks::*member, const Expression& value, double weight = 1) {
    add(member, Measure::value, {value, {}, {}}, {weight, 0, 0});
  }

  void finish(StagePlan& plan) {
    const std::vector<Index>& operands = plan.evaluation.last().shown;
    for (Index i = 0; i < length(operands); ++i) peaks_[i / 3].operands[i % 3] = operands[i];
    plan.peaks = peaks_;
    plan.peak_members = members_;
  }

  std::vector<Expression> shown;

 private:
  std::vector<PlanePlan::Peak> peaks_;
  std::vector<double Peaks::*> members_;
};

PeakPlanner plan_peaks(const Flow& flow, const RightSides& sides, const Frame& frame) {
  constexpr auto magnitude = PeakPlanner::Measure::magnitude;
  const Grid& grid = flow.grid();
  const Speeds& speeds = sides.speeds;
  std::array<double, 3> per_cell{};
  for (int axis = 0; axis < 3; ++axis)
    per_cell[axis] = grid.size(axis) > 1 ? grid.reach() / grid.spacing(axis) : 0;

  PeakPlanner planner;
  const bool has_flow =
      !std::all_of(speeds.flow.begin(), speeds.flow.end(), std::mem_fn(&Expression::is_zero));
  if (has_flow && grid.is_shifted)
    planner.add(&Peaks::crossing_square, PeakPlanner::Measure::square, speeds.flow,
                {per_cell[0] * per_cell[0], per_cell[1] * per_cell[1], per_cell[2] * per_cell[2]});
  if (has_flow && !grid.is_shifted)
    planner.add(&Peaks::crossing, magnitude, speeds.flow, per_cell,
                {frame[x_axis], frame[y_axis], 0});
  if (flow.problem.discretisation.limits_mean_flow && !speeds.flow[z_axis].is_zero())
    planner.add(&Peaks::crossing_in_z, magnitude, speeds.flow, {0, 0, per_cell[z_axis]});
  if (speeds.alfven) planner.add(&Peaks::alfven_crossing, magnitude, *speeds.alfven, per_cell);
  if (speeds.alfven && flow.problem.discretisation.diffuses_implicitly())
    planner.add(&Peaks::alfven_square, PeakPlanner::Measure::square, *speeds.alfven, {1, 1, 1});
  if (!speeds.sound_square.is_zero()) planner.add_value(&Peaks::sound_square, speeds.sound_square);
  if (!speeds.specific_volume.terms.empty())
    planner.add_value(&Peaks::specific_volume, speeds.specific_volume);
  for (const auto& [name, value] : sides.positive) planner.add_value(&Peaks::deficit, value, -1);
  return planner;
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
    if (side == sides.of.end() || length(side->second.terms()) != unknown.size())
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

std::vector<Expression> Equation::values() const {
  std::vector<Expression> result;
  result.reserve(components.size());
  for (const Component& component : components) result.push_back(component.value);
  return result;
}

Damping plan_damping(const Flow& flow, const Unknown& unknown, const RightSide& side) {
  const WeightFunction& gain = side.gain;
  const Equations& equations = flow.equations();
  const double order = unknown.damping.order.empty() ? 1 : flow[unknown.damping.order];
  const double diffusivity =
      side.diffuses_itself && order == 1 ? 0 : equations.or_zero(unknown.damping.diffusivity);
  const double friction = equations.or_zero(unknown.damping.friction);
  const double friction_order = equations.or_zero(unknown.damping.friction_order);
  const LinearPart& typed = side.linear;
  const auto own_rate = [&](const Wavevector& k) {
    const double square = square_of(k);
    if (square == 0) return 0.0;
    return (gain ? gain(k) : 1) *
           (diffusivity * std::pow(square, order) + friction * std::pow(square, -friction_order));
  };
  const auto plain_rate = [&](const Wavevector& k) {
    return own_rate(k) + typed.diffusivity * square_of(k);
  };
  Damping damping{diffusivity + typed.diffusivity, {}, 0, typed.drag};
  for (const Wavevector& k : extreme_wavevectors(flow.grid()))
    damping.fastest = std::max(damping.fastest, plain_rate(k));
  damping.fastest += std::abs(typed.drag) + typed.fastest;
  if (order == 1 && friction == 0 && !gain && !typed.damping) return damping;
  if (flow.grid().walled())
    refuse("between walls {} takes plain diffusion only; leave {} at 1 and {} at 0", unknown.name,
           unknown.damping.order, unknown.damping.friction);
  damping.table = flow.store.weight("damping of " + unknown.name, [&](const Wavevector& k) {
    return plain_rate(k) + typed.drag + (typed.damping ? typed.damping(k) : 0);
  });
  return damping;
}

Expression multiplier_excess(const Flow& flow, const RightSide& side) {
  return flow.grid().walled() && !flow.has("a") ? side.head() : Expression();
}

Expression damping_term(const Damping& damping, const Expression& value) {
  return damping.table ? -1 * weighted(*damping.table, value)
                       : damping.diffusivity * laplacian(value) - damping.drag * value;
}

std::vector<Expression> tendency(const Flow& flow, const RightSides& sides, const StagePlan& plan,
                                 const std::string& unknown) {
  const Equation& equation =
      *std::find_if(plan.equations.begin(), plan.equations.end(),
                    [&](const Equation& other) { return other.unknown.name == unknown; });
  std::vector<Expression> parts = sides.of.at(unknown).terms();
  for (Index i = 0; i < length(parts); ++i) {
    parts[i] = parts[i] + damping_term(equation.damping, flow.fields.at(unknown)[i]);
    if (equation.frequency) parts[i] = parts[i] + sides.of.at(unknown).linear.wave_terms[i];
    if (equation.is_forced) parts[i] = parts[i] + flow.forces.at(unknown)[i];
  }
  if (equation.unknown.is_solenoidal) parts = components_of(solenoidal(vector_of(parts)));
  for (Expression& part : parts) part = dealiased(part);
  return parts;
}

StagePlan plan_stage(const Flow& flow, const RightSides& sides, const Frame& frame) {
  require_one_side_each(flow, sides);
  StagePlan plan;
  const bool is_exact = flow.problem.discretisation.is_exponential;
  plan.damps_implicitly = sides.damps_implicitly && !is_exact;
  plan.integrates_damping =
      is_exact || plan.damps_implicitly || flow.problem.discretisation.diffuses_implicitly();
  plan.frame = frame;
  std::vector<Expression> terms;
  for (const Unknown& unknown : flow.equations().stepped()) {
    const RightSide& side = sides.of.at(unknown.name);
    Equation equation{unknown,
                      {},
                      plan_damping(flow, unknown, side),
                      {},
                      side.is_forced,
                      multiplier_excess(flow, side),
                      is_exact ? side.dispersion : 0};
    if (side.gain) equation.gain = flow.store.weight("gain of " + unknown.name, side.gain);
    if (side.linear.frequency)
      equation.frequency = flow.store.weight("frequency of " + unknown.name, side.linear.frequency);
    equation.is_made_real = !flow.problem.formulas.terms.empty();
    const std::vector<Expression> sums = side.terms(equation.gain);
    const auto with_gain = [&](const Expression& term) {
      return equation.gain ? weighted(*equation.gain, term) : term;
    };
    for (Index i = 0; i < unknown.size(); ++i) {
      const Expression& value = flow.fields.at(unknown.name)[i];
      terms.push_back(sums[i]);
      if (side.dispersion != 0 && !is_exact)
        terms.back() = terms.back() + (i == 0 ? -side.dispersion : side.dispersion) *
                                          laplacian(flow.fields.at(unknown.name).at(1 - i));
      const Expression unfiltered =
          side.unfiltered_terms.empty() ? Expression() : side.unfiltered_terms.at(i);
      equation.components.push_back({value, {}, {}, with_gain(unfiltered)});
    }
    plan.equations.push_back(equation);
  }

  PeakPlanner peaks = plan_peaks(flow, sides, frame);
  if (flow.grid().ny == 1) {
    for (Expression& term : terms) term = without_derivatives(term, y_axis);
    for (Expression& operand : peaks.shown) operand = without_derivatives(operand, y_axis);
  }
  plan.evaluation = plan_evaluation(
      terms, [&] { return flow.store.make_field(); }, peaks.shown,
      [&](Index number) { return flow.store.scratch_table(number); }, flow.grid().is_shifted);
  peaks.finish(plan);
  const Trip& trip = plan.evaluation.last();
  auto value = trip.values.begin();
  for (Equation& equation : plan.equations) {
    for (Equation::Component& component : equation.components)
      bind_terms(component, *value++, trip);
  }
  plan.slots = sides.slots;
  plan.speeds = sides.speeds;
  for (const int axis : {x_axis, y_axis}) plan.speeds.flow[axis].constant -= frame[axis];
  return plan;
}

}  // namespace wraith
