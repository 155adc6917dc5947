#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {

/// The rates that bound an explicit time step.
class Stability {
 public:
  /// The frequency is a MeanFlow's,
  /// or 0.
  Stability(const Problem& problem, const StagePlan& plan, const Peaks& peaks,
            double mean_flow_frequency);

  /// The advective Courant number of a step.
  double courant(double dt) const { return dt * advection_; }

  /// The step at which advection and waves together reach `cfl`, and all that lasts stays stable.
  double step_for(double cfl) const;
  /// The same without regard to diffusion.
  double advective_step(double cfl) const { return cfl / (advection_ + waves_); }
  /// A step to recommend.
  double safe_step() const { return step_for(0.5); }

  /// Names the limit that a step is past, or nothing.
  std::string broken_limit(double dt) const;

 private:
  double advection_ = 0;
  double courant_limit_ = 1;
  double waves_ = 0;
  double diffusive_step_ = 0;
  double oscillatory_step_ = 0;  // for waves and flows that last, under Wraith's own schemes
};

}  // namespace wraith
