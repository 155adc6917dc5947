#pragma once

// The series of a field, summed at positions that need not be points of the grid.

#include "sweeps/space.hpp"

namespace wraith {

/// A slice, a line or some probes.
struct Positions {
  /// An axis that has none takes the points of the grid.
  std::array<std::vector<double>, 3> along{};
  /// The lists are then of one length, and give that many probes, which count as lying along x.
  bool are_paired = false;

  bool empty() const { return along[0].empty() && along[1].empty() && along[2].empty(); }
  std::array<Index, 3> counts(const Grid& grid) const;
  /// Of an index into values that are laid out as [z][y][x].
  std::array<double, 3> point(const Grid& grid, Index index) const;
};

/// Gives the root the values as [z][y][x], and the other ranks nothing. It takes no transform of
/// the whole field. Collective.
std::vector<double> values_at(Space& space, const Expression& expression,
                              const Positions& positions);

/// The amplitudes in the plane at a height, as [ky][kx]. Collective.
std::vector<Complex> amplitudes_at(Space& space, const Expression& expression, double height);

}  // namespace wraith
