#pragma once

// Splines on the whole planes of a batch, as the transforms in x leave them.

#include "backend/lists.hpp"
#include "sweeps/plane_kernels.hpp"
#include "sweeps/point_grid.hpp"

namespace wraith {

/// Of a point on the plane `plane` of a batch, wherever its stencil lies.
template <class Pack>
WRAITH_INLINE void evaluate_spline(const PlaneGeometry<Pack>& geometry,
                                   const VectorLines<Pack>& planes, Index fields,
                                   const SplinePoint& point, Index plane, double* values) {
  const Tuple<double, 4> along_x = spline_weights(point.x_fraction);
  const Tuple<double, 4> along_y = spline_weights(point.y_fraction);
  const auto wrapped = [](Index cell, Index cells) {
    return cell < 0 ? cells - 1 : cell < cells ? cell : cell % cells;
  };
  for (Index f = 0; f < fields; ++f) values[f] = 0;
  for (int j = 0; j < 4; ++j) {
    const Index row = wrapped(point.y_cell - 1 + j, geometry.ny) * geometry.batch + plane;
    for (int i = 0; i < 4; ++i) {
      const Index x = wrapped(point.x_cell - 1 + i, geometry.nx);
      for (Index f = 0; f < fields; ++f)
        values[f] += along_y[j] * along_x[i] *
                     planes[f][row / geometry.group_rows][x][geometry.number_of(row)];
    }
  }
}

/// The planes of a batch, and where their shares go.
template <class Pack>
struct SplineBatch {
  PlaneGeometry<Pack> geometry;
  VectorLines<Pack> planes;
  Index fields;
  double* shares;  ///< [point][place in its stencil][field]
  Index width;     ///< of a point's shares

  WRAITH_INLINE double* share(const SplinePoint& point, Index place) const {
    return shares + point.number * width + place * fields;
  }
};

/// How a device evaluates splines, since it has few batches: it tries every point on each.
/// `first_plane` is the batch's, among those of all ranks.
template <class Backend, class Pack>
void evaluate_splines(const Backend& backend, PointGrid grid, SplineBatch<Pack> batch,
                      const SplinePoint* points, Index count, Index first_plane) {
  backend.for_each(count, grid.stencil(), [=] WRAITH_KERNEL(Index n, Index place) {
    const Index plane = grid.plane(points[n], place) - first_plane;
    if (plane >= 0 && plane < batch.geometry.planes.count)
      evaluate_spline(batch.geometry, batch.planes, batch.fields, points[n], plane,
                      batch.share(points[n], place));
  });
}

/// The points of the list get the numbers from `first` on, and those places in `located`.
template <class Backend>
void locate_points(const Backend& backend, PointGrid grid, PointList list, Index first,
                   SplinePoint* located) {
  for_each_item(backend, list.count, [=] WRAITH_KERNEL(Index n) {
    located[first + n] = grid.locate(list[n], first + n);
  });
}

/// The points whose stencils reach beyond some planes.
template <class Backend>
std::vector<Index> select_leaving(const Backend& backend, PointGrid grid, const SplinePoint* points,
                                  Index count, Range planes, Buffer<Index>& scratch) {
  const auto leaves = [=] WRAITH_KERNEL(Index n) {
    return points[n].first_plane < planes.first ||
           points[n].first_plane + grid.stencil() > planes.end();
  };
  return select_items(backend, count, leaves, scratch);
}

/// values[point * stride + field] = the weighted sum of shares[point][place][field].
template <class Backend>
void sum_shares(const Backend& backend, PointGrid grid, PointList list, const double* shares,
                Index fields, double* values, Index stride) {
  for_each_item(backend, list.count, [=] WRAITH_KERNEL(Index n) {
    const PointGrid::Weights weights = grid.weights(list[n][z_axis]);
    const double* own = shares + n * grid.stencil() * fields;
    for (Index f = 0; f < fields; ++f) {
      double sum = 0;
      for (Index place = 0; place < grid.stencil(); ++place)
        sum += weights[place] * own[place * fields + f];
      values[n * stride + f] = sum;
    }
  });
}

}  // namespace wraith
