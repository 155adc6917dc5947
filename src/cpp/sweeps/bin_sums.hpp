#pragma once

// Spectra and plane means, summed where the fields lie. Only the totals reach the host.

#include "sweeps/bin_rule.hpp"
#include "sweeps/column_block.hpp"

namespace wraith {

/// WavenumberSquares in a back end's memory.
using SquareTables = Tuple<const double*, 3>;

/// The bins of the points of one column.
struct ColumnBins {
  BinRule rule;
  const double* kz_squares;
  double horizontal = 0;
  Index key = 0;

  WRAITH_INLINE ColumnBins(const BinRule& given, const SquareTables& squares, Index kx_index,
                           Index ky_index, Index ky_magnitude)
      : rule(given), kz_squares(squares[2]) {
    using Key = BinRule::Key;
    switch (rule.key) {
      case Key::none: break;
      case Key::mean: key = kx_index == 0 && ky_index == 0 ? 0 : -1; break;
      case Key::kx: key = kx_index; break;
      case Key::ky: key = ky_magnitude; break;
      case Key::ring: key = rule.radial_key(squares[0][kx_index], squares[1][ky_index]); break;
      case Key::shell:
        horizontal = rounded(squares[0][kx_index] + squares[1][ky_index], rule.precision);
        break;
    }
  }

  WRAITH_INLINE bool has_key(Index number) const { return number >= 0 && number < rule.keys; }

  /// Negative for a point that is in no bin.
  WRAITH_INLINE Index of(Index point, Index kz_magnitude) const {
    const Index own = rule.key == BinRule::Key::shell
                          ? rule.radial_key(horizontal, kz_squares[kz_magnitude])
                          : key;
    const Index level = rule.level == BinRule::Level::plane ? point
                        : rule.level == BinRule::Level::kz  ? kz_magnitude
                                                            : 0;
    return has_key(own) ? own * rule.levels + level : -1;
  }
};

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

}  // namespace wraith
