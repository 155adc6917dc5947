#pragma once

#include <vector>

#include "grid/grid.hpp"

namespace wraith {

/// Which modes a space stores, and how the ranks share them.
enum class Sharing {
  balanced,  ///< all modes, and equal work for every rank
  pruned,    ///< only what the 2/3 rule keeps, and equal work
  legacy,    ///< all modes, in the kx and z slabs that Fortran drivers own
};

/// Neighbouring kx that share a pack, one a lane.
using Strip = Range;

/// Where a pack of columns stands. A column is all of z or kz at one (kx, ky).
struct Pencil {
  Index strip;
  Index ky_index;
};

/// Real space is split into slabs of planes, and spectral space into runs of the list of pencils.
/// With nx = 16, ny = 4 and four lanes, the strips hold kx = 0..3, 4..7 and 8, and each gives the
/// pencils ky = 0, -2, 1, -1: opposite ky are neighbours. Between walls no rank or batch parts
/// them.
class Decomposition {
 public:
  Decomposition(const Grid& grid, Precision precision, Index lanes, Sharing sharing, int ranks);

  const std::vector<Strip>& strips() const { return strips_; }
  const std::vector<Pencil>& pencils() const { return pencils_; }
  Range pencils_of(int rank) const { return pencil_ranges_[rank]; }
  Range planes_of(int rank) const { return plane_ranges_[rank]; }

  /// The kz stored in a column: all nz, or the lowest few of either sign.
  Index modes() const { return modes_; }
  /// Where a stored kz stands in a transform of nz points.
  Index kz_index(Index mode) const { return 2 * mode < modes_ ? mode : mode + nz_ - modes_; }

  /// The rank that stores a column, or -1 if it is pruned.
  int owner(Index kx_index, Index ky_index) const;

 private:
  void add_strips(const Grid& grid, Precision precision, Range kx, Index lanes, bool pruned);

  Index ny_;
  Index nz_;
  Index modes_;
  std::vector<Strip> strips_;
  std::vector<Pencil> pencils_;
  std::vector<Range> pencil_ranges_;
  std::vector<Range> plane_ranges_;
  std::vector<Index> strip_of_kx_;
  std::vector<int> owners_;  // [strip][ky]
};

}  // namespace wraith
