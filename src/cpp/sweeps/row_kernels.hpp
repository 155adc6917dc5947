#pragma once

// The kernels that work on a tile in real space.

#include <cmath>
#include <vector>

#include "algebra/product_passes.hpp"
#include "support/finite.hpp"
#include "sweeps/plane_kernels.hpp"

namespace wraith {

/// target = a sum of at most `count` products.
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

template <class Backend, class Pack, class Real>
void fill_rows(const Backend& backend, Real value, Index groups, Index nx, Lines<Pack> target) {
  backend.for_each(groups, nx,
                   [=] WRAITH_KERNEL(Index g, Index x) { target[g][x] = uniform<Pack>(value); });
}

/// Copies past the cache.
template <class Backend, class Pack>
void stream_rows(const Backend& backend, Lines<Pack> source, Index groups, Index nx,
                 Lines<Pack> target) {
  backend.for_each(groups, nx,
                   [=] WRAITH_KERNEL(Index g, Index x) { stream(target[g][x], source[g][x]); });
}

/// Where each of the rows that share the packs of a group starts in the slab.
template <class Pack>
WRAITH_INLINE auto row_starts(const PlaneGeometry<Pack>& geometry, Index group) {
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  Tuple<Index, rows> starts{};
  for (Index row = 0; row < rows; ++row)
    starts[geometry.number_of(row)] = geometry.row_start(group * rows + row);
  return starts;
}

/// target = function(a, b), where `number` stands for a b that is null. Rows of padding hold only
/// round-off, whose function could spoil the rows that share their transform, so they give zero.
template <class Backend, class Pack, class Real>
void apply_to_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, Function function,
                   Lines<Pack> a, Lines<Pack> b, Real number, Range groups, Lines<Pack> target) {
  using Team = typename Backend::Team;
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  backend.for_each_line(groups.count, geometry.nx, [=] WRAITH_KERNEL(Index g, Team team) {
    const auto starts = row_starts(geometry, groups.first + g);
    Tuple<Real, rows> is_used{};
    for (Index i = 0; i < rows; ++i) is_used[i] = starts[i] < 0 ? 0 : 1;
    team.for_each(geometry.nx, [&](Index x) {
      Tuple<Real, rows> values;
      Tuple<Real, rows> second;
      a[g][x].store(values.items);
      (b ? b[g][x] : uniform<Pack>(number)).store(second.items);
      apply_function(function, values, second);
      for (Index i = 0; i < rows; ++i) values[i] = is_used[i] != 0 ? values[i] : 0;
      target[g][x] = Pack::load(values.items);
    });
  });
}

template <class Backend, class Pack>
void fill_with_noise(const Backend& backend, const PlaneGeometry<Pack>& geometry, std::uint64_t key,
                     Range groups, Lines<Pack> target) {
  using Real = typename Pack::Real;
  using Team = typename Backend::Team;
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  backend.for_each_line(groups.count, geometry.nx, [=] WRAITH_KERNEL(Index g, Team team) {
    const auto starts = row_starts(geometry, groups.first + g);
    team.for_each(geometry.nx, [&](Index x) {
      Tuple<Real, rows> values{};
      for (Index i = 0; i < rows; ++i) {
        if (starts[i] >= 0)
          values[i] = keyed_gaussian<Real>(key, geometry.first_point + starts[i] + x);
      }
      target[g][x] = Pack::load(values.items);
    });
  });
}

/// Computes an operand from earlier ones.
template <class Backend, class Pack>
void form_operand(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                  const PlanePlan::Operand& operand, const std::vector<Lines<Pack>>& operands,
                  Range groups, Lines<Pack> target) {
  using Real = typename Pack::Real;
  using Operation = Pointwise::Operation;
  const Sum<Index>& inputs = operand.inputs;
  const Pointwise& rule = operand.rule;
  switch (rule.operation) {
    case Operation::products:
      return multiply_rows<PlanePlan::most_products>(backend, inputs, operands, groups.count,
                                                     geometry.nx, target);
    case Operation::function:
    case Operation::function_with_number:
      return apply_to_rows(
          backend, geometry, rule.function, operands[inputs[0].left],
          rule.operation == Operation::function ? operands[inputs[0].right] : Lines<Pack>(),
          static_cast<Real>(rule.number), groups, target);
    case Operation::slot:
      return fill_rows(backend, static_cast<Real>(*rule.slot), groups.count, geometry.nx, target);
    case Operation::noise:
      return fill_with_noise(
          backend, geometry,
          mixed_bits(mixed_bits(magnitude_bits(rule.number)) + magnitude_bits(*rule.slot)), groups,
          target);
    case Operation::table: return;  // is read where it lies
  }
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
void raise_record(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                  const PlanePlan::Peak& peak, const std::vector<Lines<Pack>>& operands,
                  Range groups, Lines<Pack> record) {
  constexpr Index rows = PlaneGeometry<Pack>::group_rows;
  using Real = typename Pack::Real;
  using Measure = PlanePlan::Peak::Measure;
  VectorLines<Pack> values;
  Tuple<Real, 3> weights{};
  Tuple<Real, 3> offsets{};
  for (int i = 0; i < 3; ++i) {
    values[i] = operands[peak.operands[i]];
    weights[i] = static_cast<Real>(peak.weights[i]);
    offsets[i] = static_cast<Real>(peak.offsets[i]);
  }
  const Real* crowding = peak.counts_cells ? geometry.crowding : nullptr;
  backend.for_each_line(
      groups.count, geometry.nx,
      [=, measure = peak.measure] WRAITH_KERNEL(Index g, typename Backend::Team team) {
        Tuple<Pack, 3> scales;
        for (int i = 0; i < 3; ++i) scales[i] = uniform<Pack>(weights[i]);
        if (crowding != nullptr) {
          Tuple<Real, rows> factors{};
          for (Index row = 0; row < rows; ++row) {
            const Index plane =
                geometry.batch == 1 ? 0 : ((groups.first + g) * rows + row) % geometry.batch;
            if (plane < geometry.planes.count)
              factors[geometry.number_of(row)] = crowding[geometry.planes.first + plane];
          }
          scales[z_axis] = scales[z_axis] * Pack::load(factors.items);
        }
        team.for_each(geometry.nx, [&](Index x) {
          Pack total{};
          WRAITH_UNROLL
          for (int i = 0; i < 3; ++i) {
            const Pack value = values[i][g][x] - uniform<Pack>(offsets[i]);
            total += scales[i] * (measure == Measure::square      ? value * value
                                  : measure == Measure::magnitude ? larger(value, -value)
                                                                  : value);
          }
          record[g][x] = larger(record[g][x], total);
        });
      });
}

/// Copies between a tile and a real slab, times `scale`.
template <bool to_tile, class Backend, class Pack, class Real>
void copy_real_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, Real* slab,
                    Real scale, Range groups, Lines<Pack> tile) {
  constexpr Index group_rows = 2 * Pack::lanes;
  backend.for_each_line(groups.count * group_rows, geometry.nx,
                        [=] WRAITH_KERNEL(Index row, typename Backend::Team team) {
                          const Index start = geometry.row_start(groups.first * group_rows + row);
                          Real* values = reinterpret_cast<Real*>(tile[row / group_rows].data) +
                                         geometry.number_of(row);
                          if (!to_tile && start < 0) return;
                          team.for_each(geometry.nx, [&](Index x) {
                            if (to_tile)
                              values[x * group_rows] = start < 0 ? 0 : scale * slab[start + x];
                            if (!to_tile) slab[start + x] = scale * values[x * group_rows];
                          });
                        });
}

}  // namespace wraith
