#pragma once

#include <vector>

#include "backend/memory.hpp"
#include "spectral/space.hpp"

namespace wraith {

/// The sites of one strip that one rank owns. In a slot they lie side by side for each plane.
struct Segment {
  Index strip;
  Range sites;   ///< among those of all ranks
  Index offset;  ///< of the first, in this rank's first plane
  Index stride;  ///< from plane to plane

  WRAITH_INLINE Index start(Index plane) const { return offset + plane * stride; }
};

/// Where the plane sweep finds a strip's packs in a slot.
struct SlotMap {
  const Segment* segments;
  const Index* first_segment;  ///< of each strip, and one beyond
  const Index* ky_index;       ///< of each site

  template <class Visit>
  WRAITH_INLINE void for_each_segment(Index strip, const Visit& visit) const {
    for (Index i = first_segment[strip]; i < first_segment[strip + 1]; ++i) visit(segments[i]);
  }
};

/// The mixed-space buffers between the two sweeps: a numbered slot for each field in flight.
///
/// A slot holds [every plane][this rank's sites], and then for each other rank [this rank's
/// planes][that rank's sites]. So every message is one contiguous run that needs no packing, and
/// the plane sweep finds this rank's own share in place.
template <class Backend>
class Exchange {
 public:
  using Pack = typename Backend::Pack;

  Exchange(const Backend& backend, Space& space) : backend_(backend), space_(space) {
    const Decomposition& decomposition = space.decomposition();
    const int own = space.communicator().rank();
    std::vector<Segment> segments;
    std::vector<Index> ky_indices;
    stride_ = stride_of(own);
    size_ = space.grid().planes() * stride_;
    for (int rank = 0; rank < space.communicator().size(); ++rank) {
      const Index stride = stride_of(rank);
      const Index start = rank == own ? space.planes().first * stride : size_;
      const Range sites = decomposition.sites_of(rank);
      for (Index index = 0; index < sites.count; ++index) {
        const Site& site = decomposition.sites()[sites.first + index];
        if (index == 0 || site.strip != segments.back().strip) {
          segments.push_back({site.strip, {sites.first + index, 0}, start + index, stride});
        }
        ++segments.back().sites.count;
        ky_indices.push_back(site.ky_index);
      }
      if (rank == own) continue;
      const Range planes = decomposition.planes_of(rank);
      add_run(column_runs_, rank, planes.first * stride_, planes.count, stride_);
      add_run(plane_runs_, rank, start, space.planes().count, stride);
      size_ += space.planes().count * stride;
    }
    std::vector<Index> first_segment(decomposition.strips().size() + 1);
    for (Index i = 0; i < length(segments); ++i) first_segment[segments[i].strip + 1] = i + 1;
    segments_ = {backend, segments};
    first_segment_ = {backend, first_segment};
    ky_indices_ = {backend, ky_indices};
  }

  /// Makes room for `slots` fields, and marks what the slots held as lost.
  void claim(Index slots) {
    while (length(slots_) < slots) slots_.emplace_back(backend_, size_ + length(slots_) * stagger);
    if constexpr (!Backend::on_host) {
      const bool is_staged = !backend_.mpi_reaches_memory() && space_.communicator().size() > 1;
      while (is_staged && length(staging_) < slots)
        staging_.push_back(backend_.allocate_staging(size_ * pack_bytes));
    }
    ++claims_;
  }
  Index claims() const { return claims_; }

  /// For the column sweep: lines[site][plane].
  Lines<Pack> columns(Index slot) const { return {start(slot), stride_, 1}; }
  /// For the plane sweep.
  Pack* start(Index slot) const { return slots_[slot].data() + slot * stagger; }
  SlotMap map() const { return {segments_.data(), first_segment_.data(), ky_indices_.data()}; }

  void to_planes(Index slots) { move(slots, column_runs_, plane_runs_); }
  void to_columns(Index slots) { move(slots, plane_runs_, column_runs_); }

 private:
  /// Shifts each slot against the last, so that the same point of each falls in another cache set.
  static constexpr Index stagger = 74;
  static constexpr Index pack_bytes = sizeof(Pack);

  struct Run {
    int rank;
    Index offset;
    Index planes;
    Index packs;
    Datatype plane;
  };

  /// Twice an odd number: pairs of sites stay aligned, and planes do not collide in the cache.
  Index stride_of(int rank) const {
    const Index sites = space_.decomposition().sites_of(rank).count;
    return sites == 0 ? 0 : 2 * (divide_up(sites, 2) | 1);
  }

  static void add_run(std::vector<Run>& runs, int rank, Index offset, Index planes, Index stride) {
    if (planes * stride > 0) {
      runs.push_back({rank, offset, planes, planes * stride, Datatype(stride, sizeof(Pack))});
    }
  }

  void move(Index slots, const std::vector<Run>& sends, const std::vector<Run>& receives) {
    if (slots == 0 || (sends.empty() && receives.empty())) return;
    Profile& profile = space_.profile();
    const Timed timed(profile.exchange);
    MPI_Comm communicator = space_.communicator().handle();
    if constexpr (!Backend::on_host) {
      copy_staged(slots, sends, false);
      backend_.synchronize();
    }
    requests_.clear();
    for (int slot = 0; slot < slots; ++slot) {
      for (const Run& run : receives) {
        MPI_Irecv(for_mpi(slot) + run.offset, static_cast<int>(run.planes), run.plane.handle(),
                  run.rank, slot, communicator, &requests_.emplace_back());
      }
    }
    for (int slot = 0; slot < slots; ++slot) {
      for (const Run& run : sends) {
        MPI_Isend(for_mpi(slot) + run.offset, static_cast<int>(run.planes), run.plane.handle(),
                  run.rank, slot, communicator, &requests_.emplace_back());
        profile.bytes_sent += static_cast<double>(run.packs * pack_bytes);
        profile.messages_sent += 1;
      }
    }
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    if constexpr (!Backend::on_host) copy_staged(slots, receives, true);
  }

  /// Where MPI cannot reach a back end's memory, each slot has a pinned twin on the host.
  Pack* for_mpi(Index slot) const {
    return staging_.empty() ? start(slot) : static_cast<Pack*>(staging_[slot].get());
  }

  void copy_staged(Index slots, const std::vector<Run>& runs, bool arriving) const {
    for (Index slot = 0; slot < slots && !staging_.empty(); ++slot) {
      for (const Run& run : runs) {
        Pack* own = start(slot) + run.offset;
        Pack* twin = for_mpi(slot) + run.offset;
        backend_.queue_copy(arriving ? own : twin, arriving ? twin : own, run.packs * pack_bytes);
      }
    }
  }

  const Backend& backend_;
  Space& space_;
  Index stride_ = 0;
  Index size_ = 0;
  Index claims_ = 0;
  std::vector<Buffer<Pack>> slots_;
  std::vector<std::shared_ptr<void>> staging_;
  Buffer<Segment> segments_;
  Buffer<Index> first_segment_;
  Buffer<Index> ky_indices_;
  std::vector<Run> column_runs_;
  std::vector<Run> plane_runs_;
  std::vector<MPI_Request> requests_;
};

}  // namespace wraith
