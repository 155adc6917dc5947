// The explicit stages of a periodic box: u = base + h (terms - damping u + source).
#pragma once

#include "stepping/stage/weighted_sum.hpp"

namespace wraith {

/// The terms of `count` components at one mode. Those of three are projected.
template <int count, class Pack, class Real>
WRAITH_INLINE Tuple<Pack, count> projected_terms(const Tuple<ComponentLines<Pack>, count>& lines,
                                                 Index c, Index m, Pack kx, Pack ky, Pack is_origin,
                                                 const ModeConstants<Real>& mode) {
  Tuple<Pack, count> terms;
  WRAITH_UNROLL
  for (int i = 0; i < count; ++i) terms[i] = lines[i].rate[c][m];
  if constexpr (count == 3) {
    const Pack along_k = (kx * terms[0] + ky * terms[1] + mode.kz() * terms[2]) *
                         inverse_square(kx * kx + ky * ky, is_origin, m, mode.kz_powers[2]);
    terms = {{terms[0] - kx * along_k, terms[1] - ky * along_k, terms[2] - mode.kz() * along_k}};
  }
  return terms;
}

/// The rate at which an unknown's modes decay: diffusivity k^2 + drag, unless there is a table.
template <class Pack>
struct DecayRates {
  typename Pack::Real diffusivity, drag;
  Lines<Pack> table;

  template <class Block>
  DecayRates(const Block& block, const Damping& damping)
      : diffusivity(static_cast<typename Pack::Real>(damping.diffusivity)),
        drag(static_cast<typename Pack::Real>(damping.drag)),
        table(damping.table ? block.lines(damping.table->table.view()) : Lines<Pack>()) {}

  WRAITH_INLINE Pack at(Index c, Index m, Pack square) const {
    return table ? table[c][m] : diffusivity * square + uniform<Pack>(drag);
  }
};

/// Advances `count` components from `first` on, which start from their base, and masks the result
/// by the 2/3 rule.
template <int count, class Block, class Pack, class Real>
void advance_masked(const Block& block, const UnknownLines<Pack>& unknown, Index first, Real step) {
  Tuple<ComponentLines<Pack>, count> lines;
  for (int i = 0; i < count; ++i) lines[i] = unknown.components[first + i];
  const DecayRates<Pack> decay(block, unknown.equation->damping);
  const Unknown::MeanRule mean_rule = unknown.mean_rule();
  const bool forces_mean = unknown.forces_mean;
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const ColumnConstants<Pack>& column = geometry.columns[c];
        const Pack kx = column.kx;
        const Pack ky = column.ky;
        const Pack is_origin = column.is_origin;
        const Pack highest_live = column.highest_live;
        const Pack horizontal = kx * kx + ky * ky;
        Tuple<Pack, count> fixed_mean;
        const bool holds_mean = team.leads() && mean_rule == Unknown::MeanRule::held;
        for (int i = 0; i < count; ++i) {
          fixed_mean[i] = holds_mean ? lines[i].start[c][0] : Pack{};
          if (holds_mean && forces_mean && lines[i].source)
            fixed_mean[i] += step * lines[i].source[c][0];
        }
        team.for_each(geometry.modes, [&](Index m) {
          const ModeConstants<Real>& mode = geometry.by_mode[m];
          const Pack damping = decay.at(c, m, horizontal + uniform<Pack>(mode.kz_powers[2]));
          const Pack magnitude = uniform<Pack>(mode.magnitude);
          const Tuple<Pack, count> terms = projected_terms(lines, c, m, kx, ky, is_origin, mode);
          WRAITH_UNROLL
          for (int i = 0; i < count; ++i) {
            Pack change = terms[i] - damping * lines[i].now[c][m];
            if (lines[i].source) change += lines[i].source[c][m];
            lines[i].target[c][m] =
                where_at_most(magnitude, highest_live, lines[i].start[c][m] + step * change);
          }
        });
        for (int i = 0; i < count && team.leads() && mean_rule != Unknown::MeanRule::evolves; ++i) {
          lines[i].target[c][0] = blend(is_origin, fixed_mean[i], lines[i].target[c][0]);
        }
      });
}

template <class Backend>
class FourierIntegrator final : public ColumnIntegrator<Backend> {
 public:
  using Pack = typename Backend::Pack;
  using Block = ColumnBlock<Backend>;

  void advance(const Block& block, const Stage& stage, UnknownLines<Pack> lines) const override {
    const Index size = lines.unknown().size();
    std::array<WeightedSum<Block>, 3> sums;
    for (Index i = 0; i < size; ++i) {
      sums.at(i) = {block, stage, lines.components[i]};
      lines.components[i].start = sums[i].base();
    }
    const auto step = static_cast<typename Backend::Real>(stage.length());
    if (lines.unknown().is_solenoidal) {
      advance_masked<3>(block, lines, 0, step);
    } else {
      for (Index i = 0; i < size; ++i) advance_masked<1>(block, lines, i, step);
    }
    for (Index i = 0; i < size; ++i) sums[i].finish(block, stage);
  }

  bool works_in_place(const Scheme& scheme) const override { return scheme.sums_in_place(); }
};

}  // namespace wraith
