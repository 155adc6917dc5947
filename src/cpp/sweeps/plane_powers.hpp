#pragma once

#include <type_traits>

#include "sweeps/plane_steps.hpp"

namespace wraith {

/// A factor for each row of a line that keeps the fourth powers of its variation within the range
/// of single precision.
template <class Pack>
WRAITH_INLINE Pack row_scales(Line<Pack> line, Index nx) {
  if constexpr (std::is_same_v<typename Pack::Real, double>) {
    return uniform<Pack>(1);
  } else {
    Pack reach = uniform<Pack>(1e-30F);
    for (Index x = 1; x < nx; ++x)
      reach = larger(reach, larger(line[x] - line[0], line[0] - line[x]));
    return reciprocal(reach);
  }
}

/// Adds the powers of some rows to totals[this rank's plane][power]. A moment about the mean is a
/// small difference of such sums. So the packs sum only the powers of d, the distance from a row's
/// first value, and that value is put back in double precision.
template <class Backend, class Pack>
void add_row_powers(const Backend& backend, const PlaneGeometry<Pack>& geometry, Lines<Pack> tile,
                    Range groups, double* totals) {
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  constexpr int order = Space::highest_power;
  backend.for_each(groups.count, [=] WRAITH_KERNEL(Index g) {
    const Line<Pack> line = tile[g];
    const Pack first = line[0];
    const Pack scales = row_scales(line, geometry.nx);
    Tuple<Pack, order> sums{};
    for (Index x = 1; x < geometry.nx; ++x) {
      const Pack d = scales * (line[x] - first);
      const Pack square = d * d;
      sums[0] += d;
      sums[1] += square;
      sums[2] += square * d;
      sums[3] += square * square;
    }
    for (Index i = 0; i < rows; ++i) {
      const Index row = (groups.first + g) * rows + i;
      const Index plane = geometry.batch == 1 ? 0 : row % geometry.batch;
      if (row >= geometry.ny * geometry.batch || plane >= geometry.planes.count) continue;
      const Index number = geometry.number_of(i);
      Tuple<double, order + 1> powers{{static_cast<double>(geometry.nx)}};
      const double unit = 1 / double{scales[number]};
      double factor = unit;
      WRAITH_UNROLL
      for (int n = 1; n <= order; ++n, factor *= unit) powers[n] = factor * sums[n - 1][number];
      // Each turn makes one factor d of the higher powers into d + first.
      WRAITH_UNROLL
      for (int done = 1; done <= order; ++done) {
        WRAITH_UNROLL
        for (int n = order; n >= done; --n) powers[n] += first[number] * powers[n - 1];
        Backend::add_to(totals[(geometry.planes.first + plane) * order + done - 1], powers[done]);
      }
    }
  });
}

/// The sums behind Space::assign_with_powers, which a plane sweep gathers from its tiles.
template <class Backend>
class PlanePowers {
 public:
  PlanePowers(const Backend& backend, const Space& space, Index fields)
      : backend_(backend), space_(space), fields_(fields) {
    if (fields > 0) totals_ = {backend, backend.workers() * fields * per_field()};
  }

  void add(const typename PlaneSteps<Backend>::Tile& tile, Lines<typename Backend::Pack> rows,
           Index field) {
    add_row_powers(backend_, tile.geometry, rows, tile.groups,
                   totals_.data() + (tile.worker.number * fields_ + field) * per_field() +
                       space_.planes().first * Space::highest_power);
  }

  /// Collective.
  std::vector<std::vector<double>> means() const {
    std::vector<std::vector<double>> result;
    if (fields_ == 0) return result;
    std::vector<double> totals(space_.settings().threads * fields_ * per_field());
    backend_.download(totals.data(), totals_.data(), totals_.bytes());
    space_.sum_over_workers(totals);
    for (double& total : totals) total /= static_cast<double>(space_.grid().nx * space_.grid().ny);
    for (Index i = 0; i < fields_; ++i)
      result.emplace_back(totals.begin() + i * per_field(), totals.begin() + (i + 1) * per_field());
    return result;
  }

 private:
  Index per_field() const { return space_.grid().planes() * Space::highest_power; }

  const Backend& backend_;
  const Space& space_;
  Index fields_;
  Buffer<double> totals_;  // [worker][field][plane][power]
};

}  // namespace wraith
