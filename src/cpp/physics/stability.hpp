#pragma once

#include <string>
#include <vector>

#include "physics/stage_plan.hpp"

namespace wraith {

/// The rates that bound an explicit time step.
class Stability {
 public:
  /// `crossing_rates` are those that Stepper::begin_step measures.
  Stability(const Configuration& configuration, const StagePlan& plan,
            const std::vector<double>& crossing_rates);

  /// The advective Courant number of a step.
  double courant(double dt) const { return dt * advection_; }

  /// The step at which advection and waves together reach `cfl`, and diffusion stays stable.
  double step_for(double cfl) const;
  /// A step to recommend.
  double safe_step() const { return step_for(0.5); }

  /// Names the limit that a step is past, or nothing.
  std::string broken_limit(double dt) const;

 private:
  double advection_ = 0;
  double waves_ = 0;
  double diffusive_step_ = 0;
};

}  // namespace wraith
