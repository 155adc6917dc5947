#pragma once

#include <utility>
#include <vector>

#include "algebra/field.hpp"
#include "grid/chebyshev.hpp"
#include "sweeps/sweep_context.hpp"
#include "sweeps/tables.hpp"

namespace wraith {

/// All that a column kernel knows besides its lines. Kernels capture it by value.
template <class Pack>
struct ColumnGeometry {
  using Real = typename Pack::Real;

  const ColumnConstants<Pack>* columns;  ///< of the block's packs
  const ModeConstants<Real>* by_mode;
  const Real* continuation;
  const ChebyshevRow<Real>* chebyshev;  ///< null on other bases
  /// Of each plane in a mean over the volume, times their count. Null where all are 1.
  const Real* plane_weights;
  const Real* quadrature;  ///< the same in an integral between walls
  Index modes;             ///< stored kz
  Index points;            ///< of a transform
  Index planes;            ///< physical points
  Index order;
  Real spacing;
  Real gap;
};

/// The column sweep's unit of work: a few packs of columns, with scratch lines for them.
template <class Backend>
struct ColumnBlock {
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Team = typename Backend::ColumnTeam;

  const Worker<Backend>& worker;
  const SweepContext<Backend>& context;
  const typename Backend::Transform& transform;
  Selection stored_modes;  ///< where a transform puts its modes
  Selection read_modes;    ///< and where its inverse finds them
  ColumnGeometry<Pack> geometry;
  Range pencils;                                            ///< among this rank's
  Index rank_pencils;                                       ///< how many those are
  std::vector<std::pair<FieldView, Lines<Pack>>> opened{};  ///< packed copies of legacy arrays
  mutable std::vector<Lines<Pack>> results{};  ///< of the last trip to real space, once received

  /// Whether its first pencil has the column kx = ky = 0.
  bool has_origin() const { return pencils.first == 0 && context.space.communicator().is_root(); }
  ColumnBlock first_pencil() const {
    ColumnBlock narrow = *this;
    narrow.pencils.count = 1;
    return narrow;
  }

  /// Calls kernel(c) for each pack of columns, for work on a few of their points.
  template <class Kernel>
  void for_each(const Kernel& kernel) const {
    worker.backend.for_each(pencils.count, kernel);
  }

  /// Calls kernel(c, team). The team's for_each shares out at most `points` independent points.
  template <class Kernel>
  void for_each_point(Index points, const Kernel& kernel) const {
    worker.backend.for_each_column(pencils.count, points, kernel);
  }
  template <class Kernel>
  void for_each_mode(const Kernel& kernel) const {
    for_each_point(geometry.modes, kernel);
  }

  /// Calls kernel(part, c), for sums along z, which a second kernel then adds up over the parts.
  template <class Kernel>
  void for_each_part(const Kernel& kernel) const {
    worker.backend.for_each(parts(), pencils.count, kernel);
  }
  Index parts() const { return Backend::column_parts(geometry.points); }

  /// Lines with room for a transform, which last as long as the innermost scope.
  Lines<Pack> scratch() const { return scratch(geometry.points); }
  Lines<Pack> scratch(Index points) const { return worker.arena.across(points, pencils.count); }
  auto scratch_scope() const { return typename Arena<Backend>::Scope(worker.arena); }

  /// This block's part of an array with `points` packs for each of the rank's pencils.
  Lines<Pack> lines_in(Pack* data, Index points) const {
    return Backend::across(data, points, rank_pencils).from(pencils.first);
  }

  /// Announces the next block's part of a packed field.
  void expect_next(const FieldView& field) const {
    const Lines<Pack> next = lines(field).from(pencils.count);
    worker.lookahead.expect(
        next.data, std::min(pencils.count, rank_pencils - pencils.end()) * next.line_stride);
  }
  /// The same for those of some fields that are packed.
  void expect_next(const std::vector<FieldView>& fields) const {
    for (const FieldView& field : fields) {
      if (field.layout == FieldView::Layout::packed) expect_next(field);
    }
  }

  /// Announces an exchange buffer for the block that starts at a pencil, if there is one, in place
  /// of whatever is still to be fetched.
  void expect_buffer([[maybe_unused]] Index buffer, [[maybe_unused]] Index pencil) const {
    if constexpr (Backend::on_host) {  // the map is in the back end's memory
      worker.lookahead.restart();
      if (pencil < rank_pencils)
        worker.lookahead.expect_each(context.exchange.columns(buffer, pencil), geometry.planes);
    }
  }

  Lines<Pack> lines(const FieldView& field) const {
    if (field.layout == FieldView::Layout::result) return results[field.number];
    for (const auto& [view, copy] : opened) {
      if (view == field) return copy;
    }
    return lines_in(static_cast<Pack*>(field.data), geometry.modes);
  }
  VectorLines<Pack> lines(const VectorView& fields) const {
    return {{lines(fields[0]), lines(fields[1]), lines(fields[2])}};
  }
};

template <class Block, class Pack>
void copy_points(const Block& block, Lines<Pack> source, Lines<Pack> target, Index count) {
  if (source.data == target.data) return;
  block.for_each_point(count, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    const Line<Pack> from = source[c];
    const Line<Pack> to = target[c];
    team.for_each(count, [&](Index i) { to[i] = from[i]; });
  });
}

template <class Block, class Pack>
void clear_points(const Block& block, Lines<Pack> target, Range points) {
  block.for_each_point(points.count, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    const Line<Pack> to = target[c];
    team.for_each(points.count, [&](Index i) { to[points.first + i] = Pack{}; });
  });
}

/// Fills the points beyond the top wall.
template <class Block, class Pack>
void continue_columns(const Block& block, Lines<Pack> lines) {
  const auto timed = block.worker.samples.time(Activity::continuation);
  const Index points = block.geometry.points - block.geometry.planes;
  block.for_each_point(
      points, [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Line<Pack> line = lines[c];
        team.for_each(points, [&](Index i) {
          line[geometry.planes + i] = continued_value(line, geometry.planes, geometry.continuation,
                                                      points, geometry.order, i);
        });
      });
}

/// Makes an even function of the angle from the values at Chebyshev points.
template <class Block, class Pack>
void reflect_columns(const Block& block, Lines<Pack> lines) {
  const auto timed = block.worker.samples.time(Activity::continuation);
  const Index top = block.geometry.planes - 1;
  block.for_each_point(top - 1, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    const Line<Pack> line = lines[c];
    team.for_each(top - 1, [&](Index i) { line[top + 1 + i] = line[top - 1 - i]; });
  });
}

/// Continues between walls, transforms, and keeps the stored modes. Destroys `mixed`.
template <class Block, class Pack>
void to_spectral(const Block& block, Lines<Pack> mixed, Lines<Pack> spectral) {
  const auto& geometry = block.geometry;
  if (geometry.chebyshev != nullptr) {
    reflect_columns(block, mixed);
  } else if (geometry.planes < geometry.points) {
    continue_columns(block, mixed);
  }
  block.worker.forward(block.transform, mixed, spectral, block.pencils.count, block.stored_modes);
}

/// `mixed` needs room for the whole transform.
template <class Block, class Pack>
void to_mixed(const Block& block, Lines<Pack> spectral, Lines<Pack> mixed) {
  block.worker.backward(block.transform, spectral, mixed, block.pencils.count, block.read_modes);
}

/// Reads the physical points of an exchange buffer.
template <class Block, class Pack>
void receive(const Block& block, Index buffer, Lines<Pack> mixed) {
  const auto timed = block.worker.samples.time(Activity::transposition);
  const auto source = block.context.exchange.columns(buffer, block.pencils.first);
  // The planes lie too far apart for the processor to foresee them.
  const Index ahead = 24;
  const Index planes = block.geometry.planes;
  block.worker.backend.for_each(planes, block.pencils.count, [=] WRAITH_KERNEL(Index z, Index c) {
    if (z + ahead < planes) prefetch(source[z + ahead] + c);
    mixed[c][z] = source[z][c];
  });
}

/// A buffer that the block has just received is in the cache. Others are written past it.
template <class Block, class Pack>
void send(const Block& block, Lines<Pack> mixed, Index buffer) {
  const auto timed = block.worker.samples.time(Activity::transposition);
  const auto target = block.context.exchange.columns(buffer, block.pencils.first);
  const bool is_cached = buffer < length(block.results);
  const auto put = [=] WRAITH_KERNEL(Index z, Index c) {
    if (is_cached) {
      target[z][c] = mixed[c][z];
    } else {
      stream(target[z][c], mixed[c][z]);
    }
  };
  block.worker.backend.for_each(block.geometry.planes, block.pencils.count, put);
}

}  // namespace wraith
