#pragma once

#include <string>

#include "problem/state.hpp"

namespace wraith {

/// How much of the mean square gradient of a field lies in the tail of its spectrum along each
/// axis. The tail is weighted by (k/highest k)^14, so it is about the last tenth.
struct Resolution {
  std::array<double, 3> tails{};  ///< each of the unknown that has the largest
  double time = 0;

  double worst() const { return std::max({tails[0], tails[1], tails[2]}); }
  bool is_poor() const;
  /// A verdict, the figures, and where to refine.
  std::string describe() const;
};

/// Collective.
Resolution measure_resolution(Space& space, const Equations& equations, const Expressions& fields,
                              double time);

}  // namespace wraith
