#pragma once

#include <vector>

#include "grid/decomposition.hpp"

namespace wraith {

/// Where packs lie in the exchange, as one rank sees it. Offsets count packs.
///
/// The plane sweep takes each rank's planes in a few rounds. A parcel holds one rank's pencils in
/// the planes of one round of one rank, as [field][plane][pencil]. So the first few fields of a
/// parcel, however many, are one contiguous message that needs no packing.
///
/// Ranks that share memory form a group and share the exchange. It holds the parcels of their own
/// pencils, which the plane sweep finds in place, and those that other ranks send for their planes.
struct ExchangeLayout {
  struct Shape {
    Index fields = 0;
    Index rounds = 1;
    Index granule = 1;  ///< a round starts at a multiple of this many planes
  };

  /// Of the same pack in each field.
  struct Place {
    Index offset;
    Index field_stride;
  };

  /// The pencils of one strip that one rank owns, which lie side by side in each plane.
  struct Segment {
    Range pencils;  ///< among those of all ranks
    Place place;    ///< of the first, as if the round began with this rank's first plane
    Index stride;   ///< from plane to plane
  };

  /// A parcel that goes to or comes from a rank outside the group.
  struct Message {
    int rank;
    Place place;
  };

  struct Round {
    Range planes;  ///< among this rank's
    std::vector<Segment> segments;
    std::vector<Message> column_messages;  ///< this rank's pencils, in the others' planes
    std::vector<Message> plane_messages;   ///< the others' pencils, in this rank's planes
  };

  ExchangeLayout(const Decomposition& decomposition, int ranks, int own,
                 const std::vector<Index>& group, Shape shape);

  Index size = 0;
  std::vector<Place> columns;  ///< this rank's first pencil, in each plane of the grid
  std::vector<Round> rounds;
  std::vector<Index> first_segment;  ///< of each strip in any round, and one beyond

 private:
  void add_segments(const Decomposition& decomposition, Range pencils, Place place, Index stride,
                    Round& round);
};

}  // namespace wraith
