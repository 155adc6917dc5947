#pragma once

// The moments of a MomentPlan on a block of columns. With no mean among their terms, they can be
// added up a pack at a time, in the fields' own precision.

#include "sweeps/evaluation.hpp"
#include "sweeps/moment_plan.hpp"

namespace wraith {

/// Lines with the weight of each column in each moment, at x_power (highest_power + 1) + y_power.
template <class Block, class Pack = typename Block::Pack>
Lines<Pack> moment_weights(const Block& block, int highest_power) {
  const Index powers = highest_power + 1;
  const Lines<Pack> weights = block.scratch(powers * powers);
  block.for_each([=, columns = block.geometry.columns] WRAITH_KERNEL(Index c) {
    const ColumnConstants<Pack>& column = columns[c];
    Pack along_x = uniform<Pack>(2) - column.self_conjugate - column.is_origin;
    for (Index a = 0; a < powers; ++a, along_x = along_x * column.kx) {
      Pack weight = along_x;
      for (Index b = 0; b < powers; ++b, weight = weight * column.ky)
        weights[c][a * powers + b] = (a + b) % 2 == 0 ? weight : Pack::splat(-1, 1) * weight;
    }
  });
  return weights;
}

/// Forms all moments on a few planes of a few pencils at a time, which stay in the first cache. A
/// pack has a number for each of those planes, so one transposition sums over the lanes of all.
template <class Backend>
struct MomentKernel {
  using Pack = typename Backend::Pack;
  static constexpr Index group = 8;  // pencils
  static constexpr Index chunk_planes = 2 * Pack::lanes;

  const PlaneMoment* moments;
  Index count;
  Lines<Pack> first_operand;
  Index operand_stride;
  Lines<Pack> weights;
  Index powers;
  const ColumnConstants<Pack>* columns;
  Index pencils, planes, ny;
  double* totals;

  WRAITH_KERNEL void operator()(Index g, Index chunk) const {
    const Index z = chunk * chunk_planes;
    const Range own{g * group, pencils - g * group < group ? pencils - g * group : group};
    for (Index i = 0; i < count; ++i) {
      const PlaneMoment moment = moments[i];
      if (moment.key == BinRule::Key::none) {
        add(moment, 0, z, total_of(by_lane(moment, own, z)));
      } else {
        for (Index c = own.first; c < own.end(); ++c) add_by_key(moment, c, z);
      }
    }
  }

 private:
  /// A pack for each lane, with the planes as its numbers.
  using LaneSums = Tuple<Pack, Pack::lanes>;

  WRAITH_INLINE LaneSums by_lane(const PlaneMoment& moment, Range own, Index z) const {
    return (moment.x_power + moment.y_power) % 2 == 1 ? by_lane<true>(moment, own, z)
                                                      : by_lane<false>(moment, own, z);
  }

  template <bool is_odd>
  WRAITH_INLINE LaneSums by_lane(const PlaneMoment& moment, Range own, Index z) const {
    Tuple<Pack, chunk_planes> sums{};
    for (Index c = own.first; c < own.end(); ++c) {
      const Pack weight = weights[c][moment.x_power * powers + moment.y_power];
      const Line<Pack> line = first_operand[c];
      const Line<Pack> left{&line[z] + moment.left * operand_stride, line.stride};
      const Line<Pack> right{&line[z] + moment.right * operand_stride, line.stride};
      WRAITH_UNROLL
      for (Index i = 0; i < chunk_planes; ++i)
        sums[i] += weight * (is_odd ? swapped(left[i]) : left[i]) * right[i];
    }
    LaneSums pairs;
    WRAITH_UNROLL
    for (Index l = 0; l < Pack::lanes; ++l) {
      const Pack even = sums[2 * l];
      const Pack odd = sums[2 * l + 1];
      pairs[l] =
          Pack::splat(1, 0) * (even + swapped(even)) + Pack::splat(0, 1) * (odd + swapped(odd));
    }
    transpose(pairs);
    return pairs;
  }

  static WRAITH_INLINE Pack total_of(const LaneSums& sums) {
    Pack total = sums[0];
    WRAITH_UNROLL
    for (int l = 1; l < Pack::lanes; ++l) total += sums[l];
    return total;
  }

  WRAITH_KERNEL void add_by_key(const PlaneMoment& moment, Index c, Index z) const {
    const ColumnConstants<Pack>& column = columns[c];
    const LaneSums sums = by_lane(moment, {c, 1}, z);
    if (moment.key == BinRule::Key::ky) {
      const Index key = 2 * column.ky_index < ny ? column.ky_index : ny - column.ky_index;
      return add(moment, key, z, total_of(sums));
    }
    WRAITH_UNROLL
    for (int l = 0; l < Pack::lanes; ++l) {
      if (l < column.width) add(moment, column.first_kx + l, z, sums[l]);
    }
  }

  WRAITH_KERNEL void add(const PlaneMoment& moment, Index key, Index z, Pack sums) const {
    if (key >= moment.keys) return;
    double* bins = totals + moment.first_bin + key * planes + z;
    if (z + chunk_planes <= planes) {
      // Left as a loop, this becomes vector code.
      WRAITH_NO_UNROLL
      for (Index i = 0; i < chunk_planes; ++i) Backend::add_to(bins[i], sums[i]);
    } else {
      for (Index i = 0; z + i < planes; ++i) Backend::add_to(bins[i], sums[i]);
    }
  }
};

/// `operands` are the plan's, in a form that the block can evaluate, and `moments` its moments in
/// the back end's memory.
template <class Backend>
void add_moments(const ColumnBlock<Backend>& block, const MomentPlan& plan,
                 const Expression* operands, const PlaneMoment* moments, double* totals) {
  using Pack = typename Backend::Pack;
  using Kernel = MomentKernel<Backend>;
  if (plan.moments().empty()) return;
  const auto scope = block.scratch_scope();
  const Index pencils = block.pencils.count;
  const Index points =
      divide_up(block.geometry.points, Kernel::chunk_planes) * Kernel::chunk_planes;
  const Index stride = Backend::extent(points, pencils);
  Pack* values = block.worker.arena.take(length(plan.operands()) * stride);
  for (Index i = 0; i < length(plan.operands()); ++i) {
    const auto inner_scope = block.scratch_scope();
    to_mixed(block, spectral_values(block, operands[i]),
             Backend::across(values + i * stride, points, pencils));
  }
  block.worker.backend.for_each(
      divide_up(pencils, Kernel::group), divide_up(block.geometry.planes, Kernel::chunk_planes),
      Kernel{moments, length(plan.moments()), Backend::across(values, points, pencils), stride,
             moment_weights(block, plan.highest_power()), plan.highest_power() + 1,
             block.geometry.columns, pencils, block.geometry.planes, block.context.space.grid().ny,
             totals});
}

}  // namespace wraith
