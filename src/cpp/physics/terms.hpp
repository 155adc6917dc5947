#pragma once

#include "physics/state.hpp"

namespace wraith {

/// The right-hand sides of the equations, but for diffusion, forces and pressure.
struct Terms {
  /// Its products are the nonlinear terms of every component of every unknown, in order.
  PlanePlan plan;
  /// Linear terms, which are filtered or projected along with the products.
  Expressions couplings;
  /// Linear terms that are added as they stand.
  Expressions remainders;
  /// The peaks of the sum of |v_i|/dx_i, and with a magnetic field of the same for b.
  std::vector<PlanePlan::Peak> crossing_rates;
};

Terms make_terms(const Equations& equations, const Grid& grid, const Fields& fields);

/// b = curl a + B0
Vector magnetic_field(const Equations& equations, const Vector& potential);

}  // namespace wraith
