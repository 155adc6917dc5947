#pragma once

#include <cstring>
#include <numeric>

#include "sweeps/spline_kernels.hpp"
#include "sweeps/sweep_context.hpp"

namespace wraith {

/// Spelt out for each type, since nvcc does not see a vector in one whose size is dependent.
template <class Real>
struct FourReals;
template <>
struct FourReals<float> {
  using Vector __attribute__((vector_size(16), may_alias)) = float;
};
template <>
struct FourReals<double> {
  using Vector __attribute__((vector_size(32), may_alias)) = double;
};

/// How the CPU evaluates splines, since it takes a plane at a time. It sorts the points by their
/// planes and by bands of rows. Each band of a plane is then copied to a window that stays in the
/// first cache, with the fields of a node side by side in one short vector.
template <class Backend>
class SplineBands {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;

  SplineBands(const Space& space, Index stencil)
      : space_(space), stencil_(stencil), bands_(divide_up(space.grid().ny, band_rows)) {}

  Index count() const { return bands_; }

  void sort(const SplinePoint* points, Index count) {
    const auto key_of = [bands = bands_](const SplinePoint& point) {
      return point.first_plane * bands + static_cast<std::uint32_t>(point.y_cell) / band_rows;
    };
    starts_.assign(space_.grid().planes() * bands_ + 1, 0);
    for (Index i = 0; i < count; ++i) ++starts_[key_of(points[i])];
    std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), Index{0});
    std::vector<Index> next = starts_;
    make_room(space_, sorted_, count);
    SplinePoint* sorted = sorted_.data();
    for (Index i = 0; i < count; ++i) sorted[next[key_of(points[i])]++] = points[i];
  }

  /// Whether any point needs some bands of one of this rank's planes.
  bool is_wanted(Index plane, Range bands) const {
    for (Index place = 0; place < stencil_; ++place) {
      if (readers(plane, place, bands).count > 0) return true;
    }
    return false;
  }

  void evaluate(const Worker<Backend>& worker, const SplineBatch<Pack>& batch, Range bands) const {
    const typename Arena<Backend>::Scope scope(worker.arena);
    const Index bytes = window_rows * (batch.geometry.nx + 3) * Index{sizeof(Node)};
    auto* window = reinterpret_cast<Node*>(worker.arena.take(divide_up(bytes, sizeof(Pack))));
    const Range planes = batch.geometry.planes;
    for (Index plane = planes.first; plane < planes.end(); ++plane) {
      for (Index band = bands.first; band < bands.end(); ++band) {
        if (!is_wanted(plane, {band, 1})) continue;
        fill_window(batch, plane - planes.first, band, window);
        for (Index place = 0; place < stencil_; ++place)
          evaluate_points(batch, window, readers(plane, place, {band, 1}), place);
      }
    }
  }

 private:
  static constexpr Index band_rows = 8;
  static constexpr Index window_rows = band_rows + 3;
  using Node = typename FourReals<Real>::Vector;

  /// The sorted points in some bands that have one of this rank's planes at that place of their
  /// stencils.
  Range readers(Index plane, Index place, Range bands) const {
    const Grid& grid = space_.grid();
    Index first_plane = space_.planes().first + plane - place;
    if (first_plane < 0 && grid.walled()) return {};
    while (first_plane < 0) first_plane += grid.planes();
    const Index* starts = &starts_[first_plane * bands_];
    return {starts[bands.first], starts[bands.end()] - starts[bands.first]};
  }

  /// window[x][row], from the nodes before the band's first cell to the second after its last.
  static void fill_window(const SplineBatch<Pack> batch, Index plane, Index band, Node* window) {
    const PlaneGeometry<Pack>& geometry = batch.geometry;
    std::array<Index, window_rows> offsets{};
    for (Index j = 0; j < window_rows; ++j) {
      const Index y = (band * band_rows + j - 1 + geometry.ny) % geometry.ny;
      const Index row = y * geometry.batch + plane;
      offsets[j] = row / geometry.group_rows * batch.planes[0].line_stride * geometry.group_rows +
                   geometry.number_of(row);
    }
    const Index nx = geometry.nx;
    for (Index x = 0; x < nx; ++x) {
      const auto numbers_of = [&](Index field) {
        return reinterpret_cast<const Real*>(batch.planes[field < batch.fields ? field : 0].data +
                                             x);
      };
      const std::array numbers{numbers_of(0), numbers_of(1), numbers_of(2)};
      Node* nodes = window + (x + 1) * window_rows;
      WRAITH_UNROLL
      for (Index j = 0; j < window_rows; ++j)
        nodes[j] = Node{numbers[0][offsets[j]], numbers[1][offsets[j]], numbers[2][offsets[j]], 0};
    }
    for (const Index x : {Index{-1}, nx, nx + 1})
      std::memcpy(window + (x + 1) * window_rows, window + ((x + nx) % nx + 1) * window_rows,
                  window_rows * sizeof(Node));
  }

  void evaluate_points(const SplineBatch<Pack> batch, const Node* window, Range points,
                       Index place) const {
    constexpr Index look_ahead = 8;
    constexpr auto by_power = spline_polynomials();
    Node coefficients[4];  // NOLINT(modernize-avoid-c-arrays): a template would drop the attributes
    for (int power = 0; power < 4; ++power) {
      for (int i = 0; i < 4; ++i) coefficients[power][i] = static_cast<Real>(by_power[power][i]);
    }
    const Index fields = batch.fields;
    const Index all = starts_.back();
    const SplinePoint* sorted = sorted_.data();
    for (Index n = points.first; n < points.end(); ++n) {
      const SplinePoint& point = sorted[n];
      if (n + look_ahead < all) __builtin_prefetch(batch.share(sorted[n + look_ahead], place), 1);
      const auto s = static_cast<Real>(point.x_fraction);
      const auto t = static_cast<Real>(point.y_fraction);
      const auto& c = coefficients;
      const Node along_x = c[0] + s * (c[1] + s * (c[2] + s * c[3]));
      const Node along_y = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
      const Node* nodes = window + static_cast<std::uint32_t>(point.y_cell) % band_rows +
                          point.x_cell * window_rows;
      Node sum{};
      WRAITH_UNROLL
      for (int i = 0; i < 4; ++i, nodes += window_rows)
        sum += along_x[i] * ((along_y[0] * nodes[0] + along_y[1] * nodes[1]) +
                             (along_y[2] * nodes[2] + along_y[3] * nodes[3]));
      double* share = batch.share(point, place);
      WRAITH_UNROLL
      for (int f = 0; f < 3; ++f) {
        if (f < fields) share[f] = sum[f];
      }
    }
  }

  const Space& space_;
  Index stencil_;
  Index bands_;
  Buffer<SplinePoint> sorted_;
  std::vector<Index> starts_;  // of the sorted points of each first plane and band, and their end
};

}  // namespace wraith
