#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "backend/memory.hpp"
#include "support/shared_memory.hpp"
#include "sweeps/pipeline.hpp"
#include "sweeps/space.hpp"

namespace wraith {

/// One buffer of the exchange, as the kernels of the column sweep see it.
template <class Pack>
struct ExchangeColumns {
  Pack* data;
  const ExchangeLayout::Place* planes;
  Index buffer;

  /// Neighbouring pencils lie side by side.
  WRAITH_INLINE Pack* operator[](Index plane) const {
    return data + planes[plane].offset + buffer * planes[plane].field_stride;
  }
};

/// One round of the exchange, as the kernels of the plane sweep see it.
template <class Pack>
struct ExchangeMap {
  /// Some neighbouring packs of one strip in one plane, in each buffer.
  struct Run {
    Pack* data;
    Index field_stride;
    const Index* ky_indices;
    Range places;  ///< among the strip's pencils

    WRAITH_INLINE Pack* in(Index buffer) const { return data + buffer * field_stride; }
  };

  Pack* data;
  const ExchangeLayout::Segment* segments;
  const Index* first_segment;
  const Index* ky_indices;  ///< of each pencil

  /// A strip's packs in one of this rank's planes, if they lie side by side. Otherwise null.
  Pack* whole_strip(Index plane, Index strip, Index buffer) const {
    Pack* packs = nullptr;
    if (first_segment[strip + 1] == first_segment[strip] + 1)
      for_each_run(plane, strip, [&](const Run& run) { packs = run.in(buffer); });
    return packs;
  }

  /// Calls visit(run) for all of a strip's packs in one of this rank's planes.
  template <class Visit>
  WRAITH_INLINE void for_each_run(Index plane, Index strip, const Visit& visit) const {
    for (Index i = first_segment[strip]; i < first_segment[strip + 1]; ++i) {
      const ExchangeLayout::Segment& segment = segments[i];
      visit(Run{data + (segment.place.offset + plane * segment.stride),
                segment.place.field_stride,
                ky_indices + segment.pencils.first,
                {segment.pencils.first - segments[first_segment[strip]].pencils.first,
                 segment.pencils.count}});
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
      : backend_(backend), space_(space), shared_(space.communicator(), Backend::on_host) {
    std::vector<Index> ky_indices;
    for (const Pencil& pencil : space.decomposition().pencils())
      ky_indices.push_back(pencil.ky_index);
    ky_indices_ = {backend, ky_indices};
    const bool has_messages = length(shared_.ranks()) < space.communicator().size();
    if constexpr (Backend::on_host) {
      // Each round must give every thread whole batches.
      const auto threads = static_cast<Index>(space.communicator().maximum(backend.workers()));
      if (has_messages)
        shape_ = {0, pipeline_rounds, threads * Backend::plane_batch(0, space.grid().ny, 0)};
    } else {
      is_staged_ = has_messages && !Backend::mpi_reaches_memory(space.communicator());
    }
    lay_out();
  }

  /// Makes room for `buffers` fields, and marks what the buffers held as lost. Collective.
  void claim(Index buffers) {
    if (buffers > shape_.fields) {
      shape_.fields = buffers;
      lay_out();
    }
    ++claims_;
  }
  Index claims() const { return claims_; }

  ExchangeColumns<Pack> columns(Index buffer, Index first_pencil) const {
    return {data() + first_pencil, columns_.data(), buffer};
  }

  /// Brings the first `carried` buffers to the planes, calls work(planes, map) for each round, and
  /// takes the first `results` buffers back to the columns. Collective, even if both are 0.
  template <class Work>
  void on_planes(Index carried, Index results, const Work& work) {
    timed([&] {
      hand_to_mpi(carried, &Round::column_messages);
      pipeline_->open(carried, results);
      shared_.synchronize();
    });
    std::exception_ptr failure;  // waits until no message can touch the buffers any more
    for (Index round = 0; round < shape_.rounds; ++round) {
      timed([&] {
        pipeline_->await(round);
        take_from_mpi(carried, &Round::plane_messages);
      });
      try {
        if (!failure) work(layout_->rounds[round].planes, map(round));
      } catch (...) {
        failure = std::current_exception();
      }
      timed([&] {
        hand_to_mpi(results, &Round::plane_messages);
        pipeline_->release(round);
      });
    }
    timed([&] {
      pipeline_->close();
      take_from_mpi(results, &Round::column_messages);
      shared_.synchronize();
    });
    if (failure) std::rethrow_exception(failure);
  }

  /// For the first thread to call now and then during that work.
  void poll() {
    if (shape_.rounds > 1) pipeline_->poll();
  }

 private:
  using Round = ExchangeLayout::Round;
  using Side = std::vector<ExchangeLayout::Message> Round::*;

  /// Only the first round's way in and the last one's way out cannot overlap with work. More rounds
  /// would hide more, but in smaller messages.
  static constexpr Index pipeline_rounds = 3;
  static constexpr Index pack_bytes = sizeof(Pack);

  Pack* data() const { return static_cast<Pack*>(memory_.get()); }

  ExchangeMap<Pack> map(Index round) const {
    return {data(), segments_[round].data(), first_segment_.data(), ky_indices_.data()};
  }

  void lay_out() {
    const Communicator& ranks = space_.communicator();
    layout_.emplace(space_.decomposition(), ranks.size(), ranks.rank(), shared_.ranks(), shape_);
    columns_ = {backend_, layout_->columns};
    first_segment_ = {backend_, layout_->first_segment};
    segments_.clear();
    for (const Round& round : layout_->rounds) segments_.emplace_back(backend_, round.segments);

    const Index bytes = layout_->size * pack_bytes;
    memory_.reset();
    memory_ = shared_.is_shared() ? shared_.allocate(bytes) : backend_.allocate(bytes);
    if constexpr (!Backend::on_host) {
      staging_.reset();
      if (is_staged_) staging_ = backend_.allocate_staging(bytes);
    }
    pipeline_.emplace(*layout_, is_staged_ ? staging_.get() : memory_.get(), pack_bytes, ranks,
                      space_.profile());
  }

  template <class Action>
  void timed(const Action& action) {
    const Timed timed(space_.profile().exchange);
    action();
  }

  // A device has one round, and MPI knows nothing of its queue. Where MPI cannot reach its memory
  // either, the parcels pass through a pinned twin on the host.

  void hand_to_mpi([[maybe_unused]] Index buffers, [[maybe_unused]] Side side) const {
    if constexpr (!Backend::on_host) {
      if (space_.communicator().size() == 1) return;
      copy_parcels(buffers, side, data(), static_cast<Pack*>(staging_.get()));
      backend_.synchronize();
    }
  }

  void take_from_mpi([[maybe_unused]] Index buffers, [[maybe_unused]] Side side) const {
    if constexpr (!Backend::on_host)
      copy_parcels(buffers, side, static_cast<Pack*>(staging_.get()), data());
  }

  void copy_parcels(Index buffers, Side side, const Pack* from, Pack* to) const {
    if (!is_staged_) return;
    for (const auto& [rank, place] : layout_->rounds[0].*side)
      backend_.queue_copy(to + place.offset, from + place.offset,
                          buffers * place.field_stride * pack_bytes);
  }

  const Backend& backend_;
  Space& space_;
  SharedMemory shared_;
  ExchangeLayout::Shape shape_;
  bool is_staged_ = false;
  std::optional<ExchangeLayout> layout_;
  Buffer<ExchangeLayout::Place> columns_;
  std::vector<Buffer<ExchangeLayout::Segment>> segments_;  // of each round
  Buffer<Index> first_segment_;
  Buffer<Index> ky_indices_;
  std::shared_ptr<void> memory_;
  std::shared_ptr<void> staging_;
  std::optional<Pipeline> pipeline_;
  Index claims_ = 0;
};

}  // namespace wraith
