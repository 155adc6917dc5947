#pragma once

// Splines on the whole planes of a batch, as the transforms in x leave them.

#include "sweeps/plane_kernels.hpp"
#include "sweeps/spline_request.hpp"
#include "sweeps/spline_weights.hpp"

namespace wraith {

/// Of a point on the plane `plane` of a batch, wherever its stencil lies.
template <class Pack>
WRAITH_INLINE void evaluate_spline(const PlaneGeometry<Pack>& geometry,
                                   const VectorLines<Pack>& planes, Index fields,
                                   const SplineRequest::Point& point, Index plane, double* values) {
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

  static bool suits(const PlaneGeometry<Pack>& geometry, const SplineRequest::Point& point) {
    return geometry.batch == 1 && geometry.nx > 1 &&
           (geometry.ny % rows == 0 || (point.y_cell > 0 && point.y_cell + 2 < geometry.ny));
  }

  WRAITH_INLINE void evaluate(const PlaneGeometry<Pack>& geometry, const VectorLines<Pack>& planes,
                              Index fields, const SplineRequest::Point& point,
                              double* values) const {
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

template <class Backend, class Pack>
void evaluate_each_spline(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                          VectorLines<Pack> planes, Index fields,
                          const SplineRequest::Point* points, Index count, Index offset,
                          double* shares, Index share_stride) {
  backend.for_each(count, [=] WRAITH_KERNEL(Index n) {
    evaluate_spline(geometry, planes, fields, points[n], points[n].first_plane + offset,
                    shares + points[n].number * share_stride);
  });
}

/// shares[point][place in the stencil][field], for the points that have one of the batch's planes
/// at that place. It is their first plane plus `offset`.
template <class Backend, class Pack>
void evaluate_splines(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                      VectorLines<Pack> planes, Index fields, const SplineRequest::Point* points,
                      Index count, Index offset, double* shares, Index share_stride) {
  if constexpr (Backend::on_host && Pack::lanes > 1) {
    constexpr Index look_ahead = 8;
    const PackedSpline<Pack> packed;
    for (const SplineRequest::Point* point = points; point < points + count; ++point) {
      double* share = shares + point->number * share_stride;
      if (point + look_ahead < points + count)
        __builtin_prefetch(shares + point[look_ahead].number * share_stride, 1);
      if (packed.suits(geometry, *point)) {
        packed.evaluate(geometry, planes, fields, *point, share);
      } else {
        evaluate_spline(geometry, planes, fields, *point, point->first_plane + offset, share);
      }
    }
  } else {
    evaluate_each_spline(backend, geometry, planes, fields, points, count, offset, shares,
                         share_stride);
  }
}

}  // namespace wraith
