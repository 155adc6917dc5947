#pragma once

#include <utility>
#include <vector>

#include "spectral/field.hpp"
#include "spectral/sweeps/sweep_context.hpp"
#include "spectral/sweeps/tables.hpp"

namespace wraith {

/// All that a column kernel knows besides its lines. Kernels capture it by value.
template <class Pack>
struct ColumnGeometry {
  using Real = typename Pack::Real;

  const ColumnConstants<Pack>* columns;  ///< of the block's packs
  const ModeConstants<Real>* by_mode;
  const Real* continuation;
  Index modes;   ///< stored kz
  Index points;  ///< nz
  Index planes;  ///< physical points
  Index order;
  Real spacing;
  Real gap;
};

/// The column sweep's unit of work: a few packs of columns, with scratch lines for them. A kernel
/// is launched for each pack and loops over z itself.
template <class Backend>
struct ColumnBlock {
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;

  const Worker<Backend>& worker;
  const SweepContext<Backend>& context;
  const typename Backend::Transform& transform;
  ColumnGeometry<Pack> geometry;
  Range pencils;                                            ///< among this rank's
  Index rank_pencils;                                       ///< how many those are
  std::vector<std::pair<FieldView, Lines<Pack>>> opened{};  ///< packed copies of legacy arrays
  mutable std::vector<Lines<Pack>> results{};  ///< of the last trip to real space, once received

  template <class Kernel>
  void for_each(const Kernel& kernel) const {
    worker.backend.for_each(pencils.count, kernel);
  }

  /// Lines of nz points, which last as long as the innermost frame.
  Lines<Pack> scratch() const { return scratch(geometry.points); }
  Lines<Pack> scratch(Index points) const { return worker.arena.across(points, pencils.count); }
  auto frame() const { return typename Arena<Backend>::Frame(worker.arena); }

  /// This block's part of an array with `points` packs for each of the rank's pencils.
  Lines<Pack> lines_in(Pack* data, Index points) const {
    return Backend::across(data, points, rank_pencils).from(pencils.first);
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

/// Copies `count` points of each line. The ranges may overlap if the target's starts first.
template <class Block, class Pack>
void copy_points(const Block& block, Lines<Pack> source, Lines<Pack> target, Index count,
                 Index source_first = 0, Index target_first = 0) {
  if (source.data == target.data && source_first == target_first) return;
  block.for_each([=] WRAITH_KERNEL(Index c) {
    const Line<Pack> from = source[c];
    const Line<Pack> to = target[c];
    for (Index i = 0; i < count; ++i) to[target_first + i] = from[source_first + i];
  });
}

template <class Block, class Pack>
void clear_points(const Block& block, Lines<Pack> target, Range points) {
  block.for_each([=] WRAITH_KERNEL(Index c) {
    const Line<Pack> to = target[c];
    for (Index i = 0; i < points.count; ++i) to[points.first + i] = Pack{};
  });
}

/// Fills the points beyond the top wall.
template <class Block, class Pack>
void continue_columns(const Block& block, Lines<Pack> lines) {
  const auto timed = block.worker.samples.time(Activity::continuation);
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Line<Pack> line = lines[c];
    const Index points = geometry.points - geometry.planes;
    for (Index i = 0; i < points; ++i) {
      line[geometry.planes + i] =
          continued_value(line, geometry.planes, geometry.continuation, points, geometry.order, i);
    }
  });
}

/// Continues between walls, transforms, and keeps the stored modes. Destroys `mixed`.
template <class Block, class Pack>
void to_spectral(const Block& block, Lines<Pack> mixed, Lines<Pack> spectral) {
  const auto& geometry = block.geometry;
  if (geometry.planes < geometry.points) continue_columns(block, mixed);
  if (geometry.modes == geometry.points) {
    block.worker.forward(block.transform, mixed, spectral, block.pencils.count);
    return;
  }
  const Index negative = geometry.modes / 2;
  block.worker.forward(block.transform, mixed, mixed, block.pencils.count);
  copy_points(block, mixed, spectral, negative + 1);
  copy_points(block, mixed, spectral, negative, geometry.points - negative, negative + 1);
}

/// If modes are pruned, the two must be different lines.
template <class Block, class Pack>
void to_mixed(const Block& block, Lines<Pack> spectral, Lines<Pack> mixed) {
  const auto& geometry = block.geometry;
  if (geometry.modes < geometry.points) {
    const Index negative = geometry.modes / 2;
    copy_points(block, spectral, mixed, negative + 1);
    clear_points(block, mixed, {negative + 1, geometry.points - geometry.modes});
    copy_points(block, spectral, mixed, negative, negative + 1, geometry.points - negative);
    spectral = mixed;
  }
  block.worker.backward(block.transform, spectral, mixed, block.pencils.count);
}

/// Reads the physical points of an exchange buffer.
template <class Block, class Pack>
void receive(const Block& block, Index buffer, Lines<Pack> mixed) {
  const auto timed = block.worker.samples.time(Activity::transposition);
  const Lines<Pack> source = block.context.exchange.columns(buffer).from(block.pencils.first);
  // The planes lie too far apart for the processor to foresee them.
  const Index ahead = 24;
  const Index planes = block.geometry.planes;
  block.worker.backend.for_each(planes, block.pencils.count, [=] WRAITH_KERNEL(Index z, Index c) {
    if (z + ahead < planes) prefetch(source.data + (z + ahead) * source.point_stride + c);
    mixed[c][z] = source.data[z * source.point_stride + c];
  });
}

template <class Block, class Pack>
void send(const Block& block, Lines<Pack> mixed, Index buffer) {
  const auto timed = block.worker.samples.time(Activity::transposition);
  const Lines<Pack> target = block.context.exchange.columns(buffer).from(block.pencils.first);
  block.worker.backend.for_each(block.geometry.planes, block.pencils.count,
                                [=] WRAITH_KERNEL(Index z, Index c) {
                                  stream(target.data[z * target.point_stride + c], mixed[c][z]);
                                });
}

}  // namespace wraith
