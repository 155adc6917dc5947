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

/// The same where a plane's rows lie in order in wide packs, and a stencil wraps around only from
/// a full one. Its four rows are then in two packs, whose other rows get the weight 0.
template <class Pack>
class PackedSpline {
 public:
  using Real = typename Pack::Real;
  static constexpr Index rows = PlaneGeometry<Pack>::group_rows;

  PackedSpline() {
    for (int power = 0; power < 4; ++power) {
      for (int i = 0; i < 4; ++i)
        padded_[power][rows + i] = static_cast<Real>(spline_polynomials()[power][i]);
    }
  }

  static bool suits(const PlaneGeometry<Pack>& geometry, const SplinePoint& point) {
    return geometry.batch == 1 && geometry.nx > 1 &&
           (geometry.ny % rows == 0 || (point.y_cell > 0 && point.y_cell + 2 < geometry.ny));
  }

  WRAITH_INLINE void evaluate(const PlaneGeometry<Pack>& geometry, const VectorLines<Pack>& planes,
                              Index fields, const SplinePoint& point, double* values) const {
    const Tuple<double, 4> along_x = spline_weights(point.x_fraction);
    const auto wrapped = [](Index cell, Index cells) WRAITH_INLINED {
      return cell < 0 ? cells - 1 : cell < cells ? cell : cell - cells;
    };
    const auto first_row = static_cast<std::size_t>(wrapped(point.y_cell - 1, geometry.ny));
    const auto last_row = static_cast<std::size_t>(wrapped(point.y_cell + 2, geometry.ny));
    const Tuple<Index, 4> x{{wrapped(point.x_cell - 1, geometry.nx), point.x_cell,
                             wrapped(point.x_cell + 1, geometry.nx),
                             wrapped(point.x_cell + 2, geometry.nx)}};
    const Pack t = uniform<Pack>(static_cast<Real>(point.y_fraction));
    const auto along_y = [&](std::size_t start) WRAITH_INLINED {
      const auto at = [&](int power) WRAITH_INLINED {
        return Pack::load(padded_[power].items + start - first_row % rows);
      };
      return at(0) + t * (at(1) + t * (at(2) + t * at(3)));
    };
    const Pack lower_weights = along_y(rows);
    const Pack upper_weights = along_y(2 * rows);
    for (Index f = 0; f < fields; ++f) {
      const auto over_x = [&](std::size_t row) WRAITH_INLINED {
        const Pack* packs = &planes[f][static_cast<Index>(row / rows)][0];
        return (static_cast<Real>(along_x[0]) * packs[x[0]] +
                static_cast<Real>(along_x[1]) * packs[x[1]]) +
               (static_cast<Real>(along_x[2]) * packs[x[2]] +
                static_cast<Real>(along_x[3]) * packs[x[3]]);
      };
      values[f] =
          sum_of_numbers(lower_weights * over_x(first_row) + upper_weights * over_x(last_row));
    }
  }

 private:
  Tuple<Tuple<Real, 3 * rows>, 4> padded_{};
};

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

/// For points that have one of the batch's planes at that place of their stencils. It is their
/// first plane plus `offset`.
template <class Pack>
void evaluate_in_order(const SplineBatch<Pack> batch, const SplinePoint* points, Index count,
                       Index place, Index offset) {
  constexpr Index look_ahead = 8;
  const PackedSpline<Pack> packed;
  for (const SplinePoint* point = points; point < points + count; ++point) {
    double* share = batch.share(*point, place);
    if (point + look_ahead < points + count)
      __builtin_prefetch(batch.share(point[look_ahead], place), 1);
    if (Pack::lanes > 1 && packed.suits(batch.geometry, *point)) {
      packed.evaluate(batch.geometry, batch.planes, batch.fields, *point, share);
    } else {
      evaluate_spline(batch.geometry, batch.planes, batch.fields, *point,
                      point->first_plane + offset, share);
    }
  }
}

/// `first_plane` is the batch's, among those of all ranks.
template <class Backend, class Pack>
void evaluate_in_any_order(const Backend& backend, PointGrid grid, SplineBatch<Pack> batch,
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

template <class Backend>
void clear_numbers(const Backend& backend, double* numbers, Index count) {
  for_each_item(backend, count, [=] WRAITH_KERNEL(Index i) { numbers[i] = 0; });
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
