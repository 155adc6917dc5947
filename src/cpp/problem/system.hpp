#pragma once

#include "io/console.hpp"
#include "problem/flow.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

/// A set of equations.
struct System {
  RightSides (*right_sides)(const Flow&);
  /// May change the state after each step. If it has, it gives the coefficients to change too.
  std::optional<std::map<std::string, double>> (*after_step)(const Flow&) = nullptr;
  /// May polish the last state, and then gives the label under which to write that.
  std::string (*after_run)(const Flow&, const Console&) = nullptr;
};

}  // namespace wraith
