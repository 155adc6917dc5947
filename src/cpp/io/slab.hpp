#pragma once

#include <array>
#include <vector>

#include "sweeps/space.hpp"

namespace wraith {

/// How the ranks hold a real field: each has a run of planes, in the order of the ranks.
struct SlabLayout {
  Communicator communicator;
  std::array<Index, 3> points;  ///< physical
  Range planes;
  Precision precision;
  bool is_chebyshev = false;

  static SlabLayout of(const Space& space) {
    const Grid& grid = space.grid();
    return {space.communicator(),
            {grid.nx, grid.ny, grid.planes()},
            space.planes(),
            space.precision(),
            grid.is_chebyshev};
  }

  Index plane_points() const { return points[0] * points[1]; }
  Index plane_bytes() const { return plane_points() * bytes_per_real(precision); }
  RealArray make_slab() const { return {plane_points() * planes.count, precision}; }
};

/// The physical coordinates along each axis.
using Coordinates = std::array<std::vector<double>, 3>;

inline Coordinates coordinates_of(const Grid& grid) {
  return {grid.coordinates(x_axis), grid.coordinates(y_axis), grid.coordinates(z_axis)};
}

}  // namespace wraith
