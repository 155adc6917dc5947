#pragma once

// The kernels that work on a tile in real space.

#include <vector>

#include "spectral/product_passes.hpp"
#include "spectral/sweeps/plane_kernels.hpp"

namespace wraith {

/// target = a sum of exactly `count` products.
template <int count, class Backend, class Pack>
void multiply_rows(const Backend& backend, const Sum<Index>& sum,
                   const std::vector<Lines<Pack>>& operands, Index groups, Index nx,
                   Lines<Pack> target) {
  using Real = typename Pack::Real;
  if constexpr (count > 1) {
    if (length(sum) < count) {
      return multiply_rows<count - 1>(backend, sum, operands, groups, nx, target);
    }
  }
  Tuple<const Pack*, count> left;
  Tuple<const Pack*, count> right;
  Tuple<Real, count> factors;
  for (int i = 0; i < count; ++i) {
    left[i] = operands[sum[i].left].data;
    right[i] = operands[sum[i].right].data;
    factors[i] = static_cast<Real>(sum[i].factor);
  }
  using Team = typename Backend::Team;
  backend.for_each_line(groups, nx, [=] WRAITH_KERNEL(Index g, Team team) {
    team.for_each(nx, [&](Index x) {
      const Index at = g * target.line_stride + x;
      Pack total = factors[0] * left[0][at] * right[0][at];
      WRAITH_UNROLL
      for (int i = 1; i < count; ++i) total += factors[i] * left[i][at] * right[i][at];
      target.data[at] = total;
    });
  });
}

/// Forms the sum of a pass's `count` cross products.
template <int count, class Backend, class Pack>
void cross_rows(const Backend& backend, const ProductPass& pass,
                const std::vector<Lines<Pack>>& operands, Index groups, Index nx) {
  if constexpr (count > 1) {
    if (length(pass.crosses) < count)
      return cross_rows<count - 1>(backend, pass, operands, groups, nx);
  }
  Tuple<Tuple<const Pack*, 3>, count> left;
  Tuple<Tuple<const Pack*, 3>, count> right;
  Tuple<Pack*, 3> target;
  for (int axis = 0; axis < 3; ++axis) {
    target[axis] = operands[pass.targets[axis]].data;
    for (int i = 0; i < count; ++i) {
      left[i][axis] = operands[pass.crosses[i].left[axis]].data;
      right[i][axis] = operands[pass.crosses[i].right[axis]].data;
    }
  }
  backend.for_each(
      groups, nx, [=, stride = operands[0].line_stride] WRAITH_KERNEL(Index g, Index x) {
        const Index at = g * stride + x;
        Tuple<Pack, 3> total;
        WRAITH_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
          const int next = (axis + 1) % 3;
          const int last = (axis + 2) % 3;
          WRAITH_UNROLL
          for (int i = 0; i < count; ++i) {
            const Pack first = left[i][next][at] * right[i][last][at];
            total[axis] =
                (i == 0 ? first : total[axis] + first) - left[i][last][at] * right[i][next][at];
          }
        }
        WRAITH_UNROLL
        for (int axis = 0; axis < 3; ++axis) target[axis][at] = total[axis];
      });
}

/// Raises `record` to the peak's value wherever that is larger.
template <class Backend, class Pack>
void raise_record(const Backend& backend, const PlanePlan::Peak& peak,
                  const std::vector<Lines<Pack>>& operands, Index groups, Index nx,
                  Lines<Pack> record) {
  using Real = typename Pack::Real;
  VectorLines<Pack> values;
  Tuple<Real, 3> weights{};
  for (int i = 0; i < 3; ++i) {
    values[i] = operands[peak.operands[i]];
    weights[i] = static_cast<Real>(peak.weights[i]);
  }
  backend.for_each(groups, nx, [=, squared = peak.squared] WRAITH_KERNEL(Index g, Index x) {
    Pack total{};
    WRAITH_UNROLL
    for (int i = 0; i < 3; ++i) {
      const Pack value = values[i][g][x];
      total += weights[i] * (squared ? value * value : larger(value, -value));
    }
    record[g][x] = larger(record[g][x], total);
  });
}

/// Copies between a tile and a real slab, times `scale`.
template <bool to_tile, class Backend, class Pack, class Real>
void copy_real_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, Real* slab,
                    Real scale, Range groups, Lines<Pack> tile) {
  constexpr Index group_rows = 2 * Pack::lanes;
  backend.for_each(groups.count * group_rows, geometry.nx, [=] WRAITH_KERNEL(Index row, Index x) {
    const Index start = geometry.row_start(groups.first * group_rows + row);
    Real& value = reinterpret_cast<Real*>(&tile[row / group_rows][x])[geometry.number_of(row)];
    if (to_tile) value = start < 0 ? 0 : scale * slab[start + x];
    if (!to_tile && start >= 0) slab[start + x] = scale * value;
  });
}

}  // namespace wraith
