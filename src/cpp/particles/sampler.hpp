#pragma once

#include "sweeps/field_store.hpp"

namespace wraith {

using Point = std::array<double, 3>;

/// The plane at or below a height, which may lie outside the box.
Index plane_below(const Grid& grid, double z);
/// The rank of each plane.
std::vector<int> plane_owners(const Space& space);

/// What a caller keeps from one sampling to the next, so that its pages are not mapped anew.
struct SamplerMemory {
  std::vector<Point> points;  ///< are given anew for each sampling, which adds others to them
  std::vector<SplineRequest::Point> unsorted;
  SplineRequest request;
  std::vector<double> shares;
};

/// Finds the values of the expressions at the points, as [point][expression]. Along a periodic axis
/// it takes the cubic B-spline through the values on the grid, and between walls the polynomial
/// through the six nearest planes. The result does not depend on which rank asks. Collective.
void sample(Space& space, FieldStore& store, const std::vector<Expression>& expressions,
            SamplerMemory& memory, std::vector<double>& values);

}  // namespace wraith
