#pragma once

#include "stepping/stage_plan.hpp"

namespace wraith {

/// What lasts of the flow between walls, from its mean and its variance on each plane.
struct MeanFlow {
  Frame frame{};
  /// The frequency at which it carries the shortest waves through that frame, on the worst plane.
  double frequency = 0;
};

/// The frame is at rest unless it `moves`. Collective.
MeanFlow measure_mean_flow(Space& space, const std::vector<Equation>& equations,
                           const Vector& velocity, bool moves);

}  // namespace wraith
