// A frame that moves along the walls is a phase of each column.
#pragma once

#include <cmath>

#include "stepping/stage_plan.hpp"
#include "sweeps/evaluation.hpp"

namespace wraith {

/// New scratch with exp(-i k.frame time), which moves a column along with the frame.
template <class Block>
Lines<typename Block::Pack> frame_phases(const Block& block, const Frame& frame, double time) {
  using Pack = typename Block::Pack;
  using Real = typename Block::Real;
  const Lines<Pack> phases = block.scratch(1);
  const Tuple<double, 2> shift{{frame[x_axis] * time, frame[y_axis] * time}};
  block.for_each([=, columns = block.geometry.columns] WRAITH_KERNEL(Index c) {
    Tuple<Real, 2 * Pack::lanes> parts{};
    for (Index number = 0; number < 2 * Pack::lanes; number += 2) {
      const double angle = -(columns[c].kx[number] * shift[0] + columns[c].ky[number] * shift[1]);
      parts[number] = static_cast<Real>(std::cos(angle));
      parts[number + 1] = static_cast<Real>(std::sin(angle));
    }
    phases[c][0] = Pack::load(parts.items);
  });
  return phases;
}

/// Turns every `stride`-th of the first `points` values, which may be spectral or mixed.
template <class Block, class Pack>
void apply_phases(const Block& block, Lines<Pack> phases, Lines<Pack> source, Lines<Pack> target,
                  Index points, Index stride = 1) {
  const Index count = divide_up(points, stride);
  block.for_each_point(count, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    const LaneFactor<Pack> phase(phases[c][0]);
    const Line<Pack> from = source[c];
    const Line<Pack> to = target[c];
    team.for_each(count, [&](Index i) { to[i * stride] = phase * from[i * stride]; });
  });
}

}  // namespace wraith
