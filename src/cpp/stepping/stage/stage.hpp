#pragma once

// One Runge-Kutta stage on a block of columns, once the planes have formed its pointwise terms.

#include <vector>

#include "stepping/stage/advance.hpp"
#include "stepping/stage/exact_terms.hpp"
#include "stepping/stage/walls.hpp"

namespace wraith {

/// One copy of all components, in the order of a StagePlan's equations.
using Register = std::vector<FieldView>;

template <class Backend>
struct Stage {
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  const StagePlan& plan;
  Scheme::Stage row;
  double dt;
  double advance;  ///< the time from the stage's input to its result
  bool is_last;
  bool start_is_read_later;
  bool continues_sum;  ///< an earlier stage had weights
  double sum_weight;   ///< the total of the weights so far

  const Register& start;
  const Register& now;
  const Register& sum;
  const Register& target;
  const std::vector<Expression>& forces;
  const ByUnknown<Field>& multipliers;

  const Stencils<Real>& stencils;
  Real slip_ratio;  ///< this stage's length over the last one's
  FlowControl<Pack> flow_control;
  bool keeps_multipliers;
  bool integrates_forces;  ///< exactly, with the damping, which needs them steady over the step

  /// `is_forced` is false where the forces have no modes but a mean.
  void run(const Block& block, bool is_forced) const {
    const auto scope = block.scratch_scope();
    expect_registers(block);
    receive_results(block, plan.evaluation.last().planes);
    // One unknown's terms read the others, so all are gathered before any is overwritten.
    std::vector<ComponentLines<Pack>> lines;
    lines.reserve(start.size());
    for (const Equation& equation : plan.equations) {
      for (const Equation::Component& component : equation.components)
        lines.push_back(gather(block, component, length(lines), is_forced));
    }
    const bool moves = plan.frame != Frame{} && advance != 0;
    const Lines<Pack> phases = moves ? frame_phases(block, plan.frame, advance) : Lines<Pack>();
    Index first = 0;
    for (const Equation& equation : plan.equations) {
      const auto inner_scope = block.scratch_scope();
      const std::array<Lines<Pack>, 3> sums = form_sums(block, equation, first, &lines[first]);
      if (block.context.space.grid().walled()) {
        advance_between_walls(block, equation, &lines[first]);
      } else {
        advance_in_box(block, equation, &lines[first]);
      }
      for (Index i = 0; i < equation.unknown.size() && !is_last; ++i) {
        if (sums.at(i))
          copy_points(block, sums[i], block.lines(sum[first + i]), block.geometry.modes);
      }
      if (phases) move_with_frame(block, equation, first, phases);
      if (plan.integrates_damping && advance != 0)
        damp(block, equation, first, is_forced && integrates_forces);
      if (equation.dispersion != 0 && advance != 0) disperse(block, equation, first);
      first += equation.unknown.size();
    }
  }

 private:
  Real step() const { return static_cast<Real>(row.length * dt); }

  /// Lets this block's transforms fetch what the next block will read and write.
  void expect_registers(const Block& block) const {
    const Register& other = &now != &start ? now : target;
    Index number = 0;
    for (const Equation& equation : plan.equations) {
      for (const Equation::Component& component : equation.components) {
        if (!component.is_left_out()) {
          block.expect_next(start[number]);
          if (&other != &start) block.expect_next(other[number]);
        }
        ++number;
      }
    }
  }

  ComponentLines<Pack> gather(const Block& block, const Equation::Component& component,
                              Index number, bool is_forced) const {
    if (component.is_left_out()) return {};
    ComponentLines<Pack> lines{block.lines(is_last && continues_sum ? sum[number] : start[number]),
                               block.lines(now[number]),
                               {},
                               {},
                               block.lines(target[number])};
    if (component.own_result) {
      lines.rate = block.lines(*component.own_result);
      accumulate(block, component.terms, lines.rate);
    } else {
      lines.rate = block.scratch();
      evaluate(block, component.terms, lines.rate);
    }
    const Expression& force = forces[number];
    const bool has_force = is_forced && !force.is_zero() && !integrates_forces;
    if (!component.unfiltered_terms.is_zero()) {
      lines.source = block.scratch();
      evaluate(block, component.unfiltered_terms, lines.source);
      if (has_force) accumulate(block, force, lines.source);
    } else if (has_force) {
      lines.source = spectral_values(block, force);
    }
    return lines;
  }

  /// The scheme's weighted sum so far, in scratch, since its register may still hold u0.
  std::array<Lines<Pack>, 3> form_sums(const Block& block, const Equation& equation, Index first,
                                       ComponentLines<Pack>* lines) const {
    std::array<Lines<Pack>, 3> sums{};
    for (Index i = 0; i < equation.unknown.size() && row.has_weights(); ++i) {
      if (equation.components[i].is_left_out()) continue;
      sums.at(i) = block.scratch();
      add_weighted(block, continues_sum ? block.lines(sum[first + i]) : Lines<Pack>(),
                   static_cast<Real>(row.start_weight),
                   row.start_weight != 0 ? block.lines(start[first + i]) : lines[i].now,
                   static_cast<Real>(row.input_weight), lines[i].now, sums[i]);
      if (is_last) lines[i].base = sums[i];
    }
    return sums;
  }

  void advance_in_box(const Block& block, const Equation& equation,
                      const ComponentLines<Pack>* lines) const {
    const Unknown& unknown = equation.unknown;
    const Damping& damping = equation.damping;
    const bool is_explicit = !plan.integrates_damping;
    const auto diffusivity = static_cast<Real>(is_explicit ? damping.diffusivity : 0);
    const Lines<Pack> table =
        is_explicit && damping.table ? block.lines(damping.table->table.view()) : Lines<Pack>();
    if (unknown.is_solenoidal)
      return advance_masked<3>(block, lines, step(), diffusivity, table, unknown.mean_rule);
    for (Index i = 0; i < unknown.size(); ++i)
      advance_masked<1>(block, lines + i, step(), diffusivity, table, unknown.mean_rule);
  }

  void advance_between_walls(const Block& block, const Equation& equation,
                             const ComponentLines<Pack>* lines) const {
    VectorLines<Pack> moved{};
    VectorLines<Pack> result{};
    for (Index i = 0; i < equation.unknown.size(); ++i) {
      if (equation.components[i].is_left_out()) continue;
      advance_filtered(
          block, lines[i], step(), static_cast<Real>(equation.damping.diffusivity),
          {{static_cast<Real>(plan.frame[x_axis]), static_cast<Real>(plan.frame[y_axis])}});
      moved[i] = lines[i].rate;
      result[i] = lines[i].target;
    }
    std::visit(
        [&](const auto& walls) { this->constrain(block, equation.unknown, walls, moved, result); },
        equation.unknown.walls);
  }

  /// Calls visit(lines, weight) for a component's result, and for each register that a later stage
  /// reads. The weight is how many states a register adds up.
  template <class Visit>
  void for_each_carried(const Block& block, Index number, const Visit& visit) const {
    visit(block.lines(target[number]), 1.0);
    if (start_is_read_later) visit(block.lines(start[number]), 1.0);
    if (!is_last && (continues_sum || row.has_weights()))
      visit(block.lines(sum[number]), sum_weight);
  }

  void damp(const Block& block, const Equation& equation, Index first, bool is_forced) const {
    const auto factors =
        damping_factors(block, equation, static_cast<Real>(advance), plan.damps_implicitly);
    for (Index i = first; i < first + equation.unknown.size(); ++i) {
      const Lines<Pack> force =
          is_forced && !forces[i].is_zero() ? spectral_values(block, forces[i]) : Lines<Pack>();
      for_each_carried(block, i, [&](Lines<Pack> lines, double weight) {
        apply_damping(block, factors, static_cast<Real>(weight), force, lines);
      });
    }
  }

  void disperse(const Block& block, const Equation& equation, Index first) const {
    const auto turns = dispersion_turns(block, static_cast<Real>(equation.dispersion * advance));
    std::vector<Lines<Pack>> real_parts;
    for_each_carried(block, first, [&](Lines<Pack> lines, double) { real_parts.push_back(lines); });
    auto real_part = real_parts.begin();
    for_each_carried(block, first + 1, [&](Lines<Pack> lines, double) {
      apply_turns(block, turns, *real_part++, lines);
    });
  }

  /// The shift commutes with the wall conditions, so it can come after them.
  void move_with_frame(const Block& block, const Equation& equation, Index first,
                       Lines<Pack> phases) const {
    for (Index i = 0; i < equation.unknown.size(); ++i) {
      if (equation.components[i].is_left_out()) continue;
      for_each_carried(block, first + i, [&](Lines<Pack> lines, double) {
        apply_phases(block, phases, lines, block.geometry.modes);
      });
    }
    if (equation.unknown.multiplier.empty()) return;
    const Index planes = block.geometry.planes;
    apply_phases(block, phases, multiplier_of(block, equation.unknown), planes,
                 keeps_multipliers ? 1 : planes - 1);
  }

  Lines<Pack> multiplier_of(const Block& block, const Unknown& unknown) const {
    return block.lines(multipliers.at(unknown.name).view());
  }

  void constrain(const Block& block, const Unknown& unknown, const VelocityWalls& walls,
                 VectorLines<Pack> moved, VectorLines<Pack> result) const {
    constrain_velocity(block, stencils, walls, slip_ratio, flow_control, moved, result,
                       multiplier_of(block, unknown), keeps_multipliers);
  }

  void constrain(const Block& block, const Unknown& unknown, const ScalarWalls& walls,
                 VectorLines<Pack> moved, VectorLines<Pack> result) const {
    for (Index i = 0; i < unknown.size(); ++i)
      constrain_scalar(block, stencils, walls, unknown.is_filtered_again, moved[i], result[i]);
  }

  void constrain(const Block& block, const Unknown& unknown, const MagneticWalls& walls,
                 VectorLines<Pack> moved, VectorLines<Pack> result) const {
    constrain_potential(block, stencils, walls, moved, result, multiplier_of(block, unknown),
                        keeps_multipliers);
  }
};

}  // namespace wraith
