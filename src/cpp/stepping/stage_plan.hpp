#pragma once

#include "algebra/evaluation_plan.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

struct Flow;

/// The diagonal linear operator of an unknown: diffusivity k^2 + drag, or else a table.
struct Damping {
  double diffusivity = 0;
  std::optional<Weight> table;
  double fastest = 0;  ///< over the modes that a step acts on
  double drag = 0;
};

/// One unknown's equation, as a stage evaluates it.
struct Equation {
  struct Component {
    Expression value;
    /// A result of the planes that nothing else reads, to which the `terms` are added in place.
    std::optional<FieldView> own_result;
    Expression terms;
    Expression unfiltered_terms;

    /// Between walls, the y component of the velocity may be left out while it is zero.
    bool is_left_out() const { return value.is_zero(); }
  };

  Unknown unknown;
  std::vector<Component> components;
  Damping damping;
  std::optional<Weight>
      gain;  ///< is part of the terms and the damping already, but not of the force
  bool is_forced = true;
  Expression multiplier_excess{};
  double dispersion = 0;              ///< where that is solved exactly
  std::optional<Weight> frequency{};  ///< the same of typed terms: du/dt = i frequency u
  /// Typed terms may amplify the part of a spectrum that no real field has, so each stage removes
  /// it.
  bool is_made_real = false;

  std::vector<Expression> values() const;
};

/// The velocity in x and y of the frame in which a step is taken.
using Frame = std::array<double, 2>;

/// The largest values on the grid from which a step is chosen and the state is checked.
struct Peaks {
  double crossing = 0;  ///< the sum of |v_i|/dx_i
  /// In its place on a shifted grid: the sum of their squares, which bounds k.v on its sphere of
  /// modes.
  double crossing_square = 0;
  double crossing_in_z = 0;    ///< |vz|/dz, between walls under Wraith's own schemes
  double alfven_crossing = 0;  ///< the sum of |B_i|/dx_i
  double alfven_square = 0;    ///< B^2, where the diffusion is implicit
  double sound_square = 0;
  double specific_volume = 0;
  double deficit = 0;  ///< by which anything that must be positive is below zero
};

/// All that a stage needs to know of a system, for one copy of the unknowns.
struct StagePlan {
  std::vector<Equation> equations;
  EvaluationPlan evaluation;
  Slots slots;
  Speeds speeds;
  // These parts of the equations are not among the terms, but are solved exactly.
  bool integrates_damping = false;
  bool damps_implicitly = false;  ///< by the backward Euler rule instead
  Frame frame{};                  ///< the advection at this velocity
  std::vector<PlanePlan::Peak> peaks;
  std::vector<double Peaks::*> peak_members;  ///< where each of those goes
};

Damping plan_damping(const Flow& flow, const Unknown& unknown, const RightSide& side);
/// What a damping adds to the rate of that value.
Expression damping_term(const Damping& damping, const Expression& value);

/// What is taken off the potential that a stage projects out, before it is written. With a magnetic
/// field the files hold the head.
Expression multiplier_excess(const Flow& flow, const RightSide& side);

/// du/dt of an unknown in a periodic box, with its damping, its force and its constraint.
std::vector<Expression> tendency(const Flow& flow, const RightSides& sides, const StagePlan& plan,
                                 const std::string& unknown);

/// Fails unless there is one right side, of the right size, for each unknown that is stepped.
StagePlan plan_stage(const Flow& flow, const RightSides& sides, const Frame& frame = {});

}  // namespace wraith
