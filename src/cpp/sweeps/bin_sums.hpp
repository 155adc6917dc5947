#pragma once

// Spectra and plane means, summed where the fields lie. Only the totals reach the host.

#include <map>

#include "sweeps/moment_sums.hpp"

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
  // A bin is slow to find, so -kz goes with kz.
  const Index leaders = rule.tells_kz() ? points / 2 + 1 : points;
  block.for_each_point(leaders, [=, geometry = block.geometry] WRAITH_KERNEL(
                                    Index c, typename Backend::ColumnTeam team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Index ky_magnitude = 2 * column.ky_index < ny ? column.ky_index : ny - column.ky_index;
    for (Index lane = 0; lane < column.width; ++lane) {
      const Index kx_index = column.first_kx + lane;
      const ColumnBins bins(rule, squares, kx_index, column.ky_index, ky_magnitude);
      if (!bins.has_key(bins.key)) continue;
      const double weight = kx_index == 0 || kx_index == nyquist ? 1 : 2;
      const auto density_at = [&](Index point) {
        double density = 0;
        WRAITH_UNROLL
        for (int i = 0; i < count; ++i) {
          const Pack& a = left[i][c][point];
          const Pack& b = right[i][c][point];
          density += factors[i] * (double{a[2 * lane]} * b[2 * lane] +
                                   double{a[2 * lane + 1]} * b[2 * lane + 1]);
        }
        return density;
      };
      team.for_each(leaders, [&](Index point) {
        const Index opposite = points - point;
        const double density =
            density_at(point) + (point > 0 && opposite >= leaders ? density_at(opposite) : 0);
        if (density == 0) return;
        if (const Index bin = bins.of(point); bin >= 0)
          Backend::add_to(totals[bin], weight * density);
      });
    }
  });
}

/// Some tallies, with their operands numbered and their totals side by side.
struct TallyList {
  std::vector<Expression> operands;
  std::vector<Tally> tallies;
  std::vector<Sum<Index>> sums;
  std::vector<Index> first_bins;

  void add(const Tally& tally, Index first_bin) {
    tallies.push_back(tally);
    sums.push_back(numbered(tally.sum, operands));
    first_bins.push_back(first_bin);
  }
};

/// `operands` are the list's, in a form that the block can evaluate.
template <class Backend>
void add_tallies(const ColumnBlock<Backend>& block, const TallyList& list,
                 const Expression* operands, Domain domain, SquareTables squares, double* totals) {
  constexpr int most_products = 3;  // in one launch
  const auto scope = block.scratch_scope();
  const auto values = values_in(domain, block, {operands, operands + list.operands.size()});
  for (Index i = 0; i < length(list.tallies); ++i) {
    const Tally& tally = list.tallies[i];
    const Index points = tally.only_first_point ? 1 : block.context.space.column_length(domain);
    for (Index first = 0; first < length(list.sums[i]); first += most_products)
      add_to_bins<most_products>(block, tally, list.sums[i], first, values, points, squares,
                                 totals + list.first_bins[i]);
  }
}

/// See Space::bin_sums. A tally over planes is its mean column and some moments of the others.
template <class SweptSpace>
std::vector<std::vector<double>> sum_bins(SweptSpace& space, const std::vector<Tally>& tallies,
                                          Domain domain, const WavenumberSquares& squares) {
  TallyList on_all_columns;
  TallyList on_mean_column;
  MomentPlan moments;
  std::vector<Index> first_bins{0};
  std::map<Index, Index> in_moments;
  for (Index i = 0; i < length(tallies); ++i) {
    Tally tally = tallies[i];
    const bool has_moments = domain == Domain::mixed && MomentPlan::suits(tally);
    if (has_moments) {
      in_moments[i] = moments.add(tally);
      tally.rule.key = BinRule::Key::mean;
      tally.rule.keys = 1;
    }
    (has_moments ? on_mean_column : on_all_columns).add(tally, first_bins.back());
    first_bins.push_back(first_bins.back() + tally.rule.count());
  }
  std::vector<Expression> operands = moments.operands();
  for (const TallyList* list : {&on_all_columns, &on_mean_column})
    operands.insert(operands.end(), list->operands.begin(), list->operands.end());

  const auto& backend = space.backend();
  const Index bins = first_bins.back() + moments.bins();  // of each worker
  const Buffer<double> kept(backend, bins * backend.workers());
  const Buffer<PlaneMoment> moment_table(backend, moments.moments());
  const std::array<Buffer<double>, 3> buffers{
      {{backend, squares[0]}, {backend, squares[1]}, {backend, squares[2]}}};
  const SquareTables tables{{buffers[0].data(), buffers[1].data(), buffers[2].data()}};
  const auto add = [&](const typename SweptSpace::Block& block,
                       const std::vector<Expression>& linear) {
    double* totals = kept.data() + block.worker.number * bins;
    add_moments(block, moments, linear.data(), moment_table.data(), totals + first_bins.back());
    const Expression* others = linear.data() + moments.operands().size();
    add_tallies(block, on_all_columns, others, domain, tables, totals);
    if (block.has_origin())
      add_tallies(block.first_pencil(), on_mean_column, others + on_all_columns.operands.size(),
                  domain, tables, totals);
  };
  space.trips().sweep_columns(operands, {}, add, Assignment::fixed);

  std::vector<double> totals(bins * space.settings().threads);
  backend.download(totals.data(), kept.data(), kept.bytes());
  space.sum_over_workers(totals);
  std::vector<std::vector<double>> results(tallies.size());
  for (Index i = 0; i < length(tallies); ++i)
    results[i].assign(totals.begin() + first_bins[i], totals.begin() + first_bins[i + 1]);
  for (const auto& [tally, number] : in_moments) {
    results[tally].resize(tallies[tally].rule.count());
    moments.add_totals(number, totals.data() + first_bins.back(), results[tally]);
  }
  return results;
}

}  // namespace wraith
