#include "grid/decomposition.hpp"

namespace wraith {
namespace {

Range clipped(Range range, Index end) {
  const Index first = std::min(range.first, end);
  return {first, std::min(range.end(), end) - first};
}

/// 0, ny/2, 1, ny - 1, 2, ny - 2, ...
Index paired_ky_index(Index position, Index ny) {
  if (position == 1) return ny / 2;
  return position % 2 == 0 ? position / 2 : ny - position / 2;
}

}  // namespace

Decomposition::Decomposition(const Grid& grid, Precision precision, Index lanes, Sharing sharing,
                             int ranks)
    : ny_(grid.ny), nz_(grid.nz), modes_(grid.nz) {
  if (sharing == Sharing::legacy) {
    for (int rank = 0; rank < ranks; ++rank) {
      const Index first = length(pencils_);
      add_strips(grid, precision, share(grid.stored_kx(), ranks, rank), lanes, false);
      pencil_ranges_.push_back({first, length(pencils_) - first});
      plane_ranges_.push_back(clipped(share(grid.nz, ranks, rank), grid.planes()));
    }
  } else {
    const bool pruned = sharing == Sharing::pruned;
    Index kx_count = grid.stored_kx();
    if (pruned) {
      while (grid.highest_live_mode(kx_count - 1, 0, precision) < 0) --kx_count;
      if (!grid.walled()) modes_ = 2 * grid.highest_live_mode(0, 0, precision) + 1;
    }
    add_strips(grid, precision, {0, kx_count}, lanes, pruned);
    for (int rank = 0; rank < ranks; ++rank) {
      const Range pairs = share(divide_up(length(pencils_), 2), ranks, rank);
      pencil_ranges_.push_back(clipped({2 * pairs.first, 2 * pairs.count}, length(pencils_)));
      plane_ranges_.push_back(share(grid.planes(), ranks, rank));
    }
  }
  owners_.assign(length(strips_) * ny_, -1);
  for (int rank = 0; rank < ranks; ++rank) {
    for (Index pencil = pencils_of(rank).first; pencil < pencils_of(rank).end(); ++pencil) {
      owners_[pencils_[pencil].strip * ny_ + pencils_[pencil].ky_index] = rank;
    }
  }
}

void Decomposition::add_strips(const Grid& grid, Precision precision, Range kx, Index lanes,
                               bool pruned) {
  for (Index first = kx.first; first < kx.end(); first += lanes) {
    const Strip strip = clipped({first, lanes}, kx.end());
    strip_of_kx_.resize(strip.end(), length(strips_));
    for (Index position = 0; position < ny_; ++position) {
      const Index ky_index = paired_ky_index(position, ny_);
      // Between walls and at kx = 0 the mode ny/2 stays, as the partner of 0, so that opposite ky
      // remain in pairs.
      if (!pruned || ((grid.walled() || first == 0) && position == 1) ||
          grid.highest_live_mode(first, ky_index, precision) >= 0) {
        pencils_.push_back({length(strips_), ky_index});
      }
    }
    strips_.push_back(strip);
  }
}

int Decomposition::owner(Index kx_index, Index ky_index) const {
  return kx_index < length(strip_of_kx_) ? owners_[strip_of_kx_[kx_index] * ny_ + ky_index] : -1;
}

}  // namespace wraith
