#pragma once

#include <cmath>
#include <map>
#include <string>

#include "support/index.hpp"

namespace wraith {

/// When an output falls due, in nominal steps, and what it needs of the step that leads there.
struct Cadence {
  Index interval = 0;                ///< 0 for never
  double start = -HUGE_VAL;          ///< the time before which it does not
  bool counts_from_restart = false;  ///< and not from the first step of the whole run
  bool repeats_restart = false;      ///< falls due at the instant of a restart too
  Index approach = 0;                ///< the steps before it on which a run must land as well
  bool needs_multipliers = false;
  bool visits_planes = false;  ///< so that a step gains nothing by preparing the next one
};

/// By the name of the output.
using Cadences = std::map<std::string, Cadence>;

}  // namespace wraith
