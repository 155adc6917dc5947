#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace wraith {

/// An explicit Runge-Kutta scheme, as a table of stages. A stage takes its input u, which is u0 for
/// the first one, and gives the next input
///
///     u0 + length dt F(u).
///
/// The last stage gives the new state in the same way. But if any stage has weights, it starts not
/// from u0 but from the sum, over all stages, of start_weight u0 + input_weight u. The last stage's
/// own start_weight must be 0.
///
/// A scheme with `increments` takes the diffusion L implicitly instead. Its stages go on from their
/// own input, and keep a history h of the terms:
///
///     u' = u + dt (rate F(u) + memory h + (length - implicit) L u + implicit L u'),
///     h' = F(u) + persistence h.
struct Scheme {
  struct Stage {
    double length = 1;
    double start_weight = 0;
    double input_weight = 0;
    double shift = 0;  ///< of the grid on which it forms its terms, in cells

    bool has_weights() const { return start_weight != 0 || input_weight != 0; }
  };

  struct Increment {
    double rate = 0;
    double memory = 0;
    double persistence = 0;
    double implicit = 0;
  };

  /// In exponential time differencing, the weights of what the terms have gained since the start:
  /// those of the stage itself, and those of the stage before.
  struct Gains {
    double own = 0;
    double earlier = 0;
  };

  /// The difference from an embedded scheme: the new state, plus these multiples of u0, of the sum
  /// before the last stage, of that stage's input, and of dt times the whole rate there. For du/dt
  /// = z u/dt it is factor z^power u.
  struct Estimate {
    double start_weight = 0;
    double sum_weight = 0;
    double input_weight = 0;
    double factor = 0;
    int power = 0;
    double rate_weight = 0;
  };

  std::vector<Stage> stages;
  Estimate estimate{};                  ///< a single stage has none
  std::vector<Increment> increments{};  ///< one for each stage, or none
  std::vector<Gains> gains{};           ///< the same

  Index size() const { return length(stages); }
  /// The time of a stage's input, over dt. That of stage size() is the end of the step.
  double time(Index stage) const {
    if (stage == 0 || stage == size()) return stage == 0 ? 0 : 1;
    return stages[stage - 1].length + (is_incremental() ? time(stage - 1) : 0);
  }
  bool is_incremental() const { return !increments.empty(); }
  /// The first stage with weights, or the count of stages.
  Index first_weighted() const {
    Index stage = 0;
    while (stage < size() && !stages[stage].has_weights()) ++stage;
    return stage;
  }
  /// Whether the sum can take the place of u0, since nothing reads that once there is a sum.
  bool sums_in_place() const { return first_weighted() + 2 >= size(); }
};

/// For o = count..1: u = u0 + (dt/o) F(u). It has that order for linear terms, and at most second
/// order for others.
Scheme nested_scheme(Index count);
Scheme scheme_of(const Discretisation& discretisation);

/// The copies of the unknowns that steps need: u0, the input of a stage, and the scheme's history.
/// Where a stage `may_fail`, or a step may be taken again, u0 must outlast the stages.
Index register_count(const Scheme& scheme, const Discretisation& discretisation, bool may_fail);

}  // namespace wraith
