#pragma once

// u = base + h (rates - damping u + sources), on a block of columns.

#include "problem/unknown.hpp"
#include "sweeps/evaluation.hpp"

namespace wraith {

/// The lines of one component in a stage.
template <class Pack>
struct ComponentLines {
  Lines<Pack> base;    ///< u0, or the scheme's weighted sum
  Lines<Pack> now;     ///< u
  Lines<Pack> rate;    ///< the terms, in scratch
  Lines<Pack> source;  ///< forces and unfiltered terms; null where there are none
  Lines<Pack> target;  ///< may be `base` or `now`
};

/// target = first_weight first + second_weight second, plus `earlier` unless that is null.
template <class Block, class Pack, class Real>
void add_weighted(const Block& block, Lines<Pack> earlier, Real first_weight, Lines<Pack> first,
                  Real second_weight, Lines<Pack> second, Lines<Pack> target) {
  block.for_each_mode(
      [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        team.for_each(modes, [&](Index m) {
          const Pack sum = first_weight * first[c][m] + second_weight * second[c][m];
          target[c][m] = earlier ? earlier[c][m] + sum : sum;
        });
      });
}

/// Between walls the rate is filtered, and dead columns are cleared. The result replaces the rate,
/// for the wall conditions to finish. The rate gains frame.grad u, which takes out the advection by
/// the frame.
template <class Block, class Pack, class Real>
void advance_filtered(const Block& block, const ComponentLines<Pack>& lines, Real step,
                      Real diffusivity, Tuple<Real, 2> frame) {
  block.for_each_mode([=, geometry = block.geometry] WRAITH_KERNEL(Index c,
                                                                   typename Block::Team team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
    const Pack filter = column.filter;
    const Pack highest_live = column.highest_live;
    const Pack doppler = times_i(frame[0] * column.kx + frame[1] * column.ky);
    const Line<Pack> base = lines.base[c];
    const Line<Pack> now = lines.now[c];
    const Line<Pack> rate = lines.rate[c];
    team.for_each(geometry.modes, [&](Index m) {
      const ModeConstants<Real>& mode = geometry.by_mode[m];
      const Pack damping = diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
      Pack change = mode.filter * filter * (rate[m] + doppler * swapped(now[m])) - damping * now[m];
      if (lines.source) change += lines.source[c][m];
      rate[m] = where_at_most(Pack{}, highest_live, base[m] + step * change);
    });
  });
}

/// In a periodic box the rate of three components is projected, and the result is masked by the 2/3
/// rule. The damping is diffusivity k^2 unless there is a `table`.
template <int count, class Block, class Pack, class Real>
void advance_masked(const Block& block, const ComponentLines<Pack>* components, Real step,
                    Real diffusivity, Lines<Pack> table, Unknown::MeanRule mean_rule) {
  Tuple<ComponentLines<Pack>, count> lines;
  for (int i = 0; i < count; ++i) lines[i] = components[i];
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
        for (int i = 0; i < count; ++i) fixed_mean[i] = holds_mean ? lines[i].base[c][0] : Pack{};
        team.for_each(geometry.modes, [&](Index m) {
          const ModeConstants<Real>& mode = geometry.by_mode[m];
          const Tuple<Pack, 3> k{{kx, ky, uniform<Pack>(mode.kz())}};
          const Pack damping =
              table ? table[c][m] : diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
          const Pack magnitude = uniform<Pack>(mode.magnitude);
          Tuple<Pack, count> rate;
          Pack along_k{};
          WRAITH_UNROLL
          for (int i = 0; i < count; ++i) {
            rate[i] = lines[i].rate[c][m];
            along_k += k[i] * rate[i];
          }
          along_k = along_k * inverse_square(horizontal, is_origin, m, mode.kz_powers[2]);
          WRAITH_UNROLL
          for (int i = 0; i < count; ++i) {
            Pack change =
                (count == 3 ? rate[i] - k[i] * along_k : rate[i]) - damping * lines[i].now[c][m];
            if (lines[i].source) change += lines[i].source[c][m];
            lines[i].target[c][m] =
                where_at_most(magnitude, highest_live, lines[i].base[c][m] + step * change);
          }
        });
        for (int i = 0; i < count && team.leads() && mean_rule != Unknown::MeanRule::evolves; ++i) {
          lines[i].target[c][0] = blend(is_origin, fixed_mean[i], lines[i].target[c][0]);
        }
      });
}

}  // namespace wraith
