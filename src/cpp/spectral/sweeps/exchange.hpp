#pragma once

#include <vector>

#include "backend/memory.hpp"
#include "spectral/slot_layout.hpp"
#include "spectral/space.hpp"
#include "support/shared_memory.hpp"

namespace wraith {

/// A SlotLayout as the kernels of the plane sweep see it.
struct SlotMap {
  const SlotLayout::Segment* segments;
  const Index* first_segment;
  const Index* ky_indices;  ///< of each site

  /// Calls visit(offset, ky indices, count) for each run of a strip's packs in one of this rank's
  /// planes.
  template <class Visit>
  WRAITH_INLINE void for_each_run(Index plane, Index strip, const Visit& visit) const {
    for (Index i = first_segment[strip]; i < first_segment[strip + 1]; ++i) {
      const SlotLayout::Segment& segment = segments[i];
      visit(segment.offset + plane * segment.stride, ky_indices + segment.sites.first,
            segment.sites.count);
    }
  }
};

/// The mixed-space buffers between the two sweeps: a numbered slot for each field in flight. The
/// ranks of a node work in each other's slots, and the others send messages.
template <class Backend>
class Exchange {
 public:
  using Pack = typename Backend::Pack;

  Exchange(const Backend& backend, Space& space)
      : backend_(backend),
        space_(space),
        shared_(space.communicator(), Backend::on_host),
        layout_(space.decomposition(), space.communicator().size(), space.communicator().rank(),
                shared_.ranks()),
        segments_(backend, layout_.segments),
        first_segment_(backend, layout_.first_segment),
        column_messages_(typed(layout_.column_messages)),
        plane_messages_(typed(layout_.plane_messages)) {
    std::vector<Index> ky_indices;
    for (const Site& site : space.decomposition().sites()) ky_indices.push_back(site.ky_index);
    ky_indices_ = {backend, ky_indices};
  }

  /// Makes room for `slots` fields, and marks what the slots held as lost. Collective.
  void claim(Index slots) {
    while (length(slots_) < slots) {
      const Index bytes = (layout_.size + length(slots_) * stagger) * pack_bytes;
      slots_.push_back(shared_.is_shared() ? shared_.allocate(bytes) : backend_.allocate(bytes));
    }
    if constexpr (!Backend::on_host) {
      const bool is_staged = !backend_.mpi_reaches_memory() && space_.communicator().size() > 1;
      while (is_staged && length(staging_) < slots)
        staging_.push_back(backend_.allocate_staging(layout_.size * pack_bytes));
    }
    ++claims_;
  }
  Index claims() const { return claims_; }

  /// For the column sweep: lines[site][plane].
  Lines<Pack> columns(Index slot) const {
    return {start(slot) + layout_.columns_offset, layout_.columns_stride, 1};
  }
  /// For the plane sweep.
  Pack* start(Index slot) const { return static_cast<Pack*>(slots_[slot].get()) + slot * stagger; }
  SlotMap map() const { return {segments_.data(), first_segment_.data(), ky_indices_.data()}; }

  /// These two enclose every plane sweep, even one that takes or gives no slots.
  void to_planes(Index slots) { move(slots, column_messages_, plane_messages_); }
  void to_columns(Index slots) { move(slots, plane_messages_, column_messages_); }

 private:
  /// Shifts each slot against the last, so that the same point of each falls in another cache set.
  static constexpr Index stagger = 74;
  static constexpr Index pack_bytes = sizeof(Pack);

  struct Message : SlotLayout::Message {
    Datatype plane;

    Index bytes() const { return planes * stride * pack_bytes; }
  };
  using Messages = std::vector<Message>;

  static Messages typed(const std::vector<SlotLayout::Message>& plain) {
    Messages messages;
    for (const SlotLayout::Message& message : plain) {
      messages.push_back({message, Datatype(message.stride, pack_bytes)});
    }
    return messages;
  }

  void move(Index slots, const Messages& sends, const Messages& receives) {
    const Timed timed(space_.profile().exchange);
    if (slots > 0 && !(sends.empty() && receives.empty())) transfer(slots, sends, receives);
    shared_.synchronize();
  }

  void transfer(Index slots, const Messages& sends, const Messages& receives) {
    Profile& profile = space_.profile();
    MPI_Comm communicator = space_.communicator().handle();
    if constexpr (!Backend::on_host) {
      copy_staged(slots, sends, false);
      backend_.synchronize();
    }
    requests_.clear();
    for (int slot = 0; slot < slots; ++slot) {
      for (const Message& message : receives) {
        MPI_Irecv(for_mpi(slot) + message.offset, static_cast<int>(message.planes),
                  message.plane.handle(), message.rank, slot, communicator,
                  &requests_.emplace_back());
      }
    }
    for (int slot = 0; slot < slots; ++slot) {
      for (const Message& message : sends) {
        MPI_Isend(for_mpi(slot) + message.offset, static_cast<int>(message.planes),
                  message.plane.handle(), message.rank, slot, communicator,
                  &requests_.emplace_back());
        profile.bytes_sent += static_cast<double>(message.bytes());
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

  void copy_staged(Index slots, const Messages& messages, bool arriving) const {
    for (Index slot = 0; slot < slots && !staging_.empty(); ++slot) {
      for (const Message& message : messages) {
        Pack* own = start(slot) + message.offset;
        Pack* twin = for_mpi(slot) + message.offset;
        backend_.queue_copy(arriving ? own : twin, arriving ? twin : own, message.bytes());
      }
    }
  }

  const Backend& backend_;
  Space& space_;
  SharedMemory shared_;
  SlotLayout layout_;
  Buffer<SlotLayout::Segment> segments_;
  Buffer<Index> first_segment_;
  Buffer<Index> ky_indices_;
  Messages column_messages_;
  Messages plane_messages_;
  Index claims_ = 0;
  std::vector<std::shared_ptr<void>> slots_;
  std::vector<std::shared_ptr<void>> staging_;
  std::vector<MPI_Request> requests_;
};

}  // namespace wraith
