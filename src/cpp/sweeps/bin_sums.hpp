#pragma once

// Spectra and plane means, summed where the fields lie. Only the totals reach the host.

#include "sweeps/bin_rule.hpp"
#include "sweeps/column_block.hpp"

namespace wraith {

/// Adds at most `count` of a tally's products, from `first` on, to its totals. The arithmetic is in
/// double precision, since a variance is a small difference of such sums.
template <int count, class Backend, class Pack>
void add_to_bins(const ColumnBlock<Backend>& block, const Tally& tally, const Sum<Index>& sum,
                 Index first, const std::vector<Lines<Pack>>& operands, Index points,
                 SquareTables squares, double* totals) {
  if constexpr (count > 1) {
    if (length(sum) - first < count)
      return add_to_bins<count - 1>(block, tally, sum, first, operands, points, squares, totals);
  }
  Tuple<Lines<Pack>, count> left;
  Tuple<Lines<Pack>, count> right;
  Tuple<double, count> factors;
  for (int i = 0; i < count; ++i) {
    left[i] = operands[sum[first + i].left];
    right[i] = operands[sum[first + i].right];
    factors[i] = sum[first + i].factor;
  }
  const BinRule rule = tally.rule;
  const Index ny = block.context.space.grid().ny;
  const Index nyquist = tally.counts_nyquist_twice ? 0 : block.context.space.grid().nx / 2;
  block.for_each_point(points, [=, geometry = block.geometry] WRAITH_KERNEL(
                                   Index c, typename Backend::ColumnTeam team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Index ky_magnitude = 2 * column.ky_index < ny ? column.ky_index : ny - column.ky_index;
    for (Index lane = 0; lane < column.width; ++lane) {
      const Index kx_index = column.first_kx + lane;
      const ColumnBins bins(rule, squares, kx_index, column.ky_index, ky_magnitude);
      if (!bins.has_key(bins.key)) continue;
      const double weight = kx_index == 0 || kx_index == nyquist ? 1 : 2;
      team.for_each(points, [&](Index point) {
        double density = 0;
        WRAITH_UNROLL
        for (int i = 0; i < count; ++i) {
          const Pack& a = left[i][c][point];
          const Pack& b = right[i][c][point];
          density += factors[i] * (double{a[2 * lane]} * b[2 * lane] +
                                   double{a[2 * lane + 1]} * b[2 * lane + 1]);
        }
        if (density == 0) return;
        const Index bin =
            bins.of(point, 2 * point < geometry.modes ? point : geometry.modes - point);
        if (bin >= 0) Backend::add_to(totals[bin], weight * density);
      });
    }
  });
}

/// The same for a rule that has one bin for each plane, without the column kx = ky = 0. With no
/// mean among them, the terms can be added up a pack at a time, in the fields' own precision.
template <int count, class Backend, class Pack>
void add_to_planes(const ColumnBlock<Backend>& block, const Sum<Index>& sum, Index first,
                   const std::vector<Lines<Pack>>& operands, double* totals) {
  if constexpr (count > 1) {
    if (length(sum) - first < count)
      return add_to_planes<count - 1>(block, sum, first, operands, totals);
  }
  using Real = typename Pack::Real;
  constexpr Index group = 8;  // pencils to an addition
  Tuple<Lines<Pack>, count> left;
  Tuple<Lines<Pack>, count> right;
  Tuple<Real, count> factors;
  for (int i = 0; i < count; ++i) {
    left[i] = operands[sum[first + i].left];
    right[i] = operands[sum[first + i].right];
    factors[i] = static_cast<Real>(sum[first + i].factor);
  }
  const Index pencils = block.pencils.count;
  block.worker.backend.for_each(
      divide_up(pencils, group), block.geometry.planes,
      [=, columns = block.geometry.columns] WRAITH_KERNEL(Index g, Index z) {
        Pack total{};
        for (Index c = g * group; c < (g + 1) * group && c < pencils; ++c) {
          Pack density = factors[0] * left[0][c][z] * right[0][c][z];
          WRAITH_UNROLL
          for (int i = 1; i < count; ++i) density += factors[i] * left[i][c][z] * right[i][c][z];
          total += (uniform<Pack>(2) - columns[c].self_conjugate - columns[c].is_origin) * density;
        }
        Backend::add_to(totals[z], sum_of_numbers(total));
      });
}

/// Adds a tally of `operands` to its totals.
template <class Backend, class Pack>
void add_tally(const ColumnBlock<Backend>& block, Tally tally, const Sum<Index>& sum,
               const std::vector<Lines<Pack>>& operands, Index points, SquareTables squares,
               double* totals) {
  constexpr int most_products = 3;  // in one launch
  const bool is_by_plane = tally.rule.key == BinRule::Key::none &&
                           tally.rule.level == BinRule::Level::plane && !tally.only_first_point &&
                           !tally.counts_nyquist_twice;
  if (is_by_plane) tally.rule.key = BinRule::Key::mean;
  const bool has_origin = block.pencils.first == 0 && block.context.space.communicator().is_root();
  for (Index first = 0; first < length(sum); first += most_products) {
    if (is_by_plane) add_to_planes<most_products>(block, sum, first, operands, totals);
    if (has_origin || tally.rule.key != BinRule::Key::mean)
      add_to_bins<most_products>(block, tally, sum, first, operands,
                                 tally.only_first_point ? 1 : points, squares, totals);
  }
}

}  // namespace wraith
