#pragma once

// An explicit scheme makes every wave grow or fade a little, and advection is a wave too. A step is
// accurate only if that is small beside the physical damping.

#include <vector>

#include "stepping/stage_plan.hpp"

namespace wraith {

/// What a part of the state does, weighted by its energy.
struct Wave {
  double frequency = 0;
  double damping = 0;  ///< the rate at which diffusion takes its amplitude

  /// The rate at which a scheme of this order changes its amplitude; negative if that fades.
  double numerical_growth(Index order, double dt) const;
  /// The longest step for which that is small beside the damping, or else beside the frequency.
  double accurate_step(Index order) const;
};

/// One for each unknown that holds any energy, and one more for its mean profile between walls, or
/// for the excitations of a condensate. Collective.
std::vector<Wave> measure_waves(Space& space, const std::vector<Equation>& equations,
                                const Speeds& speeds, Index order);

}  // namespace wraith
