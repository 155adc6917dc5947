#pragma once

#include <vector>

#include "support/index.hpp"

namespace wraith {

/// An explicit Runge-Kutta scheme, as a table of stages. A stage takes its input u, which is u0 for
/// the first one, and gives the next input
///
///     u0 + length dt F(u).
///
/// The last stage gives the new state in the same way. But if any stage has weights, it starts not
/// from u0 but from the sum, over all stages, of start_weight u0 + input_weight u.
struct Scheme {
  struct Stage {
    double length = 1;
    double start_weight = 0;
    double input_weight = 0;

    bool has_weights() const { return start_weight != 0 || input_weight != 0; }
  };

  std::vector<Stage> stages;

  /// The first stage with weights, or the count of stages.
  Index first_weighted() const {
    Index stage = 0;
    while (stage < length(stages) && !stages[stage].has_weights()) ++stage;
    return stage;
  }
  /// Copies of the unknowns: u0, the input, and the sum unless that can take the place of u0.
  Index registers() const {
    return length(stages) == 1 ? 1 : first_weighted() + 2 < length(stages) ? 3 : 2;
  }
};

/// For o = count..1: u = u0 + (dt/o) F(u). It has that order for linear terms, and at most second
/// order for others.
inline Scheme upstream_scheme(Index count) {
  Scheme scheme;
  for (Index o = count; o >= 1; --o) scheme.stages.push_back({1 / static_cast<double>(o)});
  return scheme;
}

}  // namespace wraith
