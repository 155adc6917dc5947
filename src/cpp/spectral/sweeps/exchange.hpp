#pragma once

#include <vector>

#include "backend/memory.hpp"
#include "spectral/exchange_layout.hpp"
#include "spectral/space.hpp"
#include "support/shared_memory.hpp"

namespace wraith {

/// A ExchangeLayout as the kernels of the plane sweep see it.
struct ExchangeMap {
  const ExchangeLayout::Segment* segments;
  const Index* first_segment;
  const Index* ky_indices;  ///< of each pencil

  /// Calls visit(offset, ky indices, count) for each run of a strip's packs in one of this rank's
  /// planes.
  template <class Visit>
  WRAITH_INLINE void for_each_run(Index plane, Index strip, const Visit& visit) const {
    for (Index i = first_segment[strip]; i < first_segment[strip + 1]; ++i) {
      const ExchangeLayout::Segment& segment = segments[i];
      visit(segment.offset + plane * segment.stride, ky_indices + segment.pencils.first,
            segment.pencils.count);
    }
  }
};

/// The mixed-space buffers between the two sweeps: a numbered buffer for each field in flight. The
/// ranks of a node work in each other's buffers, and the others send messages.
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
    for (const Pencil& pencil : space.decomposition().pencils())
      ky_indices.push_back(pencil.ky_index);
    ky_indices_ = {backend, ky_indices};
  }

  /// Makes room for `buffers` fields, and marks what the buffers held as lost. Collective.
  void claim(Index buffers) {
    while (length(buffers_) < buffers) {
      const Index bytes = (layout_.size + length(buffers_) * stagger) * pack_bytes;
      buffers_.push_back(shared_.is_shared() ? shared_.allocate(bytes) : backend_.allocate(bytes));
    }
    if constexpr (!Backend::on_host) {
      const bool is_staged = !backend_.mpi_reaches_memory() && space_.communicator().size() > 1;
      while (is_staged && length(staging_) < buffers)
        staging_.push_back(backend_.allocate_staging(layout_.size * pack_bytes));
    }
    ++claims_;
  }
  Index claims() const { return claims_; }

  /// For the column sweep: lines[pencil][plane].
  Lines<Pack> columns(Index buffer) const {
    return {start(buffer) + layout_.columns_offset, layout_.columns_stride, 1};
  }
  /// For the plane sweep.
  Pack* start(Index buffer) const {
    return static_cast<Pack*>(buffers_[buffer].get()) + buffer * stagger;
  }
  ExchangeMap map() const { return {segments_.data(), first_segment_.data(), ky_indices_.data()}; }

  /// These two enclose every plane sweep, even one that takes or gives no buffers.
  void to_planes(Index buffers) { move(buffers, column_messages_, plane_messages_); }
  void to_columns(Index buffers) { move(buffers, plane_messages_, column_messages_); }

 private:
  /// Shifts each buffer against the last, so that the same point of each falls in another cache
  /// set.
  static constexpr Index stagger = 74;
  static constexpr Index pack_bytes = sizeof(Pack);

  struct Message : ExchangeLayout::Message {
    Datatype plane;

    Index bytes() const { return planes * stride * pack_bytes; }
  };
  using Messages = std::vector<Message>;

  static Messages typed(const std::vector<ExchangeLayout::Message>& plain) {
    Messages messages;
    for (const ExchangeLayout::Message& message : plain) {
      messages.push_back({message, Datatype(message.stride, pack_bytes)});
    }
    return messages;
  }

  void move(Index buffers, const Messages& sends, const Messages& receives) {
    const Timed timed(space_.profile().exchange);
    if (buffers > 0 && !(sends.empty() && receives.empty())) transfer(buffers, sends, receives);
    shared_.synchronize();
  }

  void transfer(Index buffers, const Messages& sends, const Messages& receives) {
    Profile& profile = space_.profile();
    MPI_Comm communicator = space_.communicator().handle();
    if constexpr (!Backend::on_host) {
      copy_staged(buffers, sends, false);
      backend_.synchronize();
    }
    requests_.clear();
    for (int buffer = 0; buffer < buffers; ++buffer) {
      for (const Message& message : receives) {
        MPI_Irecv(for_mpi(buffer) + message.offset, static_cast<int>(message.planes),
                  message.plane.handle(), message.rank, buffer, communicator,
                  &requests_.emplace_back());
      }
    }
    for (int buffer = 0; buffer < buffers; ++buffer) {
      for (const Message& message : sends) {
        MPI_Isend(for_mpi(buffer) + message.offset, static_cast<int>(message.planes),
                  message.plane.handle(), message.rank, buffer, communicator,
                  &requests_.emplace_back());
        profile.bytes_sent += static_cast<double>(message.bytes());
        profile.messages_sent += 1;
      }
    }
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    if constexpr (!Backend::on_host) copy_staged(buffers, receives, true);
  }

  /// Where MPI cannot reach a back end's memory, each buffer has a pinned twin on the host.
  Pack* for_mpi(Index buffer) const {
    return staging_.empty() ? start(buffer) : static_cast<Pack*>(staging_[buffer].get());
  }

  void copy_staged(Index buffers, const Messages& messages, bool arriving) const {
    for (Index buffer = 0; buffer < buffers && !staging_.empty(); ++buffer) {
      for (const Message& message : messages) {
        Pack* own = start(buffer) + message.offset;
        Pack* twin = for_mpi(buffer) + message.offset;
        backend_.queue_copy(arriving ? own : twin, arriving ? twin : own, message.bytes());
      }
    }
  }

  const Backend& backend_;
  Space& space_;
  SharedMemory shared_;
  ExchangeLayout layout_;
  Buffer<ExchangeLayout::Segment> segments_;
  Buffer<Index> first_segment_;
  Buffer<Index> ky_indices_;
  Messages column_messages_;
  Messages plane_messages_;
  Index claims_ = 0;
  std::vector<std::shared_ptr<void>> buffers_;
  std::vector<std::shared_ptr<void>> staging_;
  std::vector<MPI_Request> requests_;
};

}  // namespace wraith
