#pragma once

#include "physics/right_sides.hpp"
#include "spectral/evaluation_plan.hpp"

namespace wraith {

/// The diagonal linear operator of an unknown: diffusivity k^2, or else a table.
struct Damping {
  double diffusivity = 0;
  std::optional<Weight> table;
  double fastest = 0;  ///< over the modes that a step acts on
};

/// One unknown's equation, as a stage evaluates it.
struct Equation {
  struct Component {
    Expression value;
    /// A result of the planes that nothing else reads, to which the `terms` are added in place.
    std::optional<FieldView> own_result;
    Expression terms;
    Expression unfiltered_terms;
  };

  Unknown unknown;
  std::vector<Component> components;
  Damping damping;
  std::optional<Weight>
      gain;  ///< is part of the terms and the damping already, but not of the force
  bool is_forced = true;
  Expression potential_excess{};

  std::vector<Expression> values() const;
};

/// The velocity in x and y of the frame in which a step is taken.
using Frame = std::array<double, 2>;

/// All that a stage needs to know of a system, for one copy of the unknowns.
struct StagePlan {
  std::vector<Equation> equations;
  EvaluationPlan evaluation;
  Speeds speeds;
  // These parts of the equations are not among the terms, but are solved exactly.
  bool integrates_damping = false;  ///< and the force with it
  Frame frame{};                    ///< the advection at this velocity
  /// The peaks of the sum of |v_i|/dx_i, and of the same for the Alfven speed if there is one.
  std::vector<PlanePlan::Peak> crossing_rates;
};

/// Fails unless there is one right side, of the right size, for each unknown that is stepped.
StagePlan plan_stage(const Flow& flow, const RightSides& sides, const Frame& frame = {});

/// The largest k^2 that a step acts on.
double largest_square(const Grid& grid);

}  // namespace wraith
