#pragma once

#include <functional>
#include <vector>

#include "algebra/plane_plan.hpp"

namespace wraith {

/// A trip from the columns to real space and back.
struct Trip {
  PlanePlan planes;
  std::vector<Expression> values;     ///< linear in fields and in the results of `planes`
  std::vector<Field> targets{};       ///< auxiliary fields, which keep the values for later trips
  std::vector<Index> shown{};         ///< operands that are wanted for themselves
  std::vector<Field> point_tables{};  ///< keep the shown operands for the next trip
};

/// How to evaluate any expressions. The last trip gives them, in order, and the earlier ones
/// prepare auxiliary fields.
struct EvaluationPlan {
  std::vector<Trip> trips;

  const Trip& last() const { return trips.back(); }
  Index exchange_buffers() const;
  /// Whether shifts of the grid cancel all its aliasing.
  bool suits_shifts() const;
};

/// Gives the point table of a number, as scratch.
using PointTableSource = std::function<Field(Index)>;

/// Pointwise terms under the same operator share one transform, and so do equal operands. The last
/// trip also has the `shown` expressions on the grid. If there are point tables, it reads from them
/// the operands that the trip before has had, in place of transforming them again. For a grid that
/// `is_shifted`, what reads no field comes back in results of its own.
EvaluationPlan plan_evaluation(const std::vector<Expression>& expressions,
                               const std::function<Field()>& make_field,
                               const std::vector<Expression>& shown = {},
                               const PointTableSource& point_table = {}, bool is_shifted = false);

}  // namespace wraith
