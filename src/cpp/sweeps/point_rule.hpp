#pragma once

// Reductions of values at points, in a form that kernels can apply.

#include <array>
#include <vector>

#include "algebra/field.hpp"

namespace wraith {

/// Values as [z][y][x], in the memory and the precision of a space.
struct PointValues {
  using Counts = std::array<Index, 3>;  // nvcc 13 garbles this type where it is spelt out

  Field memory;
  Counts counts{};                ///< along x, y and z
  Index first_plane = 0;          ///< among those of all ranks
  std::vector<double> weights{};  ///< of each of these planes, in a mean over those of all ranks
};

/// Asks for some items at each place that is kept, as [z][y][x][item]. Each is a mean over the axes
/// that are not kept.
struct PointRule {
  enum class Kind {
    powers,      ///< of the value, from the first to `order`
    extremes,    ///< the least and the greatest value of a row; y and z must be kept whole
    histogram,   ///< the share of the values in each of the `bins`, and then of those in none
    increments,  ///< the powers of the differences over each separation, as [power][separation]
  };

  Kind kind = Kind::powers;
  /// Keeps every so many points along each axis, or none with 0.
  std::array<Index, 3> strides{};
  Index order = 1;
  Index bins = 0;
  double lowest = 0, width = 0;  ///< of the bins
  int axis = 0;                  ///< of the increments, which is x or y, and periodic
  std::vector<Index> separations{};

  Index items() const {
    if (kind == Kind::extremes) return 2;
    if (kind == Kind::histogram) return bins + 1;
    return order * (kind == Kind::increments ? length(separations) : 1);
  }

  /// The places that it keeps among some points of an axis.
  Range kept(int along, Range points) const {
    if (strides[along] == 0) return {0, 1};
    const Index first = divide_up(points.first, strides[along]);
    return {first, divide_up(points.end(), strides[along]) - first};
  }
};

}  // namespace wraith
