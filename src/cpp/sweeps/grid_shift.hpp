#pragma once

#include "sweeps/column_block.hpp"

namespace wraith {

/// A copy of a periodic grid that is shifted by the same part of a cell along each axis. A field
/// has there the amplitudes exp(i k.shift) times its own.
template <class Backend>
class GridShift {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  GridShift(const Backend& backend, const Space& space, double cells) {
    const Grid& grid = space.grid();
    const Decomposition& decomposition = space.decomposition();
    const auto angle = [&](int axis, Index index) {
      return cells * grid.spacing(axis) * grid.wavenumber(axis, index);
    };
    std::vector<Pack> horizontal;
    const Range own = decomposition.pencils_of(space.communicator().rank());
    for (Index number = own.first; number < own.end(); ++number) {
      const Pencil& pencil = decomposition.pencils()[number];
      const Strip& strip = decomposition.strips()[pencil.strip];
      const auto turn = [&](Index lane) {
        return angle(x_axis, strip.first + lane) + angle(y_axis, pencil.ky_index);
      };
      horizontal.push_back(
          by_lane<Pack>(strip.count, 1, [&](Index lane) { return std::cos(turn(lane)); }));
      horizontal.push_back(
          by_lane<Pack>(strip.count, 0, [&](Index lane) { return std::sin(turn(lane)); }));
    }
    std::vector<Phase<Real>> vertical;
    for (Index mode = 0; mode < decomposition.modes(); ++mode) {
      const double turn = angle(z_axis, decomposition.kz_index(mode));
      vertical.push_back({static_cast<Real>(std::cos(turn)), static_cast<Real>(std::sin(turn))});
    }
    horizontal_ = {backend, horizontal};
    vertical_ = {backend, vertical};
  }

  /// Takes amplitudes to the shifted grid if `direction` is 1, and back if it is -1.
  void apply(const Block& block, Lines<Pack> source, Lines<Pack> target, Real direction) const {
    const Pack* horizontal = horizontal_.data() + 2 * block.pencils.first;
    const Phase<Real>* vertical = vertical_.data();
    const Index modes = block.geometry.modes;
    block.for_each_mode([=] WRAITH_KERNEL(Index c, typename Block::Team team) {
      const Pack cosine = horizontal[2 * c];
      const Pack sine = horizontal[2 * c + 1];
      const Pack turned_cosine = Pack::splat(-direction, direction) * cosine;
      const Pack turned_sine = Pack::splat(-direction, direction) * sine;
      const Line<Pack> from = source[c];
      const Line<Pack> to = target[c];
      team.for_each(modes, [&](Index m) {
        const Phase<Real> own = vertical[m];
        to[m] = (own.cosine * cosine - own.sine * sine) * from[m] +
                (own.cosine * turned_sine + own.sine * turned_cosine) * swapped(from[m]);
      });
    });
  }

 private:
  Buffer<Pack> horizontal_;  // a cosine and a sine for each pencil
  Buffer<Phase<Real>> vertical_;
};

}  // namespace wraith
