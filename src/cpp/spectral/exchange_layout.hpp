#pragma once

#include <vector>

#include "spectral/decomposition.hpp"

namespace wraith {

/// Where packs lie in a buffer of the exchange, as one rank sees it. Offsets count packs.
///
/// Ranks that share memory share the buffer, and each has a part of it. A part holds [every plane]
/// [its rank's pencils], and then for each rank outside the group [its rank's planes][that rank's
/// pencils]. So the plane sweep finds the group's pencils in place, and every message is one
/// contiguous run that needs no packing.
struct ExchangeLayout {
  /// The pencils of one strip that one rank owns, which lie side by side in each plane.
  struct Segment {
    Range pencils;  ///< among those of all ranks
    Index offset;   ///< of the first, in this rank's first plane
    Index stride;   ///< from plane to plane
  };

  /// Whole planes of pencils, which go to or come from a rank outside the group.
  struct Message {
    int rank;
    Index offset;
    Index planes;
    Index stride;
  };

  ExchangeLayout(const Decomposition& decomposition, int ranks, int own,
                 const std::vector<Index>& group);

  Index size = 0;
  Index columns_offset = 0;  ///< of this rank's [plane][pencil]
  Index columns_stride = 0;
  std::vector<Segment> segments;
  std::vector<Index> first_segment;  ///< of each strip, and one beyond
  std::vector<Message> column_messages;
  std::vector<Message> plane_messages;

 private:
  void add_segments(const Decomposition& decomposition, Range pencils, Index offset, Index stride);
};

}  // namespace wraith
