#pragma once

#include <functional>
#include <vector>

#include "spectral/plane_plan.hpp"

namespace wraith {

/// A trip from the columns to real space and back.
struct Trip {
  PlanePlan planes;
  std::vector<Expression> values;  ///< linear in fields and in the results of `planes`
  std::vector<Field> targets{};    ///< auxiliary fields, which keep the values for later trips
  std::vector<Index> shown{};      ///< operands that are wanted for themselves
};

/// How to evaluate any expressions. The last trip gives them, in order, and the earlier ones
/// prepare auxiliary fields.
struct EvaluationPlan {
  std::vector<Trip> trips;

  const Trip& last() const { return trips.back(); }
  Index exchange_buffers() const;
};

/// Pointwise terms under the same operator share one transform, and so do equal operands. The last
/// trip also has the `shown` expressions on the grid.
EvaluationPlan plan_evaluation(const std::vector<Expression>& expressions,
                               const std::function<Field()>& make_field,
                               const std::vector<Expression>& shown = {});

}  // namespace wraith
