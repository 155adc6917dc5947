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
struct Scheme {
  struct Stage {
    double length = 1;
    double start_weight = 0;
    double input_weight = 0;

    bool has_weights() const { return start_weight != 0 || input_weight != 0; }
  };

  /// The difference from an embedded scheme: the new state, plus these multiples of u0, of the sum
  /// before the last stage, and of that stage's input. For du/dt = z u/dt it is factor z^power u.
  struct Estimate {
    double start_weight = 0;
    double sum_weight = 0;
    double input_weight = 0;
    double factor = 0;
    int power = 0;
  };

  std::vector<Stage> stages;
  Estimate estimate{};  ///< a single stage has none

  Index size() const { return length(stages); }
  /// The time of a stage's input, over dt. That of stage size() is the end of the step.
  double time(Index stage) const {
    return stage == 0 ? 0 : stage == size() ? 1 : stages[stage - 1].length;
  }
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
inline Scheme nested_scheme(Index count) {
  Scheme scheme;
  for (Index o = count; o >= 1; --o) scheme.stages.push_back({1 / static_cast<double>(o)});
  scheme.estimate.start_weight = 1;
  scheme.estimate.input_weight = -2;
  scheme.estimate.factor = count == 2 ? 1.0 / 2 : 1.0 / 6;
  scheme.estimate.power = 2;
  return scheme;
}

/// Of that order for any terms. Up to the second, that is the nested one.
inline Scheme runge_kutta_scheme(Index order) {
  // Heun's: u1 = u0 + (dt/3) F(u0), u2 = u0 + (2dt/3) F(u1), u3 = (u0 + 3 u1)/4 + (3dt/4) F(u2).
  // The estimate is 3 dt (F(u0) - 2 F(u1) + F(u2))/4.
  if (order == 3)
    return {{{1.0 / 3}, {2.0 / 3, 1.0 / 4, 3.0 / 4}, {3.0 / 4}},
            {-3.0 / 4, 2, -9.0 / 4, 1.0 / 6, 3}};
  // The classical one, whose last stage is u4 = (-u0 + u1 + 2 u2 + u3)/3 + (dt/6) F(u3).
  // The estimate is u4 - u3.
  if (order == 4)
    return {{{1.0 / 2}, {1.0 / 2, -1.0 / 3, 1.0 / 3}, {1, 0, 2.0 / 3}, {1.0 / 6, 0, 1.0 / 3}},
            {0, 0, -1, 1.0 / 12, 3}};
  return nested_scheme(order);
}

/// The copies of the unknowns that steps need: u0, the input of a stage, and the scheme's history.
/// Where a stage `may_fail`, or a step may be taken again, u0 must outlast the stages.
inline Index register_count(const Scheme& scheme, const Discretisation& discretisation,
                            bool may_fail) {
  if (discretisation.checks_error()) return 3;
  if (scheme.size() == 1) return 1;
  const bool has_sum = scheme.first_weighted() < scheme.size();
  return discretisation.is_exponential || !scheme.sums_in_place() || (has_sum && may_fail) ? 3 : 2;
}

inline Scheme scheme_of(const Discretisation& discretisation) {
  return discretisation.has_true_order() ? runge_kutta_scheme(discretisation.order)
                                         : nested_scheme(discretisation.order);
}

}  // namespace wraith
