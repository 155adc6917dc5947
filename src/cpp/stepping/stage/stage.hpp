// One Runge-Kutta stage on a block of columns, and what takes it on each basis.
#pragma once

#include "stepping/engine.hpp"
#include "stepping/stage/given_walls.hpp"
#include "sweeps/evaluation.hpp"

namespace wraith {

/// What is the same for all blocks of a stage.
struct Stage {
  const Stepper::Step& step;
  const StagePlan& plan;
  Index number;
  double last_length;  ///< of the stage before, as a time

  const Scheme& scheme() const { return step.scheme; }
  const Scheme::Stage& row() const { return scheme().stages[number]; }
  bool is_first() const { return number == 0; }
  bool is_last() const { return number + 1 == scheme().size(); }
  double length() const { return row().length * step.dt; }
  /// The times of its input and of its result, from the start of the step.
  double input_time() const { return scheme().time(number) * step.dt; }
  double result_time() const { return scheme().time(number + 1) * step.dt; }
  bool keeps_multipliers() const { return is_last() && step.keeps_multipliers && !step.is_brief; }
};

/// The lines of one component in a stage. All are null for a component that is left out.
template <class Pack>
struct ComponentLines {
  Lines<Pack> start;    ///< u0
  Lines<Pack> now;      ///< u
  Lines<Pack> history;  ///< the integrator's own; it is `start` where the scheme allows that
  Lines<Pack> rate;     ///< the terms, in scratch
  Lines<Pack> source;   ///< forces and unfiltered terms; null where there are none
  Lines<Pack> target;   ///< may be `start` or `now`
  Lines<Pack> error;    ///< for the estimate, in the last stage of a checked step; else null
};

/// Those of one unknown.
template <class Pack>
struct UnknownLines {
  const Equation* equation;
  Tuple<ComponentLines<Pack>, 3> components;
  Lines<Pack> multiplier;  ///< null unless it has one
  GivenLines<Pack> given;
  bool forces_mean;  ///< the source acts on a mean that the terms leave alone

  const Unknown& unknown() const { return equation->unknown; }
  Unknown::MeanRule mean_rule() const {
    return forces_mean && unknown().mean_rule == Unknown::MeanRule::erased ? Unknown::MeanRule::held
                                                                           : unknown().mean_rule;
  }
};

/// Takes the stages of one unknown along the columns of one basis, once the terms are known.
template <class Backend>
class ColumnIntegrator {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  virtual ~ColumnIntegrator() = default;
  /// Writes the target and any error, and may destroy the rate.
  virtual void advance(const Block& block, const Stage& stage, UnknownLines<Pack> lines) const = 0;
  /// Whether its history may take the place of u0.
  virtual bool works_in_place(const Scheme& /*scheme*/) const { return false; }
};

}  // namespace wraith
