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

  std::vector<Stage> stages;

  /// The time that passes from a stage's input to its result, over dt.
  double advance(Index stage) const {
    return (stage + 1 == length(stages) ? 1 : stages[stage].length) -
           (stage == 0 ? 0 : stages[stage - 1].length);
  }

  /// Of the weights up to and with a stage's own.
  double total_weight(Index stage) const {
    double total = 0;
    for (Index i = 0; i <= stage; ++i) total += stages[i].start_weight + stages[i].input_weight;
    return total;
  }

  /// The first stage with weights, or the count of stages.
  Index first_weighted() const {
    Index stage = 0;
    while (stage < length(stages) && !stages[stage].has_weights()) ++stage;
    return stage;
  }
  bool reads_start_after(Index stage) const {
    return stage + (first_weighted() < length(stages) ? 2 : 1) < length(stages);
  }
  /// Copies of the unknowns: u0, the input, and the sum unless that can take the place of u0.
  Index registers() const {
    return length(stages) == 1 ? 1 : first_weighted() + 2 < length(stages) ? 3 : 2;
  }
};

/// For o = count..1: u = u0 + (dt/o) F(u). It has that order for linear terms, and at most second
/// order for others.
inline Scheme nested_scheme(Index count) {
  Scheme scheme;
  for (Index o = count; o >= 1; --o) scheme.stages.push_back({1 / static_cast<double>(o)});
  return scheme;
}

/// Of that order for any terms. Up to the second, that is the nested one.
inline Scheme runge_kutta_scheme(Index order) {
  // Heun's: u1 = u0 + (dt/3) F(u0), u2 = u0 + (2dt/3) F(u1), u3 = (u0 + 3 u1)/4 + (3dt/4) F(u2).
  if (order == 3) return {{{1.0 / 3}, {2.0 / 3, 1.0 / 4, 3.0 / 4}, {3.0 / 4}}};
  // The classical one, whose last stage is u4 = (-u0 + u1 + 2 u2 + u3)/3 + (dt/6) F(u3).
  if (order == 4)
    return {{{1.0 / 2}, {1.0 / 2, -1.0 / 3, 1.0 / 3}, {1, 0, 2.0 / 3}, {1.0 / 6, 0, 1.0 / 3}}};
  return nested_scheme(order);
}

inline Scheme scheme_of(const Discretisation& discretisation) {
  return discretisation.has_true_order() ? runge_kutta_scheme(discretisation.order)
                                         : nested_scheme(discretisation.order);
}

}  // namespace wraith
