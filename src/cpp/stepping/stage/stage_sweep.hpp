#pragma once

#include "stepping/stage/error_sums.hpp"
#include "stepping/stage/symmetry.hpp"

namespace wraith {

/// One copy of all components, in the order of a StagePlan's equations.
using Register = std::vector<FieldView>;

struct Registers {
  Register start;    ///< the state
  Register input;    ///< of the stages after the first
  Register history;  ///< the integrator's, and after a checked step the state before it
};

/// The forces as a stage takes them.
struct ActingForces {
  std::vector<Expression> values;  ///< in the order of a register
  std::set<std::string> on_means;  ///< the unknowns on whose means they act in any case
};

/// What the column sweep of a stage does with each block, once the planes have formed the pointwise
/// terms.
template <class Backend>
struct StageSweep {
  using Pack = typename Backend::Pack;
  using Block = ColumnBlock<Backend>;

  const Stage& stage;
  const ColumnIntegrator<Backend>& integrator;
  const Registers& registers;
  const ActingForces& forces;
  const ByUnknown<Field>& multipliers;
  const GivenWalls<Backend>& walls;
  const GridShift<Backend>* shift;       ///< on which the planes have formed the terms
  const ErrorSums<Backend>* error_sums;  ///< null unless this stage ends a checked step

  /// `is_forced` is false where the forces have no modes but a mean.
  void run(const Block& block, bool is_forced) const {
    const auto scope = block.scratch_scope();
    receive_results(block, stage.plan.evaluation.last().planes, shift);
    expect_registers(block);

    // One unknown's terms read the others, so all are gathered before any is overwritten.
    std::vector<UnknownLines<Pack>> unknowns;
    unknowns.reserve(stage.plan.equations.size());
    Index number = 0;
    for (const Equation& equation : stage.plan.equations) {
      const std::string& name = equation.unknown.name;
      UnknownLines<Pack>& lines = unknowns.emplace_back();
      lines.equation = &equation;
      lines.given = walls.of(block, name);
      lines.forces_mean = forces.on_means.count(name) > 0;
      if (multipliers.count(name) > 0) lines.multiplier = block.lines(multipliers.at(name).view());
      for (Index i = 0; i < equation.unknown.size(); ++i)
        lines.components[i] = gather(block, equation.components[i], number++, is_forced);
    }

    for (Index i = 0; i < length(unknowns); ++i) {
      const auto inner_scope = block.scratch_scope();
      if (error_sums != nullptr) {
        advance_and_check(block, i, unknowns[i]);
      } else {
        integrator.advance(block, stage, unknowns[i]);
      }
      for (const ComponentLines<Pack>& component : unknowns[i].components.items) {
        if (component.target && unknowns[i].equation->is_made_real)
          make_hermitian(block, component.target, block.geometry.modes,
                         block.geometry.chebyshev == nullptr);
      }
    }
  }

 private:
  /// Lets this block's transforms fetch what the next block will read and write.
  void expect_registers(const Block& block) const {
    const bool has_input = stage.scheme().size() > 1;
    const bool has_history = has_input && !integrator.works_in_place(stage.scheme());
    Index number = 0;
    for (const Equation& equation : stage.plan.equations) {
      for (const Equation::Component& component : equation.components) {
        if (!component.is_left_out()) {
          block.expect_next(registers.start[number]);
          if (has_input) block.expect_next(registers.input[number]);
          if (has_history) block.expect_next(registers.history[number]);
        }
        ++number;
      }
    }
  }

  ComponentLines<Pack> gather(const Block& block, const Equation::Component& component,
                              Index number, bool is_forced) const {
    ComponentLines<Pack> lines{};
    if (component.is_left_out()) return lines;
    const Lines<Pack> input = block.lines(registers.input[number]);
    lines.start = block.lines(registers.start[number]);
    lines.now = stage.is_first() ? lines.start : input;
    lines.history = block.lines(registers.history[number]);
    lines.target = stage.is_last() ? lines.start : input;
    if (component.own_result) {
      lines.rate = block.lines(*component.own_result);
      accumulate(block, component.terms, lines.rate);
    } else {
      lines.rate = block.scratch();
      evaluate(block, component.terms, lines.rate);
    }

    const Expression& force = forces.values[number];
    const bool has_force = is_forced && !force.is_zero();
    if (!component.unfiltered_terms.is_zero()) {
      lines.source = block.scratch();
      evaluate(block, component.unfiltered_terms, lines.source);
      if (has_force) accumulate(block, force, lines.source);
    } else if (has_force) {
      lines.source = spectral_values(block, force);
    }
    return lines;
  }

  /// Leaves u0 in the history, from where the step can be taken back.
  void advance_and_check(const Block& block, Index number, UnknownLines<Pack> lines) const {
    for (ComponentLines<Pack>& component : lines.components.items) {
      if (!component.target) continue;
      component.target = block.scratch();
      component.error = block.scratch();
    }
    integrator.advance(block, stage, lines);
    error_sums->add(block, number, lines);
    for (const ComponentLines<Pack>& component : lines.components.items) {
      if (!component.target) continue;
      copy_points(block, component.start, component.history, block.geometry.modes);
      copy_points(block, component.target, component.start, block.geometry.modes);
    }
  }
};

}  // namespace wraith
