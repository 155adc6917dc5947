#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support/index.hpp"

namespace wraith {

/// Asks for the values at some points of the cubic B-splines in x and y, on each plane of the
/// points' stencils in z.
struct SplineRequest {
  static constexpr Index most_fields = 3;

  struct Point {
    std::int32_t number;
    std::int32_t first_plane;  ///< of its stencil, which in a box may wrap around
    std::int32_t x_cell, y_cell;
    double x_fraction, y_fraction;
  };

  std::vector<Point> points;  ///< in the order of their first planes
  std::vector<Index> starts;  ///< of those with each first plane, and their end
  Index stencil = 0;          ///< its count of planes

  /// The points whose stencils start on some planes.
  Range starting_on(Range planes) const {
    const auto start = [&](Index plane) {
      return starts[std::clamp<Index>(plane, 0, length(starts) - 1)];
    };
    return {start(planes.first), start(planes.end()) - start(planes.first)};
  }
};

}  // namespace wraith
