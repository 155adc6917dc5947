#pragma once

#include "backend/memory.hpp"
#include "problem/flow.hpp"

namespace wraith {

/// Finds the values of the expressions at the points, as [point][expression] in the memory of the
/// back end. Along a periodic axis it takes the cubic B-spline through the values on the grid, and
/// between walls the polynomial through the six nearest planes. The result does not depend on which
/// rank asks. Collective.
void sample(const Flow& flow, const std::vector<Expression>& expressions,
            const std::vector<PointList>& points, Buffer<double>& values);

}  // namespace wraith
