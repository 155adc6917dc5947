#pragma once

// u = u0 + h (rates + diffusion + sources), on a block of columns.

#include "spectral/sweeps/evaluation.hpp"

namespace wraith {

/// The lines of one component in a stage.
template <class Pack>
struct Advanced {
  Lines<Pack> start;   ///< u0
  Lines<Pack> now;     ///< u
  Lines<Pack> rate;    ///< products and couplings, in scratch
  Lines<Pack> source;  ///< forces and remainders; null where there are none
  Lines<Pack> target;  ///< may be `start` or `now`
};

/// Between walls the rate is filtered. The result replaces it, for the wall conditions to finish.
template <class Block, class Pack, class Real>
void advance_filtered(const Block& block, const Advanced<Pack>& lines, Real step,
                      Real diffusivity) {
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
    const Pack filter = column.filter;
    const Line<Pack> start = lines.start[c];
    const Line<Pack> now = lines.now[c];
    const Line<Pack> rate = lines.rate[c];
    for (Index m = 0; m < geometry.modes; ++m) {
      const ModeConstants<Real>& mode = geometry.by_mode[m];
      const Pack damping = diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
      Pack change = mode.filter * filter * rate[m] - damping * now[m];
      if (lines.source) change += lines.source[c][m];
      rate[m] = start[m] + step * change;
    }
  });
}

/// In a periodic box the rate of a vector is projected, and the result is masked by the 2/3 rule.
/// A mean that does not evolve is zero for a vector and constant for a scalar.
template <int count, class Block, class Pack, class Real>
void advance_masked(const Block& block, const Advanced<Pack>* components, Real step,
                    Real diffusivity, bool evolves_mean) {
  Tuple<Advanced<Pack>, count> lines;
  for (int i = 0; i < count; ++i) lines[i] = components[i];
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack kx = column.kx;
    const Pack ky = column.ky;
    const Pack mean = column.mean;
    const Pack highest_live = column.highest_live;
    const Pack horizontal = kx * kx + ky * ky;
    const Pack fixed_mean = count == 1 ? lines[0].start[c][0] : Pack{};
    for (Index m = 0; m < geometry.modes; ++m) {
      const ModeConstants<Real>& mode = geometry.by_mode[m];
      const Tuple<Pack, 3> k{{kx, ky, uniform<Pack>(mode.kz())}};
      const Pack damping = diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
      const Pack magnitude = uniform<Pack>(mode.magnitude);
      Tuple<Pack, count> rate;
      Pack along_k{};
      WRAITH_UNROLL
      for (int i = 0; i < count; ++i) {
        rate[i] = lines[i].rate[c][m];
        along_k += k[i] * rate[i];
      }
      along_k = along_k * inverse_square(horizontal, mean, m, mode.kz_powers[2]);
      WRAITH_UNROLL
      for (int i = 0; i < count; ++i) {
        Pack change =
            (count == 3 ? rate[i] - k[i] * along_k : rate[i]) - damping * lines[i].now[c][m];
        if (lines[i].source) change += lines[i].source[c][m];
        lines[i].target[c][m] =
            where_at_most(magnitude, highest_live, lines[i].start[c][m] + step * change);
      }
    }
    for (int i = 0; i < count && !evolves_mean; ++i) {
      lines[i].target[c][0] = blend(mean, fixed_mean, lines[i].target[c][0]);
    }
  });
}

}  // namespace wraith
