#pragma once

#include <vector>

#include "algebra/plane_plan.hpp"

namespace wraith {

/// One pass over a tile. It forms a single result of a plan, or three that are the components of
/// a sum of cross products: those read each operand once, and need no new lines in the cache.
struct ProductPass {
  static constexpr Index most_crosses = 2;

  struct Cross {
    PlanePlan::Operands left, right;
  };

  Index first = 0;                ///< result
  std::vector<Cross> crosses{};   ///< none for a single result
  PlanePlan::Operands targets{};  ///< operands that no later pass reads, which the three overwrite
};

std::vector<ProductPass> product_passes(const PlanePlan& plan);

}  // namespace wraith
