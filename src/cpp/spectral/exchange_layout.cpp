#include "spectral/exchange_layout.hpp"

namespace wraith {

ExchangeLayout::ExchangeLayout(const Decomposition& decomposition, int ranks, int own,
                               const std::vector<Index>& group)
    : first_segment(decomposition.strips().size() + 1) {
  // Twice an odd number: pairs of pencils stay aligned, and planes do not collide in the cache.
  const auto stride_of = [&](int rank) {
    const Index pencils = decomposition.pencils_of(rank).count;
    return pencils == 0 ? 0 : 2 * (divide_up(pencils, 2) | 1);
  };
  std::vector<bool> is_inside(ranks);
  for (const Index rank : group) is_inside[rank] = true;
  Index all_planes = 0;
  Index outside_stride = 0;
  for (int rank = 0; rank < ranks; ++rank) {
    all_planes += decomposition.planes_of(rank).count;
    if (!is_inside[rank]) outside_stride += stride_of(rank);
  }
  std::vector<Index> parts(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    if (!is_inside[rank]) continue;
    parts[rank] = size;
    size += all_planes * stride_of(rank) + decomposition.planes_of(rank).count * outside_stride;
  }
  columns_offset = parts[own];
  columns_stride = stride_of(own);

  const Range own_planes = decomposition.planes_of(own);
  Index arrivals = columns_offset + all_planes * columns_stride;
  for (int rank = 0; rank < ranks; ++rank) {
    const Index stride = stride_of(rank);
    add_segments(decomposition, decomposition.pencils_of(rank),
                 is_inside[rank] ? parts[rank] + own_planes.first * stride : arrivals, stride);
    if (is_inside[rank]) continue;
    const Range planes = decomposition.planes_of(rank);
    if (planes.count * columns_stride > 0) {
      column_messages.push_back(
          {rank, columns_offset + planes.first * columns_stride, planes.count, columns_stride});
    }
    if (own_planes.count * stride > 0) {
      plane_messages.push_back({rank, arrivals, own_planes.count, stride});
    }
    arrivals += own_planes.count * stride;
  }
}

void ExchangeLayout::add_segments(const Decomposition& decomposition, Range pencils, Index offset,
                                  Index stride) {
  for (Index pencil = pencils.first; pencil < pencils.end(); ++pencil) {
    const Index strip = decomposition.pencils()[pencil].strip;
    if (pencil == pencils.first || strip != decomposition.pencils()[pencil - 1].strip) {
      segments.push_back({{pencil, 0}, offset + pencil - pencils.first, stride});
      first_segment[strip + 1] = length(segments);
    }
    ++segments.back().pencils.count;
  }
}

}  // namespace wraith
