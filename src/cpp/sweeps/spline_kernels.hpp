#pragma once

// Splines on a batch of planes, which is kept as [x][row] while it is in the cache.

#include "sweeps/plane_kernels.hpp"
#include "sweeps/spline_request.hpp"
#include "sweeps/spline_weights.hpp"

namespace wraith {

/// The planes of one batch, for some fields.
template <class Real>
struct KeptPlanes {
  Real* data;
  Index pitch;  ///< from one x to the next
  Index field_stride;
};

template <class Backend, class Pack, class Real>
void keep_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, Lines<Pack> tile,
               Range groups, Real* plane, Index pitch) {
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  backend.for_each(groups.count, geometry.nx, [=] WRAITH_KERNEL(Index g, Index x) {
    Tuple<Real, rows> given;
    Tuple<Real, rows> in_order;
    tile[g][x].store(given.items);
    WRAITH_UNROLL
    for (Index row = 0; row < rows; ++row)
      in_order[row] = given[PlaneGeometry<Pack>::number_of(row)];
    Pack::load(in_order.items).store(plane + x * pitch + (groups.first + g) * rows);
  });
}

/// shares[point][place in the stencil][field], for the points that have one of the batch's planes
/// at that place. It is their first plane plus `offset`.
template <class Backend, class Pack, class Real>
void evaluate_splines(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                      KeptPlanes<Real> planes, Index fields, const SplineRequest::Point* points,
                      Index count, Index offset, double* shares, Index share_stride) {
  backend.for_each(count, [=, nx = geometry.nx, ny = geometry.ny,
                           batch = geometry.batch] WRAITH_KERNEL(Index n) {
    const SplineRequest::Point point = points[n];
    const Tuple<double, 4> along_x = spline_weights(point.x_fraction);
    const Tuple<double, 4> along_y = spline_weights(point.y_fraction);
    const Real* plane = planes.data + point.first_plane + offset;
    double* share = shares + point.number * share_stride;
    const auto evaluate = [&](const Real* corner, const auto& place) WRAITH_INLINED {
      for (Index f = 0; f < fields; ++f) {
        Tuple<double, 4> sums{};
        WRAITH_UNROLL
        for (int i = 0; i < 4; ++i) {
          WRAITH_SIMD
          for (int j = 0; j < 4; ++j)
            sums[j] += along_x[i] * corner[f * planes.field_stride + place(i, j)];
        }
        WRAITH_SIMD
        for (int j = 0; j < 4; ++j) sums[j] *= along_y[j];
        share[f] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
      }
    };
    if (batch == 1 && point.x_cell > 0 && point.x_cell + 2 < nx && point.y_cell > 0 &&
        point.y_cell + 2 < ny)
      return evaluate(plane + (point.x_cell - 1) * planes.pitch + point.y_cell - 1,
                      [&](int i, int j) WRAITH_INLINED { return i * planes.pitch + j; });
    Tuple<Index, 4> columns;
    Tuple<Index, 4> rows;
    for (int i = 0; i < 4; ++i) {
      columns[i] = (point.x_cell + nx - 1 + i) % nx * planes.pitch;
      rows[i] = (point.y_cell + ny - 1 + i) % ny * batch;
    }
    evaluate(plane, [&](int i, int j) WRAITH_INLINED { return columns[i] + rows[j]; });
  });
}

}  // namespace wraith
