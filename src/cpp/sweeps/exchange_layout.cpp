#include "sweeps/exchange_layout.hpp"

namespace wraith {
namespace {

/// Twice an odd number: pairs of pencils stay aligned, and planes and fields do not collide in the
/// cache.
Index padded(Index packs) { return packs == 0 ? 0 : 2 * (divide_up(packs, 2) | 1); }

Range planes_of_round(Index planes, ExchangeLayout::Shape shape, Index round) {
  const Range granules = share(divide_up(planes, shape.granule), shape.rounds, round);
  const Index first = std::min(granules.first * shape.granule, planes);
  return {first, std::min(granules.end() * shape.granule, planes) - first};
}

}  // namespace

ExchangeLayout::ExchangeLayout(const Decomposition& decomposition, int ranks, int own,
                               const std::vector<Index>& group, Shape shape)
    : rounds(shape.rounds), first_segment(decomposition.strips().size() + 1) {
  std::vector<bool> is_inside(ranks);
  for (const Index rank : group) is_inside[rank] = true;

  // Lays out the parcels with one rank's pencils in another's planes, and notes those that concern
  // this rank.
  const auto add_parcels = [&](int pencil_owner, int plane_owner) {
    const Range pencils = decomposition.pencils_of(pencil_owner);
    const Index stride = padded(pencils.count);
    for (Index number = 0; number < shape.rounds; ++number) {
      Round& round = rounds[number];
      const Range planes =
          planes_of_round(decomposition.planes_of(plane_owner).count, shape, number);
      const Place place{size, padded(planes.count * stride)};
      size += shape.fields * place.field_stride;

      for (Index plane = 0; plane < planes.count && pencil_owner == own; ++plane)
        columns.push_back({place.offset + plane * stride, place.field_stride});
      if (plane_owner == own) {
        round.planes = planes;
        add_segments(decomposition, pencils,
                     {place.offset - planes.first * stride, place.field_stride}, stride, round);
      }
      if (place.field_stride == 0) continue;
      if (pencil_owner == own && !is_inside[plane_owner])
        round.column_messages.push_back({plane_owner, place});
      if (plane_owner == own && !is_inside[pencil_owner])
        round.plane_messages.push_back({pencil_owner, place});
    }
  };

  // In this order each round's segments come sorted by strip.
  for (int pencil_owner = 0; pencil_owner < ranks; ++pencil_owner) {
    if (is_inside[pencil_owner]) {
      for (int rank = 0; rank < ranks; ++rank) add_parcels(pencil_owner, rank);
    } else {
      for (const Index rank : group) add_parcels(pencil_owner, static_cast<int>(rank));
    }
  }
}

void ExchangeLayout::add_segments(const Decomposition& decomposition, Range pencils, Place place,
                                  Index stride, Round& round) {
  for (Index pencil = pencils.first; pencil < pencils.end(); ++pencil) {
    const Index strip = decomposition.pencils()[pencil].strip;
    if (pencil == pencils.first || strip != decomposition.pencils()[pencil - 1].strip) {
      round.segments.push_back(
          {{pencil, 0}, {place.offset + pencil - pencils.first, place.field_stride}, stride});
      first_segment[strip + 1] = length(round.segments);
    }
    ++round.segments.back().pencils.count;
  }
}

}  // namespace wraith
