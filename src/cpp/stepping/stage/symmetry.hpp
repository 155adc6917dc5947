// In the planes kx = 0 and Nyquist of a real field, opposite modes are complex conjugates. Real
// space never sees the part that is not, so nothing would stop a linear instability of that part.
#pragma once

#include "sweeps/column_block.hpp"

namespace wraith {

/// Removes that part from the first `points` of each line. The opposite of a point is itself in
/// mixed space and in a Chebyshev series, and lies at -kz if the points are `waves`.
template <class Block, class Pack>
void make_hermitian(const Block& block, Lines<Pack> lines, Index points, bool are_waves) {
  block.for_each_point(points, [=, columns = block.geometry.columns] WRAITH_KERNEL(
                                   Index c, typename Block::Team team) {
    const ColumnConstants<Pack>& column = columns[c];
    if (!column.has_self_conjugate || column.opposite < 0) return;
    team.for_each(points, [&](Index i) {
      const Index j = are_waves && i > 0 ? points - i : i;
      if (column.opposite == 0 && j < i) return;
      const Pack own = lines[c][i];
      const Pack opposite = lines[c + column.opposite][j];
      const Pack average = uniform<Pack>(0.5) * (own + conjugate(opposite));
      lines[c][i] = blend(column.self_conjugate, average, own);
      lines[c + column.opposite][j] = blend(column.self_conjugate, conjugate(average), opposite);
    });
  });
}

}  // namespace wraith
