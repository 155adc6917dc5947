#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "grid/grid.hpp"
#include "sweeps/spline_weights.hpp"

namespace wraith {

using Point = std::array<double, 3>;

/// Points in a space's memory, each at the start of an item of some larger type.
struct PointList {
  const void* items = nullptr;
  Index item_bytes = 0;
  Index count = 0;

  WRAITH_INLINE const Point& operator[](Index index) const {
    return *reinterpret_cast<const Point*>(static_cast<const char*>(items) + index * item_bytes);
  }
};

/// Where a point lies for the splines in x and y, and the planes that it needs them on.
struct SplinePoint {
  std::int32_t number;
  std::int32_t first_plane;  ///< of its stencil, which in a box may wrap around
  std::int32_t x_cell, y_cell;
  double x_fraction, y_fraction;
};

/// Finds points among those of a grid, for kernels and for the host alike. Along a periodic axis a
/// point draws on the four nodes of a cubic B-spline, and between walls on the six nearest planes.
class PointGrid {
 public:
  static constexpr int widest_stencil = 6;
  using Weights = Tuple<double, widest_stencil>;

  /// `heights` are those of the planes, in the memory of whoever asks.
  PointGrid(const Grid& grid, const double* heights)
      : counts_{grid.nx, grid.ny, grid.planes()},
        per_cell_{1 / grid.spacing(x_axis), 1 / grid.spacing(y_axis), 1 / grid.spacing(z_axis)},
        heights_(grid.walled() ? heights : nullptr),
        stencil_(grid.walled() ? std::min(Index{widest_stencil}, grid.planes()) : 4) {}

  /// The count of planes that a point draws on.
  WRAITH_INLINE Index stencil() const { return stencil_; }
  WRAITH_INLINE Index plane(const SplinePoint& point, Index place) const {
    const Index plane = point.first_plane + place;
    return plane < counts_[z_axis] ? plane : plane % counts_[z_axis];
  }

  /// The plane at or below a height, which may lie outside the box.
  WRAITH_INLINE Index plane_below(double z) const {
    if (heights_ == nullptr) return place(z, z_axis).cell;
    Index plane = 0;
    for (Index span = counts_[z_axis]; span > 1; span -= span / 2)
      plane += heights_[plane + span / 2] <= z ? span / 2 : 0;
    return plane;
  }

  WRAITH_INLINE SplinePoint locate(const Point& point, Index number) const {
    const Place x = place(point[x_axis], x_axis);
    const Place y = place(point[y_axis], y_axis);
    return {static_cast<std::int32_t>(number),
            static_cast<std::int32_t>(first_plane(point[z_axis])),
            static_cast<std::int32_t>(x.cell),
            static_cast<std::int32_t>(y.cell),
            x.fraction,
            y.fraction};
  }

  /// Of the planes of a height's stencil.
  WRAITH_INLINE Weights weights(double z) const {
    if (heights_ == nullptr) {
      const Tuple<double, 4> spline = spline_weights(place(z, z_axis).fraction);
      return {{spline[0], spline[1], spline[2], spline[3]}};
    }
    // A stage may step a little past a wall, where the polynomial still holds.
    const double margin = heights_[1] / 2;
    const double top = heights_[counts_[z_axis] - 1] + margin;
    const double height = z > top ? top : z > -margin ? z : -margin;
    const double* nodes = heights_ + first_plane(z);
    Weights result{};
    for (Index i = 0; i < stencil_; ++i) {
      double above = 1;
      double below = 1;
      for (Index j = 0; j < stencil_; ++j) {
        above *= j == i ? 1 : height - nodes[j];
        below *= j == i ? 1 : nodes[i] - nodes[j];
      }
      result[i] = above / below;
    }
    return result;
  }

 private:
  /// Where a coordinate lies along a periodic axis: in which cell, and how far into it.
  struct Place {
    Index cell = 0;
    double fraction = 0;
  };

  WRAITH_INLINE Place place(double coordinate, int axis) const {
    const double position = coordinate * per_cell_[axis];
    if (!(std::abs(position) < 1e15)) return {};  // the checks of the state will tell
    const double below = std::floor(position);
    const auto cell = static_cast<Index>(below);
    const Index cells = counts_[axis];
    return {cell >= 0 && cell < cells ? cell : (cell % cells + cells) % cells, position - below};
  }

  WRAITH_INLINE Index first_plane(double z) const {
    const Index below = plane_below(z);
    if (heights_ == nullptr) return below > 0 ? below - 1 : counts_[z_axis] - 1;
    return std::max(Index{0}, std::min(below - stencil_ / 2 + 1, counts_[z_axis] - stencil_));
  }

  std::array<Index, 3> counts_;
  Point per_cell_;
  const double* heights_;  // null in a box
  Index stencil_;
};

}  // namespace wraith
