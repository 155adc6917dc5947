#pragma once

#include <vector>

#include "sweeps/column_block.hpp"

namespace wraith {

/// Copies between packed lines and a Fortran array, whose columns lie `lane_stride` reals apart.
template <bool to_packed, class Block, class Pack, class Real>
void convert_legacy(const Block& block, Real* array, Index lane_stride, Real scale,
                    Lines<Pack> lines) {
  const auto timed = block.worker.samples.time(Activity::transposition);
  const Index tiles = block.geometry.points / Pack::lanes;
  block.for_each_point(
      tiles, [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Index width = geometry.columns[c].width;
        Real* first = array + 2 * geometry.columns[c].legacy_column * geometry.points;
        const Line<Pack> line = lines[c];
        team.for_each(tiles, [&](Index number) {
          const Index z = number * Pack::lanes;
          Tuple<Pack, Pack::lanes> tile;
          WRAITH_UNROLL
          for (int l = 0; l < Pack::lanes; ++l) {
            tile[l] = !to_packed  ? line[z + l]
                      : l < width ? Pack::load(first + l * lane_stride + 2 * z)
                                  : Pack{};
          }
          transpose(tile);
          WRAITH_UNROLL
          for (int l = 0; l < Pack::lanes; ++l) {
            if (to_packed) line[z + l] = scale * tile[l];
            if (!to_packed && l < width) (scale * tile[l]).store(first + l * lane_stride + 2 * z);
          }
        });
        for (Index z = tiles * Pack::lanes; z < geometry.points && team.leads(); ++z) {
          if (to_packed) line[z] = Pack{};
          for (Index number = 0; number < 2 * width; ++number) {
            Real& value = first[number / 2 * lane_stride + 2 * z + number % 2];
            if (to_packed) line[z].set(number, scale * value);
            if (!to_packed) value = scale * line[z][number];
          }
        }
      });
}

/// Visits this rank's columns in blocks that stay in cache.
template <class Backend>
class ColumnSweep {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  explicit ColumnSweep(SweepContext<Backend>& context)
      : context_(context),
        transform_(context.backend, grid().period()),
        columns_(context.backend,
                 column_constants<Pack>(grid(), space().precision(), space().decomposition(),
                                        space().communicator().rank())),
        modes_(context.backend, mode_constants<Real>(grid(), space().decomposition())),
        kz_places_(context.backend, kz_places(grid(), space().decomposition())),
        continuation_(context.backend,
                      std::vector<Real>(space().settings().continuation.matrix.begin(),
                                        space().settings().continuation.matrix.end())) {
    if (!grid().walled()) return;
    std::vector<Real> weights;
    for (const double weight : grid().quadrature())
      weights.push_back(static_cast<Real>(weight * static_cast<double>(grid().planes())));
    quadrature_ = {context.backend, weights};
    if (grid().basis() != Basis::chebyshev) return;
    mirrored_places_ = {context.backend, mirrored_places(grid())};
    chebyshev_ = {context.backend, chebyshev_rows<Real>(grid().nz - 1, grid().side(z_axis))};
  }

  Index pencils() const { return columns_.size(); }
  /// Packs in an array that blocks take their `lines_in`.
  Index extent(Index points) const { return Backend::extent(points, pencils()); }

  /// Calls work(block). Legacy arrays among `reads` and `writes` are shown to it as packed lines.
  template <class Work>
  void run(const std::vector<FieldView>& reads, const std::vector<FieldView>& writes,
           const Work& work, Assignment assignment = Assignment::balanced) {
    const std::vector<LegacyArray> arrays = legacy_arrays(reads, writes);
    const Index lane_stride = 2 * grid().ny * grid().nz;
    const auto on_batch = [&](Range batch, const Worker<Backend>& worker) {
      Block block{worker,       context_,        transform_, stored_modes(),
                  read_modes(), geometry(batch), batch,      pencils()};
      for (const LegacyArray& array : arrays) {
        block.opened.emplace_back(array.view, block.scratch());
        if (!array.is_read) continue;
        convert_legacy<true>(block, array.mirror.data(), lane_stride,
                             static_cast<Real>(1 / array.view.scale), block.lines(array.view));
      }
      work(std::as_const(block));
      for (const LegacyArray& array : arrays) {
        if (!array.is_written) continue;
        convert_legacy<false>(block, array.mirror.data(), lane_stride,
                              static_cast<Real>(array.view.scale), block.lines(array.view));
      }
    };
    context_.for_each_batch(pencils(), context_.backend.column_batch(pencils()), assignment,
                            space().profile().columns, on_batch);
    for (const LegacyArray& array : arrays) {
      if (array.is_written) array.mirror.write_back();
    }
  }

 private:
  struct LegacyArray {
    FieldView view;
    Mirror<Backend> mirror;
    bool is_read;
    bool is_written;
  };

  Space& space() const { return context_.space; }
  const Grid& grid() const { return space().grid(); }

  Selection stored_modes() const {
    return {modes_.size() < grid().period() ? kz_places_.data() : nullptr};
  }
  Selection read_modes() const {
    return mirrored_places_.size() > 0 ? Selection{mirrored_places_.data()} : stored_modes();
  }

  ColumnGeometry<Pack> geometry(Range batch) const {
    return {columns_.data() + batch.first,
            modes_.data(),
            continuation_.data(),
            chebyshev_.data(),
            grid().is_polynomial(z_axis) ? quadrature_.data() : nullptr,
            quadrature_.data(),
            modes_.size(),
            grid().period(),
            grid().planes(),
            grid().wall_order,
            static_cast<Real>(grid().spacing(z_axis)),
            static_cast<Real>(grid().side(z_axis))};
  }

  std::vector<LegacyArray> legacy_arrays(const std::vector<FieldView>& reads,
                                         const std::vector<FieldView>& writes) const {
    const Communicator& ranks = space().communicator();
    const Index bytes = share(grid().stored_kx(), ranks.size(), ranks.rank()).count * grid().ny *
                        grid().nz * 2 * static_cast<Index>(sizeof(Real));
    std::vector<LegacyArray> arrays;
    for (const bool is_read : {true, false}) {
      for (const FieldView& view : is_read ? reads : writes) {
        if (view.layout != FieldView::Layout::legacy) continue;

        auto array = std::find_if(arrays.begin(), arrays.end(),
                                  [&](const LegacyArray& known) { return known.view == view; });
        if (array == arrays.end()) {
          array = arrays.insert(
              array, {view, {context_.backend, view.data, bytes, is_read}, is_read, false});
        }
        array->is_written = !is_read;
      }
    }
    return arrays;
  }

  SweepContext<Backend>& context_;
  typename Backend::Transform transform_;
  Buffer<ColumnConstants<Pack>> columns_;
  Buffer<ModeConstants<Real>> modes_;
  Buffer<std::int32_t> kz_places_;
  Buffer<Real> continuation_;
  Buffer<Real> quadrature_;
  // These are empty unless the basis is Chebyshev's.
  Buffer<std::int32_t> mirrored_places_;
  Buffer<ChebyshevRow<Real>> chebyshev_;
};

}  // namespace wraith
