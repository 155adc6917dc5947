#pragma once

#include "sweeps/evaluation.hpp"

namespace wraith {

/// See Space::find_potential. `divergence` and `normal` are those of the vector.
template <class Block, class Pack>
void solve_for_potential(const Block& block, Lines<Pack> divergence, Lines<Pack> normal,
                         VanishingPair kinds, Lines<Pack> target) {
  const typename Helmholtz<Pack>::Room room(block);
  const Tuple<Vanishing, 2> kind{{kinds[0], kinds[1]}};
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Index degree = geometry.modes - 1;
    const Pack one = uniform<Pack>(1);
    WallTrace<Pack> trace;
    ascend(0, degree, [&](Index n, int parity) WRAITH_INLINED {
      trace.add(parity, geometry.chebyshev[n], normal[c][n]);
    });
    const Pair<Pack> flux = WallConditions<Pack>{{{-one, one}}}.of(trace);

    WallConditions<Pack> conditions;
    Pair<Pack> wanted{};
    for (int side = 0; side < 2; ++side) {
      // The mean takes the whole normal component, and is zero at the bottom.
      const Pack is_flux = kind[side] == Vanishing::flux ? one : column.is_origin;
      const Pack value = kind[side] == Vanishing::robin ? column.kh : one;
      conditions.value[side] = blend(is_flux, side == 0 ? column.is_origin : Pack{}, value);
      conditions.slope[side] = kind[side] == Vanishing::robin ? one : is_flux;
      wanted[side] = is_flux * flux[side];
    }
    Helmholtz<Pack>(geometry.chebyshev, degree, column.kh * column.kh, room, c)
        .solve(1, divergence[c], conditions, wanted, target[c]);
  });
}

}  // namespace wraith
