#pragma once

#include "sweeps/field_store.hpp"

namespace wraith {

using Point = std::array<double, 3>;

/// The plane at or below a height, which may lie outside the box.
Index plane_below(const Grid& grid, double z);
/// The rank of each plane.
std::vector<int> plane_owners(const Space& space);

/// Gives the values of the expressions at any points, as [point][expression]. Along a periodic axis
/// it takes the cubic B-spline through the values on the grid, and between walls the polynomial
/// through the six nearest planes. The result does not depend on which rank asks. Collective.
/// `shares` is working memory, which the caller keeps so that its pages are not mapped anew.
std::vector<double> sample(Space& space, FieldStore& store,
                           const std::vector<Expression>& expressions, std::vector<Point> points,
                           std::vector<double>& shares);

}  // namespace wraith
